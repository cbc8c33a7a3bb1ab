## A path below octave/ in the source tree.

function path = octave_folder (varargin)
  path = fullfile (fileparts (mfilename ("fullpath")), "..", "..", "..", "octave", varargin{:});
endfunction
