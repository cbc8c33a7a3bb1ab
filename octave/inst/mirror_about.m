## -*- texinfo -*-
## @deftypefn {} {@var{about} =} mirror_about ()
## Describe this build of mirroropt, as for a bug report or a timing.
##
## @var{about} has the fields @code{version}, @code{kernels} (the vector
## instructions in use), @code{threads} (how many are available) and
## @code{options} (the names of the solvers' options).
## @seealso{amd}
## @end deftypefn

function about = mirror_about ()
  about = __mirroropt__ ("about");
endfunction

%!demo
%! about = mirror_about ();
%! printf ("mirroropt %s, %s kernels, %d threads\n", about.version, about.kernels, about.threads);

%!assert (mirror_about ().version, pkg ("list", "mirroropt"){1}.version)
