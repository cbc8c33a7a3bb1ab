## Draws each history as a line on log axes, and returns the lines.

function series = plot_convergence (histories, options)
  optimum = options.optimum;
  measure = "value - optimum";
  if (isempty (optimum) && all (cellfun (@(history) any (isfinite (history.gap)), histories)))
    measure = "gap";
  elseif (isempty (optimum))
    optimum = min (cellfun (@(history) min (history.value), histories));
    measure = "value - least value seen";
  endif

  against = lower (options.against);
  curves = cell (2, numel (histories));
  for k = 1:numel (histories)
    history = histories{k};
    x = history.(against);
    if (isempty (optimum))
      y = history.gap;
    else
      y = history.value - optimum;
    endif
    ## Log axes have no place for 0.
    shown = x > 0 & isfinite (y);
    lowest = max (eps * abs (history.value), min ([y(y > 0); 1]) * eps * (history.value == 0));
    curves(:,k) = {x(shown); max(y(shown), lowest(shown))};
  endfor
  if (any (cellfun ("isempty", curves(1,:))))
    error ("mirroropt:input", "a run ended at its start, so it has no convergence to show");
  endif

  series = loglog (curves{:});
  set (series, "linewidth", 2);
  set (series(cellfun ("numel", curves(1,:)) <= 30), "marker", "o", "markersize", 4);
  xlabel (merge (strcmp (against, "time"), "seconds", "iteration k"));
  ylabel (measure);
  for n = options.guides(:)'
    draw_guide (curves, n);
  endfor
endfunction

## The decay 1/k^N over the last two decades, just above the curve that follows it best.
function draw_guide (curves, n)
  spread = Inf;
  for curve = curves
    [x, y] = curve{:};
    late = x >= x(end) / 100;
    levels = y(late) .* x(late) .^ n;
    if (max (levels) / min (levels) <= spread)
      spread = max (levels) / min (levels);
      span = x(late)([1 end]);
      heights = 3 * max (levels) ./ span .^ n;
    endif
  endfor
  line (span, heights, "linestyle", ":", "linewidth", 1.5, "color", "black");
  label = merge (n == 1, "1/k", sprintf ("1/k^{%g}", n));
  text (sqrt (prod (span)), sqrt (prod (heights)), label, "verticalalignment", "bottom");
endfunction
