## CALL () must fail as bad input, with a message that matches every pattern given.

function refused (call, varargin)
  try
    call ();
  catch failure
    assert (strcmp (failure.identifier, "mirroropt:input"), "%s raised <%s> %s",
            func2str (call), failure.identifier, failure.message);
    for pattern = varargin
      assert (! isempty (regexp (failure.message, pattern{1}, "once")),
              "%s said \"%s\", which lacks <%s>", func2str (call), failure.message, pattern{1});
    endfor
    return;
  end_try_catch
  error ("%s was accepted", func2str (call));
endfunction
