/* Farkas certificates: multipliers y for which no point of X brings y'Ax down to what the limits
 * ask. On an empty set the dual function falls for ever along such a direction. */
#include "kernels/vector.h"
#include "rows/dual.h"

/* A multiplier under this share of its peers is the error of computing it. It is dropped before the
 * check, and so excuses nothing. */
static const double negligible = 1e-11;

/* A slope of y'Ax counts as 0 within the rounding of its own terms. So the proof is exact for a
 * matrix whose entries are each that near to the user's. */
bool mirror_row_dual_is_conflict(mirror_row_dual *dual, double *y) {
  const mirror_rows *rows = &dual->rows;
  const size_t m = rows->A.rows, d = rows->A.columns;
  double margin = 0, noise = 0, largest = 0;
  mirror_rows_lengths(rows, dual->x, dual->lengths);
  for (size_t i = 0; i < m; i++)
    largest = mirror_max(fabs(y[i]) * rows->norms[i], largest);
  for (size_t i = 0; i < m; i++) {
    const double limit = mirror_rows_limit(rows, i, y[i]);
    if (fabs(y[i]) * rows->norms[i] <= negligible * largest || isinf(limit)) {
      y[i] = 0;
      continue;
    }
    y[i] /= largest;
    margin += y[i] * (dual->image[i] - limit);
    noise += fabs(y[i]) * mirror_rows_tolerance(rows, i, fabs(limit), dual->lengths[i]);
  }
  if (!(margin > noise))
    return false;
  double *slope = dual->slope, *size = dual->trial_x;
  mirror_rows_transposed(dual->context, &rows->A, MIRROR_ENTRIES, y, slope);
  mirror_rows_transposed(dual->context, &rows->A, MIRROR_MAGNITUDES, y, size);
  for (size_t j = 0; j < d; j++) {
    size[j] *= MIRROR_ROW_TOLERANCE;
    noise += size[j] * fabs(dual->x[j]);
    slope[j] = fabs(slope[j]) > size[j] ? slope[j] : 0;
  }
  const double gap = dual->inner->gap(dual->inner, dual->x, slope, size);
  if (!(margin - gap > noise + MIRROR_ROW_TOLERANCE * gap))
    return false;
  mirror_copy(m, y, dual->direction);
  return true;
}

static bool is_conflict(mirror_row_dual *dual, const double *candidate) {
  mirror_copy(dual->rows.A.rows, candidate, dual->system.work[1]);
  return mirror_row_dual_is_conflict(dual, dual->system.work[1]);
}

bool mirror_row_dual_finds_conflict(mirror_row_dual *dual) {
  double *null_part = dual->system.work[2];
  mirror_row_system_null_vector(dual, null_part);
  return is_conflict(dual, null_part) || is_conflict(dual, dual->direction) ||
         is_conflict(dual, dual->lambda);
}
