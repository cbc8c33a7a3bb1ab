/* With a penalty and a given step, the methods are Tseng's, whose proximal steps are found here by
 * bisection. */
#include "support/summing.h"

enum { D = 5, STEPS = 4 };
enum { WITH_RIDGE = 1, WITH_L1 = 2, WITH_SECOND_L1 = 4, WITH_ENTROPY = 8, WITH_LOG = 16 };
static const unsigned mixtures[] = {WITH_RIDGE,           WITH_L1, WITH_ENTROPY, WITH_LOG,
                                    WITH_RIDGE | WITH_L1, 31};
static const double kinks[2][D] = {{0.2, 0.3, 0.1, 0.25, 0.15}, {0.1, 0.3, 0.2, 0, 0.35}};
static const double slopes[D] = {0.3, -0.2, 0, 0.5, -0.4};

typedef enum { SQUARE, SOFTMAX, LOGISTIC_MAP, BARRIER } potential;

/* A sum in a range, or a norm of at most `most`. */
typedef struct {
  potential phi;
  double lower, upper, least, most, p;
} space;

static const space spaces[] = {{SQUARE, -0.1, 0.3, -INFINITY, INFINITY, 0},
                               {SQUARE, 0, 0.35, 1, 1, 0},
                               {SQUARE, 0, INFINITY, 0.95, 1.05, 0},
                               {SQUARE, -1, 1, 0, 1, 1},
                               {SQUARE, -0.4, 0.4, 0, 0.4, 3},
                               {SOFTMAX, 0, INFINITY, 1, 1, 0},
                               {SOFTMAX, -0.1, 0.3, 1, 1, 0},
                               {SOFTMAX, 0, INFINITY, 0.95, 1.05, 0},
                               {LOGISTIC_MAP, -0.1, 0.5, -INFINITY, INFINITY, 0},
                               {BARRIER, -0.8, 0.8, 0, 0.8, 1.5}};

/* argmin of a <g, z> + a h(z) + D(z, from) */
typedef struct {
  const space *where;
  potential phi;
  double offset; /* of the entropy regulariser */
  unsigned terms;
  double a;
  const gsl_vector *from, *g;
  double multiplier;
  size_t j;
} step;

static double penalty_slope(unsigned terms, size_t j, double x) {
  if (terms & (WITH_ENTROPY | WITH_LOG) && x <= 0) {
    return -INFINITY;
  }
  return slopes[j] + (terms & WITH_RIDGE ? 2 * (x - 0.1) : 0) +
         (terms & WITH_L1 ? copysign(0.4, x - kinks[0][j]) : 0) +
         (terms & WITH_SECOND_L1 ? copysign(0.1, x - kinks[1][j]) : 0) +
         (terms & WITH_ENTROPY ? 0.3 * log(x / 0.5) : 0) - (terms & WITH_LOG ? 0.05 / x : 0);
}

static double normal_of(const space *where, double x) {
  return where->p > 0 ? copysign(pow(fabs(x) / where->most, where->p - 1), x) : 1;
}

/* The separable part of grad phi. */
static double map_slope(const step *s, double x) {
  const space *where = s->where;
  return s->phi == SQUARE         ? x
         : s->phi == SOFTMAX      ? log(x - where->lower + s->offset)
         : s->phi == LOGISTIC_MAP ? log((x - where->lower) / (where->upper - x))
                                  : 0;
}

static double barrier_factor(const space *where, const gsl_vector *x) {
  return where->p / where->most / (1 - pow(norm(x, where->p) / where->most, where->p));
}

static double stationarity(double x, const void *data) {
  const step *s = data;
  const double before = s->from->data[s->j];
  const double zeta = s->phi == BARRIER
                          ? barrier_factor(s->where, s->from) * normal_of(s->where, before)
                          : map_slope(s, before);
  return map_slope(s, x) - zeta + s->multiplier * normal_of(s->where, x) +
         s->a * (s->g->data[s->j] + penalty_slope(s->terms, s->j, x));
}

static void solve_coordinates(step s, double multiplier, gsl_vector *z) {
  s.multiplier = multiplier;
  for (s.j = 0; s.j < D; s.j++) {
    z->data[s.j] = bisect(stationarity, &s, s.where->lower, fmin(s.where->upper, 2));
  }
}

static double shortfall(double multiplier, const void *data) {
  const step *s = data;
  const space *where = s->where;
  double entries[D];
  gsl_vector_view z = gsl_vector_view_array(entries, D);
  solve_coordinates(*s, multiplier, &z.vector);
  if (s->phi == BARRIER) {
    return 1 - where->p / where->most / multiplier -
           pow(norm(&z.vector, where->p) / where->most, where->p);
  }
  const double level = where->p > 0 ? norm(&z.vector, where->p) : gsl_vector_sum(&z.vector);
  return (multiplier > 0 ? where->most : where->least) - level;
}

static gsl_vector *take_step(step s) {
  gsl_vector *z = filled(D, 0);
  solve_coordinates(s, bisect(shortfall, &s, s.where->p > 0 ? 1e-300 : -50, 50), z);
  return z;
}

static mirror_objective *objective_for(unsigned terms, const gsl_vector *target) {
  return PLUS(DISTANCE_TO(target), LINEAR(vector_of(D, slopes)),
              RIDGE(VECTOR(terms & WITH_RIDGE ? 2 : 0), VECTOR(0.1)),
              L1(VECTOR(terms & WITH_L1 ? 0.4 : 0), vector_of(D, kinks[0])),
              L1(VECTOR(terms & WITH_SECOND_L1 ? 0.1 : 0), vector_of(D, kinks[1])),
              ENTROPY(VECTOR(terms & WITH_ENTROPY ? 0.3 : 0), VECTOR(0.5)),
              LOG(VECTOR(terms & WITH_LOG ? 0.05 : 0)));
}

static mirror_domain *domain_for(const space *where) {
  const gsl_vector *lower = VECTOR(where->lower);
  const gsl_vector *upper = VECTOR(where->upper);
  return MADE(where->p > 0 ? mirror_domain_ball(where->p, where->most, &error)
              : isinf(where->most)
                  ? mirror_domain_box(lower, upper, &error)
                  : mirror_domain_simplex_range(where->least, where->most, lower, upper, &error));
}

TEST_EACH(iterates_are_the_composite_form, METHODS, COUNT(spaces), COUNT(mixtures)) {
  static const char *const maps[] = {"projection", "entropy", "entropy", "barrier"};
  const double h = 0.3;
  const double epsilon = 0.3;
  const method_kind method = (method_kind)take(&_i, METHODS);
  const space *where = &spaces[take(&_i, COUNT(spaces))];
  const gsl_vector *target = normal_vector(D);
  const gsl_vector *x0 = VECTOR(0.18, 0.22, 0.2, 0.17, 0.23);
  const bool smoothed = where->least == where->most;
  const gsl_vector *x = x0;
  const gsl_vector *z = x0;
  double gamma = 1;
  for (int k = 0; k < STEPS; k++) {
    const double share = method == MD ? 1 : method == AMD ? 1 / gamma : 3.0 / (3 + k);
    const gsl_vector *y = combine(1 - share, x, share, z);
    const gsl_vector *g = combine(1, y, -1, target);
    const double a = method == MD ? h : method == AMD ? gamma * h : k * h / 3;
    z = a > 0 ? take_step((step){where, where->phi, 0, mixtures[_i], a, z, .g = g}) : z;
    x = method != AMDR ? combine(1 - share, x, share, z)
        : smoothed
            ? take_step((step){where, SOFTMAX, epsilon, mixtures[_i], h / epsilon, y, .g = g})
            : take_step((step){where, SQUARE, 0, mixtures[_i], h, y, .g = g});
    gamma = (1 + sqrt(1 + 4 * gamma * gamma)) / 2;
  }
  const mirror_result *fit = MADE(solvers[method](
      objective_for(mixtures[_i], target), x0, domain_for(where),
      OPTIONS("step=%g maxit=%d tol=0 map=%s", h, STEPS, maps[where->phi]), &error));
  EXPECT_CLOSE(fit->x, x, 1e-9);
  EXPECT(distance(x, x0) > 1e-3);
}

/* f has L = 1, whatever the penalty. */
TEST_EACH(the_lyapunov_function_falls_at_the_safe_step, COUNT(mixtures)) {
  const mirror_objective *objective = objective_for(mixtures[_i], normal_vector(D));
  const mirror_domain *domain = domain_for(&spaces[5]);
  double h = 0;
  EXPECT_OK(mirror_safe_step("amd", objective, domain, NULL, &h, &error));
  EXPECT_NEAR(h, 1, 1e-12);
  const mirror_result *best = MADE(mirror_amd(objective, NULL, domain, NULL, &error));
  const mirror_options *settings =
      with_vector(OPTIONS("step=%g maxit=30 tol=0", h), "xstar", best->x);
  const gsl_vector *V =
      column(MADE(mirror_amd(objective, NULL, domain, settings, &error)), "lyapunov");
  for (size_t k = 1; k < V->size; k++) {
    EXPECT_AT_MOST(V->data[k], V->data[k - 1] + 1e-11);
  }
}

/* On all of R^d the mirror flow of a ridge decays exponentially. */
TEST(a_flow_follows_smooth_penalties_and_refuses_a_kink) {
  const mirror_options *settings = options("accelerated=0");
  const mirror_trajectory *flow = MADE(
      mirror_flow(RIDGE(VECTOR(2), VECTOR(1)), VECTOR(3, 0), NULL, VECTOR(0.5), settings, &error));
  EXPECT_CLOSE(row_of(flow->x, 0), VECTOR(1 + 2 / M_E, 1 - 1 / M_E), 1e-8);
  EXPECT_INVALID(
      mirror_flow(L1(VECTOR(1), NULL), VECTOR(3, 0), NULL, VECTOR(0.5), settings, &error),
      "penalty_l1");
}
