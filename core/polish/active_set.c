/* A primal active-set method on the problem scaled to a unit diagonal. The smallest ridge that lets
 * the factorisation through makes it strictly convex: a flat direction with a slope then runs into
 * a bound, and the next Newton step corrects what the ridge held back. */
#include "polish/active_set.h"
#include "kernels/vector.h"

void mirror_active_set_alloc(mirror_active_set *problem, size_t order, mirror_pool *pool) {
  double **const vectors[] = {&problem->g,      &problem->lower,     &problem->upper,
                              &problem->normal, &problem->y,         &problem->scale,
                              &problem->slope,  &problem->direction, &problem->work};
  for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
    *vectors[i] = mirror_pool_doubles(pool, order);
  problem->hessian = mirror_pool_doubles(pool, order * (order + 1));
  problem->place = mirror_pool_alloc(pool, order, sizeof *problem->place);
  problem->barred = mirror_pool_alloc(pool, order, sizeof *problem->barred);
  problem->factor.members = mirror_pool_alloc(pool, order, sizeof(size_t));
}

/* A variable without curvature is scaled like the flattest of the others, or by its slope. */
static void choose_scales(mirror_active_set *p) {
  const size_t k = p->order;
  double least = INFINITY, range = 0;
  for (size_t j = 0; j < k; j++) {
    p->scale[j] = p->hessian[j * (k + 2)];
    least = p->scale[j] > 1e-300 ? mirror_min(p->scale[j], least) : least;
    range = mirror_max(mirror_min(-p->lower[j], p->upper[j]), range);
  }
  if (isinf(least))
    least =
        mirror_max(mirror_max_norm(k, p->g) / (range > 0 && isfinite(range) ? range : 1), 1e-300);
  for (size_t j = 0; j < k; j++)
    p->scale[j] = 1 / sqrt(mirror_max(p->scale[j], least));
}

/* Adding normal normal' to H changes nothing on the constraint, and removes a singular direction.
 */
static void rescale(mirror_active_set *p) {
  const size_t k = p->order;
  const double *scale = p->scale, *normal = p->normal;
  choose_scales(p);
  for (size_t j = 0; j < k; j++) {
    p->g[j] *= scale[j];
    p->lower[j] /= scale[j];
    p->upper[j] /= scale[j];
    p->normal[j] = p->summed ? p->normal[j] * scale[j] : 0;
  }
  const double peak = mirror_max_norm(k, normal);
  p->summed = peak > 0;
  if (p->summed)
    mirror_scale(k, 1 / peak, normal, p->normal);
  const double share = p->summed ? 1 / mirror_dot(k, normal, normal) : 0;
  for (size_t j = 0; j < k; j++) {
    double *column = p->hessian + j * (k + 1);
    const double own = scale[j], lift = share * normal[j];
#pragma omp simd
    for (size_t i = 0; i <= j; i++)
      column[i] = column[i] * scale[i] * own + lift * normal[i];
  }
}

/* The constraint needs one free variable, if need be on its bound: the one nearest to moving. */
static bool start(mirror_active_set *p) {
  mirror_factor *factor = &p->factor;
  size_t nearest = 0;
  factor->memory = p->hessian;
  factor->stride = p->order + 1;
  factor->ridge = DBL_EPSILON * (8 + (double)p->order);
  factor->count = 0;
  for (size_t j = 0; j < p->order; j++) {
    p->y[j] = 0;
    p->slope[j] = p->g[j];
    p->barred[j] = false;
    p->place[j] = (signed char)(p->lower[j] >= 0 ? -1 : p->upper[j] <= 0);
    if (p->place[j] == 0)
      factor->members[factor->count++] = j;
    if (fabs(p->g[j] * p->normal[nearest]) < fabs(p->g[nearest] * p->normal[j]))
      nearest = j;
  }
  if (p->summed && factor->count == 0) {
    factor->members[factor->count++] = nearest;
    p->place[nearest] = 0;
  }
  return mirror_factor_all(factor);
}

/* The position of the free variable that weighs most in the constraint. */
static size_t pivot(const mirror_active_set *p) {
  const size_t *members = p->factor.members;
  size_t best = 0;
  for (size_t i = 1; i < p->factor.count; i++)
    best = fabs(p->normal[members[i]]) > fabs(p->normal[members[best]]) ? i : best;
  return best;
}

/* The step to the minimum over the free variables. Takes the multiplier out of their slopes. */
static void find_direction(mirror_active_set *p) {
  const size_t m = p->factor.count, *members = p->factor.members, main = pivot(p);
  const double weight = m > 0 ? p->normal[members[main]] : 0;
  double *direction = p->direction, *along = p->work;
  for (size_t i = 0; i < m; i++)
    direction[i] = -p->slope[members[i]];
  mirror_factor_forward(&p->factor, direction);
  if (weight != 0) {
    for (size_t i = 0; i < m; i++)
      along[i] = p->normal[members[i]] / weight;
    mirror_factor_forward(&p->factor, along);
    const double multiplier = mirror_dot(m, along, direction) / mirror_dot(m, along, along);
    mirror_add(m, direction, -multiplier, along, direction);
    for (size_t i = 0; i < m; i++)
      p->slope[members[i]] += multiplier * (p->normal[members[i]] / weight);
  }
  mirror_factor_backward(&p->factor, direction);
  if (weight != 0) {
    /* Taken from the constraint itself, which then holds however the scales differ. */
    double sum = 0;
    for (size_t i = 0; i < m; i++)
      sum += i == main ? 0 : p->normal[members[i]] / weight * direction[i];
    direction[main] = -sum;
  }
}

/* Moves along the direction. True if a bound stopped it; that variable is then no longer free. */
static bool move(mirror_active_set *p, size_t newest) {
  const size_t m = p->factor.count, *members = p->factor.members;
  size_t blocking = m;
  double length = 1;
  for (size_t i = 0; i < m; i++) {
    const size_t j = members[i];
    const double room = (p->direction[i] < 0 ? p->lower[j] : p->upper[j]) - p->y[j];
    if (fabs(room) < length * fabs(p->direction[i])) {
      length = fabs(room / p->direction[i]);
      blocking = i;
    }
  }
  for (size_t i = 0; i < m; i++) {
    const size_t j = members[i];
    p->y[j] = mirror_clamp(p->y[j] + length * p->direction[i], p->lower[j], p->upper[j]);
    p->slope[j] *= 1 - length;
  }
  if (blocking == m)
    return false;
  const size_t j = members[blocking];
  p->place[j] = p->direction[blocking] < 0 ? -1 : 1;
  p->y[j] = p->place[j] < 0 ? p->lower[j] : p->upper[j];
  p->barred[j] = j == newest && length == 0; /* its slope was rounding error */
  mirror_factor_remove(&p->factor, blocking, p->work);
  return true;
}

/* The slopes of all variables, less the constraint's part. */
static void find_slopes(mirror_active_set *p) {
  const size_t k = p->order;
  double *slope = p->slope;
  const double *y = p->y;
  mirror_add(k, p->g, p->factor.ridge, y, slope);
  for (size_t j = 0; j < k; j++) {
    const double *column = p->hessian + j * (k + 1), own = y[j];
    double sum = column[j] * own;
#pragma omp simd reduction(+ : sum)
    for (size_t i = 0; i < j; i++) {
      slope[i] += own * column[i];
      sum += column[i] * y[i];
    }
    slope[j] += sum;
  }
  const size_t main = p->factor.count > 0 ? p->factor.members[pivot(p)] : 0;
  if (p->summed && p->normal[main] != 0)
    mirror_add(k, slope, -slope[main] / p->normal[main], p->normal, slope);
}

/* The variable that gains most from leaving its bound, or `order`. */
static size_t most_eager(const mirror_active_set *p) {
  size_t best = p->order;
  double most = 0;
  for (size_t j = 0; j < p->order; j++) {
    const double gain = p->barred[j] ? 0 : p->place[j] * p->slope[j];
    if (gain > most) {
      most = gain;
      best = j;
    }
  }
  return best;
}

bool mirror_active_set_solve(mirror_active_set *problem, mirror_context *context) {
  const size_t k = problem->order;
  size_t newest = k;
  rescale(problem);
  if (!start(problem))
    return false;
  for (size_t round = 0; round < 10 * k + 50 && !(k > 64 && mirror_halted(context)); round++) {
    find_direction(problem);
    if (move(problem, newest))
      continue;
    find_slopes(problem);
    newest = most_eager(problem);
    if (newest == k)
      break;
    const double ridge = problem->factor.ridge;
    problem->place[newest] = 0;
    if (!mirror_factor_add(&problem->factor, newest, problem->work))
      break;
    if (problem->factor.ridge > ridge)
      find_slopes(problem);
  }
  mirror_multiply(k, problem->y, problem->scale, problem->y);
  return mirror_finite(k, problem->y);
}

void mirror_active_set_yield(mirror_active_set *problem) {
  const size_t m = problem->factor.count, *members = problem->factor.members;
  for (size_t i = 0; i < m; i++)
    problem->work[i] = problem->normal[members[i]];
  mirror_factor_forward(&problem->factor, problem->work);
  mirror_factor_backward(&problem->factor, problem->work);
  mirror_fill(problem->order, 0, problem->direction);
  for (size_t i = 0; i < m; i++)
    problem->direction[members[i]] = problem->work[i] * problem->scale[members[i]];
}
