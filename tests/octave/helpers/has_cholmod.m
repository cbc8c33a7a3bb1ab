## Whether the package was built with a sparse factor.

function yes = has_cholmod ()
  yes = ! isempty (mirror_about ().cholmod);
endfunction
