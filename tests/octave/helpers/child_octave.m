## Runs a script, given by its path or by its name in children/, in a new Octave.  It must succeed.

function output = child_octave (script, varargin)
  if (! is_absolute_filename (script))
    script = fullfile (fileparts (mfilename ("fullpath")), "..", "children", [script ".m"]);
  endif
  words = [{octave_program(), "--norc", "--no-history", "--quiet", script}, varargin];
  [status, output] = system ([sprintf("'%s' ", words{:}), "2>&1"]);
  assert (status == 0, "%s ended with status %d:\n%s", script, status, output);
endfunction
