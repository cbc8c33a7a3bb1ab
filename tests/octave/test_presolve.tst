## Rows with one entry, which become bounds and keep their multipliers.

%!test # among general rows, full and sparse
%! A = [2 0 0; 0 1 1; 0 0 -4; 1 0 0];
%! for matrix = {A, sparse(A)}
%!   fit = solved (@amd, penalty_ridge (1, [3; 4; -1]), [], domain_linear (matrix{1}, [], [2 1 0 5]));
%!   assert (fit.x, [1; 1; 0], 1e-7);
%!   assert (fit.multipliers.linear, [1; 3; 1; 0], 1e-7);
%!   assert (fit.multipliers.bounds, [0; 0; 0], 1e-7);
%! endfor

%!test # any number of them is a box
%! d = 20000;
%! target = 2 * sin (1:d)';
%! domain = domain_linear ([2 * speye(d); -speye(d)], [], repelem ([2; 0], d));
%! fit = solved (@amd, penalty_ridge (1, target), [], domain);
%! assert (fit.x, min (max (target, 0), 1), 1e-7);
%! assert (fit.multipliers.linear, max ([(target - 1) / 2; -target], 0), 1e-7);
%! assert (domain_project (domain, target), fit.x, 1e-7);

%!error <row 1 .= 1, row 2 .= 2, row 3 .= 1>
%! amd (penalty_ridge (1), [], domain_linear ([1 0; 0 2; 1 1], [1 2 -Inf], [Inf Inf 1]));
