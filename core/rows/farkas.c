/* Farkas certificates: multipliers y for which no point of X brings y'Ax down to what the limits
 * ask. On an empty set the dual function falls for ever along such a direction. */
#include "kernels/vector.h"
#include "rows/dual.h"

/* A multiplier or a slope under this share of its peers is the error of computing it. So a set may
 * be called empty whose only points lie this many times farther out than its limits suggest. */
static const double negligible = 1e-11;

/* A slope that is dropped is charged for this many times the size that x and the limits suggest. */
static const double caution = 100;

static bool is_certificate(mirror_row_dual *dual, double *y) {
  const mirror_rows *rows = &dual->rows;
  const size_t m = rows->A.rows, d = rows->A.columns;
  double margin = 0, noise = 0, largest = 0, extent = mirror_max_norm(d, dual->x);
  const double origin_scale = extent < DBL_EPSILON * dual->inner->extent ? dual->inner->extent : 0;
  for (size_t i = 0; i < m; i++)
    largest = mirror_max(fabs(y[i]) * rows->norms[i], largest);
  for (size_t i = 0; i < m; i++) {
    const double limit = mirror_rows_limit(rows, i, y[i]);
    if (fabs(y[i]) * rows->norms[i] <= negligible * largest || isinf(limit)) {
      y[i] = 0;
      continue;
    }
    y[i] /= largest;
    extent = mirror_max(fabs(limit) / rows->norms[i], extent);
    margin += y[i] * (dual->image[i] - limit);
    noise += fabs(y[i]) * (dual->slack[i] + MIRROR_ROW_TOLERANCE * rows->norms[i] * origin_scale);
  }
  if (!(margin > noise))
    return false;
  double *slope = dual->slope, *size = dual->trial_x;
  mirror_rows_transposed(dual->context, &rows->A, MIRROR_ENTRIES, y, slope);
  mirror_rows_transposed(dual->context, &rows->A, MIRROR_MAGNITUDES, y, size);
  for (size_t j = 0; j < d; j++)
    if (fabs(slope[j]) <= negligible * size[j]) {
      noise += caution * fabs(slope[j]) * extent;
      slope[j] = 0;
    }
  return margin - dual->inner->gap(dual->inner, dual->x, slope) > noise;
}

static bool keep_if_certificate(mirror_row_dual *dual, const double *candidate) {
  double *y = dual->system.work[1];
  mirror_copy(dual->rows.A.rows, candidate, y);
  if (!is_certificate(dual, y))
    return false;
  mirror_copy(dual->rows.A.rows, y, dual->direction);
  return true;
}

bool mirror_row_dual_finds_conflict(mirror_row_dual *dual) {
  double *null_part = dual->system.work[2];
  mirror_row_system_null_vector(dual, null_part);
  return keep_if_certificate(dual, null_part) || keep_if_certificate(dual, dual->direction) ||
         keep_if_certificate(dual, dual->lambda);
}
