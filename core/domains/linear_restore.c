/* Feasibility restoration, for a point that the dual Newton method has left just off its rows. As
 * in iterative refinement, the unknown is the correction, so a rough solve gains many digits. */
#include "domains/linear.h"
#include "domains/polytope.h"
#include "interior/interior.h"

/* Each row is widened by this share of its tolerance. Rows that meet only to rounding then leave an
 * interior. */
static const double widening = 0.5;

/* The correction is not expected to reach a limit this many times the worst violation away. */
static const double out_of_reach = 1e6;

static mirror_row_limits within_reach(double below, double above, double reach) {
  return (mirror_row_limits){below < -reach ? -INFINITY : below, above > reach ? INFINITY : above,
                             false};
}

static double worst_violation(const mirror_row_dual *dual) {
  double worst = 0;
  for (size_t i = 0; i < dual->rows.A.rows; i++)
    if (dual->rows.norms[i] > 0)
      worst = mirror_max(fabs(dual->residual[i]) / dual->rows.norms[i], worst);
  return worst;
}

/* A norm near l1 has all but a corner at 0, so its slopes are taken a move's length from there. */
static mirror_face face_near(mirror_linear_set *linear, double move, double *point) {
  const double *x = linear->dual.x;
  for (size_t j = 0; j < linear->set.d; j++)
    point[j] = linear->set.radii ? copysign(mirror_max(fabs(x[j]), move), x[j]) : x[j];
  return mirror_face_at(&linear->set, &linear->inner.prox, point, point);
}

/* The variable of a magnitude is its change. */
static void shift_magnitudes(const mirror_face *face, const double *x, double reach,
                             const mirror_program *program) {
  double *lower = program->row_lower + mirror_face_rows(face);
  for (size_t j = 0; j < program->d; j++)
    if (mirror_is_lifted(face, j)) {
      *lower++ = within_reach(x[j] - fabs(x[j]), 0, reach).lower;
      *lower++ = within_reach(-x[j] - fabs(x[j]), 0, reach).lower;
    }
}

/* The set near x, as the constraints on a correction. A failure shows in the pool. */
static void pose_face(mirror_linear_set *linear, mirror_program *program, mirror_pool *pool) {
  const mirror_set *set = &linear->set;
  const mirror_row_dual *dual = &linear->dual;
  const mirror_rows *rows = &dual->rows;
  const mirror_prox *prox = &linear->inner.prox;
  const double *x = dual->x, worst = worst_violation(dual), reach = out_of_reach * worst;
  mirror_row_limits *limits = mirror_pool_alloc(pool, set->face_rows, sizeof *limits);
  double *lower = mirror_pool_doubles(pool, set->d), *upper = mirror_pool_doubles(pool, set->d);
  double *sums = mirror_pool_zeros(pool, set->face_rows, sizeof *sums);
  if (pool->failed)
    return;
  mirror_face face = face_near(linear, worst, lower);
  for (size_t j = 0; j < set->d; j++)
    if (mirror_face_group(&face, j) >= 0)
      sums[mirror_face_group(&face, j)] += face.normal[j] * x[j];
  for (size_t g = 0; g < face.groups; g++) {
    limits[g] = within_reach(face.limits[g].lower - sums[g], face.limits[g].upper - sums[g], reach);
    limits[g].of_magnitudes = face.limits[g].of_magnitudes;
  }
  for (size_t i = 0; i < rows->A.rows; i++)
    limits[face.groups + i] = within_reach(
        rows->lower[i] - dual->image[i] - widening * dual->slack[i],
        rows->upper[i] - dual->image[i] + widening * dual->slack[i], reach * rows->norms[i]);
  face.limits = limits;
  for (size_t j = 0; j < set->d; j++) {
    const double least =
        mirror_keeps_positive(prox, j) ? mirror_max(set->lower[j], 0) : set->lower[j];
    const mirror_row_limits room =
        within_reach(least - x[j], set->upper[j] - x[j], reach / mirror_rows_rate(rows, j));
    lower[j] = room.lower;
    upper[j] = room.upper;
  }
  mirror_pose_polytope(set, &face, program, pool);
  if (!pool->failed)
    shift_magnitudes(&face, x, reach, program);
  program->lower = lower;
  program->upper = upper;
}

/* The correction is the least in the map's own metric at x, so what is on a bound, at a sphere's
 * corner or tiny under an entropy moves only if it must. */
static void take_metric(mirror_linear_set *linear, double *diagonal) {
  static const double softest_share = 1e-8; /* leaves the solve half its digits */
  const size_t d = linear->set.d;
  const double *scaling = mirror_linear_natural(linear).scaling, *weight = linear->dual.weight;
  double softest = DBL_MIN;
  for (size_t j = 0; j < d; j++)
    softest = mirror_max(weight[j] / scaling[j], softest);
  for (size_t j = 0; j < d; j++)
    diagonal[j] = 1 / mirror_max(weight[j] / softest, softest_share * scaling[j]);
}

bool mirror_linear_restore(const mirror_inner *inner) {
  mirror_linear_set *linear = (mirror_linear_set *)((const mirror_within_map *)inner)->set;
  mirror_context *context = linear->set.context;
  const size_t d = linear->set.d;
  MIRROR_SCOPED(mirror_pool_free) mirror_pool pool = {0};
  MIRROR_SCOPED(mirror_interior_free) mirror_interior interior = {0};
  double *diagonal = mirror_pool_doubles(&pool, d), *move = mirror_pool_doubles(&pool, d);
  mirror_program program = {d, .diagonal = diagonal};
  linear->dual.solved = false;
  pose_face(linear, &program, &pool);
  if (!mirror_check_pool(&pool, &context->error))
    return false;
  take_metric(linear, diagonal);
  if (!mirror_interior_prepare(&interior, &program, context) ||
      mirror_interior_solve(&interior, (mirror_reach){INFINITY, INFINITY}, move, NULL) ==
          MIRROR_PROGRAM_FAILED)
    return false;
  mirror_add(d, linear->dual.x, 1, move, linear->dual.x);
  return true;
}
