/* A primal active-set method. Where many variables would change sides, they do so at once by block
 * principal pivoting, since one factorisation then costs less than the updates. */
#include "kernels/vector.h"
#include "polish/dense_qp.h"

/* Below this order a round is too short to be worth a look at the clock. */
enum { POLLED_ORDER = 64 };

static bool halted(const mirror_dense_qp *qp, mirror_context *context) {
  return qp->order > POLLED_ORDER && mirror_halted(context);
}

/* Factors the variables whose place is 0. */
static bool factor_free(mirror_dense_qp *qp) {
  qp->factor.count = 0;
  for (size_t j = 0; j < qp->order; j++)
    if (qp->place[j] == 0)
      qp->factor.members[qp->factor.count++] = j;
  const bool factored = qp->form->factor(qp);
  mirror_tableau_pivot(&qp->rows, &qp->factor, qp->place);
  return factored;
}

static bool start(mirror_dense_qp *qp) {
  for (size_t j = 0; j < qp->order; j++) {
    qp->y[j] = 0;
    qp->slope[j] = qp->g[j];
    qp->barred[j] = qp->lower[j] == qp->upper[j];
    qp->place[j] = (signed char)(qp->lower[j] >= 0 ? -1 : qp->upper[j] <= 0);
  }
  return factor_free(qp);
}

/* Whether this many changes, one at a time, cost more than block pivoting. */
static bool block_pays(const mirror_dense_qp *qp, size_t changes) {
  /* A factorisation costs an update for each 30 variables, and a block step takes a few. Small
   * problems gain nothing, and a form that follows each move cannot jump. */
  enum { LEAST_FREE = 48, LEAST_CHANGES = 8, VARIABLES_PER_UPDATE = 30 };
  return !qp->form->moved && qp->factor.count >= LEAST_FREE &&
         changes > LEAST_CHANGES + qp->factor.count / VARIABLES_PER_UPDATE;
}

/* -1 or 1 if a full move would take variable j past that bound, else 0. */
static int crossing(const mirror_dense_qp *qp, size_t j) {
  const double to = qp->y[j] + qp->direction[j];
  return to < qp->lower[j] ? -1 : to > qp->upper[j];
}

static size_t count_crossings(const mirror_dense_qp *qp) {
  size_t count = 0;
  for (size_t a = 0; a < qp->factor.count; a++)
    count += crossing(qp, qp->factor.members[a]) != 0;
  return count;
}

static double model_value(mirror_dense_qp *qp) {
  qp->form->multiply(qp, qp->y, qp->work);
  return mirror_dot(qp->order, qp->y, qp->work) / 2 + mirror_dot(qp->order, qp->y, qp->g);
}

/* Takes the full move, and fixes every variable that it takes past a bound. */
static bool fix_crossings(mirror_dense_qp *qp, size_t crossings) {
  const bool afresh = block_pays(qp, crossings);
  for (size_t a = qp->factor.count; a-- > 0;) {
    const size_t j = qp->factor.members[a];
    qp->place[j] = (signed char)crossing(qp, j);
    qp->y[j] = mirror_clamp(qp->y[j] + qp->direction[j], qp->lower[j], qp->upper[j]);
    if (qp->place[j] && !afresh)
      qp->form->remove(qp, a);
  }
  if (afresh && !factor_free(qp))
    return false;
  mirror_tableau_pivot(&qp->rows, &qp->factor, qp->place);
  return mirror_tableau_restore(&qp->rows, qp->y);
}

/* Fixes variables until the minimum over the rest is feasible. True if that is lower than y, and
 * otherwise all is as before. */
static bool block_step(mirror_dense_qp *qp, mirror_context *context) {
  const double before = model_value(qp);
  mirror_copy(qp->order, qp->y, qp->saved_y);
  memcpy(qp->saved_place, qp->place, qp->order);
  size_t crossings = count_crossings(qp);
  while (crossings && !halted(qp, context) && fix_crossings(qp, crossings)) {
    mirror_qp_find_slopes(qp);
    mirror_qp_find_direction(qp);
    crossings = count_crossings(qp);
  }
  mirror_add(qp->order, qp->y, 1, qp->direction, qp->y);
  if (!crossings && model_value(qp) < before)
    return true;
  mirror_copy(qp->order, qp->saved_y, qp->y);
  memcpy(qp->place, qp->saved_place, qp->order);
  factor_free(qp);
  mirror_qp_find_slopes(qp);
  mirror_qp_find_direction(qp);
  return false;
}

/* Moves along the direction. True if a bound stopped it; that variable is then no longer free. */
static bool move(mirror_dense_qp *qp, size_t newest) {
  const size_t f = qp->factor.count, *members = qp->factor.members;
  size_t blocking = f;
  double length = 1;
  for (size_t a = 0; a < f; a++) {
    const size_t j = members[a];
    const double room = (qp->direction[j] < 0 ? qp->lower[j] : qp->upper[j]) - qp->y[j];
    if (fabs(room) < length * fabs(qp->direction[j])) {
      length = fabs(room / qp->direction[j]);
      blocking = a;
    }
  }
  for (size_t a = 0; a < f; a++) {
    const size_t j = members[a];
    qp->y[j] = mirror_clamp(qp->y[j] + length * qp->direction[j], qp->lower[j], qp->upper[j]);
    qp->slope[j] *= 1 - length;
  }
  if (qp->form->moved)
    qp->form->moved(qp, length);
  if (blocking == f)
    return false;
  const size_t j = members[blocking];
  qp->place[j] = qp->direction[j] < 0 ? -1 : 1;
  qp->y[j] = qp->place[j] < 0 ? qp->lower[j] : qp->upper[j];
  qp->barred[j] = j == newest && length == 0; /* its slope was rounding error */
  qp->form->remove(qp, blocking);
  mirror_tableau_pivot(&qp->rows, &qp->factor, qp->place);
  return true;
}

/* The rate at which the model falls as a variable leaves its bound. */
static double gain(const mirror_dense_qp *qp, size_t j) {
  return qp->barred[j] ? 0 : qp->place[j] * qp->slope[j];
}

/* Frees the variable that gains most, which becomes `newest`; or with `in_blocks`, all that gain if
 * they are many. False if there is none. */
static bool release(mirror_dense_qp *qp, bool in_blocks, size_t *newest) {
  size_t candidates = 0;
  double most = 0;
  for (size_t j = 0; j < qp->order; j++) {
    candidates += gain(qp, j) > 0;
    if (gain(qp, j) > most) {
      most = gain(qp, j);
      *newest = j;
    }
  }
  if (!candidates)
    return false;
  const double ridge = qp->factor.ridge;
  bool factored = false;
  if (in_blocks && block_pays(qp, candidates)) {
    for (size_t j = 0; j < qp->order; j++)
      qp->place[j] = (signed char)(gain(qp, j) > 0 ? 0 : qp->place[j]);
    *newest = qp->order;
    factored = factor_free(qp);
  } else {
    qp->place[*newest] = 0;
    factored = qp->form->add(qp, *newest);
    mirror_tableau_pivot(&qp->rows, &qp->factor, qp->place);
  }
  if (qp->factor.ridge > ridge)
    mirror_qp_find_slopes(qp);
  return factored;
}

bool mirror_qp_solve(mirror_dense_qp *qp, mirror_context *context) {
  /* Far more than a solve takes; it guards against cycling at a degenerate vertex. */
  const size_t most_rounds = 10 * qp->order + 50;
  size_t newest = qp->order;
  bool in_blocks = true, solved = false;
  qp->factor.context = context;
  if (!start(qp))
    return false;
  for (size_t round = 0; !solved && round < most_rounds && !halted(qp, context); round++) {
    mirror_qp_find_direction(qp);
    bool at_minimum = false;
    if (in_blocks && block_pays(qp, qp->order) && block_pays(qp, count_crossings(qp)))
      in_blocks = at_minimum = block_step(qp, context);
    if (!at_minimum && move(qp, newest))
      continue;
    mirror_qp_find_slopes(qp);
    solved = !release(qp, in_blocks, &newest);
  }
  if (!solved)
    mirror_qp_find_slopes(qp);
  return mirror_finite(qp->order, qp->y);
}
