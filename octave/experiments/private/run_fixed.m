## Runs SOLVER for STEPS iterations at the step H, and prints the error and slope by decades.

function fit = run_fixed (solver, problem, optimum, steps, h, varargin)
  printf ("%-4s  h = %.2e, %d steps\n", func2str (solver), h, steps);
  fflush (stdout);
  run = @(maxit, stride) solver (problem.objective, problem.x0, problem.domain, "step", h,
                                 "maxit", maxit, "tol", 0, "history", stride, varargin{:});

  ## A recorded row costs as much as a step, so only the start is recorded in full.
  head = min (steps, 5000);
  fit = run (head, 1);
  if (steps > head)
    start = fit.history;
    fit = run (steps, 100);
    later = fit.history.iteration > head;
    for [column, name] = start
      fit.history.(name) = [column; fit.history.(name)(later)];
    endfor
  endif

  k = unique ([10 .^ (1:log10 (steps)), steps]);
  errors = fit.history.value(ismember (fit.history.iteration, k))' - optimum;
  ## An error that is mostly rounding has no slope.
  slopes = diff (log (merge (errors > 1e-13 * abs (optimum), errors, NaN))) ./ diff (log (k));
  printf ("      time   %.1f s, %.2f us a step\n", fit.elapsed, 1e6 * fit.elapsed / steps);
  printf ("      k      %s\n      error  %s\n      slope  %10s%s\n", sprintf ("%10d", k),
          sprintf ("%10.1e", errors), "", sprintf ("%10.2f", slopes));
endfunction
