## What AMDR's "pnorm" step costs on the paper's logistic problem, and what it buys.

pkg load mirroropt

problem = example_problem ("logistic");
[~, optimum] = amd (problem.objective, [], problem.domain, "tol", 1e-12);
steps = 30;

## The theorem asks for gamma >= L_R L_chi, which is 4/3 on this ball.
runs = {"amd",             "amd",  {}
        "amdr, euclidean", "amdr", {"gamma", 4 / 3, "regularizer", "euclidean"}
        "amdr, pnorm",     "amdr", {"gamma", 4 / 3, "regularizer", "pnorm"}};

printf ("%-16s %8s %10s %10s  error after %d steps\n", "", "h", "us a step", "over amd", steps);
for k = 1:rows (runs)
  [label, method, options] = runs{k,:};
  h = safe_step (problem.objective, problem.domain, "method", method, options{:});
  for trial = 1:3
    fits(k,trial) = feval (method, problem.objective, problem.x0, problem.domain,
                           "step", h, "maxit", steps, "tol", 0, options{:});
  endfor
  cost(k) = 1e6 * median ([fits(k,:).elapsed]) / steps;
  printf ("%-16s %8.3f %10.0f %10.0f  %.1e\n",
          label, h, cost(k), cost(k) / cost(1), fits(k,1).value - optimum);
endfor
