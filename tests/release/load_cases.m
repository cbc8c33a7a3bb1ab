## What the releases saved in Octave loads, prints and solves: load_cases.m SAVED...

pkg load mirroropt

function assert_known (saved, fit)
  if (isfield (saved, "known"))
    found = setfield (fit.multipliers, "intercept", fit.intercept);
    for [value, name] = saved.known
      assert (found.(name)(:), value(:), 1e-5);
    endfor
  endif
endfunction

passed = 0;
for file = argv ()'
  disp (file{1});
  cases = load (file{1}).cases;
  assert (numfields (cases) > 0);
  for [saved, name] = cases
    disp (name);
    assert (! isempty (evalc ("disp (saved)")));
    summary = evalc ("mirror_summary (saved.fit)");
    assert (! isempty (strfind (summary, cellstr (saved.fit.status){1})));
    assert_known (saved, saved.fit);
    for x0 = {saved.x0, saved.fit}
      fit = amd (saved.objective, x0{1}, saved.domain);
      assert (all (fit.converged));
      assert (fit.x, saved.minimiser, 1e-5);
      assert (all (isfield (fit, setdiff (fieldnames (saved.fit), "history"))));
      assert_known (saved, fit);
    endfor
    passed++;
  endfor
endfor
printf ("%d passed, 0 failed\n", passed);
