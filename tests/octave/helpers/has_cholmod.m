## Whether the package was built with a sparse factor.

function yes = has_cholmod ()
  about = mirror_about ();
  yes = isfield (about, "cholmod") && ! isempty (about.cholmod);
endfunction
