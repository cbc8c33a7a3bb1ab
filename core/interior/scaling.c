/* The units of a standard form. Their ratios come from the matrix and the objective, by Curtis and
 * Reid's scaling and then Ruiz's. Their common size comes from the limits. */
#include "interior/standard_form.h"
#include "rows/units.h"

/* Each halves the logarithm of what a row's or a column's largest entry is off by. */
enum { RUIZ_ROUNDS = 4 };

/* Along each variable, at 0. */
typedef struct {
  double *slopes, *curvatures;
} derivatives;

static void differentiate(const mirror_standard_form *form, derivatives at) {
  const mirror_matrix *M = &form->M;
  for (size_t j = 0; j < form->n; j++) {
    at.slopes[j] = form->c[j];
    at.curvatures[j] = mirror_max(form->diagonal[j], 0);
    for (int e = M->start[j]; e < M->start[j + 1]; e++)
      if ((size_t)M->row[e] >= form->limited) {
        at.slopes[j] -= M->values[e] * form->fixed[form->n + (size_t)M->row[e]];
        at.curvatures[j] += M->values[e] * M->values[e];
      }
  }
}

/* The rows of A, and two for the objective: the roots of its curvatures, and its slopes where it
 * has none. */
static mirror_matrix entries_to_scale(const mirror_standard_form *form, derivatives at,
                                      mirror_pool *pool) {
  const mirror_matrix *M = &form->M;
  const mirror_sparse S =
      mirror_sparse_alloc(form->limited + 2, form->n, mirror_matrix_entries(M) + form->n, pool);
  int count = 0;
  for (size_t j = 0; j < form->n && !pool->failed; j++) {
    for (int e = M->start[j]; e < M->start[j + 1]; e++)
      if ((size_t)M->row[e] < form->limited) {
        S.row[count] = M->row[e];
        S.values[count++] = M->values[e];
      }
    S.row[count] = (int)form->limited + (at.curvatures[j] == 0);
    S.values[count++] = at.curvatures[j] > 0 ? sqrt(at.curvatures[j]) : at.slopes[j];
    S.start[j + 1] = count;
  }
  return S.matrix;
}

/* A mean of logarithms gives way to tiny entries. This brings the largest ones back to 1. */
static void equilibrate(const mirror_matrix *S, double *units, double *row_units, double *largest) {
  for (int round = 0; round < RUIZ_ROUNDS; round++) {
    mirror_fill(S->rows, 0, largest);
    for (size_t j = 0; j < S->columns; j++) {
      double own = 0;
      for (int e = S->start[j]; e < S->start[j + 1]; e++) {
        const double entry = fabs(S->values[e]) * units[j] / row_units[S->row[e]];
        largest[S->row[e]] = mirror_max(entry, largest[S->row[e]]);
        own = mirror_max(entry, own);
      }
      units[j] /= own > 0 ? sqrt(own) : 1;
    }
    for (size_t i = 0; i < S->rows; i++)
      row_units[i] *= largest[i] > 0 ? sqrt(largest[i]) : 1;
  }
}

/* By activity: how far each moves at most when every variable moves by its unit. */
static void find_reaches(const mirror_standard_form *form, double *reaches) {
  const mirror_matrix *M = &form->M;
  mirror_copy(form->n, form->units, reaches);
  mirror_fill(form->m, 0, reaches + form->n);
  for (size_t j = 0; j < form->n; j++)
    for (int e = M->start[j]; e < M->start[j + 1]; e++)
      reaches[form->n + (size_t)M->row[e]] += fabs(M->values[e]) * form->units[j];
}

/* The size that x is likely to have: as far as the limits force it, or else as far as the objective
 * pulls it before a typical limit is met. */
static double likely_size(const mirror_standard_form *form, derivatives at, const double *reaches) {
  double forced = 0, logs = 0, count = 0, slope = 0, curvature = 0;
  for (size_t k = 0; k < form->n + form->limited; k++)
    if (fabs(form->fixed[k]) > 0 && reaches[k] > 0)
      forced = mirror_max(fabs(form->fixed[k]) / reaches[k], forced);
  for (const mirror_limit *l = form->limits; l < form->limits + form->limit_count; l++)
    if (l->value != 0 && reaches[l->activity] > 0) {
      const double distance = l->sign * l->value / reaches[l->activity];
      forced = mirror_max(distance, forced);
      logs += logb(distance);
      count++;
    }
  bool unchecked = false; /* some slope meets no curvature */
  for (size_t j = 0; j < form->n; j++) {
    unchecked |= at.slopes[j] != 0 && at.curvatures[j] == 0;
    slope = mirror_max(fabs(at.slopes[j]) * form->units[j], slope);
    curvature = mirror_max(at.curvatures[j] * form->units[j] * form->units[j], curvature);
  }
  const double pull = slope > 0 && !(unchecked && count > 0) ? slope / curvature : INFINITY;
  const double typical = count > 0 ? exp2(logs / count) : forced > 0 ? forced : INFINITY;
  const double size = mirror_max(mirror_min(pull, typical), forced);
  return isfinite(size) && size > 0 ? size : 1;
}

/* A variable that is in no row and has no cost takes its unit from its own limits. */
static void size_units(const mirror_standard_form *form, double size) {
  double *units = form->units;
  for (size_t k = 0; k < form->n + form->limited; k++)
    units[k] = units[k] > 0 ? units[k] * size : isnan(form->fixed[k]) ? 0 : fabs(form->fixed[k]);
  for (const mirror_limit *l = form->limits; l < form->limits + form->limit_count; l++)
    units[l->activity] = units[l->activity] > 0 ? units[l->activity] : fabs(l->value);
  for (size_t k = 0; k < form->n + form->limited; k++)
    units[k] = units[k] > 0 ? mirror_nearest_power(units[k]) : 1;
}

/* The most that one coordinate changes the objective over its unit. */
static double likely_cost(const mirror_standard_form *form, derivatives at) {
  double cost = 0;
  for (size_t j = 0; j < form->n; j++) {
    const double slope = fabs(at.slopes[j]) + at.curvatures[j] * form->units[j];
    cost = mirror_max((slope + (form->entropy ? form->entropy[j] : 0)) * form->units[j], cost);
  }
  for (const mirror_limit *l = form->limits; l < form->limits + form->limit_count; l++)
    if (l->activity < form->n)
      cost = mirror_max(isinf(l->price) ? l->barrier : l->price * form->units[l->activity], cost);
  return cost > 0 ? cost : 1;
}

bool mirror_choose_units(mirror_standard_form *form) {
  const size_t n = form->n, limited = form->limited;
  MIRROR_SCOPED(mirror_pool_free) mirror_pool pool = {0};
  const derivatives at = {mirror_pool_doubles(&pool, n), mirror_pool_doubles(&pool, n)};
  double *row_units = mirror_pool_doubles(&pool, limited + 2);
  double *work = mirror_pool_doubles(&pool, n + form->m + 2);
  if (pool.failed)
    return false;
  differentiate(form, at);
  const mirror_matrix S = entries_to_scale(form, at, &pool);
  if (pool.failed || !mirror_find_units(&S, form->units, row_units))
    return false;
  equilibrate(&S, form->units, row_units, work);
  mirror_copy(limited, row_units, form->units + n);
  find_reaches(form, work);
  size_units(form, likely_size(form, at, work));
  const double root = mirror_nearest_power(sqrt(likely_cost(form, at)));
  form->cost_unit = root * root;
  mirror_fill(form->m - limited, root, form->units + n + limited);
  return true;
}
