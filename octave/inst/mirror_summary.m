## -*- texinfo -*-
## @deftypefn  {} {} mirror_summary (@var{fit})
## @deftypefnx {} {} mirror_summary (@var{fit}, @var{names})
## @deftypefnx {} {} mirror_summary (@dots{}, "rows", @var{rows}, "top", @var{n})
## @deftypefnx {} {} mirror_summary (@var{objective})
## @deftypefnx {} {} mirror_summary (@var{domain})
## @deftypefnx {} {@var{text} =} mirror_summary (@dots{})
## Show a result, or say in a line or two what an objective or a domain is.
##
## For a result it shows how the run ended, the value with its bound, the nonzero
## entries of @code{x}, and the constraints that bind, with their multipliers.
## The cell arrays @var{names} and @var{rows} name the coordinates and the rows
## of a @code{domain_linear}.  No list is longer than @var{n}.
##
## With an output, the text is returned and not printed.
## @seealso{amd, mirror_plot}
## @end deftypefn

function text = mirror_summary (object, varargin)
  if (nargin < 1)
    print_usage ();
  elseif (isfield (object, "type"))
    summary = __mirroropt__ ("describe", object, varargin{:});
  else
    options = set_arguments (struct ("names", [], "rows", []), {"names"}, varargin);
    names = struct ("x", {options.names}, "linear", {options.rows});
    summary = __mirroropt__ ("summary", object, names, rmfield (options, {"names", "rows"}));
  endif
  if (nargout == 0)
    puts (summary);
  else
    text = summary;
  endif
endfunction

%!demo
%! covariance = [0.04 0.01 0.05; 0.01 0.09 0.03; 0.05 0.03 0.16];
%! fit = amd (objective_quadratic (covariance), [], domain_simplex ());
%! mirror_summary (fit, {"bonds", "property", "shares"})

%!demo
%! mirror_summary (objective_sum (objective_least_squares (rand (50, 3), rand (50, 1)),
%!                                penalty_l1 (2)))
%! mirror_summary (domain_linear ([1 2 3], "upper", 2, "within", domain_simplex ()))

%!test
%! fit = amd (objective_least_squares (eye (3), [0.25 -1 0.75]), [], domain_simplex ());
%! text = mirror_summary (fit, {"ash", "beech", "cedar"});
%! assert (regexp (text, "converged|ash|beech|cedar", "match")(end-1:end), {"cedar", "ash"});
%! assert (! isempty (strfind (text, "converged")));
%! assert (evalc ('mirror_summary (fit, "names", {"ash", "beech", "cedar"})'), text);
%! assert (isempty (strfind (mirror_summary (fit, {"ash", "beech", "cedar"}, "top", 1), "ash")));

%!test
%! fit = amd (objective_quadratic (1));
%! assert (mirror_summary (fit, [], []), mirror_summary (fit));

%!error id=mirroropt:input mirror_summary (1)
%!error <Invalid call> mirror_summary ()
