## -*- texinfo -*-
## @deftypefn {} {[@var{f}, @var{g}, @var{outputs}] =} __mirroropt_probe__ (@var{fun}, @var{x})
## Internal: evaluate an objective for the first time, and count its outputs.
## @end deftypefn

## nargout (fun) cannot tell for anonymous, built-in and varargout functions, and asking for one
## output first would break @(x) deal (f, g).  So ask for two, and see where a refusal comes from.

function [f, g, outputs] = __mirroropt_probe__ (fun, x)
  try
    [f, g] = fun (x);
    outputs = 2;
  catch failure
    if (! lacks_second_output (failure))
      rethrow (failure);
    endif
    f = fun (x);
    g = [];
    outputs = 1;
  end_try_catch
endfunction

## Anonymous functions hand on the number of outputs and cannot branch on it, so a real fault in one
## comes again with one output.  Inside a named function, any error is the user's.
function lacks = lacks_second_output (failure)
  frames = {failure.stack.name};
  own = find (strcmp (frames, "__mirroropt_probe__"), 1);
  named = sum (! endsWith (frames(1:own-1), "@<anonymous>"));
  refused = ! isempty (strfind (failure.message, "called with too many outputs"));
  lacks = ! isempty (own) && (named == 0 || (named == 1 && refused));
endfunction

%!assert (nthargout (1:3, @__mirroropt_probe__, @(x) deal (x, 2 * x), 3), {3, 6, 2})
%!assert (nthargout (1:3, @__mirroropt_probe__, @(x) x + 1, 3), {4, [], 1})
%!assert (nthargout (1:3, @__mirroropt_probe__, @(x) trace (x), 3), {3, [], 1})
%!assert (nthargout (1:3, @__mirroropt_probe__, @(x) 5, 3), {5, [], 1})
%!error id=my:own __mirroropt_probe__ (@(x) error ("my:own", "mine"), 3)
