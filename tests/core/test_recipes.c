/* A domain and an objective written by the recipes of docs/architecture.md, with no more than those
 * require. Each must solve beside the built-in kinds, and refuse what it has no operation for. */
#include "domains/domain.h"
#include "objectives/linear.h"
#include "support/tables.h"

/* ---- The domain 0 <= x_1 <= ... <= x_d <= 1 ---- */

typedef struct {
  mirror_set set;
  double *means, *masses; /* of the pools of neighbours */
  size_t *ends;
} ordered_set;

static void ordered_centre(mirror_set *set, bool positive, double *x) {
  (void)positive;
  for (size_t j = 0; j < set->d; j++)
    x[j] = (double)(j + 1) / (double)(set->d + 1);
}

/* Pools adjacent violators. */
static void ordered_project(mirror_set *set, const mirror_prox *prox, const double *v, double *x) {
  const ordered_set *own = (ordered_set *)set;
  size_t pools = 0;
  for (size_t j = 0; j < set->d; j++) {
    double mean = v[j], mass = 1 / prox->scaling[j];
    for (; pools > 0 && own->means[pools - 1] > mean; pools--) {
      const double other = own->masses[pools - 1];
      mean += (own->means[pools - 1] - mean) * other / (mass + other);
      mass += other;
    }
    own->means[pools] = mean;
    own->masses[pools] = mass;
    own->ends[pools++] = j + 1;
  }
  for (size_t pool = 0, j = 0; pool < pools; pool++)
    for (; j < own->ends[pool]; j++)
      x[j] = mirror_clamp(own->means[pool], 0, 1);
}

/* The vertices are the steps from 0 to 1. */
static mirror_gap ordered_gap(mirror_set *set, const mirror_gap_query *query) {
  double tail = 0, least = 0;
  for (size_t j = set->d; j-- > 0;) {
    tail += query->g[j];
    least = mirror_min(tail, least);
  }
  if (query->slopes)
    mirror_copy(set->d, query->g, query->slopes);
  return (mirror_gap){.closed = mirror_max(mirror_dot(set->d, query->g, query->x) - least, 0)};
}

static mirror_set *ordered_bind(const mirror_domain *domain, size_t d, mirror_context *call,
                                mirror_pool *pool) {
  static const mirror_set_ops ops = {
      .centre = ordered_centre, .gap = ordered_gap, .project = ordered_project};
  (void)domain;
  ordered_set *own = (ordered_set *)mirror_set_new(sizeof *own, &ops, d, call, pool);
  if (!own)
    return NULL;
  mirror_fill(d, 0, own->set.lower);
  mirror_fill(d, 1, own->set.upper);
  own->set.bounded = true;
  own->set.reach = 1;
  own->means = mirror_pool_doubles(pool, d);
  own->masses = mirror_pool_doubles(pool, d);
  own->ends = mirror_pool_alloc(pool, d, sizeof *own->ends);
  return mirror_set_finish(&own->set, pool);
}

static mirror_domain *ordered(void) {
  return MADE(mirror_domain_new(sizeof(mirror_domain), ordered_bind, &error));
}

/* ---- The objective sum exp(u) - b u over u = Ax: Poisson regression with a log link ---- */

static bool count_loss(mirror_linear_evaluator *own, const double *image, double *value,
                       double *slopes) {
  double sum = 0;
  for (size_t i = 0; i < own->evaluator.n; i++) {
    sum += exp(image[i]) - own->b[i] * image[i];
    if (slopes)
      slopes[i] = exp(image[i]) - own->b[i];
  }
  if (value)
    *value = sum;
  return isfinite(sum);
}

static void count_roots(mirror_linear_evaluator *own, const double *image, double *roots) {
  for (size_t i = 0; i < own->evaluator.n; i++)
    roots[i] = exp(image[i] / 2);
}

static mirror_evaluator *count_bind(const mirror_objective *objective,
                                    const mirror_binding *binding) {
  static const mirror_loss loss = {.evaluate = count_loss, .root_curvature = count_roots};
  mirror_linear_evaluator *own = mirror_linear_bind(sizeof *own, objective, &loss, binding);
  return own ? mirror_evaluator_finish(&own->evaluator, binding) : NULL;
}

static const mirror_family count_family;

static bool count_define(mirror_objective *objective, const mirror_data *data, mirror_error *out) {
  mirror_linear_model *model = (mirror_linear_model *)objective;
  model->b = mirror_linear_take_rows(objective, &count_family, data, out);
  return model->b &&
         mirror_linear_take_matrix(model, &count_family, data, NULL, MIRROR_FINITE, out);
}

static const mirror_family count_family = {.name = "counts",
                                           .matrix_name = "A",
                                           .vector_name = "b",
                                           .size = sizeof(mirror_linear_model),
                                           .bind = count_bind,
                                           .define = count_define};

static mirror_objective *counts(const gsl_vector *b) {
  return MADE(mirror_objective_dense(&count_family, diagonal(filled(b->size, 1)), b, &error));
}

static void expect_minimiser(method_kind method, const mirror_objective *objective,
                             const mirror_domain *domain, const gsl_vector *expected) {
  const mirror_result *fit = MADE(solvers[method](objective, NULL, domain, NULL, &error));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT_CLOSE(fit->x, expected, 1e-6);
}

TEST_EACH(a_new_domain_gives_isotonic_regression, METHODS) {
  const mirror_objective *squares = MADE(mirror_objective_least_squares(
      diagonal(VECTOR(1, 1, 2, 1, 1)), VECTOR(-1, 0.7, 0.4, 0.6, 3), &error));
  expect_minimiser(_i, squares, ordered(), VECTOR(0, 0.3, 0.3, 0.6, 1));
}

TEST_EACH(a_new_objective_gives_the_logarithms_of_the_counts, METHODS) {
  const mirror_objective *objective = counts(VECTOR(2, 1, 2.5));
  expect_minimiser(_i, objective, NULL, VECTOR(log(2), 0, log(2.5)));
  expect_minimiser(_i, objective, MADE(mirror_domain_box(VECTOR(0.5), NULL, &error)),
                   VECTOR(log(2), 0.5, log(2.5)));
  expect_minimiser(_i, objective, ordered(), VECTOR(log(1.5), log(1.5), log(2.5)));
}

static mirror_evaluation value_only(const gsl_vector *x, double *value, gsl_vector *gradient,
                                    void *data) {
  (void)gradient;
  (void)data;
  *value = dot(x, x);
  return MIRROR_VALUE_ONLY;
}

TEST(a_domain_without_faces_refuses_what_needs_them) {
  const mirror_objective *objective = counts(VECTOR(2, 1, 2.5));
  const mirror_domain *domain = ordered();
  const mirror_domain *cut =
      MADE(mirror_domain_linear(MATRIX(1, 3, 1, 1, 1), NULL, VECTOR(1), domain, &error));
  const mirror_domain *product =
      MADE(mirror_domain_product(1, &domain, 3, (const size_t[]){0, 0, 1}, &error));
  EXPECT_INVALID(mirror_amd(objective, NULL, cut, NULL, &error), "domain_linear faces");
  EXPECT_INVALID(mirror_amd(objective, NULL, product, NULL, &error), "domain_product faces");
  EXPECT_INVALID(
      mirror_amd(MADE(mirror_penalty_l1(filled(3, 1), NULL, &error)), NULL, domain, NULL, &error),
      "penalty faces");
  EXPECT_INVALID(mirror_amd(MADE(mirror_objective_function(3, value_only, NULL, &error)), NULL,
                            domain, NULL, &error),
                 "gradient");
}
