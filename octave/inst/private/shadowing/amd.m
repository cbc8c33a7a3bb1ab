## -*- texinfo -*-
## @deftypefn  {} {@var{fit} =} amd (@var{objective}, @var{x0}, @var{domain})
## @deftypefnx {} {@var{fit} =} amd (@dots{}, @var{name}, @var{value}, @dots{})
## @deftypefnx {} {@var{fit} =} amd (@dots{}, @var{options})
## @deftypefnx {} {[@var{x}, @var{value}, @var{fit}] =} amd (@dots{})
## @deftypefnx {} {@var{p} =} amd (@var{S})
## @deftypefnx {} {@var{p} =} amd (@var{S}, @var{opts})
## Minimise a smooth convex function over a domain by accelerated mirror descent.
##
## @example
## @group
## fit = amd (objective_least_squares (A, b), [], domain_simplex ());
## mirror_summary (fit)
## @end group
## @end example
##
## @var{objective} comes from one of the @code{objective_*} functions, or is a
## function or its name.  The function returns @code{[f, g]}, the value and the
## gradient.  If it returns only @code{f}, the gradient comes from the option
## @code{gradient}, or else from finite differences.
##
## @var{x0} is the start: an array, an earlier @var{fit}, or @code{[]} for the
## centre of the domain when the objective or the domain gives the dimension.
## The function receives its argument, and @var{x} comes back, in the shape of
## @var{x0}.
##
## @var{domain} comes from one of the @code{domain_*} functions.  The default
## is @code{domain_euclidean ()}.
##
## Options come as name/value pairs, as a struct, or both; the pairs win.  Names
## may be in any letter case, and @code{[]} leaves the default.  Of the fields
## of @code{optimset}, @code{MaxIter}, @code{TolFun} and @code{Display} stand
## for @code{maxit}, @code{tol} and @code{verbose}.
##
## @table @code
## @item step
## The step size h.  By default it adapts.  When it is given, the method is the
## paper's to the letter: the paper's map, no restart, no polish, no rescaling.
## See @code{safe_step}.
##
## @item maxit
## The most iterations (100000).
##
## @item maxtime
## The most seconds (no limit).
##
## @item tol
## The relative accuracy (1e-8).
##
## @item abstol
## The absolute accuracy (0).  With @code{tol} also 0, exactly @code{maxit}
## iterations run.
##
## @item map
## The mirror map: @qcode{"auto"}, @qcode{"projection"}, @qcode{"entropy"}
## (simplex, box) or @qcode{"barrier"} (ball with 1 < p <= 2).
##
## @item restart
## Whether to restart the momentum: @qcode{"auto"}, true or false.
##
## @item polish
## Whether to finish with Newton steps on the support: @qcode{"auto"}, true or
## false.
##
## @item r
## Use the momentum sequence (k + r)/r in place of Nesterov's recurrence.
##
## @item momentum
## A momentum sequence of your own, as a vector.
##
## @item zeta0
## The dual start; by default @code{mirror_inverse (domain, x0)}.
##
## @item history
## True to record every iteration in @code{fit.history}, or a number n to
## record every n-th.
##
## @item xstar
## A known minimiser.  The history gains @code{lyapunov} and @code{bound}.
##
## @item monitor
## A function of a struct with the fields @code{iteration}, @code{x},
## @code{value}, @code{gap}, @code{step} and @code{time}.  Returning true stops
## the run; it need not return anything.
##
## @item verbose
## True prints a table of iterations.  False also silences the progress line
## that long runs show on a terminal.
##
## @item threads
## The most threads for sparse products, long vectors and many right-hand
## sides.  Dense products use the threads of the BLAS.
##
## @item gradient
## A function that returns the gradient, for an objective that returns only the
## value.
## @end table
##
## @var{fit} is a struct with these fields:
##
## @table @asis
## @item @code{x}, @code{value}
## The point, which lies in the domain whatever the status, and its value.
##
## @item @code{gap}
## An upper bound on @code{value} minus the optimum.  On an unbounded domain it
## may be Inf, and the projected gradient then decides convergence.
##
## @item @code{status}, @code{converged}, @code{message}
## How the run ended: @qcode{"converged"}, @qcode{"maxit"}, @qcode{"maxtime"},
## @qcode{"stopped"} (by the monitor), @qcode{"stalled"} or @qcode{"diverged"}.
## A run that falls short of its tolerance, unless stopped, warns with an
## identifier such as @code{mirroropt:maxit}.
##
## @item @code{iterations}, @code{evaluations}, @code{elapsed}
## The work done, in iterations, gradients and seconds.
##
## @item @code{step}, @code{method}, @code{map}, @code{zeta}
## The last step size, the method and map used, and the last dual point.
##
## @item @code{history}
## If asked for, a struct with the columns @code{iteration}, @code{value},
## @code{gap}, @code{step} and @code{time}.
## @end table
##
## Bad input is an error with the identifier @code{mirroropt:input}.  An error
## in one of your functions reaches you unchanged.
##
## With a matrix @var{S} as the first argument, the call goes to Octave's own
## @code{amd} and returns the approximate minimum degree ordering.
## @seealso{amdr, md, objective_least_squares, domain_simplex, mirror_summary,
## mirror_plot, check_gradient}
## @end deftypefn

function [x, value, fit] = amd (varargin)
  if (nargin == 0)
    print_usage ();
  elseif (nargin <= 2 && (isnumeric (varargin{1}) || islogical (varargin{1})))
    x = builtin ("amd", varargin{:});
  elseif (nargout < 2)
    x = __mirroropt__ ("amd", varargin{:});
  else
    fit = __mirroropt__ ("amd", varargin{:});
    x = fit.x;
    value = fit.value;
  endif
endfunction

%!demo
%! ## The mix of the columns of A that comes closest to b.
%! A = [1 0 1 4; 0 1 1 4; 2 1 0 4];
%! b = [0.6; 0.5; 1.4];
%! fit = amd (objective_least_squares (A, b), [], domain_simplex ());
%! mirror_summary (fit)

%!demo
%! ## A function of your own on a box, with the outputs of fminunc.
%! fun = @(x) deal (sum (exp (x) - [0.5; 2; 9] .* x), exp (x) - [0.5; 2; 9]);
%! [x, value] = amd (fun, zeros (3, 1), domain_box (0, 1))

%!test
%! [x, value, fit] = amd (objective_quadratic (diag ([1 2 4])), [], domain_simplex ());
%! assert (x, [4; 2; 1] / 7, 1e-7);
%! assert (value, 2 / 7, 1e-8);
%! assert ({fit.x, fit.value, fit.status, fit.method}, {x, value, "converged", "amd"});

%!test
%! S = sparse ([1 1 1 1; 1 1 0 0; 1 0 1 0; 1 0 0 1]);
%! assert (amd (S), builtin ("amd", S));

%!error <Invalid call> amd ()
%!error id=mirroropt:input amd (eye (2), [], domain_simplex ())
