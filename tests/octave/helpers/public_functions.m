## The functions in the package's INDEX, as a row.

function names = public_functions ()
  categories = [pkg("describe", "mirroropt"){1}.provides{:}];
  names = [categories.functions];
endfunction
