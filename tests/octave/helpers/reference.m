## The numbers of a file in MIRROROPT_DATA, from the row and column given on.

function data = reference (name, varargin)
  data = csvread (fullfile (getenv ("MIRROROPT_DATA"), [name ".csv"]), varargin{:});
endfunction
