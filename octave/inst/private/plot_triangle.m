## Draws each path, a matrix with a row for each point of a simplex, and returns the lines.

function series = plot_triangle (fits, paths, options)
  corners = [0, 0; 1, 0; 1 / 2, sqrt(3) / 2];
  names = coordinate_names (options.names, 3);
  curves = cell (2, numel (paths));
  for k = 1:numel (paths)
    totals = sum (paths{k}, 2);
    if (! all (abs (totals / totals(1) - 1) < 1e-6))
      error ("mirroropt:input", "the triangle shows runs on a simplex");
    endif
    curves(:,k) = num2cell ((paths{k} ./ totals) * corners, 1);
  endfor

  series = plot (curves{:});
  set (series, "linewidth", 1.5);
  style_by_method (series, fits);
  for k = 1:numel (paths)
    dot = {"marker", "o", "markersize", 5, "color", get(series(k), "color")};
    line (curves{1,k}(1), curves{2,k}(1), dot{:});
    line (curves{1,k}(end), curves{2,k}(end), dot{:}, "markerfacecolor", dot{end});
  endfor
  line (corners([1:3, 1],1), corners([1:3, 1],2), "color", "black");
  text (corners(:,1), corners(:,2) + [-0.04; -0.04; 0.04], names,
        "horizontalalignment", "center", "interpreter", "none");
  axis ([-0.05, 1.05, -0.08, 0.95], "equal", "off");
endfunction
