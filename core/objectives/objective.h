/* An objective holds the data and is only read. An evaluator is one solver's work space for it.
 *
 * A built-in objective depends on x through an image that is linear in x (Ax, say) and costs one
 * product. A point keeps its image, so a combination of points needs no new product. */
#ifndef MIRROR_OBJECTIVE_H
#define MIRROR_OBJECTIVE_H

#include "domains/domain.h"
#include "kernels/products.h"

typedef struct mirror_evaluator mirror_evaluator;

/* What is known of a point, or wanted. */
enum {
  MIRROR_IMAGE = 1U,
  MIRROR_VALUE = 2U,
  MIRROR_GRADIENT = 4U,
  MIRROR_BOTH = MIRROR_VALUE | MIRROR_GRADIENT,
  MIRROR_DRIFT = 8U /* the image was combined from others, and carries their rounding errors */
};

typedef struct {
  double *x, *image, *gradient;
  double value;
  unsigned known;
} mirror_point;

typedef struct {
  bool quadratic;    /* the Hessian is constant */
  bool few_nonzeros; /* solutions tend to have a small support */
  /* Allocates work space, for Hessians of up to `order` coordinates too. */
  bool (*prepare)(mirror_evaluator *evaluator, size_t order, mirror_pool *pool);
  /* Fills in at least what is wanted, and notes it as known. A gradient that does not exist has a
   * NaN in it. */
  void (*evaluate)(mirror_evaluator *evaluator, mirror_point *point, unsigned wanted);

  /* The rest is NULL for a user's function. */
  void (*image)(mirror_evaluator *evaluator, const double *x, double *out);
  /* Makes H the Hessian at this image. NULL if it is constant. */
  void (*focus)(mirror_evaluator *evaluator, const double *image);
  /* v'Hv */
  double (*bend)(mirror_evaluator *evaluator, const double *v, const double *v_image);
  /* At least the subset's entries of Hv. May be NULL. */
  void (*curve)(mirror_evaluator *evaluator, const double *v_image, const mirror_subset *subset,
                double *out);
  /* The pass with Hv for its dot products, given the image of v, and an image for its `out`. False
   * if the matrix lies the wrong way for it. May be NULL. */
  bool (*sweep)(mirror_evaluator *evaluator, mirror_pass pass);
  /* The upper triangle of H on the subset. */
  void (*hessian)(mirror_evaluator *evaluator, mirror_subset subset, double *out, size_t stride);
  /* The share of a step that stays well clear of where f is infinite. May be NULL. */
  double (*clearance)(const mirror_evaluator *evaluator, const double *image,
                      const double *step_image);
  /* For sum_i loss_i((Ax)_i): the value and the derivatives, where not NULL; false if infinite. */
  bool (*loss)(mirror_evaluator *evaluator, const double *image, double *value, double *slopes);
} mirror_objective_type;

struct mirror_objective {
  mirror_pool pool;
  const mirror_objective_type *type;
  size_t dimension; /* 0 for any */
  size_t image_size;
  size_t rank; /* no Hessian has a higher one */
  mirror_matrix matrix;
  const double *vector;   /* c, b, the labels or the weights */
  mirror_matrix targets;  /* many right-hand sides, or no columns */
  const double *diagonal; /* the Hessian's diagonal up to a factor, or NULL */
  double offset;          /* a constant term */
  double bulk;            /* the size of terms that may cancel in the value */
  double unit;            /* a value this many roundings from 0 counts as 0 */
  double separated_below; /* a value under this falls for ever as x is scaled up; or -Inf */
  bool steepest_at_zero;  /* the Hessian at 0 bounds all others */
  double lipschitz;       /* of a function whose constant is known, or 0 */
  mirror_function *function;
  void *data;
};

struct mirror_evaluator {
  const mirror_objective *objective;
  mirror_context *context;
  const mirror_geometry *geometry; /* finite differences stay inside it */
  size_t d, n;                     /* the lengths of a point and of an image */
  const double *vector;            /* the objective's, or one of many right-hand sides */
  const double *gram;              /* A'A, where many solvers share it */
  size_t evaluations;
  bool differenced; /* the function gave no gradient */
  double blur;      /* the rounding error of the last finite differences */
  bool indefinite;  /* the Hessian has negative eigenvalues beyond rounding */
  double *slopes, *roots, *scratch, *product_work, *hessian_work;
};

/* An objective of this type with nothing in it, or NULL. */
mirror_objective *mirror_objective_new(const mirror_objective_type *type, mirror_error *error);

/* What a constructor is given. `vector` is c, b, y or the weights. */
typedef struct {
  mirror_matrix matrix;
  const gsl_spmatrix *sparse; /* if not NULL, it takes the place of `matrix` */
  const gsl_vector *vector;
  const mirror_matrix *targets;
  bool logarithms;
} mirror_data;

/* A built-in objective. `define` finds the matrix in place, its extents and indices checked. */
typedef struct {
  const char *name, *matrix_name, *vector_name;
  const mirror_objective_type *type;
  bool (*define)(mirror_objective *objective, const mirror_data *data, mirror_error *error);
} mirror_family;

extern const mirror_family mirror_quadratic, mirror_least_squares, mirror_logistic, mirror_mixture,
    mirror_poisson, mirror_design;

mirror_objective *mirror_objective_build(const mirror_family *family, mirror_data data,
                                         mirror_error *error);

/* The same from GSL's types. */
mirror_objective *mirror_objective_dense(const mirror_family *family, const gsl_matrix *matrix,
                                         const gsl_vector *vector, mirror_error *error);
mirror_objective *mirror_objective_sparse(const mirror_family *family, const gsl_spmatrix *matrix,
                                          const gsl_vector *vector, mirror_error *error);

/* Checks the matrix's entries, and keeps its columns' sums of squares as the diagonal. */
bool mirror_objective_survey(mirror_objective *objective, const char *name, mirror_entry_rule rule,
                             mirror_error *error);

#endif
