## Draws the weights of each result, or of each right-hand side, and returns a handle for each.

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
  used = find (any (weights, 2));

  if (columns (weights) > 7 && isscalar (fits))
    series = imagesc (weights);
    colorbar ();
    xlabel ("problem");
    ylabel ("coordinate");
    if (d <= 40)
      set (gca (), "ytick", 1:d, "yticklabel", names, "ticklabelinterpreter", "none");
    endif
  elseif (numel (used) > 40 || numel (used) < 2)
    series = stem ((1:d)', weights, "marker", ".");
    xlim ([0, d + 1]);
    xlabel ("coordinate");
    ylabel ("weight");
  else
    [~, order] = sort (sum (abs (weights(used,:)), 2));
    used = used(order);
    series = barh (weights(used,:), "edgecolor", "none");
    set (gca (), "ytick", 1:numel (used), "yticklabel", names(used),
         "ticklabelinterpreter", "none");
    xlabel (sprintf ("weight (%d of %d are not zero)", numel (used), d));
  endif
endfunction
