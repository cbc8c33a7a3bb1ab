## The result on a polytope, which must converge inside it.  The time limit is there only to end a
## run that has gone astray.

function fit = solved_on (objective, set, x0 = [])
  fit = solved (@amd, objective, x0, set.domain, "maxtime", 60);
  assert_inside (fit.x, set);
endfunction
