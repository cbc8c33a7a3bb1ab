## The user's names for D coordinates, or x1, x2, ...

function names = coordinate_names (names, d)
  if (isempty (names))
    names = ostrsplit (sprintf ("x%d ", 1:d), " ", true);
  elseif (numel (names) != d)
    error ("mirroropt:input", "names has %d entries, but x has %d", numel (names), d);
  endif
endfunction
