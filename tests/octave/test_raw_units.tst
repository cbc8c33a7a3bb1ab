## Polynomials in raw units, with limits on their values or their slopes.

%!function A = powers (t, degree)
%!  A = t .^ (0:degree);
%!endfunction

%!function A = slopes (t, degree)
%!  A = [zeros(size (t)), powers(t, degree - 1) .* (1:degree)];
%!endfunction

## The optimum by qp, in an orthonormal basis of the same polynomials.
%!function optimum = polynomial_optimum (t, b, degree, low, high, limited)
%!  centred = (2 * t - min (t) - max (t)) / (max (t) - min (t));
%!  [A, R] = qr (powers (centred, degree), 0);
%!  unit = norm (b, Inf);
%!  x = rows_qp (eye (degree + 1), -A' * b / unit, limited (centred, degree) / R, low / unit,
%!               high / unit);
%!  optimum = sumsq (unit * A * x - b) / 2;
%!endfunction

## LIMITED is powers, or slopes with limits of 0.  The mean of B meets the limits.
%!function polynomial (t, b, degree, low, high, limited = @powers, known = [])
%!  optimum = polynomial_optimum (t, b, degree, low, high, limited);
%!  if (! isempty (known))
%!    assert (optimum, known, -2e-7);
%!  endif
%!  A = powers (t, degree);
%!  objective = objective_least_squares (A, b);
%!  value = @(x) sumsq (A * x - b) / 2;
%!  set = polytope (limited (t, degree), low, high);
%!  set.unit = norm (b, Inf) ./ max (abs (A))';
%!  fit = solved_on (objective, set);
%!  again = solved_on (objective, set, fit.x);
%!  assert ([fit.value, value(fit.x), again.value, value(again.x)], optimum * ones (1, 4), -1e-6);
%!  flat = [mean(b); zeros(degree, 1)];
%!  for x = [flat, (flat + fit.x) / 2]
%!    assert (duality_gap (objective, x, set.domain) >= value (x) - optimum * (1 + 1e-6));
%!  endfor
%!endfunction

## From R's datasets: airmiles (F.A.A. Statistical Handbook of Aviation), and four columns of
## state.x77 (U.S. Department of Commerce, Bureau of the Census, 1977).
%!shared miles, area, murder, population, income
%! miles = [412 480 683 1052 1385 1418 1634 2178 3362 5948 6109 5981 6753 8003 10566 12528 ...
%!          14760 16769 19819 22362 25340 25343 29269 30514]';
%! area = [50708 566432 113417 51945 156361 103766 4862 1982 54090 58073 6425 82677 55748 36097 ...
%!         55941 81787 39650 44930 30920 9891 7826 56817 79289 47296 68995 145587 76483 109889 ...
%!         9027 7521 121412 47831 48798 69273 40975 68782 96184 44966 1049 30225 75955 41328 ...
%!         262134 82096 9267 39780 66570 24070 54464 97203]';
%! murder = [15.1 11.3 7.8 10.1 10.3 6.8 3.1 6.2 10.7 13.9 6.2 5.3 10.3 7.1 2.3 4.5 10.6 13.2 ...
%!           2.7 8.5 3.3 11.1 2.3 12.5 9.3 5 2.9 11.5 3.3 5.2 9.7 10.9 11.1 1.4 7.4 6.4 4.2 6.1 ...
%!           2.4 11.6 1.7 11 12.2 4.5 5.5 9.5 4.3 6.7 3 6.9]';
%! population = [3615 365 2212 2110 21198 2541 3100 579 8277 4931 868 813 11197 5313 2861 2280 ...
%!               3387 3806 1058 4122 5814 9111 3921 2341 4767 746 1544 590 812 7333 1144 18076 ...
%!               5441 637 10735 2715 2284 11860 931 2816 681 4173 12237 1203 472 4981 3559 1799 ...
%!               4589 376]';
%! income = [3624 6315 4530 3378 5114 4884 5348 4809 4815 4091 4963 4119 5107 4458 4628 4669 ...
%!           3712 3545 3694 5299 4755 4751 4675 3098 4254 4347 4508 5149 4281 5237 3601 4903 ...
%!           3875 5087 4561 3983 4660 4449 4558 3635 4167 3821 4188 4022 3907 4701 4864 3617 ...
%!           4468 4566]';

%!test # a cubic in years keeps a floor
%! t = (1990:2020)';
%! polynomial (t, tanh ((t - 2005) / 4), 3, -0.9, Inf, @powers, 0.4362572);

%!test # so do other curves in years
%! t = (1900:1980)';
%! polynomial (t, atan ((t - 1930) / 6), 3, -1.2, 1.3);
%! polynomial ((2001:2024)', log (1:24)', 2, 1, 3);

%!test # a cubic for air miles keeps a ceiling
%! polynomial ((1937:1960)', miles, 3, -Inf, 20000, @powers, 155701694);

%!test # so does a cubic in the states' areas
%! polynomial (area, murder, 3, -Inf, 11, @powers, 315.39909);

%!test # a band on a parabola in populations is not taken for empty
%! polynomial (population, income, 2, 4000, 5000, @powers, 8769507.49);

%!test # other columns of very large or very small numbers keep their limits
%! polynomial (2.59e6 * area, income, 3, 4300, 5000);
%! polynomial (population, murder, 4, 6, 10);
%! polynomial (1e-10 * income, murder, 2, 7, 9);

%!test # a polynomial rises on a long range
%! t = linspace (0, 1000, 50)';
%! polynomial (t, tanh ((t - 500) / 125), 5, 0, Inf, @slopes, 0.2135243);
%! polynomial (t, tanh ((t - 500) / 125), 10, 0, Inf, @slopes, 0.005949323);

%!test # others fall or rise on ranges of other sizes
%! t = linspace (0, 1, 60)';
%! polynomial (86400 * t, 1 ./ (1 + 40 * t .^ 2), 6, -Inf, 0, @slopes);
%! polynomial (1e-5 * t, max (0, 2 * t - 1), 5, 0, Inf, @slopes);
