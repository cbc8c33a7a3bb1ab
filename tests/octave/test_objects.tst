## Objectives, domains and results are plain structs: they can be saved, and edited by hand.

%!function object = edited (object, name, value)
%!  object.(name) = value;
%!endfunction

%!shared objectives, domains, simplex
%! A = [4 0 1; 0 5 2; 3 1 6; 1 1 0];
%! b = [2; 2; 3; 1];
%! simplex = domain_simplex ();
%! objectives = {objective_quadratic(A' * A, 1:3), objective_least_squares(A, b), ...
%!               objective_least_squares(sparse (A), b), objective_logistic(A, b > 2), ...
%!               objective_mixture(A, "weights", b), objective_poisson(A, b), ...
%!               objective_design(A(1:3,1:2)), example_problem("toy", "d", 3, "p", 2).objective, ...
%!               objective_least_squares(A, b, "weights", b, "intercept", true), ...
%!               penalty_linear(1:3), penalty_ridge(1:3, 0.5), penalty_l1(1:3, 0.5), ...
%!               penalty_entropy(1, 1:3), penalty_log(1:3), ...
%!               objective_sum(objective_poisson (A, b), penalty_l1 (1), "weights", 1:2)};
%! domains = {domain_simplex(2, -1, [1 2 3]), domain_box(0, [1 Inf 1]), domain_ball(1.5, 0.3), ...
%!            domain_simplex([0 1]), domain_linear(sparse (A), 0, 3.5, simplex), ...
%!            domain_product({simplex, domain_box(0, 1)}, [1 2 1]), ...
%!            domain_euclidean(), domain_custom(@(zeta) max (zeta, 0), "inverse", @(x) x)};

%!test # a trip through each file format
%! file = tempname ();
%! remover = onCleanup (@() unlink (file));
%! fit = amd (objectives{2}, [], simplex, "history", true);
%! for format = {"-text", "-binary", "-v7"}
%!   ## Only Octave's own formats hold function handles.
%!   kept = domains(1:end-strcmp (format{1}, "-v7"));
%!   save (format{1}, file, "objectives", "kept", "fit");
%!   loaded = load (file);
%!   for k = 1:numel (objectives)
%!     assert (amd (loaded.objectives{k}, [], simplex).x, amd (objectives{k}, [], simplex).x, 1e-11);
%!   endfor
%!   for k = 1:numel (kept)
%!     solve = @(domain) amd (objectives{2}, [0.1; 0.1; 0.1], domain).x;
%!     assert (warned (@() solve (loaded.kept{k})), warned (@() solve (kept{k})), 1e-11);
%!   endfor
%!   assert (mirror_summary (loaded.fit), mirror_summary (fit));
%!   assert (solved (@amd, objectives{2}, loaded.fit, simplex).iterations <= 1);
%! endfor

%!test # a sparse matrix that was damaged in its file, which Octave loads without a look
%! file = tempname ();
%! remover = onCleanup (@() unlink (file));
%! objective = objective_least_squares (sparse ([11 13 17], [1 1 2], 1, 20, 2), ones (20, 1));
%! save ("-v6", file, "objective");
%! bytes = fileread (file);
%! as_bytes = @(rows) char (typecast (int32 (rows), "uint8"));
%! for damage = {[10 12 99], [10 -1 16], [10 10 16], [12 10 16]}
%!   stream = fopen (file, "w");
%!   fwrite (stream, strrep (bytes, as_bytes ([10 12 16]), as_bytes (damage{1})));
%!   fclose (stream);
%!   loaded = load (file);
%!   refused (@() amd (loaded.objective, [], simplex), '\<A\>', "damaged");
%! endfor

%!test # a valid edit takes effect
%! objective = edited (objective_least_squares (eye (2), [1 0]), "b", single ([0 1]));
%! assert (amd (objective, [], simplex).x, [0; 1], 1e-14);
%! assert (amd (objective, [], edited (simplex, "upper", 0.75)).x, [0.25; 0.75], 1e-9);

%!test # any field may hold anything
%! junk = {NaN, "text", {1}, struct("a", 1), 1i, NaN(7, 5), sparse(NaN (2, 9)), zeros(0, 2)};
%! for object = [objectives, domains]
%!   is_domain = any (cellfun (@(domain) strcmp (domain.type, object{1}.type), domains));
%!   for name = fieldnames (object{1})'
%!     for value = junk
%!       bad = edited (object{1}, name{1}, value{1});
%!       if (is_domain)
%!         refused (@() amd (objectives{2}, [], bad), name{1});
%!       else
%!         refused (@() amd (bad, [], simplex), strrep (name{1}, "terms", "term"));
%!       endif
%!     endfor
%!   endfor
%! endfor

%!test # edits that break what the constructor checked
%! refused (@() amd (edited (objectives{1}, "Q", magic (3))), "symmetric");
%! refused (@() amd (edited (objectives{2}, "b", 1:9)), '\<b\>');
%! refused (@() amd (rmfield (objectives{2}, "A")), '\<A\>');
%! refused (@() amd (rmfield (objectives{2}, "type")), "objective");
%! refused (@() amd (edited (objectives{2}, "type", "mixture")));
%! refused (@() amd ([objectives{2}, objectives{2}]), "objective", "struct array");
%! refused (@() amd (objectives{2}, [], edited (domains{3}, "p", 0)), '\<p\>');
%! refused (@() amd (objectives{2}, [], edited (simplex, "uper", 0.5)), "uper");

%!test # a result edited by hand
%! fit = amd (objectives{2}, [], simplex);
%! refused (@() amd (objectives{2}, edited (fit, "x", [1 0]), simplex), "x0");
%! refused (@() amd (objectives{2}, rmfield (fit, "x"), simplex), "x0");
%! refused (@() mirror_summary (edited (fit, "x", "none")));
%! refused (@() mirror_summary (edited (fit, "value", 1:9)));
%! refused (@() mirror_summary (fit, {"too", "few"}), "names");

%!test # nesting without end does not exhaust the stack
%! nest = struct ();
%! for depth = 1:2000
%!   nest = struct ("control", nest);
%! endfor
%! refused (@() amd (objectives{2}, [], simplex, nest));

%!test # the gateway, called directly
%! refused (@() __mirroropt__ (), "command");
%! refused (@() __mirroropt__ (1), "command");
%! refused (@() __mirroropt__ ("solve"), "solve");
%! refused (@() __mirroropt__ ("amd"), "objective");
