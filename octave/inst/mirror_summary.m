## -*- texinfo -*-
## @deftypefn  {} {} mirror_summary (@var{fit})
## @deftypefnx {} {} mirror_summary (@var{fit}, @var{names})
## @deftypefnx {} {} mirror_summary (@dots{}, "top", @var{n})
## @deftypefnx {} {@var{text} =} mirror_summary (@dots{})
## Show a result's status, its value with the bound, and its nonzero weights by size.
##
## @var{names} is a cell array with a name for each coordinate, and @var{n} is
## the most weights to list.  With an output, the text is returned and not
## printed.
## @seealso{amd, mirror_plot}
## @end deftypefn

function text = mirror_summary (varargin)
  if (nargin < 1)
    print_usage ();
  elseif (nargout == 0)
    puts (__mirroropt__ ("summary", varargin{:}));
  else
    text = __mirroropt__ ("summary", varargin{:});
  endif
endfunction

%!demo
%! covariance = [0.04 0.01 0.05; 0.01 0.09 0.03; 0.05 0.03 0.16];
%! fit = amd (objective_quadratic (covariance), [], domain_simplex ());
%! mirror_summary (fit, {"bonds", "property", "shares"})

%!test
%! fit = amd (objective_least_squares (eye (3), [0.25 -1 0.75]), [], domain_simplex ());
%! text = mirror_summary (fit, {"ash", "beech", "cedar"});
%! assert (regexp (text, "converged|ash|beech|cedar", "match")(end-1:end), {"cedar", "ash"});
%! assert (! isempty (strfind (text, "converged")));
%! assert (evalc ('mirror_summary (fit, "names", {"ash", "beech", "cedar"})'), text);
%! assert (isempty (strfind (mirror_summary (fit, {"ash", "beech", "cedar"}, "top", 1), "ash")));

%!error id=mirroropt:input mirror_summary (1)
%!error <Invalid call> mirror_summary ()
