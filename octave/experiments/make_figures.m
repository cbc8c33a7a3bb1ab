## Redraws the figures of the experiments at full size, and prints their numbers.
## Usage: octave make_figures.m [FOLDER [NAME ...]]

pkg load mirroropt

figures = {"toy",       @() experiment_toy()
           "quadratic", @() experiment_quadratic("absolute")
           "relative",  @() experiment_quadratic("relative")
           "logistic",  @() experiment_logistic()
           "adaptive",  @() experiment_adaptive()};

folder = fullfile (fileparts (mfilename ("fullpath")), "..", "..", "docs", "figures");
if (numel (argv ()) > 0)
  folder = argv (){1};
endif
if (numel (argv ()) > 1)
  chosen = cellfun (@(name) validatestring (name, figures(:,1)), argv ()(2:end),
                    "uniformoutput", false);
  figures = figures(ismember (figures(:,1), chosen),:);
endif
[~] = mkdir (folder);

warning ("off", "Octave:gnuplot-graphics");
graphics_toolkit ("gnuplot");
started = tic ();
for k = 1:rows (figures)
  printf ("[%d/%d, %3.0f s] %s\n", k, rows (figures), toc (started), figures{k,1});
  width = merge (strcmp (figures{k,1}, "adaptive"), 900, 720);  # its legend stands beside it
  figure ("visible", "off", "paperunits", "points", "paperposition", [0 0 width 480],
          "defaultaxesfontsize", 12, "defaulttextfontsize", 12);
  figures{k,2} ();
  print (fullfile (folder, [figures{k,1} ".png"]), "-dpngcairo");
  close ();
endfor
printf ("Wrote %d figures to %s in %.0f s\n", rows (figures), folder, toc (started));
