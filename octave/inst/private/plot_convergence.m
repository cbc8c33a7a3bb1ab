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

  series = loglog (curves{:}, "linewidth", 1.5);
  set (series(cellfun ("numel", curves(1,:)) <= 30), "marker", "o", "markersize", 4);
  xlabel (merge (strcmp (against, "time"), "seconds", "iteration k"));
  ylabel (measure);
  draw_guides (vertcat (curves{1,:}), vertcat (curves{2,:}), options.guides);
endfunction

## Each guide covers the last decades, just above the curves that fall at least as fast.
function draw_guides (x, y, powers)
  span = [max(min(x), max(x) / 1e3), max(x)];
  for n = powers(:)'
    late = x >= span(1);
    level = 3 * max (y(late) .* x(late) .^ n);
    line (span, level ./ span .^ n, "linestyle", ":", "color", "black");
  endfor
endfunction
