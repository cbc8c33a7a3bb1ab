## Public problems with published optima, solved with default options.

%!function data = reference (name)
%!  data = csvread (fullfile (getenv ("MIRROROPT_DATA"), [name ".csv"]));
%!endfunction

%!function x = reaches (objective, gradient, optimum, nonzeros)
%!  for solver = {@md, @amdr, @amd}
%!    fit = solved (solver{1}, objective, [], domain_simplex ());
%!    x = fit.x;
%!    assert (fit.value, optimum, -1e-7);
%!    assert (min (x) >= 0 && abs (sum (x) - 1) < 1e-14);
%!    g = gradient (x);
%!    assert (fit.gap, g' * x - min (g), 1e-10 * optimum + 1e-11 * norm (g, Inf));
%!  endfor
%!  assert (nnz (x), nonzeros);
%!endfunction

%!function dual (name, varargin)
%!  Q = reference ([name "_Q"]);
%!  c = reference ([name "_c"])(:);
%!  reaches (objective_quadratic (Q, c), @(x) Q * x + c, varargin{:});
%!  reaches (objective_quadratic (sparse (Q), c), @(x) Q * x + c, varargin{:});
%!endfunction

%!function variance (name, varargin)
%!  Q = reference ([name "_Q"]);
%!  reaches (objective_quadratic (Q), @(x) Q * x, varargin{:});
%!endfunction

%!testif ; has_data ()
%! dual ("dual1", 0.0350129657335, 63);
%!testif ; has_data ()
%! dual ("dual2", 0.0337336761227, 92);
%!testif ; has_data ()
%! dual ("dual3", 0.135755836866, 97);
%!testif ; has_data ()
%! variance ("portfolio1", 3.21128606308e-4, 10);
%!testif ; has_data ()
%! variance ("portfolio2", 6.84276384239e-5, 25);
%!testif ; has_data ()
%! variance ("portfolio5", 1.52320349836e-4, 12);

%!testif ; has_data ()
%! A = reference ("prop99_A");
%! b = reference ("prop99_b")(:);
%! x = reaches (objective_least_squares (A, b), @(x) A' * (A * x - b), 26.0647917164, 6);
%! assert (find (x)', [3 4 18 20 21 33]);
%! assert (nonzeros (x)', [0.01481 0.10909 0.23184 0.20492 0.04543 0.39391], 1e-5);

## The polish is a finish: the mirror steps converge without it, and for a user's function.
%!testif ; has_data ()
%! Q = reference ("portfolio1_Q");
%! fit = solved (@amd, objective_quadratic (Q), [], domain_simplex (), "polish", false);
%! assert (fit.value, 3.21128606308e-4, -1e-7);
%! fit = solved (@amd, @(x) deal (x' * Q * x / 2, Q * x), ones (rows (Q), 1) / rows (Q),
%!               domain_simplex ());
%! assert (fit.value, 3.21128606308e-4, -1e-7);
