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
%!   assert ([drawn(h(2), "xdata"), drawn(h(2), "ydata")], [(1:40)', fits(2).history.gap(2:end)]);
%! endfor

%!test # the error against time, with a guide
%! clf ();
%! h = mirror_plot (fits(1), "optimum", -1, "against", "time", "guides", 2);
%! assert (drawn (h, "ydata")(end), fits(1).value + 1);
%! assert (drawn (h, "xdata")(end), fits(1).history.time(end));
%! guide = findobj (gca (), "linestyle", ":");
%! assert (diff (log (drawn (guide, "ydata"))) / diff (log (drawn (guide, "xdata"))), -2, 1e-9);

%!test # an infinite gap, and a gap of 0
%! clf ();
%! mirror_plot (short_run (@md));
%! assert (get (get (gca (), "ylabel"), "string"), "value - least value seen");
%! exact = amd (objective_quadratic (zeros (2), [0 1]), [], domain_simplex (), "history", true);
%! assert (all (drawn (mirror_plot (exact), "ydata") > 0));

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
%! assert (drawn (h(1), "xdata")([1 end]), [0.15; fits(1).x(2) + fits(1).x(3) / 2], 1e-14);
%! assert (drawn (h(1), "ydata")([1 end]), [0.1; fits(1).x(3)] * sqrt (3) / 2, 1e-14);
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
