## Puts a legend in a corner of the axes that is empty, or can be emptied, and else beside them.

function place_legend (handles, labels)
  ## Octave cannot tell a legend's size before it is printed.  These are gnuplot's, the largest.
  [frame, font] = axes_in_points ();
  extent = font * [7 + 0.8 * max(cellfun ("numel", labels)), 3 * numel(labels) + 1] ./ frame(3:4);
  if (isprop (handles(1), "horizontal"))
    corner = "southeast";
    leave_room ("x", max (1 - extent(1), 1 / 3));
  else
    [x, y] = drawn_points ();
    across = [x > 1 - extent(1), x < extent(1)];
    up = [y > 1 - extent(2), y < extent(2)];
    corners = {"northeast", "northwest"; "southeast", "southwest"};
    free = find (double (up)' * across == 0, 1);
    share = (1 - extent(2)) / max (y(across(:,1)));
    if (! isempty (free))
      corner = corners{free};
    elseif (share > 0.6)  # any less would flatten the curves
      corner = "northeast";
      leave_room ("y", share);
    else
      corner = "northeastoutside";
    endif
  endif
  legend (handles, labels, "location", corner, "interpreter", "none", "box", "off");
endfunction

## Points along every line, from 0 to 1 across the axes.
function [x, y] = drawn_points ()
  points = zeros (0, 2);
  for h = findall (gca (), "type", "line")'
    at = [scaled("x", get (h, "xdata")(:)), scaled("y", get (h, "ydata")(:))];
    points = [points; at];
    if (rows (at) > 1 && ! strcmp (get (h, "linestyle"), "none"))
      points = [points; interp1(at, linspace (1, rows (at), 2000))];
    endif
  endfor
  x = (points(:,1) - scaled ("x", xlim ())(1)) / diff (scaled ("x", xlim ()));
  y = (points(:,2) - scaled ("y", ylim ())(1)) / diff (scaled ("y", ylim ()));
endfunction

function values = scaled (name, values)
  if (strcmp (get (gca (), [name "scale"]), "log"))
    values = log10 (values);
  endif
endfunction

## Raises an upper limit until what is drawn takes SHARE of the axis.
function leave_room (name, share)
  limits = scaled (name, get (gca (), [name "lim"]));
  limits(2) = limits(1) + diff (limits) / share;
  if (strcmp (get (gca (), [name "scale"]), "log"))
    limits = 10 .^ limits;
  endif
  set (gca (), [name "lim"], limits);
endfunction
