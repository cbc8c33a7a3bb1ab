## What the first release saved in Octave loads, prints and solves: load_cases.m SAVED

pkg load mirroropt
cases = load (argv (){1}).cases;

for [saved, name] = cases
  disp (name);
  assert (! isempty (evalc ("disp (saved)")));
  assert (! isempty (strfind (evalc ("mirror_summary (saved.fit)"), cellstr (saved.fit.status){1})));
  for x0 = {saved.x0, saved.fit}
    fit = amd (saved.objective, x0{1}, saved.domain);
    assert (all (fit.converged));
    assert (fit.x, saved.minimiser, 1e-5);
  endfor
endfor
printf ("%d passed, 0 failed\n", numfields (cases));
