## Resident memory stays flat over failing calls and long runs, and big data are not copied.

pkg load mirroropt

function megabytes = resident (field = "VmRSS")
  line = regexp (fileread ("/proc/self/status"), [field ':\s*(\d+)'], "tokens", "once");
  megabytes = str2double (line{1}) / 1024;
endfunction

function fail_often (call, count)
  for k = 1:count
    try
      call ();
      exit (2);
    end_try_catch
  endfor
endfunction

function stays_flat (name, work, count)
  work (count / 10);
  before = resident ();
  work (count);
  assert (resident () - before < 1, "%s grew by %.1f MB", name, resident () - before);
endfunction

x0 = ones (200, 1) / 200;
simplex = domain_simplex ();
objective = objective_least_squares (single (rand (3, 200)), 1:3);
late = @(x) deal ((1:200) * x + 0 * (x(1) == x0(1) || error ("late")), (1:200)');
warning ("error", "mirroropt:maxit");
failing = {@() amd(objective, x0, simplex, "tolerance", 1)
           @() amd(objective, x0, simplex, "history", true, "monitor", @(state) error ("no"))
           @() amd(objective, x0, simplex, "step", 1e-3, "maxit", 1)
           @() amd(late, x0, simplex)
           @() amd(@(x) deal (1, 1:2), x0, simplex)
           @() mirror_flow(late, x0, simplex, 1)};
for call = failing'
  stays_flat (func2str (call{1}), @(count) fail_often (call{1}, count), 1e4);
endfor

## Both results need converting.
fun = @(x) deal (single ((1:200) * x), 1:200);
stays_flat ("a long run", @(count) amd (fun, x0, simplex, "step", 1e-3, "maxit", count, "tol", 0,
                                        "monitor", @(state) false), 2e4);

A = rand (4e4, 500);
before = resident ("VmHWM");
amd (objective_least_squares (A, A(:,1:3) * [0.2; 0.3; 0.5]), [], simplex);
assert (resident ("VmHWM") - before < sizeof (A) / 2 ^ 20 / 2, "A was copied");
