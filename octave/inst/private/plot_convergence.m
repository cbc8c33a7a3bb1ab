## Draws each history as a line on log axes, and returns the lines and the legend's marks.

function [series, marks] = plot_convergence (fits, histories, options)
  optimum = options.optimum;
  measure = "value - optimum";
  ## On an unbounded domain the gap is finite only now and then.
  finite = all (cellfun (@(history) all (isfinite (history.gap)), histories));
  if (isempty (optimum) && finite && ! has_certificate (fits, "none"))
    measure = merge (has_certificate (fits, "estimate"), "estimated gap", "gap");
  elseif (isempty (optimum))
    optimum = min (cellfun (@(history) min (history.value), histories));
    measure = "value - least value seen";
  endif

  phases = cell (size (histories));
  timed = strcmp (options.against, "time");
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
    if (isfield (history, "phase"))
      phases{k} = history.phase(shown);
    endif
  endfor

  series = loglog (curves{:});
  set (series, "linewidth", 2);
  set (series(cellfun ("numel", curves(1,:)) <= 30), "marker", ".", "markersize", 10);
  style_by_method (series, fits);
  marks = mark_phases (series, curves, phases);
  xlabel (merge (timed, "seconds", "iteration + 1"));
  ylabel (measure);
  span = [min(cellfun (@min, curves(1,:))), max(cellfun (@max, curves(1,:)))];
  xlim (span .* [1 1.2]);
  if (timed || span(2) >= 100)
    label_decades ("x");
  else
    ticks = merge (span(2) < 10, 1:9, [1 2 5 10 20 50]);
    set (gca (), "xtick", ticks, "xticklabel", ostrsplit (num2str (ticks), " ", true));
  endif
  for n = options.guides(:)'
    draw_guide (curves, n);
  endfor
  label_decades ("y");
endfunction

function yes = has_certificate (fits, name)
  yes = any (cellfun (@(fit) isfield (fit, "certificate") && strcmp (fit.certificate, name), fits));
endfunction

## Marks the phases 1 and 2 in each line's colour.  The legend gets a black mark for each kind.
function marks = mark_phases (series, curves, phases)
  kinds = {"restart", "^"; "polish step", "s"};
  marks = struct ("handle", {}, "label", {});
  for phase = 1:rows (kinds)
    look = {"linestyle", "none", "marker", kinds{phase,2}, "markersize", 7, "linewidth", 1.5};
    marked = find (cellfun (@(column) any (column == phase), phases));
    for k = marked(:)'
      at = phases{k} == phase;
      line (curves{1,k}(at), curves{2,k}(at), look{:}, "color", get (series(k), "color"));
    endfor
    if (! isempty (marked))
      marks(end+1) = struct ("handle", line (NaN, NaN, look{:}, "color", "black"),
                             "label", kinds{phase,1});
    endif
  endfor
endfunction

## At most nine powers of ten.  Left to itself, gnuplot pads the exponents with zeros.
function label_decades (name)
  limits = get (gca (), [name "lim"]);
  powers = ceil (log10 (limits(1))):floor (log10 (limits(2)));
  if (numel (powers) < 2)
    powers = floor (log10 (limits(1))):ceil (log10 (limits(2)));
    limits = 10 .^ powers([1 end]);
  endif
  powers = powers(mod (powers, ceil (numel (powers) / 9)) == 0);
  set (gca (), [name "lim"], limits, [name "tick"], 10 .^ powers,
       [name "ticklabel"], ostrsplit (sprintf ("10^{%d} ", powers), " ", true));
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
  text (span(2) / 8, 1.5 * heights(2) * 8 ^ n, label, "verticalalignment", "bottom");
endfunction
