/* A set is a domain in d dimensions, with one solver's work space. Each kind puts `mirror_set`
 * first in a struct of its own. Other code asks what a set can do, never which kind it is. */
#ifndef MIRROR_SET_H
#define MIRROR_SET_H

#include "domains/separable.h"
#include "kernels/matrix.h"
#include "kernels/vector.h"

/* A bound past this counts as infinite, and an iterate past it has diverged: squares of smaller
 * numbers cannot overflow. */
#define MIRROR_HUGE 1e150

typedef struct mirror_set mirror_set;

/* The terms of a proximal step: argmin over the set of step * penalty(x) + D(x, v). */
typedef struct {
  /* Projection has D = sum_j (x_j - v_j)^2 / (2 scaling_j). */
  const double *scaling;
  bool scaled; /* some entry of `scaling` is not 1 */
  /* Multipliers grow with the step, so a set keeps them per unit of it for a warm start. With 0
   * this is a plain projection, which neither uses nor changes them. */
  double step;
  const mirror_separable *penalty; /* or NULL */
  /* Greedy mirror descent resets zeta to grad phi(z) after each step; the paper's lazy form keeps
   * how hard z was pressed on the boundary. */
  bool greedy;
  bool aside; /* it is no step of the method, so its multipliers say nothing of the next */
} mirror_prox;

/* Whether the step has a penalty in it. Unless it is greedy, it leaves zeta as it was. */
static inline bool mirror_is_penalised(const mirror_prox *prox) {
  return prox->penalty && prox->step > 0;
}

/* A point and a gradient there, for the gap and the multipliers. */
typedef struct {
  const double *x, *g;
  const mirror_prox *prox; /* for its scaling and penalty */
  const double *noise;     /* if not NULL, g_j may be moved by noise_j to where it costs least */
  const double *zeta;      /* the current dual point, or NULL */
  const double *hint;      /* multipliers for the rows of the face at x, or NULL */
  bool thorough;  /* the answer decides a status, so better multipliers are worth a solve */
  double *slopes; /* if not NULL, receives the gradient of the Lagrangian of the linear rows */
} mirror_gap_query;

/* The most that <g, x - z> + penalty(x) - penalty(z) can be over the set. Along an open direction,
 * where that has no limit, the slopes are reported instead, in the metric. */
typedef struct {
  double closed; /* the gap over the other directions */
  double open_sum, open_max;
  /* Under a curved penalty `closed` is of second order in the slopes. This is of the first, and
   * keeps a run going until x is as accurate as it would be without. It is no part of the bound. */
  double first_order;
  double rounding; /* what the set's own arithmetic may have added to `closed`; only with `noise` */
} mirror_gap;

static inline double mirror_gap_value(mirror_gap gap) {
  return gap.open_max > 0 ? INFINITY : gap.closed;
}

/* The limits of one row of a face. For p < 2, a ball's row limits a weighted sum of magnitudes. */
typedef struct {
  double lower, upper;
  bool of_magnitudes;
} mirror_row_limits;

/* The set near x, for Newton's method: bounds on x + step, and rows with
 * below_i <= <row_i, step> <= above_i. The first `groups` rows have disjoint supports, as the sums
 * of simplices and the tangents of spheres do; the others are the rows of A. The arrays are the
 * set's, and last until its next face. */
typedef struct {
  const double *lower, *upper;
  size_t groups;
  const int *group;                /* each coordinate's, or -1; NULL if all are in group 0 */
  const double *normal;            /* each coordinate's entry in the row of its group */
  const mirror_matrix *A;          /* or NULL */
  const double *below, *above;     /* 0 where x is at the row's limit, to rounding */
  const mirror_row_limits *limits; /* unless the set is curved, these and its bounds define it */
  const double *multipliers;       /* a guess for each row, or NULL */
  const double *curvature; /* what a curved boundary adds to the Hessian's diagonal, or NULL */
} mirror_face;

static inline size_t mirror_face_rows(const mirror_face *face) {
  return face->groups + (face->A ? face->A->rows : 0);
}

/* The group of coordinate j, or -1. */
static inline int mirror_face_group(const mirror_face *face, size_t j) {
  return face->group ? face->group[j] : face->groups ? 0 : -1;
}

/* One problem's multipliers, as mirror_multipliers defines them. */
typedef struct {
  double *bounds, *total, *radius, *linear;
} mirror_duals;

/* A mirror map chi, the gradient of the conjugate of phi. Only `apply` is always there, and
 * one of the two divergences. */
typedef struct {
  const char *name;
  const char *trap;          /* what cannot move from the boundary; NULL if the map can leave it */
  bool nears_bounds;         /* coordinates tend to their bounds without reaching them */
  bool infinite_on_boundary; /* phi is, and so is a divergence from there */
  bool takes_penalty;        /* `apply` and `inverse_hessian` do */
  /* z = chi(zeta). May shift zeta along directions that chi ignores, to keep it small. */
  void (*apply)(mirror_set *set, const mirror_prox *prox, double *zeta, double *z);
  /* zeta = grad phi(x). False on the boundary, where entries may be infinite. */
  bool (*inverse)(mirror_set *set, const double *x, double *zeta);
  /* Makes the infinite entries of such a zeta finite, leaving its image as it is to rounding. */
  void (*truncate)(mirror_set *set, double *zeta);
  /* phi(x) - phi(z) - <zeta, x - z> for z = chi(zeta). */
  double (*divergence)(mirror_set *set, const mirror_prox *prox, const double *x, const double *z,
                       const double *zeta);
  /* The same or a lower bound, for a map that does better knowing that x = chi(x_zeta). */
  double (*step_divergence)(mirror_set *set, const double *x, const double *x_zeta, const double *z,
                            const double *zeta);
  /* The size of the terms that cancel in a divergence; NULL if none do. */
  double (*cancellation)(const mirror_set *set, const double *z, const double *zeta);
  /* The inverse of the diagonal part of the Hessian of phi + step * penalty at z. */
  void (*inverse_hessian)(mirror_set *set, const mirror_prox *prox, const double *z, double *out);
  /* v = chi'(zeta) v at z = chi(zeta), for the maps whose primal flow is written in z. */
  void (*jacobian_product)(mirror_set *set, const double *z, double *v);
} mirror_map_type;

/* Only `centre` and `gap` are always there. A set without `project` is known only by its map. One
 * with `face` also has `multipliers`, and takes penalties and noise; without it there is no polish,
 * and whatever needs faces refuses the set. */
typedef struct {
  /* With `positive`, a point inside that has positive coordinates where it can. */
  void (*centre)(mirror_set *set, bool positive, double *x);
  /* A point well inside the relative interior, for a set whose centre may not be. */
  void (*interior)(mirror_set *set, double *x);
  /* A start for the prox's penalty alone that is as a rule its minimiser, and costs no more than
   * the centre. False if the set has none for this penalty. */
  bool (*minimise)(mirror_set *set, const mirror_prox *prox, double *x);
  mirror_gap (*gap)(mirror_set *set, const mirror_gap_query *query);
  /* The proximal step under projection; x may be v. */
  void (*project)(mirror_set *set, const mirror_prox *prox, const double *v, double *x);
  /* Shifts v as the last projection's equalities did, which leaves its projection as it is. */
  void (*recentre)(mirror_set *set, const mirror_prox *prox, double *v);
  /* Forgets what was kept for warm starts, so that a run does not depend on the one before. */
  void (*reset)(mirror_set *set);
  /* Moves x towards the set by scaling, where that suits it better than projection. */
  void (*retract)(mirror_set *set, double *x);
  /* Whether rounding has taken an average of points off the set's equalities. */
  bool (*has_drifted)(mirror_set *set, const double *x);
  /* A guess at the answer from that on a smaller set of the same shape. */
  void (*extrapolate)(mirror_set *set, const double *x, double *out);
  /* Completes a face that starts as the bounds alone. */
  void (*face)(mirror_set *set, const mirror_prox *prox, const double *x, const double *g,
               mirror_face *face);
  /* Takes those of the general rows from a solve that no search would improve on. They serve the
   * gap until the next mirror step. */
  void (*take_multipliers)(mirror_set *set, const double *multipliers);
  void (*multipliers)(mirror_set *set, const mirror_gap_query *query, mirror_duals out);
  /* x = argmin of step <g, x> + |x - y|^2 / 2 in the set's `norm`. False if that is not finite. */
  bool (*norm_prox)(mirror_set *set, const double *y, double step, const double *g, double *x);
} mirror_set_ops;

struct mirror_set {
  const mirror_set_ops *ops;
  mirror_context *context;
  size_t d;
  double *lower, *upper;
  const double *kinks; /* where else each coordinate meets a face (NaN for nowhere), or NULL */
  double *holding;     /* 2d numbers for mirror_contain, if a penalty has ties or tiny weights */
  bool bounded;
  bool curved;        /* part of the boundary is, so there a solution's support need not be small */
  bool fixed_sum;     /* the set is its bounds and a fixed sum of all coordinates */
  bool estimates_gap; /* `gap` is no bound */
  double reach;       /* the most that one coordinate can change */
  size_t totals, radii, rows;  /* the numbers of multipliers besides those of the bounds */
  const mirror_matrix *A;      /* those general rows, or NULL */
  const double *squared_units; /* of the coordinates, as those rows suggest them; or NULL */
  size_t row_band;             /* rows of A this far apart or more are in different blocks */
  bool many_rows;              /* so each projection is a solve by the interior-point method */
  size_t face_rows;            /* the most rows of a face */

  /* The paper's map for the set, or NULL. */
  const mirror_map_type *map;
  double map_lipschitz; /* its L_chi, */
  double norm;          /* in this lp norm */
  double dual_unit;     /* a change of zeta that moves z across a good part of the set */
  bool map_is_kinked;   /* it is not differentiable */
};

static inline bool mirror_can_project(const mirror_set *set) {
  return set->ops->project;
}

/* The distance from x_j to its nearer bound, and the sign of the way from that bound. */
static inline double mirror_depth(const mirror_set *set, const double *x, size_t j) {
  return mirror_min(x[j] - set->lower[j], set->upper[j] - x[j]);
}

static inline double mirror_inward(const mirror_set *set, const double *x, size_t j) {
  return x[j] - set->lower[j] <= set->upper[j] - x[j] ? 1 : -1;
}

static inline bool mirror_has_faces(const mirror_set *set) {
  return set->ops->face;
}

/* The set, or NULL with an error that says that `feature` is not available on it. */
mirror_set *mirror_require_faces(mirror_set *set, const char *feature);

/* Projection as a mirror map, for any set that can project. */
extern const mirror_map_type mirror_projection_map;

/* A zeroed set of `size` bytes with room for its bounds; NULL after an error in the context. */
mirror_set *mirror_set_new(size_t size, const mirror_set_ops *ops, size_t d,
                           mirror_context *context, mirror_pool *pool);

/* The set, if every allocation from the pool succeeded. */
static inline mirror_set *mirror_set_finish(mirror_set *set, const mirror_pool *pool) {
  return mirror_check_pool(pool, &set->context->error) ? set : NULL;
}

/* The face at x, for the gradient g. */
mirror_face mirror_face_at(mirror_set *set, const mirror_prox *prox, const double *x,
                           const double *g);

/* Makes a map's inverse Hessian that of phi + step * penalty. */
void mirror_penalise_rates(const mirror_prox *prox, const double *z, double *rates);

/* Brings back a point that has left the set, in this metric, and leaves any other as it is. The
 * ties and tiny weights of the metric's penalty stay as they are where they can. */
void mirror_contain(mirror_set *set, const mirror_prox *metric, double *x);

#endif
