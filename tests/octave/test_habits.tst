## What people bring from other solvers and from their files.

%!shared S, simplex, distance
%! seed (1);
%! S = cov (randn (50, 4));
%! simplex = domain_simplex ();
%! distance = @(x) deal (sumsq (x - [1; 2]), 2 * (x - [1; 2]));

%!function [f, other] = with_other_output (x)
%!  f = sumsq (x - [1; 2]);
%!  other = x;
%!endfunction

%!test # with GradObj off, a second output is no gradient
%! fit = solved (@amd, @with_other_output, [0; 0], optimset ("GradObj", "off"));
%! assert (fit.x, [1; 2], 1e-6);
%! assert (solved (@amd, distance, [0; 0], optimset ("GradObj", "on")).x, [1; 2], 1e-7);

%!test # a field of optimset that would change the call is never ignored
%! refused (@() amd (distance, [0; 0], optimset ("OutputFcn", @(varargin) true)), "monitor");
%! refused (@() amd (distance, [0; 0], optimset ("MaxFunEvals", 5)), "maxit");
%! assert (solved (@amd, distance, [0; 0], optimset ()).x, [1; 2], 1e-7);

%!test # another solver's argument gets the way to say it here
%! refused (@() amd (distance, [0; 0], "lower", 0), "domain_box");
%! refused (@() amd (distance, [0; 0], "gr", distance), "gradient");
%! refused (@() amd (distance, [0; 0], "fnscale", -1), "negat");
%! refused (@() amd (objective_quadratic (S), simplex), "x0", "domain");

%!test # csvread turns labels into a row and a column of zeros
%! file = tempname ();
%! remover = onCleanup (@() unlink (file));
%! stream = fopen (file, "w");
%! fprintf (stream, ",a,b,c,d\n");
%! fprintf (stream, "asset,%.17g,%.17g,%.17g,%.17g\n", S);
%! fclose (stream);
%! [~, text, id] = warned (@() objective_quadratic (csvread (file)));
%! assert (id, "mirroropt:labels");
%! assert (! isempty (regexp (text, "first row.*column")));

%!test # a covariance computed in single precision
%! X = single (randn (200, 30));
%! rounded = X' * (single (rand (200, 1)) .* X);
%! assert (! issymmetric (rounded));
%! expected = simplex_qp (double (rounded + rounded') / 2);
%! assert (solved (@amd, objective_quadratic (rounded), [], simplex).x, expected, 1e-5);

%!test # a covariance that rounding made indefinite is told of a ridge that mends it
%! rounded = round (1000 * cov (randn (8, 30) / 20)) / 1000;
%! try
%!   amd (objective_quadratic (rounded), [], simplex);
%!   error ("an indefinite matrix was accepted");
%! catch failure
%!   numbers = str2double (regexp (failure.message, '\d[\d.]*(e[-+]?\d+)?', "match"));
%!   needed = -min (eig (rounded));
%!   assert (any (numbers >= needed & numbers <= 4 * needed), failure.message);
%! end_try_catch

%!test # advice fits the case: a built-in objective has no gradient to check
%! [~, text] = warned (@() amd (objective_quadratic (S), [], simplex, "tol", 1e-300));
%! assert (isempty (strfind (text, "check_gradient")));
