/* A domain known only through the user's mirror map. */
#include "domains/bounds.h"

typedef struct {
  mirror_domain domain;
  mirror_transform *map, *inverse, *minimizer;
  mirror_divergence *divergence;
  void *data;
} custom_domain;

typedef struct {
  mirror_set set;
  const custom_domain *given;
  mirror_map_type map;       /* with the operations that the user gave */
  double *argument, *result; /* of the calls that we make up */
  double *tangent;           /* the gap's, with a penalty; 2d */
} custom_set;

/* The output is NaN if the function was not called or failed. */
static void transform(const custom_set *custom, mirror_transform *function, const char *name,
                      const double *in, double *out) {
  mirror_context *context = custom->set.context;
  const gsl_vector argument = mirror_view(in, custom->set.d);
  gsl_vector result = mirror_view(out, custom->set.d);
  if (!context->error.code && function(&argument, &result, custom->given->data))
    mirror_callback_failed(context, name);
  if (context->error.code)
    mirror_fill(custom->set.d, NAN, out);
}

static void chi(const custom_set *custom, const double *zeta, double *z) {
  transform(custom, custom->given->map, "map", zeta, z);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): other maps write to zeta */
static void apply(mirror_set *set, const mirror_prox *prox, double *zeta, double *z) {
  (void)prox;
  chi((custom_set *)set, zeta, z);
}

static bool inverse(mirror_set *set, const double *x, double *zeta) {
  const custom_set *custom = (custom_set *)set;
  transform(custom, custom->given->inverse, "inverse", x, zeta);
  return mirror_finite(set->d, zeta);
}

static double divergence(mirror_set *set, const mirror_prox *prox, const double *x, const double *z,
                         const double *zeta) {
  (void)prox;
  (void)zeta;
  const custom_domain *given = ((custom_set *)set)->given;
  const gsl_vector first = mirror_view(x, set->d), second = mirror_view(z, set->d);
  double value = NAN;
  if (!set->context->error.code && given->divergence(&first, &second, &value, given->data))
    mirror_callback_failed(set->context, "divergence");
  return value;
}

static double step_divergence(mirror_set *set, const double *x, const double *x_zeta,
                              const double *z, const double *zeta) {
  const custom_set *custom = (custom_set *)set;
  const double value = custom->map.divergence ? divergence(set, NULL, x, z, zeta) : NAN;
  if (isfinite(value))
    return value;
  /* D(x, z) is the integral over t of <x_zeta - zeta, x - chi(zeta + t (x_zeta - zeta))>, which
   * falls with t. So half of its value at t = 1/2 is a lower bound, and a safe one for a step. */
  mirror_mix(set->d, zeta, 0.5, x_zeta, custom->argument);
  chi(custom, custom->argument, custom->result);
  double sum = 0;
  for (size_t j = 0; j < set->d; j++)
    sum += (x_zeta[j] - zeta[j]) * (x[j] - custom->result[j]);
  return mirror_max(0, sum / 2);
}

static double cancellation(const mirror_set *set, const double *z, const double *zeta) {
  return (1 + mirror_max_norm(set->d, zeta)) * mirror_max_norm(set->d, z);
}

static void centre(mirror_set *set, bool positive, double *x) {
  (void)positive;
  const custom_set *custom = (custom_set *)set;
  mirror_fill(set->d, 0, custom->argument);
  chi(custom, custom->argument, x);
}

/* chi(zeta - t g) tends to the linear minimiser. t is as large as the user's map can bear. */
static void estimate_minimizer(const custom_set *custom, const mirror_gap_query *query) {
  enum { MOST_DIGITS = 12 };             /* t g leaves zeta four of its own */
  static const double smallest = 1e-280; /* keeps t finite */
  const size_t d = custom->set.d;
  const double size = mirror_max(mirror_max_norm(d, query->g), smallest);
  for (int digits = MOST_DIGITS; digits >= 0; digits--) {
    mirror_scale(d, -pow(10, digits) / size, query->g, custom->argument);
    if (query->zeta)
      mirror_add(d, custom->argument, 1, query->zeta, custom->argument);
    chi(custom, custom->argument, custom->result);
    if (mirror_finite(d, custom->result))
      return;
  }
}

static mirror_gap linear_gap(mirror_set *set, const mirror_gap_query *query) {
  /* The set's shape is unknown, so noise counts as if the vertex were this many times x away. */
  static const double noise_reach = 8;
  const custom_set *custom = (custom_set *)set;
  double *vertex = custom->result, rounding = 0;
  if (custom->given->minimizer)
    transform(custom, custom->given->minimizer, "minimizer", query->g, vertex);
  else
    estimate_minimizer(custom, query);
  mirror_add(set->d, query->x, -1, vertex, vertex);
  for (size_t j = 0; query->noise && j < set->d; j++)
    rounding += noise_reach * query->noise[j] * fabs(query->x[j]);
  if (query->slopes)
    mirror_copy(set->d, query->g, query->slopes);
  /* A negative gap is rounding or a wrong minimiser, and the latter must not pass for 0. */
  const double value = fabs(mirror_dot(set->d, query->g, vertex));
  return (mirror_gap){.closed = isnan(value) ? INFINITY : value, .rounding = rounding};
}

static mirror_gap gap(mirror_set *set, const mirror_gap_query *query) {
  const mirror_gap_query linear = mirror_linearise_query(set, query, ((custom_set *)set)->tangent);
  return linear_gap(set, &linear);
}

static mirror_set *bind(const mirror_domain *domain, size_t d, mirror_context *context,
                        mirror_pool *pool) {
  static const mirror_set_ops ops = {.centre = centre, .gap = gap};
  const custom_domain *given = (const custom_domain *)domain;
  custom_set *custom = (custom_set *)mirror_set_new(sizeof *custom, &ops, d, context, pool);
  if (!custom)
    return NULL;
  custom->given = given;
  custom->map = (mirror_map_type){.name = "custom",
                                  .apply = apply,
                                  .inverse = given->inverse ? inverse : NULL,
                                  .divergence = given->divergence ? divergence : NULL,
                                  .step_divergence = step_divergence,
                                  .cancellation = cancellation};
  custom->argument = mirror_pool_doubles(pool, d);
  custom->result = mirror_pool_doubles(pool, d);
  custom->tangent = mirror_pool_doubles(pool, 2 * d);
  mirror_fill(d, -INFINITY, custom->set.lower);
  mirror_fill(d, INFINITY, custom->set.upper);
  custom->set.bounded = true;
  custom->set.estimates_gap = !given->minimizer;
  custom->set.map = &custom->map;
  return mirror_set_finish(&custom->set, pool);
}

mirror_domain *mirror_domain_custom(mirror_transform *map, mirror_transform *inverse_map,
                                    mirror_divergence *bregman, mirror_transform *minimizer,
                                    void *data, mirror_error *error) {
  if (!MIRROR_GIVEN(map, "map", error))
    return NULL;
  custom_domain *custom = (custom_domain *)mirror_domain_new(sizeof *custom, bind, error);
  if (!custom)
    return NULL;
  custom->domain.has_callbacks = true;
  custom->map = map;
  custom->inverse = inverse_map;
  custom->divergence = bregman;
  custom->minimizer = minimizer;
  custom->data = data;
  return &custom->domain;
}
