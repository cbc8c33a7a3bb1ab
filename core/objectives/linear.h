/* Linear models: objectives of the form sum_i loss_i((Ax)_i). A kind supplies its loss, and gets
 * dense and sparse products, Hessians and dual bounds. */
#ifndef MIRROR_LINEAR_H
#define MIRROR_LINEAR_H

#include "objectives/objective.h"

typedef struct mirror_linear_evaluator mirror_linear_evaluator;

typedef struct {
  /* The value and each row's derivative, where not NULL. False if the value is infinite. */
  bool (*evaluate)(mirror_linear_evaluator *model, const double *image, double *value,
                   double *slopes);
  /* The square root of each row's second derivative. NULL if that is 1. */
  void (*root_curvature)(mirror_linear_evaluator *model, const double *image, double *roots);
  /* The Fenchel-Young gap between the image and its slopes after a Newton step; or Inf. */
  double (*dual_gap)(mirror_linear_evaluator *model, const double *image, const double *step_image);
  /* As in mirror_evaluator_ops; NULL for a loss that is finite everywhere. */
  double (*step_to_boundary)(const mirror_linear_evaluator *model, const double *image,
                             const double *step_image);
} mirror_loss;

typedef struct {
  mirror_objective objective;
  mirror_matrix A;
  bool nonnegative;   /* A is */
  const double *b;    /* the data of the rows: targets, labels or weights */
  double *squares;    /* each column's sum of them, as A was given */
  const double *gram; /* the upper triangle of A'A, where many solvers share it; or NULL */
} mirror_linear_model;

struct mirror_linear_evaluator {
  mirror_evaluator evaluator;
  mirror_evaluator_ops ops; /* those that the loss supports */
  const mirror_linear_model *model;
  const mirror_loss *loss;
  const double *b;
  double *slopes, *roots;
  double *weighted;  /* an image times the rows' curvatures */
  double *loss_work; /* a vector that is the loss's own */
  double *product_work, *gram_work;
};

/* Keeps the matrix once its entries are checked. */
bool mirror_linear_take_matrix(mirror_linear_model *model, const mirror_family *family,
                               const mirror_matrix *A, mirror_entry_rule rule, mirror_error *error);

/* Copies a vector that has an entry for each row of A, or returns NULL. */
double *mirror_linear_take_rows(mirror_objective *objective, const mirror_family *family,
                                const mirror_data *data, mirror_error *error);

/* An evaluator of `size` bytes; NULL after an error. The caller checks the pool. */
mirror_linear_evaluator *mirror_linear_bind(size_t size, const mirror_objective *objective,
                                            const mirror_loss *loss, const mirror_binding *binding);

#endif
