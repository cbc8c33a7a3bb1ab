#include "interior/finish.h"
#include "rows/rows.h"
#include <stdint.h>

/* Each round costs a factorisation, as does a step along the path, which makes a better guess. Once
 * the path has ended there is no such choice. */
enum { MOST_ROUNDS = 4, MOST_LAST_ROUNDS = 20 };

/* Each step of refinement gains the digits of the factor, or the face has no solution. */
enum { MOST_REFINEMENTS = 6 };

/* A step that leaves less than this share of itself between a number and 0, or a limit, was meant
 * to arrive. If it was not, the next step undoes the error. */
static const double arrived = 1e-3;

/* A slack this many times its dual, each in its own scale, is inactive whichever shrank last. */
static const double clearly_slack = 1e3;

/* An entropy holds its weight off 0 unless the bound's dual is above this share of its own weight.
 */
static const double entropy_share = 0.1;

/* The most damping of a free unknown, in its own scale: each refinement then gains eight digits. */
static const double most_damping = 1e-8;

/* A slope sums terms of Q, of M and of the limits, so its rounding is this many times that of x. */
static const double slope_roundings = 16;

/* Shares of the scaled problem's rounding. Refinement aims at the first where an equation's own
 * terms vanish, and a slack or a multiplier under the second is 0. */
static const double vanishing_share = 1e-6, negligible_share = 0.03;

/* A solve aims at the first share of that rounding. A row whose terms are far smaller than the
 * largest may need the second. */
static const double usual_share = 0.5, small_row_share = 1e-3;

/* Evaluating an equation may be off by this share of its terms. */
static const double evaluation_error = 4 * MIRROR_ROW_ROUNDING;

mirror_finish mirror_finish_alloc(mirror_kkt *kkt, mirror_pool *pool) {
  const mirror_standard_form *form = kkt->form;
  mirror_finish finish = {.form = form,
                          .kkt = kkt,
                          .equations = mirror_equations_alloc(form, pool),
                          .states =
                              mirror_pool_alloc(pool, form->limit_count, sizeof *finish.states)};
  double **const vectors[] = {&finish.point,   &finish.held,       &finish.forces,
                              &finish.damping, &finish.rhs,        &finish.tolerances,
                              &finish.step,    &finish.first_point};
  for (size_t k = 0; k < sizeof vectors / sizeof *vectors; k++)
    *vectors[k] = mirror_pool_doubles(pool, form->n + form->m);
  return finish;
}

/* Tapia's indicators: of a slack and its dual, the one that the last step shrank more tends to 0.
 * They do not depend on any scale. */
static bool vanishes_first(double a, double a_step, double b, double b_step) {
  return a_step * b < b_step * a;
}

static mirror_limit_state guess_state(const mirror_finish *finish, const mirror_path *path,
                                      size_t l) {
  const mirror_limit *limit = &finish->form->limits[l];
  const mirror_pair *pair = &path->pairs[l], *step = &path->pair_steps[l];
  if (limit->barrier > 0)
    return MIRROR_INACTIVE;
  if (mirror_limit_is_steep(finish->form, limit) && limit->value == 0)
    return pair->dual > entropy_share * finish->form->entropy[limit->activity] ? MIRROR_ACTIVE
                                                                               : MIRROR_INACTIVE;
  const bool exceeds = pair->excess > pair->slack;
  const double distance = exceeds ? pair->excess : pair->slack,
               dual = exceeds ? pair->spare : pair->dual;
  const bool tapia = exceeds ? vanishes_first(distance, step->excess, dual, step->spare)
                             : vanishes_first(distance, step->slack, dual, step->dual);
  const bool active = finish->optimises ? tapia && distance * path->balance <= clearly_slack * dual
                                        : distance <= negligible_share * finish->least_size;
  return active ? MIRROR_ACTIVE : exceeds ? MIRROR_EXCEEDED : MIRROR_INACTIVE;
}

/* Of two active limits on one activity, the one that the path is nearer to stays. */
static void hold_activities(mirror_finish *finish, const mirror_path *path) {
  const mirror_standard_form *form = finish->form;
  mirror_copy(form->n + form->m, form->fixed, finish->held);
  mirror_fill(form->n + form->m, 0, finish->forces);
  for (size_t l = 0; l < form->limit_count; l++) {
    const mirror_limit *limit = &form->limits[l];
    const size_t k = limit->activity;
    const double at = mirror_activity(&path->equations, path->point, k);
    if (finish->states[l] == MIRROR_ACTIVE &&
        !(fabs(finish->held[k] - at) <= fabs(limit->value - at)))
      finish->held[k] = limit->value;
  }
  for (size_t l = 0; l < form->limit_count; l++) {
    const mirror_limit *limit = &form->limits[l];
    const double room = limit->sign * (finish->held[limit->activity] - limit->value);
    if (!isnan(room))
      finish->states[l] = room == 0                            ? MIRROR_ACTIVE
                          : room < 0 && isfinite(limit->price) ? MIRROR_EXCEEDED
                                                               : MIRROR_INACTIVE;
    if (finish->states[l] == MIRROR_EXCEEDED)
      finish->forces[limit->activity] -= limit->sign * limit->price;
  }
}

/* The path's own curvatures damp the free unknowns, so that on a face with many solutions the step
 * keeps clear of the other limits, as in Mehrotra and Ye's projection. */
static bool factor_face(mirror_finish *finish, const mirror_path *path) {
  const mirror_standard_form *form = finish->form;
  const size_t n = form->n;
  double *diagonal = finish->kkt->diagonal, *point = finish->point;
  hold_activities(finish, path);
  for (size_t j = 0; j < n; j++) {
    const bool held = !isnan(finish->held[j]);
    point[j] = held ? finish->held[j] : path->point[j];
    diagonal[j] = held ? INFINITY : mirror_curvature_at(form, point, j);
    diagonal[j] += finish->optimises ? 0 : path->stiffness[j];
    finish->damping[j] = mirror_min(path->stiffness[j], most_damping * path->balance);
  }
  for (size_t k = n; k < n + form->m; k++) {
    const bool held = !isnan(finish->held[k]), squared = k >= n + form->limited;
    point[k] = held || !finish->optimises ? path->point[k] : finish->forces[k];
    diagonal[k] = !held ? INFINITY : squared ? 1 : 0;
    finish->damping[k] = path->stiffness[k] > 0
                             ? mirror_min(1 / path->stiffness[k], most_damping / path->balance)
                             : 0;
  }
  for (const mirror_limit *l = form->limits; l < form->limits + form->limit_count; l++)
    if (l->barrier > 0)
      diagonal[l->activity] += l->barrier / point[l->activity] / point[l->activity];
  return mirror_kkt_factor(finish->kkt, path->balance, finish->damping);
}

/* The rounding of an equation that is not its own terms'. */
static double floor_of(const mirror_finish *finish, size_t k) {
  return k < finish->form->n ? finish->least_slope : finish->least_size;
}

typedef struct {
  double own;     /* the largest residual, in roundings of its own terms */
  bool tolerable; /* all are within the rows' tolerance */
  bool own_rows;  /* and each row with terms is within that of its own */
} residuals;

static residuals find_residuals(mirror_finish *finish, double row_share) {
  const mirror_standard_form *form = finish->form;
  const size_t n = form->n, order = n + form->m;
  double *values = finish->equations.values, *sizes = finish->equations.sizes;
  mirror_equations_evaluate(&finish->equations, finish->point);
  for (const mirror_limit *l = form->limits; l < form->limits + form->limit_count; l++)
    if (l->barrier > 0) {
      values[l->activity] -= l->barrier / finish->point[l->activity];
      sizes[l->activity] += l->barrier / finish->point[l->activity];
    }
  residuals found = {0, true, true};
  for (size_t k = 0; k < order; k++) {
    const bool squared = k >= n + form->limited;
    double residual = k < n ? values[k] + finish->forces[k] : values[k] - finish->held[k];
    residual -= squared ? finish->point[k] : 0;
    if (isinf(finish->kkt->diagonal[k]) || (!finish->optimises && (k < n || squared)))
      residual = 0;
    const double size = sizes[k] + fabs(finish->forces[k]) + (squared ? fabs(finish->held[k]) : 0);
    finish->rhs[k] = -residual;
    const bool has_terms = k >= n && !squared && small_row_share * size > floor_of(finish, k);
    finish->tolerances[k] =
        evaluation_error * size + floor_of(finish, k) * (has_terms ? row_share : usual_share);
    found.own_rows &= !has_terms || fabs(residual) <= MIRROR_ROW_TOLERANCE * size;
    found.tolerable &= fabs(residual) <= MIRROR_ROW_TOLERANCE / 2 * size + floor_of(finish, k);
    found.own = mirror_max(
        fabs(residual) / (DBL_EPSILON * size + vanishing_share * floor_of(finish, k)), found.own);
  }
  return found;
}

static void take_step(mirror_finish *finish) {
  const mirror_standard_form *form = finish->form;
  double *point = finish->point;
  const double *step = finish->step;
  for (size_t k = 0; k < (finish->optimises ? form->n + form->m : form->n); k++) {
    point[k] += step[k];
    const double least =
        k >= form->n && k < form->n + form->limited ? negligible_share * finish->least_slope : 0;
    point[k] = fabs(point[k]) <= mirror_max(arrived * fabs(step[k]), least) ? 0 : point[k];
  }
  for (size_t l = 0; l < form->limit_count; l++) {
    const mirror_limit *limit = &form->limits[l];
    const size_t k = limit->activity;
    if (k >= form->n) {
      const bool crossed = limit->sign * point[k] > 0 && fabs(point[k]) <= finish->least_slope;
      if (finish->states[l] == MIRROR_ACTIVE && crossed && isinf(limit->price))
        point[k] = 0;
      continue;
    }
    const double distance = fabs(point[k] - limit->value);
    const bool crossed =
        (limit->sign * (point[k] - limit->value) < 0) != (finish->states[l] == MIRROR_EXCEEDED);
    if (limit->barrier == 0 &&
        (distance <= arrived * fabs(step[k]) || (crossed && distance <= finish->least_size)))
      point[k] = limit->value;
  }
}

static residuals refine(mirror_finish *finish, double row_share) {
  residuals now = find_residuals(finish, row_share);
  for (int round = 0; round < MOST_REFINEMENTS && now.own > 1; round++) {
    const double before = now.own;
    mirror_kkt_solve(finish->kkt, finish->rhs, finish->tolerances, finish->step);
    take_step(finish);
    now = find_residuals(finish, row_share);
    if (!(now.own < before / 2) && round > 0)
      break;
  }
  now.tolerable &= mirror_finite(finish->form->n + finish->form->m, finish->point);
  return now;
}

/* On a degenerate face the finer aim can chase noise, so its point is kept only if it holds up. */
static bool solve_face(mirror_finish *finish) {
  const size_t order = finish->form->n + finish->form->m;
  const residuals first = refine(finish, usual_share);
  if (!first.tolerable || first.own_rows)
    return first.tolerable;
  mirror_copy(order, finish->point, finish->first_point);
  if (!refine(finish, small_row_share).tolerable)
    mirror_copy(order, finish->first_point, finish->point);
  return find_residuals(finish, usual_share).tolerable;
}

/* The state that the solution on the face asks of a limit. */
static mirror_limit_state next_state(const mirror_finish *finish, size_t l) {
  const mirror_standard_form *form = finish->form;
  const mirror_limit *limit = &form->limits[l];
  const mirror_equations *equations = &finish->equations;
  const mirror_limit_state state = finish->states[l];
  const size_t k = limit->activity;
  if (state != MIRROR_ACTIVE) {
    const double room = limit->sign * (mirror_activity(equations, finish->point, k) - limit->value);
    const double rounding =
        k < form->n ? 0 : evaluation_error * equations->sizes[k] + finish->least_size;
    return (state == MIRROR_EXCEEDED ? -room : room) < -rounding ? MIRROR_ACTIVE : state;
  }
  if (!finish->optimises || (mirror_limit_is_steep(form, limit) && limit->value == 0))
    return state;
  /* Limits at the same value share the force. */
  double least = 0, most = 0;
  for (const mirror_limit *other = limit - mirror_fewer(l, 1);
       other <= limit + 1 && other < form->limits + form->limit_count; other++)
    if (other->activity == k && other->value == limit->value)
      *(other->sign == limit->sign ? &most : &least) += other->price;
  const double dual = limit->sign * (k < form->n ? equations->values[k] + finish->forces[k]
                                                 : finish->forces[k] - finish->point[k]);
  const double rounding =
      k < form->n ? evaluation_error * equations->sizes[k] + finish->least_slope : 0;
  return dual < -least - rounding ? MIRROR_INACTIVE
         : dual > most + rounding ? MIRROR_EXCEEDED
                                  : state;
}

bool mirror_finish_path(mirror_finish *finish, const mirror_path *path, bool optimises) {
  const mirror_standard_form *form = finish->form;
  finish->optimises = optimises;
  finish->least_size = MIRROR_ROW_ROUNDING / 2 * path->size;
  finish->least_slope = slope_roundings * finish->least_size * path->balance;
  for (size_t l = 0; l < form->limit_count; l++)
    finish->states[l] = guess_state(finish, path, l);
  size_t before = SIZE_MAX;
  for (int round = 0; round < (optimises ? MOST_ROUNDS : MOST_LAST_ROUNDS) &&
                      !(round && mirror_halted(finish->kkt->context));
       round++) {
    if (!factor_face(finish, path))
      return false;
    const bool solved = solve_face(finish);
    size_t changes = 0;
    for (size_t l = 0; l < form->limit_count; l++) {
      const mirror_limit_state next = next_state(finish, l);
      changes += next != finish->states[l];
      finish->states[l] = next;
    }
    if (changes == 0 || (optimises && changes > before))
      return solved && changes == 0;
    before = changes;
  }
  return false;
}
