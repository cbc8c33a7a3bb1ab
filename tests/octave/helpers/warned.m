## The result of CALL (), with the text and identifier of its last warning, which is not shown.

function [result, text, id] = warned (call)
  lastwarn ("", "");
  printed = evalc ("result = call ();");
  [text, id] = lastwarn ();
  if (isempty (strfind (printed, ["warning: " text])))
    text = shown_warning (printed);
    id = "";
  endif
endfunction
