## Loading and unloading are silent, leave nothing behind, and give amd back to Octave.

is_builtin = @() exist ("amd") == 5 && isempty (strfind (get_help_text ("amd"), "mirror"));
state = {path(), warning()};

for pass = 1:2
  assert (is_builtin ());
  pkg load mirroropt
  pkg load mirroropt
  assert (! is_builtin ());
  assert (amd (objective_quadratic (2, -2)).x, 1, 1e-7);
  pkg unload mirroropt
endfor

assert (is_builtin () && ! exist ("amdr") && ! exist ("__mirroropt__"));
assert (amd (speye (3)), 1:3);
assert (path (), state{1});
assert (warning ("query", "Octave:shadowed-function").state, "on");
assert (setdiff (who (), {"ans"})', {"is_builtin", "pass", "state"});
