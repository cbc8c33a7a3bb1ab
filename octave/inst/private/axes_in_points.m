## The position of the current axes and the size of their font, both in points.

function [frame, font] = axes_in_points ()
  units = get (gca (), "units");
  set (gca (), "units", "points");
  frame = get (gca (), "position");
  set (gca (), "units", units);
  font = get (gca (), "fontsize");
endfunction
