## Draws the weights of each result, or of each right-hand side.  Returns a handle for each, and the
## corner that is free for a legend.

function [series, corner] = plot_weights (fits, options)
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
  corner = "northeast";
  used = find (any (weights, 2));

  if (columns (weights) > 7 && isscalar (fits))
    series = imagesc (weights);
    colorbar ();
    xlabel ("problem");
    ylabel ("coordinate");
    if (d <= 40)
      label_rows (names);
    endif
  elseif (numel (used) > 40 || isempty (used))
    series = stem ((1:d)', weights, "marker", ".");
    for k = 2:numel (series)
      set (series(k), "marker", "ox+sd^"(mod (k - 2, 6) + 1), "markersize", 4,
           "linestyle", "none");
    endfor
    xlim ([0, d + 1]);
    xlabel ("coordinate");
    ylabel ("weight");
  else
    [~, order] = sort (sum (abs (weights(used,:)), 2));
    used = used(order);
    ## barh would take a single row for a single series.
    heights = postpad (weights(used,:), max (numel (used), 2), 0, 1);
    series = barh (heights, "edgecolor", "none");
    label_rows (names(used));
    ylim ([0.5, numel(used) + 0.5]);
    corner = "southeast";
    xlabel (sprintf ("weight (%d of %d are not zero)", numel (used), d));
  endif
endfunction

function label_rows (names)
  ## gnuplot reads markup in tick labels whatever the interpreter.
  if (strcmp (graphics_toolkit (gcf ()), "gnuplot"))
    names = regexprep (names, '([_^{}@&~])', '\\\\$1');
  endif
  set (gca (), "ytick", 1:numel (names), "yticklabel", names, "ticklabelinterpreter", "none");
endfunction
