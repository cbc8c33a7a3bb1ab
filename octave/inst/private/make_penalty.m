## A checked penalty with the fields NAMES, from its constructor's arguments.

function objective = make_penalty (kind, names, given)
  objective = cell2struct ([{["penalty_" kind]}, cell(size (names))], [{"type"}, names], 2);
  objective = set_arguments (objective, names, given);
  __mirroropt__ ("check_objective", objective);
endfunction
