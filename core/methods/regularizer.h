/* AMDR's regularisers R(x, y). */
#ifndef MIRROR_REGULARIZER_H
#define MIRROR_REGULARIZER_H

#include "domains/geometry.h"

/* In the order of the option's choices. */
typedef enum {
  MIRROR_REGULARIZER_AUTO,
  MIRROR_REGULARIZER_ENTROPY,
  MIRROR_REGULARIZER_EUCLIDEAN,
  MIRROR_REGULARIZER_PNORM
} mirror_regularizer_choice;

typedef struct mirror_regularizer mirror_regularizer;
struct mirror_regularizer {
  mirror_geometry *geometry;
  double epsilon;
  /* x = argmin over the domain of step <g, x> + R(x, y). False if that is not finite. */
  bool (*minimise)(const mirror_regularizer *R, const double *y, double step, const double *g,
                   double *x);
  double (*value)(const mirror_regularizer *R, const double *x, const double *y);
  double lower, upper; /* l_R and L_R, in the norm of the geometry's map */
  bool takes_metric;   /* it follows a rescaled geometry */
  double *work;
};

/* Errors go to the set's context. */
bool mirror_regularizer_init(mirror_regularizer *R, mirror_geometry *geometry,
                             mirror_regularizer_choice choice, bool adaptive, double epsilon,
                             mirror_pool *pool);

/* The least gamma of the theorem, L_R L_chi. */
double mirror_least_gamma(const mirror_regularizer *R);

#endif
