## Callbacks that clear everything, their own handles included.

pkg load mirroropt
addpath (fullfile (fileparts (mfilename ("fullpath")), "..", "helpers"));

fun = @clearing;
x0 = [1; 0];
assert (amd (fun, x0, domain_simplex ()).x, [0.25; 0.75], 1e-7);
assert (! exist ("fun", "var"));

## The data must outlive the variables that held them.
objective = objective_least_squares (full (eye (300)), (1:300) / 300);
monitor = @(state) evalin ("base", "clear all");
assert (amd (objective, [], domain_box (0, 1), "monitor", monitor).x, (1:300)' / 300, 1e-7);
