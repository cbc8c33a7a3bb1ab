## The interpreter that is running these tests.

function program = octave_program ()
  program = fullfile (OCTAVE_EXEC_HOME (), "bin", "octave-cli");
endfunction
