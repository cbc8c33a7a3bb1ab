## Whether the reference problems are at hand.

function yes = has_data ()
  yes = isfolder (getenv ("MIRROROPT_DATA"));
endfunction
