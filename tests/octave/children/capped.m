## Under a cap on memory the refusal is clear, and the next call works.

pkg load mirroropt

small = @() amd (objective_quadratic (eye (2)), [], domain_simplex (), "threads", 1);
small ();  # The BLAS takes its buffer now.
x0 = zeros (4e6, 1);
used = regexp (fileread ("/proc/self/status"), 'VmSize:\s*(\d+)', "tokens", "once");
assert (system (sprintf ("prlimit --pid %d --as=%d", getpid (), 1024 * str2double (used) + 5e7)), 0);

refusals = {"memory", @() amd(@sumsq, x0)
            "memory", @() mirror_flow(@sumsq, x0, [], 1)
            "memory", @() example_problem("quadratic", "d", 1e4)
            "limit",  @() amd(@sumsq, 1:1e10)};
for refusal = refusals'
  try
    refusal{2} ();
    exit (2);
  catch failure
    assert (failure.identifier, ["mirroropt:" refusal{1}]);
  end_try_catch
endfor
assert (small ().status, "converged");
