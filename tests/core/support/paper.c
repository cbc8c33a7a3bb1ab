#include "paper.h"

#include <gsl/gsl_eigen.h>

algorithm paper_algorithm(method_kind method, const loss *f, const geometry *space, double h) {
  return (algorithm){.method = method,
                     .f = *f,
                     .space = *space,
                     .h = h,
                     .r = method == AMDR ? 3 : 0,
                     .gamma = 1,
                     .epsilon = space->set.shape == SIMPLEX ? 0.3 : 0};
}

mirror_options *options_for(const algorithm *a, size_t steps) {
  const algorithm plain = paper_algorithm(a->method, &a->f, &a->space, a->h);
  const char *regularizer =
      a->epsilon > 0 ? text("epsilon=%a", a->epsilon) : "regularizer=euclidean";
  mirror_options *settings = OPTIONS(
      "step=%a maxit=%zu tol=0 %s %s %s %s", a->h, steps,
      a->space.projection ? "map=projection" : "", a->r != plain.r ? text("r=%a", a->r) : "",
      a->gamma != 1 ? text("gamma=%a", a->gamma) : "",
      a->method == AMDR && a->epsilon != plain.epsilon ? regularizer : "");
  return a->momentum ? with_vector(settings, "momentum", a->momentum) : settings;
}

mirror_result *library_run(const algorithm *a, const gsl_vector *x0,
                           const mirror_options *settings) {
  return solve(a->method, &(problem){a->f, a->space.set, NULL}, x0, settings);
}

double gamma_k(const algorithm *a, size_t k) {
  if (a->momentum) {
    return gsl_vector_get(a->momentum, k);
  }
  if (a->r > 0) {
    return ((double)k + a->r) / a->r;
  }
  double gamma = 1;
  while (k-- > 0) {
    gamma = (1 + sqrt(1 + 4 * gamma * gamma)) / 2;
  }
  return gamma;
}

typedef struct {
  const algorithm *a;
  const gsl_vector *y, *g;
  gsl_vector *x;
} smoothed_step;

/* x_i = (y_i + epsilon) exp(-gamma h g_i / epsilon) / Z - epsilon, measured from the lower bound
 * and kept between the bounds. */
static double smoothed_excess(double minus_log_z, const void *data) {
  const smoothed_step *s = data;
  const convex_set *set = &s->a->space.set;
  const double epsilon = s->a->epsilon;
  for (size_t i = 0; i < s->x->size; i++) {
    const double lower = set->lower->data[i];
    const double factor = exp(minus_log_z - s->a->gamma * s->a->h * s->g->data[i] / epsilon);
    const double above = fmax(0, (s->y->data[i] - lower + epsilon) * factor - epsilon);
    s->x->data[i] = fmin(lower + above, set->upper->data[i]);
  }
  return gsl_vector_sum(s->x) - set->total;
}

static gsl_vector *regularized_step(const algorithm *a, const gsl_vector *y, const gsl_vector *g) {
  if (a->epsilon == 0) {
    return project(&a->space.set, combine(1, y, -a->gamma * a->h, g));
  }
  const smoothed_step s = {a, y, g, copy(y)};
  smoothed_excess(bisect(smoothed_excess, &s, -500, 500), &s);
  return s.x;
}

iterate first_iterate(const algorithm *a, const gsl_vector *x0) {
  return (iterate){0, x0, grad_phi(&a->space, x0)};
}

iterate next_iterate(const algorithm *a, iterate now) {
  const double k = (double)now.k;
  const gsl_vector *z = chi(&a->space, now.zeta);
  if (a->method == MD) {
    const gsl_vector *zeta = combine(1, now.zeta, -a->h, gradient_at(&a->f, z));
    return (iterate){now.k + 1, chi(&a->space, zeta), zeta};
  }
  if (a->method == AMD) {
    const double gamma = gamma_k(a, now.k);
    const gsl_vector *y = combine(1, now.x, 1 / gamma, combine(1, z, -1, now.x));
    const gsl_vector *zeta = combine(1, now.zeta, -gamma * a->h, gradient_at(&a->f, y));
    const gsl_vector *x = combine(1, y, 1 / gamma, combine(1, chi(&a->space, zeta), -1, z));
    return (iterate){now.k + 1, x, zeta};
  }
  const gsl_vector *y = combine(1, now.x, a->r / (a->r + k), combine(1, z, -1, now.x));
  const gsl_vector *g = gradient_at(&a->f, y);
  const gsl_vector *zeta = combine(1, now.zeta, -k * a->h / a->r, g);
  return (iterate){now.k + 1, regularized_step(a, y, g), zeta};
}

double spectral_radius(const gsl_matrix *symmetric) {
  gsl_vector *eigenvalues = filled(symmetric->size1, 0);
  gsl_eigen_symm_workspace *workspace = gsl_eigen_symm_alloc(symmetric->size1);
  gsl_eigen_symm(transposed(symmetric), eigenvalues, workspace);
  gsl_eigen_symm_free(workspace);
  return norm(eigenvalues, INFINITY);
}

gsl_matrix *curvature(const loss *f) {
  gsl_matrix *H = f->kind == QUADRATIC ? transposed(f->A) : gram(f->A);
  gsl_matrix_scale(H, f->kind == LOGISTIC ? 0.25 / (double)f->A->size1 : 1);
  return H;
}

double gradient_lipschitz(const loss *f, const geometry *space) {
  const gsl_matrix *H = curvature(f);
  return norm_exponent(space) == 1 ? gsl_matrix_max(H) : spectral_radius(H);
}
