## The result of SOLVER (...), which must converge without a warning.

function fit = solved (solver, varargin)
  printed = evalc ("fit = solver (varargin{:});");
  puts (printed);
  assert (all (strcmp (fit.status, "converged")), "%s did not converge: %s",
          func2str (solver), fit.message);
  assert (shown_warning (printed), "");
endfunction
