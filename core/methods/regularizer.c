#include "methods/regularizer.h"
#include "domains/knapsack.h"

static bool euclidean_minimise(const mirror_regularizer *R, const double *y, double step,
                               const double *g, double *x) {
  return mirror_project_step(R->geometry, y, step, g, x);
}

static double euclidean_value(const mirror_regularizer *R, const double *x, const double *y) {
  return mirror_projection_map.divergence(R->geometry, x, NULL, y, y);
}

/* R = epsilon KL(x + epsilon, y + epsilon), measured from the lower bounds. Its minimiser is
 * x = clamp(b / Z - epsilon) with b = (y + epsilon) exp(-step g / epsilon), and finding Z is a
 * projection in the metric b. */
static bool entropy_minimise(const mirror_regularizer *R, const double *y, double step,
                             const double *g, double *x) {
  mirror_geometry *geometry = R->geometry;
  const size_t d = geometry->d;
  const double epsilon = R->epsilon, least = mirror_least(d, g), rate = step / epsilon;
  const double *lower = geometry->lower;
  double *b = geometry->work[0], *v = geometry->work[1];
#pragma omp simd
  for (size_t j = 0; j < d; j++)
    b[j] = mirror_max(-650, rate * (least - g[j]));
  mirror_exp(geometry->context, d, b, b);
#pragma omp simd
  for (size_t j = 0; j < d; j++) {
    b[j] *= y[j] - lower[j] + epsilon;
    v[j] = lower[j] + (b[j] - epsilon);
  }
  const mirror_knapsack problem = {d, v, b, lower, geometry->upper, geometry->domain->total};
  /* To first order, the Z that leaves y's weights where they are. */
  const double guess = rate * (least - mirror_dot(d, g, y) / geometry->domain->total);
  mirror_knapsack_solve(&problem, mirror_clamp(guess, -1, 0), x);
  return mirror_finite(d, x);
}

static double entropy_value(const mirror_regularizer *R, const double *x, const double *y) {
  double sum = 0;
  for (size_t j = 0; j < R->geometry->d; j++) {
    const double base = y[j] - R->geometry->lower[j] + R->epsilon, u = (x[j] - y[j]) / base;
    sum += base * (fabs(u) < 1e-3 ? u * u * (0.5 - u / 6) : u > -1 ? (1 + u) * log1p(u) - u : 1);
  }
  return R->epsilon * sum;
}

static double pnorm_value(const mirror_regularizer *R, const double *x, const double *y) {
  mirror_geometry *geometry = R->geometry;
  double *step = geometry->work[0];
  mirror_add(geometry->d, x, -1, y, step);
  const double size = mirror_norm(geometry->context, geometry->d, step, geometry->domain->p, step);
  return size * size / 2;
}

bool mirror_regularizer_init(mirror_regularizer *R, mirror_geometry *geometry,
                             mirror_regularizer_choice choice, bool adaptive, double epsilon) {
  mirror_error *error = &geometry->context->error;
  const double d = (double)geometry->d;
  const bool smoothable = geometry->paper_map == &mirror_softmax_map;
  double norm = 0, own_norm = 2;
  mirror_map_lipschitz(geometry, &norm);
  if (mirror_geometry_is_custom(geometry))
    return MIRROR_REFUSE(error, "amdr cannot take its regularised step on a custom `domain`; use "
                                "amd, which needs only the mirror map");
  if (choice == MIRROR_REGULARIZER_AUTO || geometry->reach == 0)
    choice = smoothable && !adaptive ? MIRROR_REGULARIZER_ENTROPY : MIRROR_REGULARIZER_EUCLIDEAN;
  *R = (mirror_regularizer){geometry, epsilon, euclidean_minimise, euclidean_value, 1, 1, true};

  if (choice == MIRROR_REGULARIZER_ENTROPY) {
    const double lower = epsilon / (geometry->paper_unit + (norm == 1 ? d : 1) * epsilon);
    *R = (mirror_regularizer){geometry, epsilon, entropy_minimise, entropy_value, lower, 1, false};
    return smoothable || MIRROR_REFUSE(error, "`regularizer` = \"entropy\" needs a simplex with "
                                              "finite lower bounds; use \"euclidean\" here");
  }
  if (choice == MIRROR_REGULARIZER_PNORM) {
    own_norm = geometry->domain->p;
    if (geometry->radius == 0 || own_norm == 1)
      return MIRROR_REFUSE(error, "`regularizer` = \"pnorm\" needs a ball with 1 < p < Inf; use "
                                  "\"euclidean\" here");
    *R = (mirror_regularizer){geometry, epsilon, mirror_pnorm_minimise, pnorm_value, 1, 1, false};
  }
  /* How far the squares of two lp norms can differ. */
  const double ratio = pow(d, 2 / own_norm - 2 / norm);
  R->lower = mirror_min(1, ratio);
  R->upper = mirror_max(1, ratio);
  return true;
}

double mirror_least_gamma(const mirror_regularizer *R) {
  double norm = 0;
  return R->upper * mirror_map_lipschitz(R->geometry, &norm);
}
