## Users' functions, well and badly behaved.

%!function f = value_only (x)
%!  f = sumsq (x - [0.2; 0.3; 0.5]) / 2 + 1;
%!endfunction

%!function g = gradient_only (x)
%!  g = x - [0.2; 0.3; 0.5];
%!endfunction

%!function [f, g] = both (x)
%!  f = value_only (x);
%!  if (nargout > 1)
%!    g = gradient_only (x);
%!  endif
%!endfunction

%!function varargout = as_many_as_it_likes (x)
%!  varargout = {value_only(x)};
%!endfunction

%!function [f, g] = faulty_gradient (x, fault)
%!  f = value_only (x);
%!  if (nargout > 1)
%!    [g, unused] = fault (x);
%!  endif
%!endfunction

## Counts its calls, and from call number `from` on gives way to `other`.
%!function [f, g] = turning (x, from, other)
%!  global calls
%!  calls += 1;
%!  if (calls >= from)
%!    [f, g] = other (x);
%!  else
%!    f = sum (exp (x .* [1; 2; 3]));
%!    g = [1; 2; 3] .* exp (x .* [1; 2; 3]);
%!  endif
%!endfunction

%!function fit = turn (from, other, varargin)
%!  global calls
%!  calls = 0;
%!  fit = amd (@(x) turning (x, from, other), [0.1; 0.2; 0.7], domain_simplex (), varargin{:});
%!endfunction

%!function [f, g] = keeping (x)
%!  global kept
%!  kept(:,end+1) = {x; x * 1};
%!  [f, g] = both (x);
%!  x(:) = NaN;
%!endfunction

%!function f = noisy (x)
%!  f = value_only (x);
%!  warning ("mine:own", "careful");
%!endfunction

%!function note (state)
%!  global kept
%!  kept{end+1} = state;
%!endfunction

%!function reaches_user (call)
%!  try
%!    call (@(varargin) error ("mine:own", "100%% my %s", "fault"));
%!  catch failure
%!    assert ({failure.identifier, failure.message}, {"mine:own", "100% my fault"});
%!    return;
%!  end_try_catch
%!  error ("the error was lost");
%!endfunction

%!shared x0, target, simplex
%! x0 = [0.6; 0.3; 0.1];
%! target = [0.2; 0.3; 0.5];
%! simplex = domain_simplex ();

%!test # every way to give a gradient
%! ways = {{@both}, {"both"}, {@(x) both(x)}, {@(x) deal(value_only (x), gradient_only (x))}, ...
%!         {@value_only, "gradient", @gradient_only}, {"value_only", "Gradient", "gradient_only"}, ...
%!         {@value_only, struct("gradient", "gradient_only")}};
%! expected = solved (@amd, @both, x0, simplex);
%! assert (expected.x, target, 1e-7);
%! for way = ways
%!   fit = solved (@amd, way{1}{1}, x0, simplex, way{1}{2:end});
%!   assert (fit.x, expected.x, 1e-11);
%!   assert (isempty (strfind (fit.message, "estimate")));
%! endfor

%!test # every way to give none
%! ways = {@value_only, "value_only", @(x) value_only(x), @(x) value_only(x) + 0, ...
%!         @as_many_as_it_likes, @(x) trace(value_only (x)), "@(x) sumsq (x - [2; 3; 5] / 10)"};
%! for way = ways
%!   fit = solved (@amd, way{1}, x0, simplex);
%!   assert (fit.x, target, 1e-5);
%!   assert (! isempty (strfind (fit.message, "estimate")));
%! endfor
%! assert (solved (@amd, "sumsq", x0, simplex).x, ones (3, 1) / 3, 1e-5);

%!test # outputs that the caller ignores are not ignored in the callback
%! [~, value] = amd (@both, x0, simplex);
%! [x, ~, ~] = amd (@(x) both (x), x0, simplex);
%! assert ([x; value], [target; 1], 1e-7);

%!test # finite differences stay in the domain
%! checks = {simplex,             @(x) min(x) >= 0 && abs(sum (x) - 1) < 1e-12
%!           domain_box(0, 1),    @(x) min(x) >= 0 && max(x) <= 1
%!           domain_ball(1.5, 1), @(x) norm(x, 1.5) <= 1 + 1e-12};
%! for check = checks'
%!   fun = @(x) sumsq (x - [2; 0.4; -1]) + 0 * (check{2} (x) || error ("outside"));
%!   fit = solved (@amd, fun, [1; 0; 0], check{1});
%!   assert (fit.x, domain_project (check{1}, [2; 0.4; -1]), 1e-5);
%! endfor

%!test # results of any real class or orientation
%! for as = {@transpose, @sparse}
%!   fun = @(x) deal (as{1} (value_only (x)), as{1} (gradient_only (x)));
%!   assert (solved (@amd, fun, x0, simplex).x, target, 1e-7);
%! endfor
%! fun = @(x) deal (single ([3 1 2] * x), int8 ([3 1 2]));
%! assert (solved (@amd, fun, x0, simplex).x, [0; 1; 0], 1e-14);

%!test # an error in any callback reaches the user unchanged
%! reaches_user (@(fail) amd (fail, x0, simplex));
%! reaches_user (@(fail) turn (4, fail));
%! reaches_user (@(fail) amd (@(x) faulty_gradient (x, fail), x0, simplex));
%! reaches_user (@(fail) amdr (@value_only, x0, simplex, "gradient", fail));
%! reaches_user (@(fail) md (@both, x0, simplex, "monitor", fail));
%! reaches_user (@(fail) amd (@both, x0, domain_custom (fail, "inverse", @log)));
%! reaches_user (@(fail) amd (@both, x0, domain_custom (@exp, "inverse", fail)));
%! reaches_user (@(fail) mirror_flow (fail, x0, simplex, 1));
%! reaches_user (@(fail) duality_gap (fail, x0, simplex));
%! reaches_user (@(fail) check_gradient (fail, x0, simplex));
%! reaches_user (@(fail) amd (@(x) amd (fail, x).value, x0, simplex));

## The user's own mistakes about outputs are not taken for a function without a gradient.
%!error <too many outputs> amd (@(x) faulty_gradient (x, @value_only), x0, simplex)
%!error <undefined in return list> amd (@(x) faulty_gradient (x, @(x) x), x0, simplex)
%!error <too many inputs> amd (@() 1, x0, simplex)
%!error id=Octave:undefined-function amd (@(x) no_such_function (x), x0, simplex)
%!test refused (@() amd ("no_such_function", x0), "objective", "no_such_function");

%!test # the error still says where it arose
%! try
%!   turn (3, @(x) error ("late"));
%! catch failure
%! end_try_catch
%! assert (any (strcmp ({failure.stack.name}, "turning")));

%!test # a warning passes through
%! [fit, text, id] = warned (@() amd (@noisy, x0, simplex, "gradient", @gradient_only));
%! assert ({fit.status, text, id}, {"converged", "careful", "mine:own"});

%!test # the wrong length or type, at once or later
%! for from = [1 4]
%!   for value = {[1 2], "one", {1}, 1i, [], struct(), @sin}
%!     refused (@() turn (from, @(x) deal (value{1}, x)), "value");
%!   endfor
%!   for gradient = {1:2, 1:4, "abc", {1, 2, 3}, [1 2 3i], eye(3), @sin}
%!     refused (@() turn (from, @(x) deal (1, gradient{1})), "gradient");
%!   endfor
%! endfor
%! refused (@() turn (4, @(x) deal (1, [])), "gradient");
%! refused (@() amd (@both, x0, domain_custom (@(zeta) 1, "inverse", @log)), "map");

%!test # NaN at the start is an error
%! refused (@() turn (1, @(x) deal (NaN, x)), "x0|start");
%! refused (@() turn (1, @(x) deal (1, NaN (3, 1))), "x0|start");

%!test # NaN midway ends the run at a feasible point
%! for other = {@(x) deal(NaN, x), @(x) deal(1, NaN (3, 1)), @(x) deal(Inf, Inf (3, 1))}
%!   for options = {{}, {"step", 0.01}}
%!     [fit, text] = warned (@() turn (4, other{1}, options{1}{:}));
%!     assert (any (strcmp (fit.status, {"stalled", "diverged"})), fit.message);
%!     assert (min (fit.x) >= 0 && abs (sum (fit.x) - 1) < 1e-14);
%!     assert (! isempty (text));
%!   endfor
%! endfor

%!test # a callback may keep and overwrite its argument
%! global kept
%! kept = cell (2, 0);
%! assert (solved (@amd, @keeping, x0, simplex).x, target, 1e-7);
%! assert (columns (kept) > 1);
%! assert (kept(1,:), kept(2,:));
%! clear -global kept

%!test # a callback may solve a problem itself: the squared distance to a ball
%! nearest = @(x) amd (@(y) deal (sumsq (y - x) / 2, y - x), 0 * x, domain_ball (2, 0.1),
%!                     "tol", 1e-12).x;
%! outer = @(x, p) deal (sumsq (x - p) / 2, x - p);
%! assert (solved (@amd, @(x) outer (x, nearest (x)), x0, simplex).x, ones (3, 1) / 3, 1e-6);
%! ## The inner function has one output and the outer one two.
%! inner = @(x) amd (@value_only, x, simplex).value;
%! fun = @(x) deal (value_only (x) + 0 * inner (x), gradient_only (x));
%! assert (solved (@amd, fun, x0, simplex).x, target, 1e-7);

%!function f = endless (x)
%!  f = amd (@endless, x).value;
%!endfunction
%!error <max_recursion_depth> amd (@endless, 1)

%!test # a monitor sees each iteration, and need not return anything
%! global kept
%! for monitor = {@note, "note", @(state) note(state)}
%!   kept = {};
%!   fit = amd (@both, x0, simplex, "step", 0.1, "maxit", 5, "tol", 0, "monitor", monitor{1});
%!   states = [kept{:}];
%!   assert (fieldnames (states)', {"iteration", "x", "value", "gap", "step", "time", "phase"});
%!   assert ([states(end-4:end).iteration], 1:5);
%!   assert ({states(end).x, states(end).value}, {fit.x, fit.value}, 1e-14);
%! endfor
%! clear -global kept calls

%!test # and stops the run without a warning
%! [fit, text] = warned (@() amd (@both, x0, simplex, "step", 0.1,
%!                                "monitor", @(state) state.iteration == 3));
%! assert ({fit.status, fit.iterations, fit.converged, text}, {"stopped", 3, false, ""});

%!test # a monitor may keep every state
%! global kept
%! kept = {};
%! fit = amd (@both, x0, simplex, "step", 0.1, "maxit", 9, "tol", 0, "history", true, "monitor", @note);
%! states = [kept{:}];
%! clear -global kept
%! assert (numel (states) >= 9);
%! assert ([states.value], cellfun (@value_only, {states.x}), 1e-15);
%! assert (states(end).x, fit.x);
