## -*- texinfo -*-
## @deftypefn  {} {} mirror_plot (@var{fit})
## @deftypefnx {} {} mirror_plot (@var{fit1}, @var{fit2}, @dots{})
## @deftypefnx {} {} mirror_plot (@dots{}, @var{kind})
## @deftypefnx {} {} mirror_plot (@dots{}, @var{name}, @var{value}, @dots{})
## @deftypefnx {} {@var{h} =} mirror_plot (@dots{})
## Plot one or more results, given one by one or as an array.
##
## @var{kind} is one of:
##
## @table @asis
## @item @qcode{"convergence"}
## The gap against the iteration, on log axes.  It needs a run with the option
## @code{history}.  Triangles mark restarts, and squares polish steps.  An exact
## answer is drawn at the rounding level.  Where the gap bounds nothing, the
## distance to the least value seen takes its place.
##
## @item @qcode{"weights"}
## The nonzero entries of @code{x}.  This is the default for a single result
## without a history.
##
## @item @qcode{"triangle"}
## The path on a simplex with three weights, from a run with @code{history} or
## from @code{mirror_flow}.  It runs from an open dot to a full one.
## @end table
##
## The options are:
##
## @table @code
## @item labels
## A cell array with a legend entry for each result (their methods).
##
## @item names
## A cell array with a name for each coordinate.
##
## @item optimum
## The least value, if known: convergence is then shown as value - optimum.
##
## @item against
## @qcode{"iteration"} (the default) or @qcode{"time"}.
##
## @item guides
## Powers n: dotted lines show the decays 1/k^n.
## @end table
##
## @var{h} holds a graphics handle for each series.
## @seealso{amd, mirror_summary, mirror_flow}
## @end deftypefn

function h = mirror_plot (varargin)
  if (nargin < 1)
    print_usage ();
  endif
  count = sum (cumprod (! cellfun ("ischar", varargin)));
  fits = collect_results (varargin(1:count));
  [kind, options] = read_options (fits, varargin(count+1:end));

  marks = struct ("handle", {}, "label", {});
  switch (kind)
    case "convergence"
      histories = cellfun (@history_of, fits, "uniformoutput", false);
      [series, marks] = plot_convergence (fits, histories, options);
    case "weights"
      series = plot_weights (fits, options);
    case "triangle"
      series = plot_triangle (fits, cellfun (@path_of, fits, "uniformoutput", false), options);
  endswitch

  handles = [marks.handle];
  labels = {marks.label};
  if (numel (series) > 1)
    handles = [series(:)', handles];
    labels = [distinct(options.labels(:)', numel (series)), labels];
  endif
  if (! isempty (handles))
    place_legend (handles, labels);
  endif
  if (nargout > 0)
    h = series;
  endif
endfunction

## Numbers the series that share a label.
function labels = distinct (labels, count)
  if (isscalar (labels))
    labels = repmat ({"problem"}, 1, count);
  endif
  given = labels;
  for k = 1:count
    same = strcmp (given, given{k});
    if (nnz (same) > 1)
      labels{k} = sprintf ("%s %d", given{k}, nnz (same(1:k)));
    endif
  endfor
endfunction

function fits = collect_results (given)
  fits = flatten (given);
  if (isempty (fits) || ! all (cellfun (@(fit) all (isfield (fit, {"x", "value"})), fits)))
    error ("mirroropt:input", "fit must be a result of amd, amdr, md or mirror_flow");
  endif
endfunction

function [kind, options] = read_options (fits, given)
  kinds = {"convergence", "weights", "triangle"};
  if (isfield (fits{1}, "t"))
    kind = "triangle";
  elseif (isscalar (fits) && ! has_history (fits{1}))
    kind = "weights";
  else
    kind = "convergence";
  endif
  labels = repmat ({"flow"}, size (fits));
  solved = cellfun (@(fit) isfield (fit, "method"), fits);
  labels(solved) = cellfun (@(fit) fit.method, fits(solved), "uniformoutput", false);

  if (mod (numel (given), 2) == 1)
    kind = one_of (kinds, given{1}, "kind");
    given(1) = [];
  endif
  options = struct ("labels", {labels}, "names", {{}}, "optimum", [], "against", "iteration",
                    "guides", []);
  for pair = reshape (given, 2, [])
    options.(one_of (fieldnames (options)', pair{1}, "an option")) = pair{2};
  endfor

  finite = @(v) isnumeric (v) && isreal (v) && all (isfinite (v(:)));
  require (iscellstr (options.labels) && numel (options.labels) == numel (fits),
           "labels must be a cell array with a string for each result");
  require (iscellstr (options.names), "names must be a cell array of strings");
  require (finite (options.optimum) && numel (options.optimum) <= 1, "optimum must be a number");
  require (finite (options.guides), "guides must be numbers");
  options.against = one_of ({"iteration", "time"}, options.against, "against");
endfunction

## The one choice that starts with GIVEN, in any letter case.
function choice = one_of (choices, given, name)
  matches = ischar (given) & strncmpi (choices, given, max (numel (given), 1));
  require (nnz (matches) == 1, [name " must be one of " strjoin(choices, ", ")]);
  choice = choices{matches};
endfunction

function require (condition, message)
  if (! condition)
    error ("mirroropt:input", "%s", message);
  endif
endfunction

function yes = has_history (fit)
  yes = isfield (fit, "history") && isfield (fit.history, "iteration");
endfunction

function history = history_of (fit)
  if (! has_history (fit))
    error ("mirroropt:input",
           'this plot needs the history of the run: solve again with "history", true');
  endif
  history = fit.history;
endfunction

function points = path_of (fit)
  if (isfield (fit, "t") && columns (fit.x) == 3)
    points = fit.x;
  elseif (! isfield (fit, "t") && numel (fit.x) == 3)
    history = history_of (fit);
    points = [history.x1, history.x2, history.x3];
  else
    error ("mirroropt:input", "the triangle shows problems with three coordinates");
  endif
endfunction

%!demo
%! problem = example_problem ("quadratic", "d", 100);
%! run = @(solver) solver (problem.objective, [], problem.domain, "history", true, "polish", false);
%! mirror_plot (run (@md), run (@amd), run (@amdr));

%!demo
%! covariance = [0.04 0.01 0.05; 0.01 0.09 0.03; 0.05 0.03 0.16];
%! fit = amd (objective_quadratic (covariance), [], domain_simplex ());
%! mirror_plot (fit, "weights", "names", {"bonds", "property", "shares"});

%!demo
%! objective = objective_least_squares (diag ([1 2 3]), [0.3 0.8 0.9]);
%! run = @(solver) solver (objective, [0.9 0.02 0.08], domain_simplex (),
%!                         "step", 0.1, "maxit", 100, "tol", 0, "history", true);
%! mirror_plot (run (@md), run (@amd), "triangle");

%!shared fit
%! fit = amd (objective_quadratic (eye (2)), [], domain_simplex ());
%!error <solve again with "history", true> mirror_plot (fit, "convergence")
%!error <three coordinates> mirror_plot (fit, "triangle")
%!error <kind must be> mirror_plot (fit, "pie")
%!error <labels must be> mirror_plot (fit, fit, "labels", {"one"})
%!error <fit must be a result> mirror_plot (1:3)
%!error <Invalid call> mirror_plot ()
