## Usage: octave-cli solve.m DATA OBJECTS CALLS
## Evaluates the calls, and prints each answer as lines of "field values...".
pkg load mirroropt

## The tables are written as in R.
function code = from_r (code)
  code = strrep (regexprep (code, '(\w+) = ', '"$1", '), "<-", "=");
endfunction

function lines = read_lines (file)
  lines = strsplit (strtrim (fileread (file)), "\n");
endfunction

function [f, g] = quartic_about (centre, x)
  f = sum ((x - centre) .^ 4) / 4;
  g = (x - centre) .^ 3;
endfunction

function print_field (name, value)
  if (isstruct (value))
    for [item, field] = value
      print_field ([name "." field], item);
    endfor
  elseif (isempty (value))
    return;
  elseif (ischar (value) || iscellstr (value))
    printf ("%s %s\n", name, strjoin (cellstr (value)(:)', " "));
  else
    printf ("%s%s\n", name, sprintf (" %.17g", value));
  endif
endfunction

files = argv ();
data = load (files{1});
[A, b, y, B] = deal (data(:, 1:4), data(:, 5), data(:, 6), data(:, 5:6));
Q = A' * A;
[C, X, W] = deal (A(1:2, :), A(1:2, :)', A(:, 1:2));
[NULL, TRUE, c, list] = deal ([], true, @vertcat, @(varargin) varargin);
quartic = @(x) quartic_about (b(1:4), x);
quartic_hessian = @(x) diag (3 * (x - b(1:4)) .^ 2);
describe = @(object) strsplit (strtrim (mirror_summary (object)), "\n");
softmax = @(zeta) exp (zeta - max (zeta)) / sum (exp (zeta - max (zeta)));
logarithm = @log;
for line = read_lines (files{2})
  eval ([from_r(line{1}) ";"]);
endfor

warning ("off", "backtrace");
for call = read_lines (files{3})
  print_field ("call", call{1});
  try
    puts (regexprep (evalc (["out = " from_r(call{1}) ";"]), '^warning:', "warning", "lineanchors"));
    print_field ("out", out);
  catch failure
    if (! strncmp (failure.identifier, "mirroropt:", 10))
      rethrow (failure);
    endif
    print_field ("error", failure.message);
  end_try_catch
endfor
