## -*- texinfo -*-
## @deftypefn  {} {} experiment_toy ()
## @deftypefnx {} {@var{fits} =} experiment_toy (@var{steps})
## The paper's first experiment: a convex function that is flat at its minimum.
##
## Runs @code{md}, @code{amd} and @code{amdr} at the step 1 for @var{steps}
## iterations (1000000), and prints their errors.
##
## Without outputs it also draws the figure.
## @seealso{example_problem, experiment_quadratic}
## @end deftypefn

function fits = experiment_toy (steps = 1e6)
  problem = example_problem ("toy");
  optimum = 0;
  fits = [run_fixed(@md, problem, optimum, steps, 1)
          run_fixed(@amd, problem, optimum, steps, 1)
          run_fixed(@amdr, problem, optimum, steps, 1)];
  if (nargout == 0)
    mirror_plot (fits, "optimum", optimum, "guides", [1 2]);
    title ("Toy problem, h = 1");
  endif
endfunction

%!demo
%! experiment_toy (1e4);

## The expected values come from an independent transcription of the three methods.
%!test
%! evalc ("fits = experiment_toy (6000);");
%! expected = [1.912914292e-04, 1.911361409e-04, 1.582603093e-04
%!             1.896655994e-04, 1.241431227e-05, 6.381716615e-05
%!             1.108422678e-04, 7.618623228e-10, 8.450901098e-09];
%! assert ([[fits.history].value](1 + [10 100 1000],:), expected, -1e-8);
%! assert (fits(1).history.iteration', [0:5000, 5100:100:6000]);
