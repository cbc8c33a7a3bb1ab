## Colour tells the methods apart, and the line's style the runs of one method, while styles last.
## The colours are Okabe and Ito's, which stay apart for colour-blind readers.

function style_by_method (series, fits)
  colours = [0 114 178; 213 94 0; 0 158 115] / 255;
  styles = {"-", "--", "-.", ":"};
  if (! all (cellfun (@(fit) isfield (fit, "method"), fits)))
    return;
  endif
  names = cellfun (@(fit) fit.method, fits, "uniformoutput", false);
  [known, method] = ismember (names, {"amd", "md", "amdr"});
  run = sum (triu (method == method'));
  if (all (known) && max (run) <= numel (styles) && (isscalar (fits) || range (method) > 0))
    for k = 1:numel (series)
      set (series(k), "color", colours(method(k),:), "linestyle", styles{run(k)});
    endfor
  endif
endfunction
