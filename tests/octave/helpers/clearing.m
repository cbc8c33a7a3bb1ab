## An objective that clears everything, the running gateway included.  It has a file of its own
## because "clear all" also deletes the functions that a script defines.

function [f, g] = clearing (x)
  f = sumsq (x - [0.25; 0.75]) / 2;
  g = x - [0.25; 0.75];
  evalin ("base", "clear all");
  clear -functions
  clear __mirroropt__ amd
endfunction
