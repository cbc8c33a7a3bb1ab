/* A domain known only through the user's mirror map. */
#include "domains/domain.h"

/* The output is NaN if the function was not called or failed. */
static void transform(mirror_geometry *geometry, mirror_transform *function, const char *name,
                      const double *in, double *out) {
  mirror_context *context = geometry->context;
  const gsl_vector argument = mirror_view(in, geometry->d);
  gsl_vector result = mirror_view(out, geometry->d);
  if (!context->error.code && function(&argument, &result, geometry->domain->data))
    mirror_callback_failed(context, name);
  if (context->error.code)
    mirror_fill(geometry->d, NAN, out);
}

static void chi(mirror_geometry *geometry, const double *zeta, double *z) {
  transform(geometry, geometry->domain->map, "map", zeta, z);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): other maps in the table write to zeta */
static void apply(mirror_geometry *geometry, double *zeta, double *z) {
  chi(geometry, zeta, z);
}

static bool inverse(mirror_geometry *geometry, const double *x, double *zeta) {
  if (!geometry->domain->inverse)
    return false;
  transform(geometry, geometry->domain->inverse, "inverse", x, zeta);
  return mirror_finite(geometry->d, zeta);
}

static double divergence(mirror_geometry *geometry, const double *x, const double *x_dual,
                         const double *z, const double *zeta) {
  const size_t d = geometry->d;
  const mirror_domain *domain = geometry->domain;
  const gsl_vector first = mirror_view(x, d), second = mirror_view(z, d);
  double value = NAN;
  if (domain->divergence && !geometry->context->error.code &&
      domain->divergence(&first, &second, &value, domain->data))
    mirror_callback_failed(geometry->context, "divergence");
  if (isfinite(value) || !x_dual)
    return value;
  /* D(x, z) is the integral over t of <x_dual - zeta, x - chi(zeta + t (x_dual - zeta))>, which
   * falls with t. So half of its value at t = 1/2 is a lower bound, and a safe one for a step. */
  double *between = geometry->work[0], *image = geometry->work[1], *step = geometry->work[2];
  mirror_add(d, x_dual, -1, zeta, step);
  mirror_add(d, zeta, 0.5, step, between);
  chi(geometry, between, image);
  mirror_add(d, x, -1, image, image);
  return mirror_max(0, mirror_dot(d, step, image) / 2);
}

static const mirror_map_type custom_map = {"custom", apply, inverse, divergence, NULL};

static bool bind(mirror_geometry *geometry) {
  geometry->bounded = true;
  geometry->paper_map = &custom_map;
  return true;
}

static void centre(mirror_geometry *geometry, bool positive, double *x) {
  (void)positive;
  mirror_fill(geometry->d, 0, geometry->work[0]);
  chi(geometry, geometry->work[0], x);
}

/* chi(zeta - t g) tends to the linear minimiser. t is as large as the user's map can bear. */
static void estimate_minimizer(mirror_geometry *geometry, const double *g, double *out) {
  const size_t d = geometry->d;
  const double peak = mirror_max(mirror_max_norm(d, g), 1e-280);
  double *far = geometry->work[0];
  for (int digits = 12; digits >= 0; digits--) {
    mirror_scale(d, -pow(10, digits) / peak, g, far);
    if (geometry->anchor)
      mirror_add(d, far, 1, geometry->anchor, far);
    chi(geometry, far, out);
    if (mirror_finite(d, out))
      return;
  }
}

static mirror_measure measure(mirror_geometry *geometry, const double *x, const double *g) {
  double *vertex = geometry->work[1];
  if (geometry->domain->minimizer)
    transform(geometry, geometry->domain->minimizer, "minimizer", g, vertex);
  else
    estimate_minimizer(geometry, g, vertex);
  mirror_add(geometry->d, x, -1, vertex, vertex);
  /* A negative gap is rounding or a wrong minimiser, and the latter must not pass for 0. */
  const double gap = fabs(mirror_dot(geometry->d, g, vertex));
  return (mirror_measure){.closed = isnan(gap) ? INFINITY : gap};
}

static const mirror_domain_type custom_type = {.bind = bind, .centre = centre, .measure = measure};

mirror_domain *mirror_domain_custom(mirror_transform *map, mirror_transform *inverse_map,
                                    mirror_divergence *bregman, mirror_transform *minimizer,
                                    void *data, mirror_error *error) {
  mirror_domain *domain =
      MIRROR_GIVEN(map, "map", error) ? mirror_domain_new(&custom_type, error) : NULL;
  if (domain) {
    domain->map = map;
    domain->inverse = inverse_map;
    domain->divergence = bregman;
    domain->minimizer = minimizer;
    domain->data = data;
  }
  return domain;
}
