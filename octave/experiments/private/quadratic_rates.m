## The paper's learning rates for its quadratic: H for md and amd, and the arguments for amdr.
## Options for safe_step follow PROBLEM.

function [h, amdr_rate] = quadratic_rates (problem, varargin)
  h = safe_step (problem.objective, problem.domain, varargin{:});
  epsilon = 0.3;
  modulus = epsilon / (1 + numel (problem.x0) * epsilon);
  ## The paper's square-root rate diverges with its gamma = 1.  This gamma is the scaling in the
  ## code of Krichene et al., with which the runs behave as the paper describes.
  amdr_rate = {sqrt(modulus * h / 2), "epsilon", epsilon, "gamma", epsilon * modulus};
endfunction
