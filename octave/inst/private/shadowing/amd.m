## -*- texinfo -*-
## @deftypefn  {} {@var{fit} =} amd (@var{objective}, @var{x0}, @var{domain})
## @deftypefnx {} {@var{fit} =} amd (@dots{}, @var{name}, @var{value}, @dots{})
## @deftypefnx {} {@var{fit} =} amd (@dots{}, @var{options})
## @deftypefnx {} {[@var{x}, @var{value}, @var{fit}] =} amd (@dots{})
## @deftypefnx {} {@var{p} =} amd (@var{S})
## @deftypefnx {} {@var{p} =} amd (@var{S}, @var{opts})
## Minimise a convex function over a domain by accelerated mirror descent.
##
## @example
## @group
## fit = amd (objective_least_squares (A, b), [], domain_simplex ());
## mirror_summary (fit)
## @end group
## @end example
##
## @var{objective} comes from an @code{objective_*} or @code{penalty_*}
## function, and @code{objective_sum} adds several.  It may also be a smooth
## function of your own, or its name, that returns the value and the gradient as
## @code{[f, g]}.  If it returns only @code{f}, the gradient comes from the option
## @code{gradient}, or else from finite differences.
##
## @var{x0} is the start: an array, an earlier @var{fit}, or @code{[]} for the
## centre of the domain when the objective or the domain gives the dimension.
## The function receives its argument, and @var{x} comes back, in the shape of
## @var{x0}.  A start outside the domain is moved onto it.
##
## @var{domain} comes from one of the @code{domain_*} functions.  The default
## is @code{domain_euclidean ()}.
##
## Options come as name/value pairs, as a struct, or both; the pairs win.  Names
## may be in any letter case, and @code{[]} leaves the default.  Of the fields
## of @code{optimset}, @code{MaxIter}, @code{TolFun} and @code{Display} stand
## for @code{maxit}, @code{tol} and @code{verbose}, and @code{GradObj} set to
## @qcode{"off"} asks for finite differences.
##
## @table @code
## @item step
## The step size h.  By default it adapts.  When it is given, the method is the
## paper's to the letter: the paper's map, no restart, no polish, no rescaling.
## See @code{safe_step}.
##
## @item maxit
## The most iterations (100000, or the length of @code{momentum}).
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
## (simplex, box) or @qcode{"barrier"} (ball with 1 < p <= 2).  @qcode{"auto"} is
## projection, or with @code{step} the paper's map where the domain has one.
##
## @item restart
## Whether to restart the momentum: @qcode{"auto"}, true or false.
## @qcode{"auto"} is off with @code{step}.
##
## @item polish
## Whether to finish with Newton or quasi-Newton steps: likewise.  For your own
## function, @qcode{"auto"} is also off under any map but projection.
##
## @item r
## Use the momentum sequence (k + r)/r in place of Nesterov's recurrence.
##
## @item momentum
## A momentum sequence of your own, as a vector with an entry for each step.  It
## starts at 1 and never falls below that.
##
## @item zeta0
## The dual start; by default @code{mirror_inverse (domain, x0)}.
##
## @item history
## True to record every iteration in @code{fit.history}, or a number n to
## record every n-th.
##
## @item xstar
## A known minimiser.  It turns on the history, and adds @code{lyapunov} and
## @code{bound}.
##
## @item monitor
## A function of a struct with the fields @code{iteration}, @code{x},
## @code{value}, @code{gap}, @code{step}, @code{time} and @code{phase}.
## Returning true stops the run; it need not return anything.
##
## @item verbose
## True prints a table of iterations.  False also silences the progress line
## that long runs show on a terminal.
##
## @item threads
## The most threads to use; by default as many as the BLAS, or OpenMP, is set
## to.  It also limits OpenBLAS during the call.
##
## @item gradient
## A function that returns the gradient, for an objective that returns only the
## value.
##
## @item hessian
## A function that returns your function's Hessian matrix, for polish to use.
## @end table
##
## A run converges when @code{value} minus the optimum is within
## @code{max (abstol, tol * abs (value))}, or within the rounding error of the
## objective.  Where that cannot be shown, it ends as @qcode{"stalled"}.  With no
## finite gap, as for your own function on an unbounded domain, this rests on an
## estimate.
##
## @var{fit} is a struct with these fields:
##
## @table @asis
## @item @code{x}, @code{value}
## The point, which lies in the domain whatever the status, and its value.
##
## @item @code{gap}, @code{certificate}
## An upper bound on @code{value} minus the optimum, and what it is worth:
## @qcode{"bound"}, @qcode{"estimate"} (it rests on finite differences) or
## @qcode{"none"} (it is Inf, or the objective is not convex).
##
## @item @code{intercept}
## The objective's intercept, or 0.
##
## @item @code{multipliers}
## How fast the optimum falls as each limit rises: positive at an upper limit,
## negative at a lower one, 0 when slack.  Its fields are @code{bounds} (one for
## each coordinate), @code{total} (each simplex), @code{radius} (each ball) and
## @code{linear} (each row), and are empty where the domain has no such limit.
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
## @item @code{restarts}, @code{polish_steps}
## How many iterations followed a restart, and how many were polish steps.
##
## @item @code{step}, @code{method}, @code{map}, @code{zeta}
## The last step size, the method and map used, and the last dual point.
##
## @item @code{history}
## If asked for, a struct with the columns @code{iteration}, @code{value},
## @code{gap}, @code{step}, @code{time} and @code{phase}: 0 for a mirror step,
## 1 for the first after a restart, 2 for a polish step.  A problem with three
## coordinates adds @code{x1}, @code{x2} and @code{x3}.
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
  mlock ();  # see PKG_ADD
  if (nargin == 0)
    print_usage ();
  elseif (nargin <= 2 && (isnumeric (varargin{1}) || islogical (varargin{1})))
    x = builtin ("amd", varargin{:});
  else
    [x, value, fit] = __mirroropt_solve__ ("amd", nargout, varargin);
  endif
endfunction
