/* The Newton direction for the multipliers: the minimum of the dual function's quadratic model on
 * the working set, from which rows drop as their multipliers reach 0. */
#include "kernels/vector.h"
#include "rows/dual.h"

/* Rounding in a residual is left alone: where the curvature is 0, it would cause a long step. */
static void right_hand_side(mirror_row_dual *dual, double *out) {
  for (size_t i = 0; i < dual->rows.A.rows; i++) {
    const bool working = dual->system.working[i];
    if (working && fabs(dual->residual[i]) <= dual->slack[i] &&
        mirror_row_system_is_rigid(dual, (size_t)dual->system.place[i]))
      dual->residual[i] = 0;
    out[i] = working ? dual->residual[i] : 0;
  }
}

/* The share of `step` after which row i's multiplier, already moved by `moved`, reaches 0. */
static double room(const mirror_row_dual *dual, size_t i, double moved, double step) {
  const bool upper =
      dual->lambda[i] != 0 ? dual->lambda[i] > 0 : dual->image[i] > dual->rows.upper[i];
  if (mirror_rows_equality(&dual->rows, i) || step == 0 || upper == (step > 0))
    return INFINITY;
  return mirror_max(0, -(dual->lambda[i] + moved) / step);
}

/* The two-loop recursion of limited-memory BFGS. False if a multiplier would change sign, or if
 * the step follows only noise, which the pairs would amplify. */
static bool quasi_newton_direction(mirror_row_dual *dual) {
  const mirror_row_system *system = &dual->system;
  const size_t m = dual->rows.A.rows;
  double *v = dual->direction, shares[MIRROR_DUAL_PAIRS];
  right_hand_side(dual, v);
  for (size_t k = system->pairs; k-- > 0;) {
    shares[k] = mirror_dot(m, system->steps + k * m, v);
    mirror_add(m, v, -shares[k], system->changes + k * m, v);
  }
  mirror_row_system_solve(dual, v, v);
  for (size_t k = 0; k < system->pairs; k++)
    mirror_add(m, v, shares[k] - mirror_dot(m, system->changes + k * m, v), system->steps + k * m,
               v);
  double descent = 0;
  for (size_t i = 0; i < m; i++) {
    if (room(dual, i, 0, v[i]) < 1)
      return false;
    descent += v[i] * dual->residual[i] - fabs(v[i]) * dual->noise[i];
  }
  return descent > 0;
}

void mirror_row_system_update(mirror_row_dual *dual, double length, const double *image) {
  mirror_row_system *system = &dual->system;
  const size_t m = dual->rows.A.rows;
  if (system->pairs == MIRROR_DUAL_PAIRS)
    return;
  double *step = system->steps + system->pairs * m, *change = system->changes + system->pairs * m;
  mirror_scale(m, length, dual->direction, step);
  mirror_add(m, image, -1, dual->image, change);
  double curvature = 0, noise = 0;
  for (size_t i = 0; i < m; i++) {
    if (step[i] != 0 && dual->lambda[i] == 0) /* it has left the factor */
      return;
    curvature += step[i] * change[i];
    noise += fabs(step[i]) * dual->slack[i];
  }
  if (!(curvature > noise))
    return;
  mirror_scale(m, 1 / sqrt(curvature), step, step);
  mirror_scale(m, 1 / sqrt(curvature), change, change);
  system->pairs++;
}

/* Heads for the model's minimum, and turns at each multiplier that reaches 0. */
static bool active_set_direction(mirror_row_dual *dual) {
  mirror_row_system *system = &dual->system;
  const size_t m = dual->rows.A.rows;
  double *rest = system->work[1], *step = system->work[2], *direction = dual->direction;
  system->pairs = 0;
  right_hand_side(dual, rest);
  mirror_fill(m, 0, direction);
  while (system->factor.count > 0) {
    mirror_row_system_solve(dual, rest, step);
    /* The line search would cut such a leg so short that those before it were lost. */
    if (mirror_max_norm(m, direction) > 0 && mirror_row_system_is_singular(dual, step, rest))
      break;
    double share = 1;
    for (size_t i = 0; i < m; i++)
      share = mirror_min(room(dual, i, direction[i], step[i]), share);
    size_t leaving = 0;
    for (size_t i = 0; i < m; i++) {
      const bool leaves = room(dual, i, direction[i], step[i]) <= share;
      direction[i] = leaves ? -dual->lambda[i] : direction[i] + share * step[i];
      system->working[i] &= !leaves;
      leaving += leaves;
    }
    if (!mirror_row_system_shrink(dual, leaving) || (leaving && mirror_halted(dual->context)))
      return false;
    if (share == 1)
      break;
    mirror_scale(m, 1 - share, rest, rest);
  }
  return true;
}

bool mirror_row_system_direction(mirror_row_dual *dual, bool thrifty) {
  bool factored = false;
  if (!mirror_row_system_prepare(dual, thrifty, &factored))
    return false;
  return (!factored && quasi_newton_direction(dual)) || active_set_direction(dual);
}
