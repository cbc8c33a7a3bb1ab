/* The working set of the Newton system, and its Gram matrix. */
#include "kernels/vector.h"
#include "rows/dual.h"

/* A multiplier may drift by this many times the size of zeta, of which its rounding then costs x.
 */
static const double allowed_drift = 100;

/* A Jacobian that is smaller than this counts as 0. The longest steps on a penalty stay above it.
 */
static const double least_softness = 1e-60;

/* A Gram matrix is worth reusing when out of date if it has this many rows and costs this many
 * multiplications: each iteration that a reuse adds costs two passes over A. */
enum { COSTLY_ROWS = 12, COSTLY_GRAM = 1000000 };

void mirror_row_system_init(mirror_row_dual *dual, size_t groups, mirror_pool *pool) {
  mirror_row_system *system = &dual->system;
  const size_t m = dual->rows.A.rows;
  system->rows = mirror_pool_alloc(pool, m, sizeof *system->rows);
  system->place = mirror_pool_alloc(pool, m, sizeof *system->place);
  system->working = mirror_pool_alloc(pool, m, sizeof *system->working);
  system->factor.members = mirror_pool_alloc(pool, m, sizeof *system->factor.members);
  system->factor.memory = mirror_pool_doubles(pool, m * (m + 1));
  system->factor.context = dual->context;
  system->gram = mirror_pool_doubles(pool, m * m);
  system->sizes = mirror_pool_doubles(pool, m);
  system->scale = mirror_pool_doubles(pool, m);
  system->steps = mirror_pool_doubles(pool, MIRROR_DUAL_PAIRS * m);
  system->changes = mirror_pool_doubles(pool, MIRROR_DUAL_PAIRS * m);
  for (size_t k = 0; k < sizeof system->work / sizeof *system->work; k++)
    system->work[k] = mirror_pool_doubles(pool, m);
  mirror_gram_work_init(&system->gram_work, dual->context, &dual->rows.A, groups, pool);
  if (!pool->failed)
    mirror_row_system_forget(dual);
}

void mirror_row_system_forget(mirror_row_dual *dual) {
  for (size_t i = 0; dual->system.place && i < dual->rows.A.rows; i++)
    dual->system.place[i] = -1;
}

static unsigned long long mix(unsigned long long sum, double value) {
  unsigned long long bits = 0;
  memcpy(&bits, &value, sizeof bits);
  return (sum << 7U | sum >> 57U) * 3 + bits;
}

/* Sets the scales that the Jacobian gives the system, and returns its checksum. A collision only
 * costs iterations. */
static unsigned long long survey_jacobian(mirror_row_dual *dual) {
  const mirror_jacobian *J = &dual->jacobian;
  const double *metric = dual->inner->metric;
  unsigned long long weights = 0, normals = 0;
  double mass = DBL_MIN, moment = 0, softest = 0;
  size_t free = 0;
  for (size_t j = 0; j < J->d; j++) {
    const double rate = metric ? J->weight[j] / metric[j] : J->weight[j];
    free += rate > 0;
    mass += rate;
    moment += rate * fabs(dual->zeta[j]) * (metric ? mirror_rows_rate(&dual->rows, j) : 1);
    softest = mirror_max(rate, softest);
    weights = mix(weights, J->weight[j]);
    normals = mix(normals, mirror_jacobian_group(J, j) >= 0 ? J->normal[j] : 0);
  }
  const double size = metric ? mirror_rows_length(&dual->rows, dual->x) : 1;
  dual->system.free = free;
  dual->system.softness = softest > least_softness ? softest : 1;
  dual->system.drift = allowed_drift * sqrt((double)J->d) *
                       mirror_max(mirror_max(size, moment / mass), DBL_MIN) / dual->stiffest;
  return weights + 5 * normals;
}

/* Of the violated rows, the worst enter: about as many as there are coordinates to satisfy them. */
static size_t choose_working_set(mirror_row_dual *dual, size_t free) {
  bool *working = dual->system.working;
  double *distance = dual->system.work[0];
  size_t count = 0, violated = 0;
  for (size_t i = 0; i < dual->rows.A.rows; i++) {
    const bool held = dual->lambda[i] != 0 || mirror_rows_equality(&dual->rows, i);
    working[i] = held && dual->rows.norms[i] > 0;
    count += working[i];
    const bool enters = !held && fabs(dual->residual[i]) > dual->noise[i];
    distance[i] = enters ? fabs(dual->residual[i]) / sqrt(dual->metric_squares[i]) : -1;
    violated += enters;
  }
  for (size_t entered = 0; entered < violated && entered <= free; entered++, count++) {
    size_t worst = 0;
    for (size_t i = 1; i < dual->rows.A.rows; i++)
      worst = distance[i] > distance[worst] ? i : worst;
    working[worst] = true;
    distance[worst] = -1;
  }
  return count;
}

static bool gram_covers(const mirror_row_dual *dual) {
  for (size_t i = 0; i < dual->rows.A.rows; i++)
    if (dual->system.working[i] && dual->system.place[i] < 0)
      return false;
  return true;
}

static bool form_gram(mirror_row_dual *dual, unsigned long long checksum, size_t thinning) {
  mirror_row_system *system = &dual->system;
  system->count = system->factor.count = 0;
  for (size_t i = 0; i < dual->rows.A.rows; i++) {
    system->place[i] = system->working[i] ? (int)system->count : -1;
    if (system->working[i])
      system->rows[system->count++] = (int)i;
  }
  mirror_rows_gram(&(mirror_row_gram){dual->context,
                                      &dual->rows.A,
                                      &dual->jacobian,
                                      {system->count, system->rows},
                                      system->gram,
                                      system->count,
                                      system->sizes,
                                      &system->gram_work,
                                      thinning});
  const bool complete = !mirror_halted(dual->context);
  system->checksum = complete && thinning <= 1 ? checksum : ~checksum;
  return complete;
}

/* Far from the solution, a sample of a dense matrix's columns makes as good a model as all. */
static size_t choose_thinning(const mirror_row_dual *dual, size_t count) {
  enum { COLUMNS_PER_ROW = 400 }; /* leaves the curvature wrong by about a tenth */
  static const double far = 0.02; /* a residual, as a share of the most that a row can be at x */
  const size_t thinning = dual->system.free / (COLUMNS_PER_ROW * count);
  if (thinning < 2 || count < COSTLY_ROWS || dual->rows.A.start || dual->stalls > 0)
    return 1;
  double length = 0;
#pragma omp simd reduction(+ : length)
  for (size_t j = 0; j < dual->rows.A.columns; j++) {
    const double x = dual->x[j] * mirror_rows_rate(&dual->rows, j);
    length += x * x;
  }
  length = sqrt(length);
  for (size_t i = 0; i < dual->rows.A.rows; i++)
    if (fabs(dual->residual[i]) > far * dual->rows.norms[i] * length)
      return thinning;
  return 1;
}

static bool factor_fits(const mirror_row_dual *dual, size_t working) {
  const mirror_row_system *system = &dual->system;
  for (size_t k = 0; k < system->factor.count; k++)
    if (!system->working[mirror_row_system_member(system, k)])
      return false;
  return system->factor.count == working;
}

/* Whether the Gram matrix that there is can serve, although it may be out of date. */
static bool is_reusable(mirror_row_dual *dual, size_t *count) {
  const size_t free = dual->system.free, rows = dual->system.count;
  if (rows < COSTLY_ROWS || rows * rows * (free + rows) < COSTLY_GRAM)
    return false;
  *count = choose_working_set(dual, free);
  return gram_covers(dual);
}

bool mirror_row_system_prepare(mirror_row_dual *dual, bool thrifty, bool *factored) {
  mirror_row_system *system = &dual->system;
  size_t count = 0;
  if (!thrifty || !is_reusable(dual, &count)) {
    dual->inner->derivative(dual->inner, dual->share, dual->zeta, dual->x, dual->weight,
                            &dual->jacobian);
    const unsigned long long checksum = survey_jacobian(dual);
    count = choose_working_set(dual, system->free);
    const bool current = checksum == system->checksum && gram_covers(dual);
    if (count == 0 || (!current && !form_gram(dual, checksum, choose_thinning(dual, count))))
      return false;
  }
  *factored = !factor_fits(dual, count) || system->pairs == MIRROR_DUAL_PAIRS;
  return !*factored || mirror_row_system_factorise(dual);
}
