## The first line of the last warning in the text PRINTED, or "".  From Octave 9 on, lastwarn also
## reports the warnings on style that are turned off, about Octave's own files too.

function text = shown_warning (printed)
  lines = regexp (printed, '(?<=warning: )(?!called from)[^\n]*', "match");
  text = [{""}, lines]{end};
endfunction
