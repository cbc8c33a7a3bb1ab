## -*- texinfo -*-
## @deftypefn  {} {@var{problem} =} example_problem (@var{name})
## @deftypefnx {} {@var{problem} =} example_problem (@var{name}, @var{option}, @var{value}, @dots{})
## One of the paper's test problems.
##
## @var{problem} has the fields @code{objective}, @code{domain} and @code{x0},
## and the data named below.
##
## @table @asis
## @item @qcode{"toy"}
## @code{sum ((x - 1 / d) .^ p) / p} on the simplex, with its minimiser
## @code{xstar}.  Options: @code{d} (2), @code{p} (10).
##
## @item @qcode{"quadratic"}
## @code{x' * Q * x / 2} on the simplex, where @code{Q = B' * B} and @code{B} is
## Gaussian.  Options: @code{d} (1000), @code{seed} (1).
##
## @item @qcode{"logistic"}
## Logistic regression on an lp ball, with Gaussian features @code{X} and labels
## @code{y} drawn from the coefficients @code{truth}.  Options: @code{n} (500),
## @code{d} (100), @code{p} (1.5), @code{radius} (1), @code{seed} (1).
## @end table
##
## A seed gives the same numbers in Octave, R and C.  Octave's random state is
## left alone.
## @seealso{experiment_toy, experiment_quadratic, experiment_logistic}
## @end deftypefn

function problem = example_problem (varargin)
  if (nargin < 1)
    print_usage ();
  endif
  problem = __mirroropt__ ("example_problem", varargin{:});
endfunction

%!demo
%! problem = example_problem ("logistic", "d", 8);
%! mirror_summary (amd (problem.objective, problem.x0, problem.domain))

%!test
%! problem = example_problem ("quadratic", "d", 5, "seed", 2);
%! assert (problem.Q, problem.B' * problem.B, 1e-13);
%! assert (problem, example_problem ("quadratic", "d", 5, "seed", 2));
%! assert (! isequal (problem.B, example_problem ("quadratic", "d", 5).B));

%!error id=mirroropt:input example_problem ("rosenbrock")
%!error <Invalid call> example_problem ()
