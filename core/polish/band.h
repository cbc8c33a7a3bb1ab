/* A preconditioner for working sets too large to factor whole: the Cholesky factor of the Hessian's
 * band. It is exact, or nearly, for splines, grids and time series, whose conditioning is worst. */
#ifndef MIRROR_BAND_H
#define MIRROR_BAND_H

#include "polish/model.h"

typedef struct {
  mirror_pool pool;
  size_t width;   /* diagonals beside the main one; 0 until a sample has shown it */
  double *window; /* a dense block of the Hessian */
  double *factor; /* in LAPACK's upper band storage */
  double *scales, *work;
} mirror_band;

/* Of finding and factoring the band on the model's working set; Inf if that cannot be done. */
double mirror_band_cost(const mirror_band *band, const mirror_model *model);

/* False if the Hessian has no narrow band, or the call has failed or was halted. */
bool mirror_band_factor(mirror_band *band, mirror_model *model);

/* Sets the working entries of `out` to the band's inverse times those of v. */
void mirror_band_solve(const mirror_band *band, mirror_model *model, const double *v, double *out);

#endif
