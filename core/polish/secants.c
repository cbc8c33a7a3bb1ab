#include "polish/secants.h"

/* More pairs save calls, and each costs a few passes over two vectors in every step. Small problems
 * keep enough to match the full BFGS matrix. */
static size_t choose_capacity(size_t d) {
  enum { MOST_PAIRS = 200, USUAL_PAIRS = 10, FEWEST_PAIRS = 2, PER_COORDINATE = 4 };
  enum { QUICK_ENTRIES = 400000, MOST_ENTRIES = 8000000 }; /* a millisecond; 128 MB */
  const size_t quick = mirror_fewer(QUICK_ENTRIES / d, PER_COORDINATE * d + USUAL_PAIRS);
  return quick >= USUAL_PAIRS ? mirror_fewer(quick, MOST_PAIRS)
                              : mirror_fewer(USUAL_PAIRS, FEWEST_PAIRS + MOST_ENTRIES / d);
}

void mirror_secants_init(mirror_secants *secants, size_t d, mirror_pool *pool) {
  const size_t pairs = choose_capacity(d);
  *secants = (mirror_secants){.d = d,
                              .capacity = pairs,
                              .steps = mirror_pool_alloc(pool, pairs, d * sizeof(double)),
                              .changes = mirror_pool_alloc(pool, pairs, d * sizeof(double)),
                              .scaling = mirror_pool_doubles(pool, d),
                              .curvatures = mirror_pool_doubles(pool, pairs),
                              .shares = mirror_pool_doubles(pool, pairs)};
}

void mirror_secants_make_room(mirror_secants *secants, double **s, double **y) {
  const size_t next = mirror_secant_offset(secants, secants->capacity - 1);
  secants->count = mirror_fewer(secants->count, secants->capacity - 1);
  *s = secants->steps + next;
  *y = secants->changes + next;
}

/* The diagonal of the BFGS update of the diagonal, as Gilbert and Lemarechal have it. Before that
 * it is sized to fit the pair, between the two ways of Barzilai and Borwein: the longer suits
 * unscaled regressions, and the shorter suits grids. */
static void update_diagonal(mirror_secants *secants, const double *weights, const double *s,
                            const double *y, double sy) {
  static const double towards_longer = 0.4;
  static const double extreme = 1e290; /* leaves room for sums of such numbers */
  double *scaling = secants->scaling, yHy = 0, sBs = 0;
#pragma omp simd reduction(+ : yHy, sBs)
  for (size_t j = 0; j < secants->d; j++) {
    yHy += weights[j] > 0 ? y[j] * scaling[j] * y[j] : 0;
    sBs += s[j] / scaling[j] * s[j];
  }
  const double size = pow(sy / yHy, 1 - towards_longer) * pow(sBs / sy, towards_longer);
  if (!(size > 0 && isfinite(size)))
    return;
  for (size_t j = 0; j < secants->d; j++) {
    const bool works = weights[j] > 0;
    const double kept = works ? mirror_max(1 - s[j] / scaling[j] * s[j] / sBs, 0) : 1;
    const double diagonal = kept / (size * scaling[j]) + (works ? y[j] / sy * y[j] : 0);
    scaling[j] = diagonal > 0 ? mirror_clamp(1 / diagonal, 1 / extreme, extreme) : scaling[j];
  }
}

/* Where the last two pairs fit one quadratic, the new one is made conjugate to the old. That gives
 * what an exact line search would, without its call (Vlcek and Luksan). */
static void make_conjugate(const mirror_secants *secants, double *s, double *y, double sy) {
  /* As shares of the curvature: what must be left, and the asymmetry that is let pass. */
  static const double least_left = 1e-6, most_asymmetry = 0.1;
  const size_t d = secants->d, offset = mirror_secant_offset(secants, 0);
  const double *old_s = secants->steps + offset, *old_y = secants->changes + offset;
  const double old = mirror_dot(d, old_s, old_y);
  const double a = mirror_dot(d, s, old_y) / old, b = mirror_dot(d, old_s, y) / old;
  const double left = sy - a * b * old;
  if (left > least_left * sy && (a - b) * (a - b) * old < most_asymmetry * left) {
    mirror_add(d, s, -a, old_s, s);
    mirror_add(d, y, -a, old_y, y);
  }
}

void mirror_secants_add(mirror_secants *secants, const mirror_tangent *tangent,
                        const double *tangent_y) {
  double *s = NULL, *y = NULL;
  mirror_secants_make_room(secants, &s, &y);
  const double sy = mirror_dot(secants->d, s, y);
  if (!(sy > 0 && isfinite(sy)))
    return;
  update_diagonal(secants, tangent->weights, s, tangent_y, sy);
  if (secants->count)
    make_conjugate(secants, s, y, sy);
  secants->newest = (secants->newest + 1) % secants->capacity;
  secants->count++;
}

/* A pair as the face sees it: on the working set, and with the curvature of the boundary. */
typedef struct {
  size_t d;
  const double *s, *y, *weights, *curvature;
} pair;

static pair pair_of(const mirror_secants *secants, const mirror_tangent *tangent, size_t age) {
  const size_t offset = mirror_secant_offset(secants, age);
  return (pair){secants->d, secants->steps + offset, secants->changes + offset, tangent->weights,
                tangent->model->face.curvature};
}

static inline double change_at(pair p, size_t j) {
  const double y = p.y[j] + (p.curvature ? p.curvature[j] * p.s[j] : 0);
  return p.weights[j] > 0 ? y : 0;
}

/* The pair's curvature on the face, or 0 if little of it lies there; and its step's product with v.
 */
static double weigh(pair p, const double *v, double *product) {
  static const double least_share = 0.01;
  double on_face = 0, whole = 0, sum = 0;
#pragma omp simd reduction(+ : on_face, whole, sum)
  for (size_t j = 0; j < p.d; j++) {
    on_face += p.s[j] * change_at(p, j);
    whole += p.s[j] * p.y[j];
    sum += p.s[j] * v[j];
  }
  *product = sum;
  return on_face > least_share * fabs(whole) ? on_face : 0;
}

static double dot_change(pair p, const double *v) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (size_t j = 0; j < p.d; j++)
    sum += change_at(p, j) * v[j];
  return sum;
}

static void first_loop(const mirror_secants *secants, const mirror_tangent *tangent, double *v) {
  for (size_t age = 0; age < secants->count; age++) {
    const pair p = pair_of(secants, tangent, age);
    double product = 0;
    const double curvature = secants->curvatures[age] = weigh(p, v, &product);
    if (curvature == 0)
      continue;
    const double share = secants->shares[age] = product / curvature;
#pragma omp simd
    for (size_t j = 0; j < p.d; j++)
      v[j] -= share * change_at(p, j);
  }
}

static void second_loop(const mirror_secants *secants, const mirror_tangent *tangent, double *v) {
  for (size_t age = secants->count; age-- > 0;) {
    const pair p = pair_of(secants, tangent, age);
    if (secants->curvatures[age] > 0)
      mirror_add(p.d, v, secants->shares[age] - dot_change(p, v) / secants->curvatures[age], p.s,
                 v);
  }
}

void mirror_secants_solve(const mirror_secants *secants, const mirror_tangent *tangent,
                          const double *slopes, double *step) {
  const double *weights = tangent->weights;
  const size_t d = secants->d;
  for (size_t j = 0; j < d; j++)
    step[j] = weights[j] > 0 ? -slopes[j] : 0;
  first_loop(secants, tangent, step);
  mirror_tangent_project(tangent, step, NULL);
  mirror_multiply(d, weights, step, step);
  second_loop(secants, tangent, step);
  /* Steps that were taken on other faces lead off this one. */
  for (size_t j = 0; j < d; j++)
    step[j] = weights[j] > 0 ? step[j] / weights[j] : 0;
  mirror_tangent_project(tangent, step, NULL);
  mirror_multiply(d, weights, step, step);
}
