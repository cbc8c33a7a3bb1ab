/* Linear models: objectives of the form sum_i loss_i((Ax)_i + intercept). A kind supplies its loss,
 * and gets dense and sparse products, Hessians and dual bounds.
 *
 * The intercept is profiled out: at each x it takes its best value. That leaves the gradient as it
 * is, and centres the columns of the Hessian under the rows' curvatures. */
#ifndef MIRROR_LINEAR_H
#define MIRROR_LINEAR_H

#include "objectives/features.h"
#include "objectives/objective.h"

typedef struct mirror_linear_evaluator mirror_linear_evaluator;

typedef struct {
  /* The value and each row's derivative, where not NULL. False if the value is infinite. */
  bool (*evaluate)(mirror_linear_evaluator *model, const double *image, double *value,
                   double *slopes);
  /* The square root of each row's second derivative. NULL if that is its weight. */
  void (*root_curvature)(mirror_linear_evaluator *model, const double *image, double *roots);
  /* The Fenchel-Young gap between the image and its slopes after a Newton step; or Inf. */
  double (*dual_gap)(mirror_linear_evaluator *model, const double *image, const double *step_image);
  /* As in mirror_evaluator_ops; NULL for a loss that is finite everywhere. */
  double (*step_to_boundary)(const mirror_linear_evaluator *model, const double *image,
                             const double *step_image);
  /* The constant to add to the image for the least value. NULL if it takes no intercept. */
  double (*best_shift)(mirror_linear_evaluator *model, const double *image);
} mirror_loss;

typedef struct {
  mirror_objective objective;
  mirror_features features;
  bool nonnegative;   /* A is */
  const double *b;    /* the data of the rows: targets, labels or weights */
  const double *gram; /* the upper triangle of the Hessian, where many solvers share it; or NULL */
} mirror_linear_model;

struct mirror_linear_evaluator {
  mirror_evaluator evaluator;
  mirror_evaluator_ops ops; /* those that the loss supports */
  const mirror_linear_model *model;
  const mirror_loss *loss;
  const mirror_features *features;
  mirror_features_work work;
  const double *b;
  double *slopes;
  double *roots;          /* of the rows' curvatures, unless those are the weights */
  double *weighted;       /* an image times the rows' curvatures */
  double *shifted, *move; /* the images of a point and of a step, with the intercept's part */
  double *centres;        /* of the columns in the Hessian */
  double *loss_work;      /* a vector that is the loss's own */
};

/* Keeps the matrix once its entries are checked. The rows' weights are kept too, and may be NULL.
 */
bool mirror_linear_take_matrix(mirror_linear_model *model, const mirror_family *family,
                               const mirror_data *data, const double *weights,
                               mirror_entry_rule rule, mirror_error *error);

/* Copies weights that are not negative, one for each row, or returns NULL. None stands for ones,
 * and one entry for all. */
double *mirror_linear_take_weights(mirror_objective *objective, const mirror_family *family,
                                   const gsl_vector *weights, size_t rows, mirror_error *error);

/* Scales such weights to this sum. */
void mirror_linear_normalise(size_t rows, double total, double *weights);

static inline bool mirror_all_equal(size_t n, const double *v) {
  return mirror_least(n, v) == mirror_greatest(n, v);
}

/* Copies a vector that has an entry for each row of A, or returns NULL. */
double *mirror_linear_take_rows(mirror_objective *objective, const mirror_family *family,
                                const mirror_data *data, mirror_error *error);

/* An evaluator of `size` bytes; NULL after an error. The caller checks the pool. */
mirror_linear_evaluator *mirror_linear_bind(size_t size, const mirror_objective *objective,
                                            const mirror_loss *loss, const mirror_binding *binding);

#endif
