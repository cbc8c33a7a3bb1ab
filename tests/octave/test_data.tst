## Public problems with published optima, solved with default options.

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

%!testif ; has_data () # Maros and Meszaros's quadratic programs
%! table = fileread (fullfile (getenv ("MIRROROPT_DATA"), "qp", "optima.csv"));
%! names = regexp (table, '^\w+', "match", "lineanchors")(2:end);
%! optima = reference ("qp/optima", 1, 1);
%! assert (numel (names), 21);
%! for k = 1:numel (names)
%!   part = @(name) reference (["qp/" names{k} "_" name]);
%!   [Q, variables, limits] = deal (part ("Q"), part ("variables"), part ("rows"));
%!   Q = sparse (Q(:,1), Q(:,2), Q(:,3), rows (variables), rows (variables));
%!   domain = domain_linear (limits(:,3:end), limits(:,1), limits(:,2),
%!                           domain_box (variables(:,1), variables(:,2)));
%!   fit = solved (@amd, objective_quadratic (Q, variables(:,3)), [], domain);
%!   assert (fit.value + optima(k,4), optima(k,3), 1e-6 * max (abs (optima(k,3)), 1));
%!   assert (all (variables(:,1) <= fit.x & fit.x <= variables(:,2)));
%! endfor

%!testif ; has_data () # OR-Library's frontiers, each point from the one before
%! for name = {"portfolio1", "portfolio2", "portfolio5"}
%!   risk = objective_quadratic (reference ([name{1} "_Q"]));
%!   returns = reference ([name{1} "_mean"]);
%!   fit = [];
%!   for point = reference ([name{1} "_frontier"])'
%!     fit = solved (@amd, risk, fit,
%!                   domain_linear (returns, point(1), point(1), domain_simplex ()));
%!     assert (2 * fit.value, point(2), 2e-9);
%!   endfor
%! endfor

%!function [data, labels] = labelled (name)
%!  data = reference (name, 1, 1);
%!  text = fileread (fullfile (getenv ("MIRROROPT_DATA"), [name ".csv"]));
%!  labels = regexp (text(find (text == "\n", 1):end), '(?<=\n)[^,]+', "match");
%!endfunction

%!testif ; has_data () # cell types in blood, whose shares sum to at most 1
%! [signature, sites] = labelled ("blood_reference");
%! [samples, measured] = labelled ("blood_samples");
%! [~, i, j] = intersect (sites, measured);
%! misfit = objective_least_squares (signature(i,:), samples(j,:));
%! fit = solved (@amd, misfit, [], domain_simplex ([0 1]));
%! assert (sum (fit.value), 24.518508973, -1e-8);
%! assert (fit.x(:,1)', [0.041756 0.059906 0.106028 0.062791 0.105458 0.610571 0], 1e-6);
%! assert ([nnz(sum (fit.x) < 1 - 1e-9), nnz(fit.multipliers.total == 0)], [48 48]);

%!testif ; has_data () # synthetic difference in differences on Proposition 99
%! sales = reference ("prop99_panel", 1, 1)';
%! header = strtok (fileread (fullfile (getenv ("MIRROROPT_DATA"), "prop99_panel.csv")), "\r\n");
%! california = strcmp (strsplit (header, ",")(2:end), "California");
%! [before, after] = deal (sales(! california,1:19), sales(! california,20:31));
%! noise = var (diff (before, 1, 2)(:));
%! match = @(A, b, ridge) solved (@amd, objective_sum (objective_least_squares (A, b, 1, true),
%!                                                     penalty_ridge (ridge)), [], domain_simplex ()).x;
%! units = match (before', sales(california,1:19), 19 * sqrt (12) * noise);
%! years = match (before, mean (after, 2), 38e-12 * noise);
%! difference = sales(california,:) - units' * [before, after];
%! assert (mean (difference(20:31)) - difference(1:19) * years, -15.605398, 1e-5);

%!testif ; has_data () # NIST's regressions, to the digits that a QR factorisation reaches
%! for problem = {"longley", 11; "filip", 6.5; "pontius", 11; "wampler1", 8; "wampler5", 5}'
%!   part = @(name) reference (["nist/" problem{1} "_" name]);
%!   fit = solved (@amd, objective_least_squares (part ("A"), part ("b")));
%!   assert (fit.x, part ("x")(:), -10 ^ -problem{2});
%! endfor
