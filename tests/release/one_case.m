## What the releases' save_cases.m share.  A case has an objective, a domain, that release's result,
## and the minimiser in closed form.

pkg load mirroropt
warning ("off", "mirroropt:maxit");

function made = one (objective, domain, minimiser, x0 = [], solver = @amd, varargin)
  fit = solver (objective, x0, domain, varargin{:});
  made = struct ("objective", objective, "domain", domain, "x0", x0, "fit", fit,
                 "minimiser", minimiser);
endfunction

## Adds the intercept or some multipliers, in closed form too.
function made = knowing (made, varargin)
  made.known = struct (varargin{:});
endfunction
