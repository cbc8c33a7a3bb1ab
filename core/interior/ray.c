/* A ray is the answer of a linear program: the slope at infinity, over the recession cone and the
 * null space of H. */
#include "interior/ray.h"
#include "interior/interior.h"
#include "rows/rows.h"

/* A slope under this share of its terms may be rounding, in data that were themselves computed. */
static const double least_slope = 1e3 * DBL_EPSILON;

static double recede(double limit) {
  return isinf(limit) ? limit : 0;
}

/* The bounds of the cone, and the penalty's slopes at infinity as a linear and an l1 term at 0. */
static void take_coordinates(const mirror_program *program, double *lower, double *upper,
                             double *linear, double *weights) {
  for (size_t j = 0; j < program->d; j++) {
    const mirror_coordinate h =
        program->penalty ? mirror_separable_at(program->penalty, j) : (mirror_coordinate){0};
    const bool curved =
        h.ridge > 0 || h.entropy > 0 || (program->diagonal && program->diagonal[j] > 0);
    lower[j] = curved || h.barrier > 0 ? 0 : recede(program->lower[j]);
    upper[j] = curved ? 0 : recede(program->upper[j]);
    linear[j] = program->g[j] + program->weight * h.linear;
    weights[j] = 0;
    for (size_t k = 0; k < h.kink_count; k++)
      weights[j] += program->weight * h.weights[k];
  }
}

static void place_below(mirror_program *cone, const mirror_placement *list, size_t rows,
                        mirror_pool *pool) {
  mirror_place_below(&cone->A, list, cone->rows, pool);
  cone->rows += rows;
}

bool mirror_has_ray(const mirror_program *program, mirror_context *context) {
  const size_t d = program->d;
  MIRROR_SCOPED(mirror_pool_free) mirror_pool pool = {0};
  MIRROR_SCOPED(mirror_interior_free) mirror_interior interior = {0};
  mirror_program cone = {
      .d = d, .extra_columns = program->extra_columns, .as_given = true, .weight = 1};
  place_below(&cone, program->A, program->rows, &pool);
  place_below(&cone, program->B, program->root_rows, &pool);
  place_below(&cone, program->Q, program->Q ? d : 0, &pool);
  double *lower = mirror_pool_doubles(&pool, d), *upper = mirror_pool_doubles(&pool, d);
  double *linear = mirror_pool_doubles(&pool, d), *weights = mirror_pool_doubles(&pool, d);
  double *kinks = mirror_pool_zeros(&pool, d, sizeof *kinks), *ray = mirror_pool_doubles(&pool, d);
  cone.row_lower = mirror_pool_zeros(&pool, cone.rows, sizeof(double));
  cone.row_upper = mirror_pool_zeros(&pool, cone.rows, sizeof(double));
  if (!mirror_check_pool(&pool, &context->error))
    return false;
  for (size_t i = 0; i < program->rows; i++) {
    cone.row_lower[i] = recede(program->row_lower[i]);
    cone.row_upper[i] = recede(program->row_upper[i]);
  }
  take_coordinates(program, lower, upper, linear, weights);
  const mirror_separable slope = {.d = d, .kink_count = 1, .kinks = kinks, .weights = weights};
  cone.lower = lower;
  cone.upper = upper;
  cone.g = linear;
  cone.penalty = &slope;
  /* The cone has no scale, so it is cut off at the units that the solver finds for it. */
  mirror_standard_form form;
  if (!mirror_standard_form_init(&form, &cone, context, &pool))
    return mirror_check_pool(&pool, &context->error);
  for (size_t j = 0; j < d; j++) {
    lower[j] = mirror_max(lower[j], -form.units[j]);
    upper[j] = mirror_min(upper[j], form.units[j]);
  }
  if (!mirror_interior_prepare(&interior, &cone, context) || !mirror_interior_fits(&interior) ||
      mirror_interior_solve(&interior, (mirror_reach){INFINITY, INFINITY}, ray, NULL) ==
          MIRROR_PROGRAM_FAILED)
    return false;
  double rate = 0, terms = 0, reach = 0;
  for (size_t j = 0; j < d; j++) {
    rate += linear[j] * ray[j] + weights[j] * fabs(ray[j]);
    terms += (fabs(linear[j]) + weights[j]) * mirror_max(upper[j], -lower[j]) * (ray[j] != 0);
    reach = mirror_max(ray[j] / (ray[j] > 0 ? upper[j] : lower[j]), reach);
  }
  return reach > 0.5 && rate < -least_slope * terms;
}
