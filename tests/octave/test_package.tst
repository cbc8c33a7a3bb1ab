## The package as Octave sees it: help, demo and test for every function, and the other amd.

%!function printed__ = run_demo (code)
%!  printed__ = evalc (code);
%!endfunction

## The names in the first table of a function's help.
%!function names = documented_options (name)
%!  table = regexp (get_help_text (name), '@table @code.*?@end table', "match", "once");
%!  names = [regexp(table, '@item (\w+)', "tokens"){:}];
%!endfunction

%!shared folder
%! folder = pkg ("list", "mirroropt"){1}.dir;

%!test # INDEX lists every function, and only those
%! [~, names] = cellfun (@fileparts, glob (fullfile (folder, "[a-z]*.m")), "uniformoutput", false);
%! assert (sort (public_functions ()), sort ([names', "amd"]));

%!test # help
%! for name = public_functions ()
%!   [text, status] = __makeinfo__ (get_help_text (name{1}), "plain text");
%!   assert (status == 0 && ! isempty (strfind (text, [name{1} " ("])), "bad help in %s", name{1});
%! endfor

%!test # test
%! [~, internal] = cellfun (@fileparts, glob (fullfile (folder, "__*.m")), "uniformoutput", false);
%! for name = [public_functions(), internal']
%!   report = evalc ('[passed, total] = test (name{1}, "quiet", stdout);');
%!   assert (total > 0 && passed == total, "%s fails its tests:\n%s", name{1}, report);
%! endfor

%!test # demo
%! closer = hidden_figure ();
%! seed (1);
%! for name = public_functions ()
%!   [code, starts] = test (name{1}, "grabdemo");
%!   assert (numel (starts) > 1, "%s has no demo", name{1});
%!   for k = 2:numel (starts)
%!     text = shown_warning (run_demo (code(starts(k-1):starts(k)-1)));
%!     assert (isempty (text), "a demo of %s warns: %s", name{1}, text);
%!   endfor
%! endfor

%!test # the help has the options of the core's table
%! documented = [documented_options("amd"), documented_options("amdr"), "gradient", "control"];
%! assert (unique (documented), unique ([mirror_about().options', "gradient", "control"]));

%!assert (! isempty (strfind (evalc ("news mirroropt"), mirror_about ().version)))
%!assert (! isempty (strfind (evalc ("citation mirroropt"), "2410.19380")))

%!test # orderings still come from Octave
%! seed (1);
%! S = sprand (60, 60, 0.05) + speye (60);
%! for given = {{S}, {full(S)}, {S != 0}, {S * i}, {S, struct("dense", 5, "aggressive", 0)}}
%!   assert (amd (given{1}{:}), builtin ("amd", given{1}{:}));
%! endfor

%!function file = own_tests ()
%!  file = fullfile (__octave_config_info__ ("octtestsdir"), "libinterp", "corefcn", "amd.cc-tst");
%!endfunction

%!testif ; isfile (own_tests ())
%! assert (test (own_tests (), "quiet"));
