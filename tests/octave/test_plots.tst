## What mirror_plot draws.

%!function fit = short_run (solver, varargin)
%!  objective = objective_least_squares (eye (3), [0.2 0.3 0.5]);
%!  fit = solver (objective, [0.8 0.1 0.1], varargin{:},
%!                "step", 0.1, "maxit", 40, "tol", 0, "history", true);
%!endfunction

%!function data = drawn (h, name)
%!  data = get (h, name)(:);
%!endfunction

%!shared closer, fits
%! closer = hidden_figure ();
%! fits = [short_run(@md, domain_simplex ()), short_run(@amd, domain_simplex ())];

%!test # convergence, overlaid on log axes
%! for given = {{fits(1), fits(2)}, {fits}, {num2cell(fits), "Convergence"}}
%!   clf ();
%!   h = mirror_plot (given{1}{:});
%!   assert (get (gca (), {"xscale", "yscale"}), {"log", "log"});
%!   assert (get (legend (), "string"), {"md", "amd"});
%!   assert ([drawn(h(2), "xdata"), drawn(h(2), "ydata")], [(1:41)', fits(2).history.gap]);
%! endfor

%!test # the error against time, with a guide
%! clf ();
%! h = mirror_plot (fits(1), "optimum", -1, "against", "time", "guides", 2);
%! assert (drawn (h, "ydata")(end), fits(1).value + 1, 1e-12);
%! assert (drawn (h, "xdata")(end), fits(1).history.time(end));
%! guide = findobj (gca (), "linestyle", ":");
%! assert (diff (log (drawn (guide, "ydata"))) / diff (log (drawn (guide, "xdata"))), -2, 1e-9);

%!test # an infinite gap, and a gap of 0
%! clf ();
%! mirror_plot (short_run (@md));
%! assert (get (get (gca (), "ylabel"), "string"), "value - least value seen");
%! exact = amd (objective_quadratic (zeros (2), [0 1]), [], domain_simplex (), "history", true);
%! assert (all (drawn (mirror_plot (exact), "ydata") > 0));

%!test # a gap that is finite only at the end, and a run that ends at its start
%! clf ();
%! fit = fits(1);
%! fit.history.gap(1:end-2) = Inf;
%! assert (numel (drawn (mirror_plot (fit), "xdata")), 41);
%! fit = amd (objective_quadratic (eye (2)), [], domain_simplex (), "history", true);
%! assert (drawn (mirror_plot (fit), "xdata"), 1);

%!test # a guide goes with the curve that follows it, and else above them all
%! clf ();
%! k = (1:100)';
%! history = @(gap) struct ("iteration", k - 1, "time", k, "value", gap, "gap", gap);
%! histories = {history(k .^ -3), history(1e-6 ./ k .^ 2)};
%! mirror_plot (struct ("x", 0, "value", 0, "history", histories), "guides", [1 2]);
%! ends = cellfun (@(y) y(end), get (findobj (gca (), "linestyle", ":"), "ydata"));
%! assert (sort (ends), [4e-10; 1e-2], -1e-9);

%!test # series are told apart
%! clf ();
%! mirror_plot (fits(1), fits(1));
%! assert (get (legend (), "string"), {"md 1", "md 2"});
%! clf ();
%! mirror_plot (amd (objective_least_squares (eye (3), [0 0; 5 6; 0 0]), [], domain_simplex ()));
%! assert (get (legend (), "string"), {"problem 1", "problem 2"});
%! assert (drawn (gca (), "yticklabel"), {"x2"});

%!test # few weights are bars by size, with names
%! clf ();
%! fit = amd (objective_least_squares (eye (3), [0.75 -1 0.25]), [], domain_simplex ());
%! h = mirror_plot (fit, "names", {"ash", "beech", "cedar"});
%! assert (drawn (h, "ydata"), [0.25; 0.75], 1e-8);
%! assert (drawn (gca (), "yticklabel"), {"cedar"; "ash"});
%! assert (numel (mirror_plot (fit, fits(1), "weights")), 2);
%! refused (@() mirror_plot (fit, "names", {"ash"}), "names");

%!test # many weights are stems, and many problems an image
%! clf ();
%! fit = amd (objective_quadratic (diag (1:50)), [], domain_simplex ());
%! assert (drawn (mirror_plot (fit), "ydata"), fit.x);
%! refused (@() mirror_plot (fit, fits(1), "weights"), "dimension");
%! fit = amd (objective_least_squares (eye (3), rand (3, 20)), [], domain_simplex ());
%! assert (get (mirror_plot (fit), "cdata"), fit.x);

%!test # the triangle
%! clf ();
%! h = mirror_plot (fits, "triangle");
%! assert (drawn (h(1), "xdata")([1 end]), [0.15; fits(1).x(2) + fits(1).x(3) / 2], 1e-12);
%! assert (drawn (h(1), "ydata")([1 end]), [0.1; fits(1).x(3)] * sqrt (3) / 2, 1e-12);
%! refused (@() mirror_plot (short_run (@md, domain_box (0, 1)), "triangle"), "simplex");

%!test # make_figures, for one figure
%! folder = tempname ();
%! confirm_recursive_rmdir (false, "local");
%! unwind_protect
%!   child_octave (octave_folder ("experiments", "make_figures.m"), folder, "toy");
%!   assert (fileread (fullfile (folder, "toy.png"))(2:4), "PNG");
%! unwind_protect_cleanup
%!   [~] = rmdir (folder, "s");
%! end_unwind_protect

%!test # restarts and polish steps are marked, and a history without phases is drawn too
%! clf ();
%! fit = fits(2);
%! fit.history.phase = (0:40 == 9)' + 2 * (0:40 > 38)';
%! mirror_plot (fit);
%! assert (get (legend (), "string"), {"restart", "polish step"});
%! marked = @(marker) drawn (findobj (gca (), "marker", marker, "-not", "color", [0 0 0]), "xdata");
%! assert ({marked("^"), marked("s")}, {10, [40; 41]});
%! clf ();
%! fit.history = rmfield (fit.history, "phase");
%! assert (drawn (mirror_plot (fit), "ydata"), fit.history.gap);
%! assert (isempty (findobj (gca (), "marker", "s")));

%!test # the axis follows the certificate
%! for row = {"bound", "gap"; "estimate", "estimated gap"; "none", "value - least value seen"}'
%!   clf ();
%!   mirror_plot (setfield (fits(1), "certificate", row{1}));
%!   assert (get (get (gca (), "ylabel"), "string"), row{2});
%! endfor

%!test # a method keeps its colour in any company
%! clf ();
%! first = get (mirror_plot (fits(1), fits(2)), "color");
%! clf ();
%! h = mirror_plot (fits(2), fits(2), fits(1));
%! assert (get (h, "color"), first([2 2 1]));
%! assert (get (h, "linestyle"), {"-"; "--"; "-"});

%!test # ticks are whole iterations and plain powers, and the legend lies clear of the curves
%! clf ();
%! history = @(gap) struct ("iteration", (0:2)', "time", (1:3)', "value", gap, "gap", gap);
%! cross = {history([1; 1e-9; 1e-9]), history([1e-9; 1; 1])};
%! mirror_plot (struct ("x", 0, "value", 0, "history", cross));
%! assert (xticks (), round (xticks ()));
%! assert (any (strcmp (get (gca (), "yticklabel"), "10^{0}")));
%! assert (get (legend (), "location"), "northeast");
%! assert (ylim ()(2) > 100);

%!test # only a point of a simplex has weights
%! for row = {domain_simplex(), "weight (2"; domain_euclidean(), "x (2"}'
%!   clf ();
%!   mirror_plot (amd (objective_least_squares (eye (2), [0.4 0.6]), [], row{1}));
%!   assert (startsWith (get (get (gca (), "xlabel"), "string"), row{2}));
%! endfor
