## The result of CALL (), with the text and identifier of its last warning, which is not shown.

function [result, text, id] = warned (call)
  lastwarn ("", "");
  evalc ("result = call ();");
  [text, id] = lastwarn ();
endfunction
