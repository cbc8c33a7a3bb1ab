#include "polish/tableau.h"
#include "kernels/vector.h"

/* What is left of an entry or a sum under this share of its terms is rounding error. It is how
 * dependent rows are recognised, whatever their scales. */
static const double cancelled = 1e-11;
/* A basic variable stays until another has an entry this many times larger: fewer pivots, against
 * some growth of errors. */
static const double pivot_threshold = 4;

void mirror_tableau_start(mirror_tableau *tableau) {
  for (size_t i = 0; i < tableau->rows; i++) {
    double *combination = mirror_tableau_row(tableau, i) + tableau->order;
    mirror_fill(tableau->rows, 0, combination);
    combination[i] = 1;
    tableau->basic[i] = tableau->order;
  }
}

static void eliminate(mirror_tableau *tableau, size_t i, size_t variable) {
  const size_t width = tableau->order + tableau->rows;
  double *row = mirror_tableau_row(tableau, i);
  mirror_scale(width, 1 / row[variable], row, row);
  row[variable] = 1;
  tableau->basic[i] = variable;
  for (size_t other = 0; other < tableau->rows; other++) {
    double *target = mirror_tableau_row(tableau, other);
    const double factor = target[variable];
    if (other == i || factor == 0)
      continue;
#pragma omp simd
    for (size_t j = 0; j < width; j++) {
      const double rest = target[j] - factor * row[j];
      target[j] = fabs(rest) > cancelled * fabs(target[j]) ? rest : 0;
    }
  }
}

void mirror_tableau_pivot(mirror_tableau *tableau, const mirror_factor *free,
                          const signed char *place) {
  for (size_t i = 0; i < tableau->rows; i++) {
    const double *row = mirror_tableau_row(tableau, i);
    const bool has_basic = tableau->basic[i] < tableau->order && place[tableau->basic[i]] == 0;
    double largest = has_basic ? pivot_threshold : DBL_MIN;
    size_t best = tableau->order;
    for (size_t a = 0; a < free->count; a++) {
      if (fabs(row[free->members[a]]) > largest) {
        best = free->members[a];
        largest = fabs(row[best]);
      }
    }
    if (best < tableau->order)
      eliminate(tableau, i, best);
    else if (!has_basic)
      tableau->basic[i] = tableau->order;
  }
}

void mirror_tableau_price(const mirror_tableau *tableau, double *slopes, double *multipliers) {
  for (size_t i = 0; i < tableau->rows; i++) {
    if (tableau->basic[i] == tableau->order)
      continue;
    const double *row = mirror_tableau_row(tableau, i), factor = -slopes[tableau->basic[i]];
    mirror_add(tableau->order, slopes, factor, row, slopes);
    mirror_add(tableau->rows, multipliers, factor, row + tableau->order, multipliers);
  }
}

bool mirror_tableau_restore(const mirror_tableau *tableau, double *y) {
  bool holds = true;
  for (size_t i = 0; i < tableau->rows; i++) {
    const double *row = mirror_tableau_row(tableau, i);
    const size_t basic = tableau->basic[i];
    if (basic < tableau->order) {
      y[basic] = 0;
      y[basic] = -mirror_dot(tableau->order, row, y);
      continue;
    }
    double size = 0;
    for (size_t j = 0; j < tableau->order; j++)
      size += fabs(row[j] * y[j]);
    holds &= fabs(mirror_dot(tableau->order, row, y)) <= cancelled * size;
  }
  return holds;
}
