/* Newton's method with an exact line search; a primal active-set method minimises each quadratic
 * model. The Hessian squares a condition number of 1e12, which 113 bits can bear. Only the linear
 * algebra needs them: an error in a row's derivative is as harmless as one in its data. */
#include "reference.h"

#include <float.h>

#ifdef __SIZEOF_FLOAT128__
typedef __float128 quad;
#else
typedef long double quad;
#endif

/* The share of its diagonal that makes a singular Hessian definite. */
#if defined(__SIZEOF_FLOAT128__) || LDBL_MANT_DIG >= 113
static const double RIDGE = 1e-30;
#else
static const double RIDGE = 1e3 * LDBL_EPSILON;
#endif
/* It has converged when a step lowers the model by this share of the size of the loss. */
static const double NEGLIGIBLE_DECREASE = 1e-18;
enum { MOST_NEWTON_STEPS = 100, BISECTIONS = 40 };

/* The intercept is a last coordinate, which is free and no part of the sum. */
typedef struct {
  const term *t;
  size_t n, d, summed; /* the first `summed` coordinates keep their sum */
  double mass;
  quad *A, *lower, *upper, *x, *image;
  quad *gradient, *H;    /* the model at x */
  quad *z, *slope;       /* a point of the model, and its gradient there */
  quad *factor, *step;   /* on the face of z */
  int *side;             /* -1 at the lower bound, 1 at the upper, 0 if free */
  size_t *free, unknown; /* the coordinates of the reduced system */
  size_t pivot;          /* the free coordinate that makes up the sum, or d */
} newton;

static quad *quads(size_t count) {
  return zeroed(count * sizeof(quad));
}

static void multiply(const newton *s, const quad *v, quad *image) {
  for (size_t i = 0; i < s->n; i++) {
    image[i] = 0;
    for (size_t j = 0; j < s->d; j++) {
      image[i] += s->A[i * s->d + j] * v[j];
    }
  }
}

static row_derivatives derivatives(const newton *s, size_t i, quad u) {
  return row_loss(&s->t->f, (loss_settings){.weights = s->t->row_weights}, s->mass, i,
                  (long double)u);
}

/* Returns the size of the loss. */
static long double build_model(newton *s, bool new_hessian) {
  const size_t d = s->d;
  long double size = 0;
  multiply(s, s->x, s->image);
  for (size_t j = 0; j < d; j++) {
    s->gradient[j] = 0;
    for (size_t k = 0; new_hessian && k <= j; k++) {
      s->H[j * d + k] = 0;
    }
  }
  for (size_t i = 0; i < s->n; i++) {
    const row_derivatives row = derivatives(s, i, s->image[i]);
    const quad *a = s->A + i * d;
    size += fabsl(row.value) + fabsl(row.slope * (long double)s->image[i]);
    for (size_t j = 0; j < d; j++) {
      const quad scaled_entry = a[j] * row.curvature;
      s->gradient[j] += a[j] * row.slope;
      for (size_t k = 0; new_hessian && scaled_entry != 0 && k <= j; k++) {
        s->H[j * d + k] += scaled_entry * a[k];
      }
    }
  }
  for (size_t j = 0; new_hessian && j < d; j++) {
    s->H[j * d + j] += RIDGE * s->H[j * d + j] + (quad)DBL_MIN * DBL_MIN;
    for (size_t k = 0; k < j; k++) {
      s->H[k * d + j] = s->H[j * d + k];
    }
  }
  return size;
}

/* The derivative along e_j, less e_pivot if j is in the sum, from the derivatives v along the axes.
 */
static quad reduced(const newton *s, const quad *v, size_t j) {
  return j < s->summed ? v[j] - v[s->pivot] : v[j];
}

static quad reduced_hessian(const newton *s, size_t j, size_t k) {
  const quad entry = reduced(s, s->H + j * s->d, k);
  return j < s->summed ? entry - reduced(s, s->H + s->pivot * s->d, k) : entry;
}

/* The pivot is the flattest free coordinate, so that it drowns no other. */
static void choose_face(newton *s) {
  const size_t d = s->d;
  s->pivot = d;
  for (size_t j = 0; j < s->summed; j++) {
    if (!s->side[j] && (s->pivot == d || s->H[j * d + j] < s->H[s->pivot * (d + 1)])) {
      s->pivot = j;
    }
  }
  if (s->summed && s->pivot == d) {
    s->pivot = 0;
    s->side[0] = 0;
  }
  s->unknown = 0;
  for (size_t j = 0; j < d; j++) {
    if (!s->side[j] && j != s->pivot) {
      s->free[s->unknown++] = j;
    }
  }
}

/* Gaussian elimination on the lower triangle, with the right-hand side as a last row. */
static void solve_face(newton *s) {
  const size_t m = s->unknown;
  quad *L = s->factor;
  quad *solution = L + m * m;
  for (size_t j = 0; j < m; j++) {
    solution[j] = -reduced(s, s->slope, s->free[j]);
    for (size_t k = 0; k <= j; k++) {
      L[j * m + k] = reduced_hessian(s, s->free[j], s->free[k]);
    }
  }
  for (size_t k = 0; k < m; k++) {
    for (size_t i = k + 1; i <= m; i++) {
      const quad ratio = L[i * m + k] / L[k * m + k];
      for (size_t j = k + 1; j <= i && j < m; j++) {
        L[i * m + j] -= ratio * L[j * m + k];
      }
    }
  }
  for (size_t j = 0; j <= s->d; j++) {
    s->step[j] = 0;
  }
  for (size_t k = m; k-- > 0;) {
    for (size_t i = k + 1; i < m; i++) {
      solution[k] -= L[i * m + k] * solution[i];
    }
    solution[k] /= L[k * m + k];
    s->step[s->free[k]] = solution[k];
    s->step[s->pivot] -= s->free[k] < s->summed ? solution[k] : 0;
  }
}

/* Moves z along the step; true if a bound cut it short. */
static bool advance(newton *s) {
  quad length = 1;
  size_t blocking = s->d;
  for (size_t j = 0; j < s->d; j++) {
    const quad distance = (s->step[j] < 0 ? s->lower : s->upper)[j] - s->z[j];
    if (s->step[j] != 0 && distance / s->step[j] < length) {
      length = distance / s->step[j];
      blocking = j;
    }
  }
  for (size_t j = 0; j < s->d; j++) {
    s->z[j] += length * s->step[j];
    for (size_t k = 0; s->step[j] != 0 && k < s->d; k++) {
      s->slope[k] += s->H[j * s->d + k] * length * s->step[j];
    }
  }
  if (blocking < s->d) {
    s->side[blocking] = s->step[blocking] < 0 ? -1 : 1;
    s->z[blocking] = (s->step[blocking] < 0 ? s->lower : s->upper)[blocking];
  }
  return blocking < s->d;
}

/* Frees the coordinate whose multiplier has the wrong sign by most; false if there is none. */
static bool release_bound(newton *s) {
  quad most = 0;
  size_t best = s->d;
  for (size_t j = 0; j < s->d; j++) {
    const quad slope = s->side[j] && s->lower[j] < s->upper[j] ? reduced(s, s->slope, j) : 0;
    if (slope * s->side[j] > 0 && slope * slope / reduced_hessian(s, j, j) > most) {
      most = slope * slope / reduced_hessian(s, j, j);
      best = j;
    }
  }
  s->side[best] = 0;
  return best < s->d;
}

/* False if it cycled. */
static bool minimise_model(newton *s) {
  for (size_t j = 0; j < s->d; j++) {
    s->z[j] = s->x[j];
    s->slope[j] = s->gradient[j];
    s->side[j] = s->x[j] <= s->lower[j] ? -1 : s->x[j] >= s->upper[j];
  }
  for (size_t change = 0; change < 20 * s->d; change++) {
    choose_face(s);
    solve_face(s);
    if (!advance(s) && !release_bound(s)) {
      return true;
    }
  }
  return false;
}

static bool still_falls(const newton *s, const quad *direction, quad length) {
  long double slope = 0;
  for (size_t i = 0; i < s->n; i++) {
    const row_derivatives row = derivatives(s, i, s->image[i] + length * direction[i]);
    slope += isfinite(row.value) ? row.slope * (long double)direction[i] : INFINITY;
  }
  return slope <= 0;
}

/* Moves x towards z, and returns the slope of the loss in that direction. */
static quad search_line(newton *s, bool quadratic) {
  quad *direction = quads(s->n);
  quad slope = 0;
  for (size_t j = 0; j < s->d; j++) {
    s->step[j] = s->z[j] - s->x[j];
    slope += s->gradient[j] * s->step[j];
  }
  multiply(s, s->step, direction);
  quad low = quadratic || still_falls(s, direction, 1);
  quad high = 1;
  for (int halving = 0; low < high && halving < BISECTIONS; halving++) {
    const quad middle = (low + high) / 2;
    *(still_falls(s, direction, middle) ? &low : &high) = middle;
  }
  for (size_t j = 0; j < s->d; j++) {
    s->x[j] = low == 1 ? s->z[j] : s->x[j] + low * s->step[j];
  }
  return slope;
}

static newton start_newton(const term *t, const convex_set *set, const gsl_vector *start) {
  const size_t n = t->f.A->size1;
  const size_t d = start->size + t->intercept;
  newton s = {.t = t, .n = n, .d = d, .summed = set->shape == SIMPLEX ? start->size : 0};
  s.mass = total_weight(&t->f, t->row_weights);
  quad **vectors[] = {&s.lower, &s.upper, &s.x, &s.gradient, &s.z, &s.slope, &s.step};
  for (size_t k = 0; k < COUNT(vectors); k++) {
    *vectors[k] = quads(d + 1);
  }
  s.A = quads(n * d);
  s.image = quads(n);
  s.H = quads(d * d);
  s.factor = quads((d + 1) * d);
  s.side = zeroed((d + 1) * sizeof *s.side);
  s.free = zeroed(d * sizeof *s.free);
  quad missing = set->total;
  for (size_t j = 0; j < d; j++) {
    const bool intercept = j == start->size;
    s.lower[j] = intercept ? -INFINITY : set->lower->data[j];
    s.upper[j] = intercept ? INFINITY : set->upper->data[j];
    s.x[j] = intercept ? best_intercept(&t->f, t->row_weights, start) : gsl_vector_get(start, j);
    missing -= j < s.summed ? s.x[j] : 0;
    for (size_t i = 0; i < n; i++) {
      s.A[i * d + j] = intercept ? 1 : gsl_matrix_get(t->f.A, i, j);
    }
  }
  for (size_t j = 0; j < s.summed; j++) {
    if (s.x[j] + 2 * missing > s.lower[j] && s.x[j] + 2 * missing < s.upper[j]) {
      s.x[j] += missing;
      break;
    }
  }
  return s;
}

reference_solution solve_in_quad(const term *t, const convex_set *set, const gsl_vector *start) {
  const bool quadratic = t->f.kind == LEAST_SQUARES;
  newton s = start_newton(t, set, start);
  reference_solution found = {copy(start), false};
  for (int k = 0; k < MOST_NEWTON_STEPS && !found.converged; k++) {
    const long double size = build_model(&s, k == 0 || !quadratic);
    const bool solved = minimise_model(&s);
    const quad decrease = -search_line(&s, quadratic);
    found.converged = decrease <= NEGLIGIBLE_DECREASE * size || (quadratic && solved && k > 0);
  }
  for (size_t j = 0; j < start->size; j++) {
    found.x->data[j] = fmin(fmax((double)s.x[j], set->lower->data[j]), set->upper->data[j]);
  }
  return found;
}
