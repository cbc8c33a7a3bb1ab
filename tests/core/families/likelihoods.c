/* Mixtures on a grid and Poisson deconvolutions, with heavy tails, outliers and tiny weights. */
#include "families.h"

typedef struct {
  gsl_matrix *L;
  const char *name;
} kernel;

/* Unit normal densities on an even grid over the data. The data are kept within reach of the grid,
 * so that no row underflows to zeros. */
static kernel draw_kernel(size_t n, size_t d) {
  const int degrees = (int)ONE_OF(1, 2, 3, 3, 30);
  const double outlier = ONE_OF(0, 0, 10, 30, 100);
  const double farthest = 15 * (double)(d - 1);
  gsl_vector *data = filled(n, 0);
  for (size_t i = 0; i < n; i++) {
    const double point = i == 0 && outlier > 0 ? outlier : 1.5 * student(degrees);
    data->data[i] = fmin(fmax(point, -farthest), farthest);
  }
  const double first = gsl_vector_min(data);
  const double spacing = (gsl_vector_max(data) - first) / (double)(d - 1);
  gsl_matrix *L = zeros(n, d);
  for (size_t k = 0; k < n * d; k++) {
    const double z = data->data[k / d] - first - spacing * (double)(k % d);
    L->data[k] = exp(-z * z / 2);
  }
  return (kernel){L, text("t(%d), outlier %g, spacing %.2g", degrees, outlier, spacing)};
}

/* Even, counts, or a few down to 1e-15 of the rest. */
static gsl_vector *draw_masses(size_t n, size_t variant) {
  gsl_vector *w = filled(n, 1);
  for (size_t i = 1; variant > 0 && i < n; i++) {
    w->data[i - 1] = variant == 1  ? floor(power_of_ten(-1, 4))
                     : chance(0.2) ? power_of_ten(-15, 0)
                                   : 1;
  }
  return w;
}

/* Without a bound, such a column would want a coefficient past 1e150, which counts as infinite. */
static void drop_vanishing_columns(gsl_matrix *L) {
  for (size_t j = 0; j < L->size2; j++) {
    gsl_vector_view column = gsl_matrix_column(L, j);
    if (gsl_vector_max(&column.vector) < 1e-140) {
      gsl_vector_set_zero(&column.vector);
    }
  }
}

test_case draw_likelihoods(void) {
  const size_t d = 3 + pick((size_t)ONE_OF(8, 20, 40));
  const kernel K = draw_kernel(5 + pick((size_t)ONE_OF(20, 60, 200)), d);
  const size_t variant = pick(3);
  const loss_kind kind = chance(0.6) ? MIXTURE : POISSON;
  named_set where = {unit_simplex(d), "simplex", true};
  if (kind == POISSON && chance(0.6)) {
    where = (named_set){box(filled(d, 0), filled(d, INFINITY)), "orthant", false};
  } else if (chance(0.3)) {
    where = draw_set(kind, d);
  }
  if (!is_bounded(&where.set)) {
    drop_vanishing_columns(K.L);
  }
  const problem p = {
      {kind, K.L, draw_masses(K.L->size1, variant)}, where.set, inner_point(&where.set)};
  test_case t = {.m = model_of(&p, draw_form(false))};
  t.m.unsolved = true;
  t.x0 = chance(0.15) ? project(&where.set, scaled(5, normal_vector(d))) : NULL;
  draw_method(&t, paper_map_of(&where), !t.x0);
  t.description = text("%s %s, weights %s; %s; start %s", describe_sum(&t.m.f), K.name,
                       (const char *[]){"even", "counts", "tiny"}[variant], where.name,
                       t.x0 ? "corner" : "centre");
  return t;
}
