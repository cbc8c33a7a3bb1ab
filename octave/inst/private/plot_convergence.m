## Draws each history as a line on log axes, and returns the lines.

function series = plot_convergence (histories, options)
  optimum = options.optimum;
  measure = "value - optimum";
  ## On an unbounded domain the gap is finite only now and then.
  if (isempty (optimum) && all (cellfun (@(history) all (isfinite (history.gap)), histories)))
    measure = "gap";
  elseif (isempty (optimum))
    optimum = min (cellfun (@(history) min (history.value), histories));
    measure = "value - least value seen";
  endif

  timed = strcmpi (options.against, "time");
  curves = cell (2, numel (histories));
  for k = 1:numel (histories)
    history = histories{k};
    x = merge (timed, history.time, history.iteration + 1);
    if (isempty (optimum))
      y = history.gap;
    else
      y = history.value - optimum;
    endif
    ## Log axes have no place for 0, and a difference of values is noise below some roundings.
    shown = x > 0 & isfinite (y);
    noise = merge (isempty (optimum), 1, 64) * eps * abs (history.value);
    lowest = max (noise, min ([y(y > 0); 1]) * eps * (history.value == 0));
    curves(:,k) = {x(shown); max(y(shown), lowest(shown))};
  endfor

  series = loglog (curves{:});
  set (series, "linewidth", 2);
  set (series(cellfun ("numel", curves(1,:)) <= 30), "marker", "o", "markersize", 4);
  xlabel (merge (timed, "seconds", "iteration + 1"));
  ylabel (measure);
  span = [min(cellfun (@min, curves(1,:))), max(cellfun (@max, curves(1,:)))];
  xlim (span .* [1 1.2]);
  if (! timed && span(2) < 10)
    set (gca (), "xtick", 1:span(2), "xticklabel", num2str ((1:span(2))'));
  endif
  for n = options.guides(:)'
    draw_guide (curves, n);
  endfor
  decades = ceil (log10 (ylim ()(1))):floor (log10 (ylim ()(2)));
  if (numel (decades) > 9)
    yticks (10 .^ decades(mod (decades, ceil (numel (decades) / 9)) == 0));
  endif
endfunction

## The decay 1/k^N, just above the end of the curve that follows it best, or else above them all.
function draw_guide (curves, n)
  levels = cellfun (@(x, y) (y .* x .^ n)(x >= x(end) / 10), curves(1,:), curves(2,:),
                    "uniformoutput", false);
  [spread, best] = min (cellfun (@(level) max (level) / min (level), levels));
  lift = 4;
  if (spread > 4)
    lift = 100;
    [~, best] = max (cellfun (@max, levels));
  endif
  span = curves{1,best}(end) ./ [20 1];
  heights = lift * max (levels{best}) ./ span .^ n;
  line (span, heights, "linestyle", ":", "linewidth", 2, "color", "black");
  label = merge (n == 1, "1/k", sprintf ("1/k^{%g}", n));
  text (span(2) / 8, heights(2) * 8 ^ n, label, "verticalalignment", "bottom");
endfunction
