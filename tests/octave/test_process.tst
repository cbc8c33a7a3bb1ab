## What needs an Octave process of its own.

## Reads what the child prints until `word` appears.
%!function text = await (stream, word, seconds)
%!  text = "";
%!  started = tic ();
%!  while (isempty (strfind (text, word)))
%!    assert (toc (started) < seconds, "no '%s' within %g s:\n%s", word, seconds, text);
%!    pause (0.01);
%!    fclear (stream);
%!    text = [text, fread(stream, Inf, "*char")'];
%!  endwhile
%!endfunction

%!function stop (pid, varargin)
%!  kill (pid, SIG ().KILL);
%!  waitpid (pid);
%!  cellfun (@fclose, varargin);
%!endfunction

## Types the two commands at the prompt of a new Octave, and presses Ctrl-C during the second.
%!function interrupt (setup, endless)
%!  flags = {"--norc", "--no-history", "--quiet", "--interactive", "--no-line-editing"};
%!  [keyboard, screen, pid] = popen2 (octave_program (), flags);
%!  stopper = onCleanup (@() stop (pid, keyboard, screen));
%!  fprintf (keyboard, "pkg load mirroropt; rand ('state', 1); %s;\n", setup);
%!  fprintf (keyboard, "disp ('started'); fflush (stdout); try, %s; end; disp ('finished')\n", endless);
%!  fputs (keyboard, "printf ('x = %.3f\\n', amd (objective_quadratic (8, -1)).x); fflush (stdout);\n");
%!  fflush (keyboard);
%!  text = await (screen, "started", 60);
%!  pause (0.3);
%!  kill (pid, SIG ().INT);
%!  ## Were the signal an ordinary error, the try block would swallow it.
%!  text = [text, await(screen, "x = 0.125", 1)];
%!  assert (isempty (strfind (text, "finished")), text);
%!endfunction

%!test
%! interrupt ("p = example_problem ('quadratic', 'd', 300)",
%!            "amd (p.objective, [], p.domain, 'step', 1e-4, 'tol', 0, 'maxit', 1e12)");

%!test
%! interrupt ("fun = @(x) deal (sum (x .^ 4), 4 * x .^ 3)",
%!            "md (fun, [1; 2], 'step', 1e-9, 'tol', 0, 'maxit', 1e12)");

## Many right-hand sides, on threads.
%!test
%! interrupt ("f = objective_least_squares (rand (50, 20), rand (50, 64))",
%!            "amd (f, [], domain_simplex (), 'step', 1e-4, 'tol', 0, 'maxit', 1e9, 'threads', 2)");

## An ill-conditioned problem with a large support, whose time goes into the polish.
%!test
%! interrupt ("f = objective_least_squares (cumsum (rand (3000) - 0.5), rand (3000, 1))",
%!            "while (true), amd (f, [], domain_box (-1, 1), 'polish', true); end");

%!test
%! interrupt ("f = objective_quadratic (diag (1:50))",
%!            "mirror_flow (f, ones (50, 1), [], 1e9, 'maxit', 1e15)");

%!test child_octave ("clear_all");
%!assert (child_octave ("load_unload"), "")

%!testif ; isfile ("/proc/self/status")
%! child_octave ("memory");

%!testif ; isfile ("/proc/self/status") && ! isempty (file_in_path (getenv ("PATH"), "prlimit"))
%! child_octave ("capped");
