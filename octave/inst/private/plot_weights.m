## Draws the weights of each result, or of each right-hand side.  Returns a handle for each.

function series = plot_weights (fits, options)
  if (any (cellfun (@(fit) isfield (fit, "t"), fits)))
    error ("mirroropt:input", "a flow has no single set of weights: plot (flow.t, flow.x)");
  endif
  sets = cellfun (@(fit) reshape (fit.x, [], numel (fit.value)), fits, "uniformoutput", false);
  d = rows (sets{1});
  if (! isscalar (sets) && ! size_equal (zeros (d, 1), sets{:}))
    error ("mirroropt:input", "each result must be of one problem, all with the same dimension");
  endif
  weights = [sets{:}];
  names = coordinate_names (options.names, d);
  noun = merge (on_simplex (fits{1}), "weight", "x");
  used = find (any (weights, 2));

  if (columns (weights) > 7 && isscalar (fits))
    series = imagesc (weights);
    xlabel (sprintf ("problem (the colour is %s)", merge (strcmp (noun, "x"), "x", "the weight")));
    [~, font] = axes_in_points ();
    if (d <= 40)
      margin = label_rows (names);
    else
      ylabel ("coordinate");
      margin = 8 * font;
    endif
    keep_margins ([margin, 7 * font]);
    colorbar ();
  elseif (numel (used) > 40 || isempty (used))
    series = stem ((1:d)', weights, "marker", ".");
    for k = 2:numel (series)
      set (series(k), "marker", "ox+sd^"(mod (k - 2, 6) + 1), "markersize", 4,
           "linestyle", "none");
    endfor
    xlim ([0, d + 1]);
    xticks (unique (round (xticks ())));
    xlabel ("coordinate");
    ylabel (noun);
  else
    [~, order] = sort (sum (abs (weights(used,:)), 2));
    used = used(order);
    ## barh would take a single row for a single series.
    heights = postpad (weights(used,:), max (numel (used), 2), 0, 1);
    series = barh (heights, "edgecolor", "none");
    label_rows (names(used));
    ylim ([0.5, numel(used) + 0.5]);
    xlabel (sprintf ("%s (%d of %d are not zero)", noun, numel (used), d));
  endif
endfunction

## A colour bar fixes the axes' position, so their labels need their room, left and below, first.
function keep_margins (margins)
  frame = axes_in_points ();
  position = get (gca (), "position");
  shift = max (margins - frame(1:2), 0) ./ frame(3:4) .* position(3:4);
  set (gca (), "position", position + [shift, -shift]);
endfunction

function yes = on_simplex (fit)
  yes = isfield (fit, "multipliers") && isfield (fit.multipliers, "total") ...
        && ! isempty (fit.multipliers.total);
endfunction

## Writes a name beside each row.  They shrink to fit the height, and are cut to fit the width.
## MARGIN is the width that they need, in points.
function margin = label_rows (names)
  [frame, font] = axes_in_points ();
  font = min (font, 0.7 * frame(4) / numel (names));
  longest = max (floor (0.4 * frame(3) / font), 1);
  names = regexprep (names, sprintf ('^(.{%d}).{4,}$', longest), '$1...');
  margin = font * (max (cellfun ("numel", names)) + 1);
  set (gca (), "fontsize", font);
  ## gnuplot reads markup in tick labels whatever the interpreter.
  if (strcmp (graphics_toolkit (gcf ()), "gnuplot"))
    names = regexprep (names, '([_^{}@&~])', '\\\\$1');
  endif
  set (gca (), "ytick", 1:numel (names), "yticklabel", names, "ticklabelinterpreter", "none");
endfunction
