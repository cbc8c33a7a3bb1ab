/* An objective holds the data and is only read. Each kind puts this struct first in one of its
 * own. */
#ifndef MIRROR_OBJECTIVE_H
#define MIRROR_OBJECTIVE_H

#include "objectives/evaluator.h"

/* What an evaluator is made for. */
typedef struct {
  mirror_set *set; /* gives the dimension and the context; finite differences stay inside it */
  size_t order;    /* the most coordinates of a Hessian that will be asked for */
  mirror_pool *pool;
} mirror_binding;

/* Makes one solver's work space, in the pool. NULL after an error in the context. */
typedef mirror_evaluator *mirror_bind_evaluator(const mirror_objective *objective,
                                                const mirror_binding *binding);

/* What many solvers, each with some of the right-hand sides, may share. */
typedef struct {
  bool any_form; /* the iterates need not be those of the objective as it was given */
  size_t order;  /* the most coordinates of a Hessian, or 0 if none will be asked for */
  mirror_context *context;
  mirror_pool *pool;
} mirror_sharing;

typedef struct mirror_penalty mirror_penalty;

struct mirror_objective {
  mirror_pool pool;
  mirror_bind_evaluator *bind;
  const mirror_penalty *penalties; /* which are added to what `bind` evaluates */
  size_t penalty_count;
  size_t dimension;            /* 0 for any */
  const mirror_matrix *matrix; /* its largest, which decides the use of threads; or NULL */
  bool has_callbacks;          /* so only the calling thread may use it */
  size_t problems;             /* the number of right-hand sides if there are many, or 0 */
  /* An equal objective in the pool that has done the work they all need. A failure shows in the
   * pool. Only with many problems, and may be NULL. */
  const mirror_objective *(*share)(const mirror_objective *objective, mirror_sharing sharing);
};

/* A zeroed objective of `size` bytes, or NULL. */
mirror_objective *mirror_objective_new(size_t size, mirror_bind_evaluator *bind,
                                       mirror_error *error);

/* A zeroed evaluator of `size` bytes with the most cautious properties; NULL after an error. */
mirror_evaluator *mirror_evaluator_new(size_t size, const mirror_evaluator_ops *ops,
                                       const mirror_binding *binding);

/* The evaluator, if every allocation from the pool succeeded. */
static inline mirror_evaluator *mirror_evaluator_finish(mirror_evaluator *evaluator,
                                                        const mirror_binding *binding) {
  return mirror_check_pool(binding->pool, &evaluator->context->error) ? evaluator : NULL;
}

bool mirror_check_not_negative(const char *name, size_t n, const double *v, mirror_error *error);

/* What a constructor is given. `vector` is c, b, y or the weights. */
typedef struct {
  mirror_matrix matrix;
  const gsl_spmatrix *sparse; /* if not NULL, it takes the place of `matrix` */
  const gsl_vector *vector;
  const mirror_matrix *targets;        /* many right-hand sides, in the place of `vector` */
  const gsl_vector *weights;           /* of the rows: NULL, one for all, or one each */
  const mirror_matrix *target_weights; /* in their place: one column, or one for each target */
  bool logarithms, intercept;
} mirror_data;

/* An objective that is given by a matrix, as C and the hosts build it. */
typedef struct {
  const char *name, *matrix_name;
  const char *vector_name, *flag_name; /* of `vector` and of `logarithms`, or NULL */
  bool dense_only, takes_targets;
  bool takes_weights; /* and an intercept */
  size_t size;
  mirror_bind_evaluator *bind;
  /* Finds the matrix checked in its extents and indices, and the dimension that of its columns. */
  bool (*define)(mirror_objective *objective, const mirror_data *data, mirror_error *error);
} mirror_family;

/* The family of this name, or NULL. */
const mirror_family *mirror_family_find(const char *name);

mirror_objective *mirror_objective_build(const mirror_family *family, mirror_data data,
                                         mirror_error *error);

/* The same from GSL's types. */
mirror_objective *mirror_objective_dense(const mirror_family *family, const gsl_matrix *matrix,
                                         const gsl_vector *vector, mirror_error *error);
mirror_objective *mirror_objective_sparse(const mirror_family *family, const gsl_spmatrix *matrix,
                                          const gsl_vector *vector, mirror_error *error);

#endif
