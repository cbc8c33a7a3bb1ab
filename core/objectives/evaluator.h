/* An evaluator is an objective with one solver's work space. Each kind puts `mirror_evaluator`
 * first in a struct of its own. Other code asks what it can do, never which kind it is.
 *
 * A built-in objective depends on x through an image that is linear in x (Ax, say) and costs one
 * product. A point keeps its image, so a combination of points needs no new product. */
#ifndef MIRROR_EVALUATOR_H
#define MIRROR_EVALUATOR_H

#include "domains/set.h"
#include "interior/program.h"
#include "kernels/products.h"
#include "kernels/root_factor.h"

typedef struct mirror_evaluator mirror_evaluator;

/* What is known of a point, or wanted. */
enum {
  MIRROR_IMAGE = 1U,
  MIRROR_VALUE = 2U,
  MIRROR_GRADIENT = 4U,
  MIRROR_BOTH = MIRROR_VALUE | MIRROR_GRADIENT,
  MIRROR_DRIFT = 8U /* the image was combined from others, and carries their rounding errors */
};

/* A point, or a step with its image. The gradient is that of the smooth part f. */
typedef struct {
  double *x, *image, *gradient;
  double smooth; /* f(x), which evaluators fill in */
  double value;  /* f(x) plus the penalty */
  unsigned known;
} mirror_point;

/* Only `evaluate` is always there. H is the Hessian of all but the black box. */
typedef struct {
  /* Fills in at least what is wanted, given the image. A gradient that does not exist has a NaN in
   * it. May note more as known. */
  void (*evaluate)(mirror_evaluator *evaluator, mirror_point *point, unsigned wanted);
  void (*image)(mirror_evaluator *evaluator, const double *x, double *out);
  /* The same to full precision where its terms cancel, at many times the cost. */
  void (*precise_image)(mirror_evaluator *evaluator, const double *x, double *out);
  /* The share of a step that stays well clear of where f is infinite. */
  double (*step_to_boundary)(mirror_evaluator *evaluator, const double *image,
                             const double *step_image);
  /* If the point is nearer to there than any minimiser, by the factor `depth`: adds to x a move
   * that mends that, whatever the set, and is true. */
  bool (*step_from_boundary)(mirror_evaluator *evaluator, const mirror_point *point, double depth,
                             double *x);
  /* The best intercept at a point that has its image. */
  double (*intercept)(mirror_evaluator *evaluator, const mirror_point *point);
  /* Turns to one of many right-hand sides. */
  void (*select)(mirror_evaluator *evaluator, size_t problem);

  /* Makes H the Hessian at this image. NULL if it is constant. */
  void (*set_hessian_point)(mirror_evaluator *evaluator, const double *image);
  /* v'Hv */
  double (*curvature)(mirror_evaluator *evaluator, const mirror_point *v);
  /* At least the subset's entries of Hv. */
  void (*hessian_product)(mirror_evaluator *evaluator, const mirror_point *v,
                          const mirror_subset *subset, double *out);
  /* The pass with Hv for its dot products, given the image of v, and an image for its `out`. False
   * if the matrix lies the wrong way for it. */
  bool (*fused_product)(mirror_evaluator *evaluator, mirror_pass pass);
  /* Column j of a constant H, where that is at hand; valid until the next call. */
  const double *(*hessian_column)(mirror_evaluator *evaluator, size_t j);
  /* The upper triangle of H on the subset, and its cost in entries of a matrix read. */
  void (*hessian)(mirror_evaluator *evaluator, mirror_subset subset, double *out, size_t stride);
  double (*hessian_cost)(const mirror_evaluator *evaluator, size_t count);
  /* Absorbs the rows of a B with B'B = weight H on the subset. */
  void (*hessian_root)(mirror_evaluator *evaluator, double weight, mirror_subset subset,
                       mirror_root_factor *root);
  /* Adds weight H to a program, as sparse as the data are. A failure shows in the pool. */
  void (*pose_hessian)(mirror_evaluator *evaluator, double weight, mirror_program *program,
                       mirror_pool *pool);
  /* Of a black box that came with a Hessian: adds its upper triangle at x, on the subset and times
   * the weight. False if that is not finite. */
  bool (*add_given_hessian)(mirror_evaluator *evaluator, const double *x, double weight,
                            mirror_subset subset, double *out, size_t stride);
  /* Of any black box: calibrates its finite differences at x, if it has any, and adds the errors of
   * the gradient's entries times the weight. */
  void (*add_difference_errors)(mirror_evaluator *evaluator, const double *x, double weight,
                                double *errors);
  /* Of any black box: forgets what the last run has learnt. */
  void (*reset)(mirror_evaluator *evaluator);

  /* With H taken at the point, makes `gradient` its gradient plus H step, and returns an e for
   * which f(z) >= f(x) - e + <gradient, z - x> everywhere; or Inf. That is an e-subgradient. It
   * reads only the images and x. */
  double (*minorant)(mirror_evaluator *evaluator, const mirror_point *point,
                     const mirror_point *step, double *gradient);
  /* Such an e and gradient without a step, where the gradient has no negative entry. */
  double (*rising_minorant)(mirror_evaluator *evaluator, const mirror_point *point,
                            double *gradient);
  /* Returns the rounding error of the point's value, and gives the changes in the gradient that
   * rounding the data would explain. */
  double (*rounding)(mirror_evaluator *evaluator, const mirror_point *point, double *noise);
} mirror_evaluator_ops;

struct mirror_evaluator {
  const mirror_evaluator_ops *ops;
  mirror_context *context;
  size_t d, n;        /* the lengths of a point and of an image */
  size_t evaluations; /* of the gradient */
  double cost;        /* of one, in entries of a matrix read */

  bool constant_hessian;
  bool own_hessians;      /* each right-hand side has another */
  bool sparse_solutions;  /* they tend to have a small support */
  bool indefinite;        /* H has negative eigenvalues beyond rounding */
  size_t rank;            /* no Hessian has a higher one */
  const double *diagonal; /* a typical diagonal of H, or NULL */
  bool steepest_at_zero;  /* H at 0 bounds all others, and `diagonal` is its own */
  double lipschitz;       /* of the gradient, where that is known otherwise; or 0 */
  double infimum;         /* f is nowhere below this; may be -Inf */
  double cancellation;    /* the size of terms that may cancel in the value */
  double negligible;      /* a smaller value counts as this one in a relative tolerance */
  double separated_below; /* a value under this falls for ever as x is scaled up; or -Inf */

  bool vanishes; /* f is 0 */
  /* The problem's separable part h, or NULL. With it, `infimum` is that of f + h. */
  const mirror_separable *penalty;
  double smooth_infimum;

  /* The part that is known only by its values and gradients: a user's function, whose convexity is
   * taken on trust and which is called only where it must be. Maybe the whole, or NULL. */
  mirror_evaluator *black_box;
  /* Of a black box: */
  bool differenced;         /* it gave no gradient */
  const double *curvatures; /* the second differences of the last gradient, or NULL */
  double variation;         /* of its values over the domain; their noise is far below that */
  double measured_noise;    /* of its values, where the last estimate of optimality was made */
  bool nonconvex;           /* its values and gradients fit no convex function */
};

static inline bool mirror_is_differenced(const mirror_evaluator *evaluator) {
  return evaluator->black_box && evaluator->black_box->differenced;
}

static inline bool mirror_is_nonconvex(const mirror_evaluator *evaluator) {
  return evaluator->black_box && evaluator->black_box->nonconvex;
}

/* Whether f has a minimum on a polytope unless it falls along a ray. A logarithm can fall without
 * one. */
static inline bool mirror_falls_only_along_rays(const mirror_evaluator *evaluator) {
  return evaluator->constant_hessian && !(evaluator->penalty && evaluator->penalty->barrier);
}

static inline bool mirror_is_piecewise_linear(const mirror_evaluator *evaluator) {
  const bool flat =
      evaluator->vanishes || (evaluator->diagonal && !evaluator->black_box &&
                              mirror_max_norm(evaluator->d, evaluator->diagonal) == 0);
  return flat && !(evaluator->penalty && evaluator->penalty->curved);
}

/* The cost of a product with a matrix, in dense entries read. */
static inline double mirror_product_cost(const mirror_matrix *A) {
  static const double sparse_entry = 6; /* its index, and a scattered access */
  return (double)mirror_matrix_entries(A) * (A->start ? sparse_entry : 1);
}

/* The cost of gathering an entry of a submatrix, in the same units. */
#define MIRROR_GATHER_COST 10.0

#endif
