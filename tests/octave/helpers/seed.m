## Makes rand and randn repeatable.

function seed (number)
  rand ("state", number);
  randn ("state", number);
endfunction
