## Opens a figure that needs no display, and closes it when the result is cleared.

function closer = hidden_figure ()
  warning ("off", "Octave:gnuplot-graphics", "local");
  graphics_toolkit ("gnuplot");
  closer = onCleanup (@() close ("all"));
  figure ("visible", "off");
endfunction
