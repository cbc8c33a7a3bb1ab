/* The Newton direction for the multipliers: the minimum of the dual function's quadratic model on
 * the working set, from which rows drop as their multipliers reach 0. */
#include "kernels/vector.h"
#include "rows/dual.h"

/* Added to a unit diagonal. It must pass the Gram matrix's rounding, or dependent rows break the
 * factorisation; curvature below it is only found by the quasi-Newton pairs. */
static const double ridge = 64 * DBL_EPSILON;

/* A row whose squared pivot is below this depends on the rows before it. If its limit disagrees
 * with theirs by less than the given share of its tolerance, no step tries to mend that. */
static const double dependent_pivot = 1e-11, harmless_share = 0.05;

/* A multiplier may drift by this many times the size of zeta, of which its rounding then costs x.
 */
static const double allowed_drift = 100;

/* A Jacobian that is smaller than this counts as 0. The longest steps on a penalty stay above it.
 */
static const double least_softness = 1e-60;

/* A Gram matrix is worth reusing when out of date if it has this many rows and costs this many
 * multiplications: each iteration that a reuse adds costs two passes over A. */
enum { COSTLY_ROWS = 12, COSTLY_GRAM = 1000000 };

/* A new factorisation is quicker than the removal of more than one row in this many. */
enum { REMOVALS_PER_FACTORISATION = 16 };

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
  for (size_t i = 0; i < dual->rows.A.rows; i++)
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
    moment += rate * fabs(dual->zeta[j]);
    softest = mirror_max(rate, softest);
    weights = mix(weights, J->weight[j]);
    normals = mix(normals, mirror_jacobian_group(J, j) >= 0 ? J->normal[j] : 0);
  }
  const double size = metric ? mirror_max_norm(J->d, dual->x) : 1;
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
  const double length = sqrt(mirror_dot(dual->rows.A.columns, dual->x, dual->x));
  for (size_t i = 0; i < dual->rows.A.rows; i++)
    if (fabs(dual->residual[i]) > far * dual->rows.norms[i] * length)
      return thinning;
  return 1;
}

/* Whether no free coordinate moves this row of the Gram matrix, to rounding. */
static bool is_rigid(const mirror_row_dual *dual, size_t a) {
  const mirror_row_system *system = &dual->system;
  const double floor = ridge * ridge * system->softness * dual->metric_squares[system->rows[a]];
  return system->gram[a + a * system->count] <= mirror_max(ridge * system->sizes[a], floor);
}

static bool factorise(mirror_row_dual *dual) {
  mirror_row_system *system = &dual->system;
  mirror_factor *factor = &system->factor;
  const size_t n = system->count;
  factor->stride = n + 1;
  factor->count = 0;
  factor->ridge = ridge;
  for (size_t b = 0; b < n; b++) {
    const size_t i = (size_t)system->rows[b];
    /* The second form keeps a residual's noise from moving a multiplier by more than the drift. */
    const double added = is_rigid(dual, b) ? ridge * system->softness * dual->metric_squares[i]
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
  return mirror_factor_all(factor);
}

static size_t member_row(const mirror_row_system *system, size_t k) {
  return (size_t)system->rows[system->factor.members[k]];
}

static bool factor_fits(const mirror_row_dual *dual, size_t working) {
  const mirror_row_system *system = &dual->system;
  for (size_t k = 0; k < system->factor.count; k++)
    if (!system->working[member_row(system, k)])
      return false;
  return system->factor.count == working;
}

/* Multiplies by the inverse on the factor's rows, and sets the others to 0. */
static void solve(const mirror_row_dual *dual, const double *v, double *out) {
  const mirror_row_system *system = &dual->system;
  const mirror_factor *factor = &system->factor;
  double *packed = system->work[0];
  for (size_t k = 0; k < factor->count; k++)
    packed[k] = system->scale[factor->members[k]] * v[member_row(system, k)];
  mirror_factor_forward(factor, packed);
  for (size_t k = 0; k < factor->count; k++) {
    const double pivot = factor->memory[1 + k + k * factor->stride];
    const double slack = system->scale[factor->members[k]] * dual->slack[member_row(system, k)];
    if (pivot * pivot < dependent_pivot && fabs(packed[k]) * pivot <= harmless_share * slack)
      packed[k] = 0;
  }
  mirror_factor_backward(factor, packed);
  mirror_fill(dual->rows.A.rows, 0, out);
  for (size_t k = 0; k < factor->count; k++)
    out[member_row(system, k)] = system->scale[factor->members[k]] * packed[k];
}

/* Rounding in a residual is left alone: where the curvature is 0, it would cause a long step. */
static void right_hand_side(mirror_row_dual *dual, double *out) {
  for (size_t i = 0; i < dual->rows.A.rows; i++) {
    const bool working = dual->system.working[i];
    if (working && fabs(dual->residual[i]) <= dual->slack[i] &&
        is_rigid(dual, (size_t)dual->system.place[i]))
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
  solve(dual, v, v);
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

bool mirror_row_system_is_singular(const mirror_row_dual *dual, const double *step,
                                   const double *residual) {
  static const double share = 0.25; /* of the model's curvature; less hardly shortens the step */
  const mirror_row_system *system = &dual->system;
  double descent = 0, made_up = 0;
  for (size_t a = 0; a < system->count; a++) {
    const double scaled = step[system->rows[a]] / system->scale[a];
    descent += step[system->rows[a]] * residual[system->rows[a]];
    made_up += (is_rigid(dual, a) ? 1 : system->factor.ridge) * scaled * scaled;
  }
  return made_up > share * descent;
}

void mirror_row_system_null_vector(const mirror_row_dual *dual, double *y) {
  const mirror_row_system *system = &dual->system;
  for (size_t a = 0; a < system->count; a++)
    y[system->rows[a]] = dual->direction[system->rows[a]] / system->scale[a] / system->scale[a];
  solve(dual, y, y);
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

/* Takes the rows out of the factor that have left the working set. */
static bool shrink_factor(mirror_row_dual *dual, size_t leaving) {
  mirror_row_system *system = &dual->system;
  if (leaving > 1 && leaving * REMOVALS_PER_FACTORISATION > system->factor.count)
    return factorise(dual);
  for (size_t k = system->factor.count; k-- > 0;)
    if (!system->working[member_row(system, k)])
      mirror_factor_remove(&system->factor, k, system->work[0]);
  return true;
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
    solve(dual, rest, step);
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
    if (!shrink_factor(dual, leaving) || (leaving && mirror_halted(dual->context)))
      return false;
    if (share == 1)
      break;
    mirror_scale(m, 1 - share, rest, rest);
  }
  return true;
}

/* Whether the Gram matrix that there is can serve, although it may be out of date. */
static bool is_reusable(mirror_row_dual *dual, size_t *count) {
  const size_t free = dual->system.free, rows = dual->system.count;
  if (rows < COSTLY_ROWS || rows * rows * (free + rows) < COSTLY_GRAM)
    return false;
  *count = choose_working_set(dual, free);
  return gram_covers(dual);
}

bool mirror_row_system_direction(mirror_row_dual *dual, bool thrifty) {
  mirror_row_system *system = &dual->system;
  size_t count = 0;
  if (!thrifty || !is_reusable(dual, &count)) {
    dual->inner->derivative(dual->inner, dual->share, dual->zeta, dual->x, dual->weight,
                            &dual->jacobian);
    const unsigned long long checksum = survey_jacobian(dual);
    count = choose_working_set(dual, system->free);
    if (count == 0 || (!(checksum == system->checksum && gram_covers(dual)) &&
                       !form_gram(dual, checksum, choose_thinning(dual, count))))
      return false;
  }
  if (factor_fits(dual, count) && system->pairs < MIRROR_DUAL_PAIRS) {
    if (quasi_newton_direction(dual))
      return true;
  } else if (!factorise(dual)) {
    return false;
  }
  return active_set_direction(dual);
}
