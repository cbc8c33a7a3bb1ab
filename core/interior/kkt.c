#include "interior/kkt.h"
#include "kernels/sparse_factor.h"
#include "rows/rows.h"

/* The regularisation starts at the first, and grows by the second while a pivot has the wrong sign.
 * Past the third, the factor would tell GMRES nothing. */
static const double least_regularisation = 1e-13, growth = 100, most_regularisation = 1e-2;

/* It falls more slowly than it grew, so that few factorisations are lost to finding it again. */
static const double decay = 10;

/* A variable's pivot is also raised by this share of the regularisation, relative to itself. That
 * is rounding at first, and outweighs the error of a large pivot once the regularisation has grown.
 */
static const double relative_share = 1e-4;

/* A pivoted factor replaces one that has failed if it costs at most this: some 2 milliseconds. */
static const double most_pivoted_cost = 1e7;

/* GMRES ends at a direction that changes the residual by less than this share of it. The system is
 * singular there, and going on would send the solution far along its null space. */
static const double least_effect = 1e-6;

/* Stands for an infinite entry of the diagonal: beyond any finite one, yet far from overflow. */
static const double held = 1e100;

/* A fill-reducing order costs about this much for each entry, so no cheaper factor is worth one. */
static const double ordering_cost = 150;

static void prefer(mirror_elimination **best, mirror_elimination *other) {
  if (!other)
    return;
  const bool fits = other->entries <= MIRROR_MOST_FACTOR_ENTRIES;
  if (!*best ||
      ((*best)->entries > MIRROR_MOST_FACTOR_ENTRIES ? other->entries < (*best)->entries
                                                     : fits && other->cost < (*best)->cost))
    *best = other;
}

static mirror_elimination *choose(const mirror_standard_form *form, mirror_context *context,
                                  mirror_pool *pool) {
  const double entries = (double)(form->n + form->m + mirror_matrix_entries(&form->Q) +
                                  mirror_matrix_entries(&form->M));
  const int sides = mirror_matrix_entries(&form->Q) ? 1 : 2;
  mirror_elimination *best = NULL;
  for (int side = 0; side < sides; side++)
    prefer(&best, mirror_normal_new(form, (mirror_normal_choice){side, false}, context, pool));
  if (!best || !mirror_sparse_factor_version())
    return best;
  if (best->cost > ordering_cost * entries)
    prefer(&best, mirror_augmented_new(form, context, pool));
  for (int side = 0; side < sides && !context->error.code; side++) {
    const double products = mirror_normal_products(form, side);
    if (best->cost > ordering_cost * products && products <= MIRROR_MOST_FACTOR_ENTRIES)
      prefer(&best, mirror_normal_new(form, (mirror_normal_choice){side, true}, context, pool));
  }
  return best;
}

bool mirror_kkt_init(mirror_kkt *kkt, const mirror_standard_form *form, mirror_context *context,
                     mirror_pool *pool) {
  const size_t order = form->n + form->m;
  *kkt = (mirror_kkt){.form = form,
                      .context = context,
                      .pool = pool,
                      .may_pivot = mirror_pivoted_cost(form) <= most_pivoted_cost,
                      .elimination = choose(form, context, pool),
                      .diagonal = mirror_pool_doubles(pool, order),
                      .regularised = mirror_pool_doubles(pool, order),
                      .regularisation = least_regularisation,
                      .basis = mirror_pool_doubles(pool, (MIRROR_KRYLOV_STEPS + 1) * order),
                      .directions = mirror_pool_doubles(pool, MIRROR_KRYLOV_STEPS * order),
                      .work = mirror_pool_doubles(pool, form->n)};
  return !context->error.code && mirror_check_pool(pool, &context->error);
}

bool mirror_kkt_factor(mirror_kkt *kkt, double balance, const double *damping) {
  const mirror_standard_form *form = kkt->form;
  kkt->regularisation = mirror_max(kkt->regularisation / decay, least_regularisation);
  while (kkt->regularisation <= most_regularisation) {
    for (size_t k = 0; k < form->n + form->m; k++) {
      const double own = kkt->diagonal[k] + (damping ? damping[k] : 0);
      const double added = k < form->n ? kkt->regularisation * (balance + own * relative_share)
                                       : kkt->regularisation / balance;
      kkt->regularised[k] = mirror_min(own + added, held * (k < form->n ? balance : 1 / balance));
    }
    kkt->context->row_work += kkt->elimination->cost;
    if (kkt->elimination->factor(kkt->elimination, kkt->regularised))
      return true;
    if (mirror_halted(kkt->context))
      break;
    if (kkt->may_pivot && !(kkt->elimination = mirror_pivoted_new(form, kkt->context, kkt->pool)))
      break;
    kkt->regularisation *= kkt->may_pivot ? 1 : growth;
    kkt->may_pivot = false;
  }
  return false;
}

static void precondition(const mirror_kkt *kkt, double *v) {
  kkt->elimination->solve(kkt->elimination, v);
  for (size_t k = 0; k < kkt->form->n + kkt->form->m; k++)
    v[k] = isinf(kkt->diagonal[k]) ? 0 : v[k];
}

static void multiply(const mirror_kkt *kkt, const double *v, double *out) {
  const mirror_standard_form *form = kkt->form;
  const size_t n = form->n;
  mirror_rows_transposed(kkt->context, &form->M, MIRROR_ENTRIES, v + n, out);
  mirror_rows_transposed(kkt->context, &form->Mt, MIRROR_ENTRIES, v, out + n);
  if (mirror_matrix_entries(&form->Q)) {
    mirror_rows_transposed(kkt->context, &form->Q, MIRROR_ENTRIES, v, kkt->work);
    mirror_add(n, out, 1, kkt->work, out);
  }
  for (size_t k = 0; k < n + form->m; k++) {
    const double own = kkt->diagonal[k];
    out[k] = isinf(own) ? 0 : out[k] + (k < n ? own : -own) * v[k];
  }
}

/* The small least-squares problem of GMRES, kept triangular by Givens rotations. */
typedef struct {
  double R[MIRROR_KRYLOV_STEPS][MIRROR_KRYLOV_STEPS + 1];
  double cosines[MIRROR_KRYLOV_STEPS], sines[MIRROR_KRYLOV_STEPS], rhs[MIRROR_KRYLOV_STEPS + 1];
} hessenberg;

static void rotate(double cosine, double sine, double *pair) {
  const double first = cosine * pair[0] + sine * pair[1];
  pair[1] = cosine * pair[1] - sine * pair[0];
  pair[0] = first;
}

/* Arnoldi's step s, on residuals in units of their tolerances. False if it finds nothing new. */
static bool extend(const mirror_kkt *kkt, const double *tolerances, size_t s, hessenberg *small) {
  const size_t order = kkt->form->n + kkt->form->m;
  double *direction = kkt->directions + s * order, *next = kkt->basis + (s + 1) * order;
  double *column = small->R[s];
  mirror_multiply(order, next - order, tolerances, direction);
  precondition(kkt, direction);
  multiply(kkt, direction, next);
  for (size_t k = 0; k < order; k++)
    next[k] /= tolerances[k];
  for (size_t r = 0; r <= s; r++) {
    column[r] = mirror_dot(order, kkt->basis + r * order, next);
    mirror_add(order, next, -column[r], kkt->basis + r * order, next);
  }
  column[s + 1] = sqrt(mirror_dot(order, next, next));
  mirror_scale(order, 1 / mirror_max(column[s + 1], DBL_MIN), next, next);
  for (size_t r = 0; r < s; r++)
    rotate(small->cosines[r], small->sines[r], column + r);
  const double pivot = hypot(column[s], column[s + 1]);
  if (!(pivot > least_effect && isfinite(pivot)))
    return false;
  small->cosines[s] = column[s] / pivot;
  small->sines[s] = column[s + 1] / pivot;
  column[s] = pivot;
  rotate(small->cosines[s], small->sines[s], small->rhs + s);
  return true;
}

void mirror_kkt_solve(mirror_kkt *kkt, const double *rhs, const double *tolerances, double *out) {
  const size_t order = kkt->form->n + kkt->form->m;
  double *residual = kkt->basis;
  for (size_t k = 0; k < order; k++)
    out[k] = isinf(kkt->diagonal[k]) ? 0 : rhs[k];
  precondition(kkt, out);
  multiply(kkt, out, residual);
  for (size_t k = 0; k < order; k++)
    residual[k] = isinf(kkt->diagonal[k]) ? 0 : (rhs[k] - residual[k]) / tolerances[k];
  const double length = sqrt(mirror_dot(order, residual, residual));
  if (mirror_max_norm(order, residual) <= 1 || !isfinite(length))
    return;
  hessenberg small = {.rhs = {length}};
  mirror_scale(order, 1 / length, residual, residual);
  size_t steps = 0;
  while (steps < MIRROR_KRYLOV_STEPS && fabs(small.rhs[steps]) > 1 &&
         extend(kkt, tolerances, steps, &small))
    steps++;
  for (size_t s = steps; s-- > 0;) {
    const double share = small.rhs[s] / small.R[s][s];
    mirror_add(s, small.rhs, -share, small.R[s], small.rhs);
    mirror_add(order, out, share, kkt->directions + s * order, out);
  }
}
