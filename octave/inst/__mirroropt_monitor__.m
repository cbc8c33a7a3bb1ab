## -*- texinfo -*-
## @deftypefn {} {@var{stop} =} __mirroropt_monitor__ (@var{fun}, @var{state})
## Internal: call a monitor, which may or may not return a value.
## @end deftypefn

function stop = __mirroropt_monitor__ (fun, state)
  ans = [];
  fun (state);
  stop = ans;
endfunction

%!assert (__mirroropt_monitor__ (@(k) k > 1, 2), true)
%!assert (__mirroropt_monitor__ (@(k) printf (""), 2), [])
