## Runs the Octave tests on the installed package: every test_*.tst here, or those named.
## Usage: octave run_tests.m [test_NAME ...]

pkg load mirroropt

here = fileparts (mfilename ("fullpath"));
addpath (fullfile (here, "helpers"));
files = glob (fullfile (here, "test_*.tst"));
if (! isempty (argv ()))
  files = fullfile (here, strcat (argv (), ".tst"));
endif

passed = failed = skipped = 0;
for file = files'
  [~, name] = fileparts (file{1});
  started = tic ();
  report = evalc ('[good, total, ~, ~, ~, absent] = test (file{1}, "quiet", stdout);');
  ## A broken shared or function block is reported but not counted, and so is a missing file.
  bad = max ([total - good, numel(strfind (report, "\n!!!!! ")), total + absent == 0]);
  if (bad > 0)
    puts (report);
  endif
  printf ("%-18s %3d passed, %d failed, %d skipped (%.1f s)\n",
          name, good, bad, absent, toc (started));
  fflush (stdout);
  passed += good;
  failed += bad;
  skipped += absent;
endfor

if (! has_data ())
  printf ("MIRROROPT_DATA does not name a folder, so the reference problems are skipped.\n");
endif
printf ("octave: %d passed, %d failed, %d skipped\n", passed, failed, skipped);
exit (failed > 0);
