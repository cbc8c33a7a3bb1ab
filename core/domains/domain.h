/* A domain is the user's description of a set. A geometry is that set in d dimensions, with a
 * mirror map, a metric and work space: what a method sees. */
#ifndef MIRROR_DOMAIN_H
#define MIRROR_DOMAIN_H

#include "kernels/vector.h"

/* A bound past this counts as infinite, and an iterate past it has diverged. */
#define MIRROR_HUGE 1e150

typedef struct mirror_geometry mirror_geometry;

/* How far a point is from stationary. Along an open direction, where the domain has no end, the
 * gap is infinite, so those directions report the size of the gradient in the metric. */
typedef struct {
  double closed; /* the gap over the other directions */
  double open_sum, open_peak;
  double open_share; /* the largest open slope as a share of its `steepest` */
} mirror_measure;

static inline double mirror_measure_gap(mirror_measure measure) {
  return measure.open_peak > 0 ? INFINITY : measure.closed;
}

/* The domain near a point, for Newton's method: bounds, and at most one more constraint
 * <normal, step> + s = slack with s = 0, or s >= 0 if it is an inequality. */
typedef struct {
  const double *lower, *upper;
  const double *normal; /* or NULL */
  bool inequality;
  double slack;
  const double *curvature; /* what a curved boundary adds to the Hessian's diagonal, or NULL */
  double *space[4];        /* vectors that the domain may use for the above */
} mirror_face;

typedef struct {
  const char *name;
  /* z = chi(zeta). May shift zeta along directions that chi ignores, to keep it small. */
  void (*apply)(mirror_geometry *geometry, double *zeta, double *z);
  /* zeta = grad phi(x). False on the boundary, where entries may be infinite. */
  bool (*inverse)(mirror_geometry *geometry, const double *x, double *zeta);
  /* phi(x) - phi(z) - <zeta, x - z> for z = chi(zeta). x_dual is x's own zeta, or NULL. */
  double (*divergence)(mirror_geometry *geometry, const double *x, const double *x_dual,
                       const double *z, const double *zeta);
  /* The inverse of the diagonal part of phi's Hessian at z. NULL for a custom map. */
  void (*spread)(mirror_geometry *geometry, const double *z, double *out);
} mirror_map_type;

/* Only `bind`, `centre` and `measure` are always there. */
typedef struct {
  /* Checks the domain in d dimensions and completes the geometry. */
  bool (*bind)(mirror_geometry *geometry);
  /* With `positive`, a point inside that has positive coordinates where it can. */
  void (*centre)(mirror_geometry *geometry, bool positive, double *x);
  /* The nearest point in the metric; x may be v. Returns the multiplier of a sum constraint. */
  double (*project)(mirror_geometry *geometry, const double *v, double *x);
  /* Moves a start towards the domain in a way that suits it better than projection. */
  void (*adopt)(mirror_geometry *geometry, double *x);
  mirror_measure (*measure)(mirror_geometry *geometry, const double *x, const double *g);
  /* The gradient that the constraints other than bounds would balance at x, as near as can be to
   * g give or take `noise` (or NULL). Without this function it is 0. */
  void (*balance)(mirror_geometry *geometry, const double *x, const double *g, const double *noise,
                  double *out);
  void (*face)(mirror_geometry *geometry, const double *x, const double *g, mirror_face *face);
} mirror_domain_type;

typedef struct {
  const double *values;
  size_t count; /* 1 for all coordinates */
} mirror_bound;

struct mirror_domain {
  mirror_pool pool;
  const mirror_domain_type *type;
  size_t dimension; /* 0 for any */
  mirror_bound lower, upper;
  double total, p, radius;
  mirror_transform *map, *inverse, *minimizer;
  mirror_divergence *divergence;
  void *data;
};

struct mirror_geometry {
  const mirror_domain *domain;
  mirror_context *context;
  size_t d;
  double *lower, *upper;

  /* Set by the domain's bind. */
  bool bounded;
  bool summed;                      /* the coordinates have a fixed sum */
  bool capped;                      /* ... and an upper bound can bind */
  double reach;                     /* the most that one coordinate can change */
  double radius;                    /* of a ball that is not a box, or 0 */
  const mirror_map_type *paper_map; /* or NULL */
  double paper_lipschitz;           /* its L_chi, */
  double paper_norm;                /* in this lp norm */
  double paper_unit;                /* the size of the terms of its phi */

  const mirror_map_type *map;
  /* Projection measures distance as sum_j (x_j - z_j)^2 / softness_j. */
  double *softness;
  bool rescaled; /* some softness is not 1 */
  /* After each step zeta becomes grad phi(z), forgetting how hard z was pressed on the boundary. */
  bool forgetful;
  /* If not NULL, the largest slope that each coordinate has had in any measure. */
  double *steepest;
  /* The root finders start from the last multiplier per unit of step, times this step. */
  double step, multiplier;
  const double *anchor; /* the current zeta, or NULL */
  double *work[6];
};

extern const mirror_map_type mirror_projection_map, mirror_softmax_map, mirror_logistic_map,
    mirror_barrier_map;

/* A domain of this type with unlimited bounds, or NULL. */
mirror_domain *mirror_domain_new(const mirror_domain_type *type, mirror_error *error);

/* Copies and checks the bounds that are not NULL. */
bool mirror_domain_set_bounds(mirror_domain *domain, const gsl_vector *lower,
                              const gsl_vector *upper, mirror_error *error);

static inline double mirror_bound_at(mirror_bound bound, size_t j) {
  return bound.values[bound.count > 1 ? j : 0];
}

/* All of R^d for NULL. */
const mirror_domain *mirror_domain_or_default(const mirror_domain *domain);

/* The box that balls with p = Inf or no radius are; it has no map but projection. */
extern const mirror_domain_type mirror_cube_type;

/* The measure of g - level over the bounds. */
mirror_measure mirror_bounds_measure(const mirror_geometry *geometry, const double *x,
                                     const double *g, double level);

#endif
