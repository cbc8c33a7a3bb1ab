/* The problems of the paper's experiments, drawn with a generator of their own. */
#include "theory/example.h"
#include "driver/options.h"
#include "kernels/context.h"
#include "kernels/dense.h"
#include "objectives/objective.h"
#include "objectives/toy.h"
#include <gsl/gsl_randist.h>

/* The work between two looks for an interrupt: numbers drawn, and rows of B multiplied. */
enum { DRAWS = 1 << 16, PANEL = 128 };

typedef struct {
  mirror_example example;
  mirror_pool pool;
  mirror_objective *objective;
  mirror_domain *domain;
  gsl_vector x0, first, second;
  gsl_matrix data, gram;
  gsl_rng random;
  mirror_context context;
} holder;

void mirror_example_free(mirror_example *example) {
  holder *h = (holder *)example;
  if (!h)
    return;
  mirror_objective_free(h->objective);
  mirror_domain_free(h->domain);
  mirror_pool_free(&h->pool);
}

static bool sound(holder *h, mirror_error *error) {
  return !mirror_forward(&h->context.error, error) && mirror_check_pool(&h->pool, error);
}

static double *normals(holder *h, size_t count) {
  double *v = mirror_pool_doubles(&h->pool, count);
  for (size_t i = 0; v && i < count && (i % DRAWS || !mirror_halted(&h->context)); i++)
    v[i] = gsl_ran_ugaussian(&h->random);
  return v;
}

static void toy(holder *h, size_t d, const mirror_options *options, mirror_error *error) {
  h->objective = mirror_objective_toy(
      (double)d, mirror_number_or(options, MIRROR_OPT_P, MIRROR_EXAMPLE_TOY_P), error);
  h->first = mirror_view(mirror_pool_doubles(&h->pool, d), d);
  if (!h->objective || !mirror_check_pool(&h->pool, error))
    return;
  mirror_fill(d, 0.001 / (double)(d - 1), h->x0.data);
  h->x0.data[0] = 0.999;
  mirror_fill(d, 1 / (double)d, h->first.data);
  h->example.xstar = &h->first;
  h->domain = mirror_domain_simplex(1, NULL, NULL, error);
}

static void quadratic(holder *h, size_t d, mirror_error *error) {
  double *Q = mirror_pool_doubles(&h->pool, d * d), *B = normals(h, d * d);
  for (size_t i = 0; Q && B && i < d && !mirror_halted(&h->context); i += PANEL)
    mirror_rank_update(&h->context, 1,
                       mirror_matrix_by_columns(B + i * d, d, mirror_fewer(PANEL, d - i)), i > 0, Q,
                       d);
  if (!sound(h, error) || !Q)
    return;
  for (size_t j = 0; j < d; j++) {
    for (size_t i = 0; i < j; i++)
      Q[j + i * d] = Q[i + j * d];
    h->x0.data[j] = gsl_rng_uniform_pos(&h->random);
  }
  mirror_scale(d, 1 / mirror_sum(d, h->x0.data), h->x0.data, h->x0.data);
  h->data = mirror_view_rows(B, d, d);
  h->gram = mirror_view_rows(Q, d, d);
  h->example.B = &h->data;
  h->example.Q = &h->gram;
  h->objective = mirror_objective_quadratic(&h->gram, NULL, error);
  h->domain = h->objective ? mirror_domain_simplex(1, NULL, NULL, error) : NULL;
}

static void logistic(holder *h, size_t d, const mirror_options *options, mirror_error *error) {
  const size_t n = (size_t)mirror_min(mirror_number(options, MIRROR_OPT_N), 1e15);
  if (!mirror_check_extent("n", n, error))
    return;
  double *X = normals(h, n * d), *truth = normals(h, d), *y = mirror_pool_doubles(&h->pool, n);
  if (!sound(h, error))
    return;
  mirror_fill(d, 0, h->x0.data);
  for (size_t i = 0; i < n; i++)
    y[i] = gsl_rng_uniform(&h->random) < 1 / (1 + exp(-mirror_dot(d, X + i * d, truth))) ? 1 : -1;
  h->data = mirror_view_rows(X, n, d);
  h->first = mirror_view(y, n);
  h->second = mirror_view(truth, d);
  h->example.X = &h->data;
  h->example.y = &h->first;
  h->example.truth = &h->second;
  h->objective = mirror_objective_logistic(&h->data, &h->first, error);
  if (h->objective)
    h->domain = mirror_domain_ball(mirror_number_or(options, MIRROR_OPT_P, MIRROR_EXAMPLE_BALL_P),
                                   mirror_number(options, MIRROR_OPT_RADIUS), error);
}

static bool draw(holder *h, const char *name, const mirror_options *options, mirror_error *error) {
  const bool is_toy = strcmp(name, "toy") == 0, is_quadratic = strcmp(name, "quadratic") == 0;
  const double usual = is_toy ? 2 : is_quadratic ? 1000 : 100;
  const size_t d = (size_t)mirror_min(mirror_number_or(options, MIRROR_OPT_D, usual), 1e15);
  const double seed = mirror_number(options, MIRROR_OPT_SEED);
  if (!is_toy && !is_quadratic && strcmp(name, "logistic") != 0)
    return MIRROR_REFUSE(error, "`name` must be \"toy\", \"quadratic\" or \"logistic\"");
  for (mirror_option i = MIRROR_OPT_N; i <= MIRROR_OPT_RADIUS; i++)
    if (mirror_given(options, i) && (is_quadratic || (is_toy && i != MIRROR_OPT_P)))
      return MIRROR_REFUSE(error, "the %s problem has no `%s`", name, mirror_option_table[i].name);
  if (seed > UINT_MAX)
    return MIRROR_REFUSE(error, "`seed` must be below 2^32");
  if (!mirror_check_extent("d", d, error))
    return false;
  h->random = (gsl_rng){gsl_rng_mt19937, mirror_pool_alloc(&h->pool, 1, gsl_rng_mt19937->size)};
  h->x0 = mirror_view(mirror_pool_doubles(&h->pool, d), d);
  if (!mirror_check_pool(&h->pool, error))
    return false;
  mirror_context_init(&h->context);
  h->context.interrupt = options->interrupt;
  h->context.interrupt_data = options->interrupt_data;
  gsl_rng_set(&h->random, (unsigned long)seed);
  if (is_toy)
    toy(h, d, options, error);
  else if (is_quadratic)
    quadratic(h, d, error);
  else
    logistic(h, d, options, error);
  h->example.objective = h->objective;
  h->example.domain = h->domain;
  h->example.x0 = &h->x0;
  return h->domain;
}

mirror_example *mirror_example_problem(const char *name, const mirror_options *options,
                                       mirror_error *error) {
  mirror_pool pool = {0};
  holder *h = mirror_pool_zeros(&pool, 1, sizeof *h);
  if (!mirror_check_pool(&pool, error))
    return NULL;
  h->pool = pool;
  if (draw(h, name ? name : "", mirror_options_or_default(options), error))
    return &h->example;
  mirror_example_free(&h->example);
  return NULL;
}
