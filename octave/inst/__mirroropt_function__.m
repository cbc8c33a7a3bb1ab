## -*- texinfo -*-
## @deftypefn {} {@var{fun} =} __mirroropt_function__ (@var{name}, @var{argument})
## Internal: the handle for a function that the user named as @var{argument}.
## @end deftypefn

function fun = __mirroropt_function__ (name, argument)
  if (! strncmp (name, "@", 1) && ! is_known (name))
    error ("mirroropt:input", "%s must be a function, and there is none named '%s'",
           argument, name);
  endif
  fun = str2func (name);
endfunction

## No variable here can hide the user's function.  Only which finds those in +package folders.
function known = is_known (varargin)
  known = any (exist (varargin{1}) == [2 3 5 103]) || ! isempty (which (varargin{1}));
endfunction

%!assert (__mirroropt_function__ ("sumsq", "objective") ([3 4]), 25)
%!assert (__mirroropt_function__ ("@(x) 2 * x", "gradient") (3), 6)
%!error <monitor must be a function> __mirroropt_function__ ("no_such_function", "monitor")
