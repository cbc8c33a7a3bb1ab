/* The factor of the Newton system, which rows that depend on others make singular. */
#include "kernels/vector.h"
#include "rows/dual.h"

/* Added to a unit diagonal. It must pass the Gram matrix's rounding, or dependent rows break the
 * factorisation; curvature below it is only found by the quasi-Newton pairs. */
static const double ridge = 64 * DBL_EPSILON;

/* A row whose squared pivot is below this depends on the rows before it. If its limit disagrees
 * with theirs by less than the given share of its tolerance, no step tries to mend that. */
static const double dependent_pivot = 1e-11, harmless_share = 0.05;

/* A new factorisation is quicker than the removal of more than one row in this many. */
enum { REMOVALS_PER_FACTORISATION = 16 };

/* The multiplications of a Gram matrix and its factor that cost as much as reading an entry. */
enum { BLOCKED_SPEED = 10 };

/* Whether no free coordinate moves this row of the Gram matrix, to rounding. */
bool mirror_row_system_is_rigid(const mirror_row_dual *dual, size_t a) {
  const mirror_row_system *system = &dual->system;
  const double floor = ridge * ridge * system->softness * dual->metric_squares[system->rows[a]];
  return system->gram[a + a * system->count] <= mirror_max(ridge * system->sizes[a], floor);
}

bool mirror_row_system_factorise(mirror_row_dual *dual) {
  mirror_row_system *system = &dual->system;
  mirror_factor *factor = &system->factor;
  const size_t n = system->count;
  factor->stride = n + 1;
  factor->count = 0;
  factor->ridge = ridge;
  for (size_t b = 0; b < n; b++) {
    const size_t i = (size_t)system->rows[b];
    /* The second form keeps a residual's noise from moving a multiplier by more than the drift. */
    const double added = mirror_row_system_is_rigid(dual, b)
                             ? ridge * system->softness * dual->metric_squares[i]
                             : dual->noise[i] * dual->rows.norms[i] / system->drift;
    system->scale[b] = 1 / sqrt(system->sizes[b] + added);
    double *column = factor->memory + b * factor->stride;
    for (size_t a = 0; a <= b; a++)
      column[a] = system->scale[a] * system->gram[a + b * n] * system->scale[b];
    column[b] += system->scale[b] * added * system->scale[b];
    if (system->working[i])
      factor->members[factor->count++] = b;
  }
  system->pairs = 0;
  dual->context->row_work +=
      (double)n * (double)n * (double)(n + (dual->rows.A.start ? 0 : system->free)) / BLOCKED_SPEED;
  return mirror_factor_all(factor);
}

/* Multiplies by the inverse on the factor's rows, and sets the others to 0. */
void mirror_row_system_solve(const mirror_row_dual *dual, const double *v, double *out) {
  const mirror_row_system *system = &dual->system;
  const mirror_factor *factor = &system->factor;
  double *packed = system->work[0];
  for (size_t k = 0; k < factor->count; k++)
    packed[k] = system->scale[factor->members[k]] * v[mirror_row_system_member(system, k)];
  mirror_factor_forward(factor, packed);
  for (size_t k = 0; k < factor->count; k++) {
    const double pivot = factor->memory[1 + k + k * factor->stride];
    const double slack =
        system->scale[factor->members[k]] * dual->slack[mirror_row_system_member(system, k)];
    if (pivot * pivot < dependent_pivot && fabs(packed[k]) * pivot <= harmless_share * slack)
      packed[k] = 0;
  }
  mirror_factor_backward(factor, packed);
  mirror_fill(dual->rows.A.rows, 0, out);
  for (size_t k = 0; k < factor->count; k++)
    out[mirror_row_system_member(system, k)] = system->scale[factor->members[k]] * packed[k];
}

bool mirror_row_system_is_singular(const mirror_row_dual *dual, const double *step,
                                   const double *residual) {
  static const double share = 0.25; /* of the model's curvature; less hardly shortens the step */
  const mirror_row_system *system = &dual->system;
  double descent = 0, made_up = 0;
  for (size_t a = 0; a < system->count; a++) {
    const double scaled = step[system->rows[a]] / system->scale[a];
    descent += step[system->rows[a]] * residual[system->rows[a]];
    made_up += (mirror_row_system_is_rigid(dual, a) ? 1 : system->factor.ridge) * scaled * scaled;
  }
  return made_up > share * descent;
}

void mirror_row_system_null_vector(const mirror_row_dual *dual, double *y) {
  const mirror_row_system *system = &dual->system;
  for (size_t a = 0; a < system->count; a++)
    y[system->rows[a]] = dual->direction[system->rows[a]] / system->scale[a] / system->scale[a];
  mirror_row_system_solve(dual, y, y);
}

/* Takes the rows out of the factor that have left the working set. */
bool mirror_row_system_shrink(mirror_row_dual *dual, size_t leaving) {
  mirror_row_system *system = &dual->system;
  if (leaving > 1 && leaving * REMOVALS_PER_FACTORISATION > system->factor.count)
    return mirror_row_system_factorise(dual);
  for (size_t k = system->factor.count; k-- > 0;)
    if (!system->working[mirror_row_system_member(system, k)])
      mirror_factor_remove(&system->factor, k, system->work[0]);
  return true;
}
