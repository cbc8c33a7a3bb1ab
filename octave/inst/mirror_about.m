## -*- texinfo -*-
## @deftypefn {} {@var{about} =} mirror_about ()
## Describe this build of mirroropt, as for a bug report or a timing.
##
## @var{about} has the fields @code{version}, @code{kernels} (the vector
## instructions in use), @code{threads} (how many are available),
## @code{options} (the names of the solvers' options) and @code{cholmod} (the
## version of SuiteSparse's CHOLMOD, which factors large sparse systems of
## linear constraints; empty if the package was built without it).
## @seealso{amd}
## @end deftypefn

function about = mirror_about ()
  about = __mirroropt__ ("about");
endfunction

%!demo
%! about = mirror_about ();
%! printf ("mirroropt %s, %s kernels, %d threads\n", about.version, about.kernels, about.threads);

%!assert (mirror_about ().version, pkg ("list", "mirroropt"){1}.version)
%!assert (fieldnames (mirror_about ())', {"version", "kernels", "threads", "options", "cholmod"})
%!test
%! cholmod = mirror_about ().cholmod;
%! assert (ischar (cholmod));
%! assert (isempty (cholmod) || regexp (cholmod, '^\d+\.\d+\.\d+$'));
