/* The matrix of a linear model, with weights on its rows and perhaps an intercept beside it.
 *
 * An intercept absorbs any constant in a column. So a column that lies far from 0 beside its
 * spread, such as a timestamp, is read less its mean, entry by entry, and loses no digits. The
 * matrix is never copied. Below, A stands for it with those columns shifted. */
#ifndef MIRROR_FEATURES_H
#define MIRROR_FEATURES_H

#include "kernels/products.h"

typedef struct {
  mirror_matrix A;
  const double *weights, *roots; /* of the rows, and their square roots; NULL if all are 1 */
  double total;                  /* of the weights */
  double *squares;               /* each column's weighted sum of them, about its mean if centred */

  bool centred;   /* there is an intercept */
  double *shifts; /* what is taken from each column as it is read */
  double *means;  /* of what is left */
  int *shifted;   /* the columns with a shift */
  size_t shifted_count;
} mirror_features;

/* What one thread needs to multiply by them. */
typedef struct {
  mirror_context *context;
  double *product, *gram, *column, *x;
} mirror_features_work;

/* Some columns, less `centres` and with row i times roots[i]. Either may be NULL. */
typedef struct {
  mirror_subset subset;
  const double *centres, *roots;
} mirror_columns;

/* Failures show in the pool. `order` is the most columns of a Gram matrix. */
void mirror_features_alloc(mirror_features *features, const mirror_matrix *A, bool centred,
                           mirror_pool *pool);
mirror_features_work mirror_features_work_alloc(const mirror_features *features, size_t order,
                                                mirror_context *context, mirror_pool *pool);

/* Takes the weights, whose roots go to `roots`, and finds all that depends on them. Without
 * weights, `squares` must hold the plain sums already. */
void mirror_features_weigh(mirror_features *features, const double *weights, double *roots,
                           const mirror_features_work *work);

/* The weighted mean of a vector with an entry for each row. */
double mirror_features_mean(const mirror_features *features, const double *v);
/* Takes that mean from v, and returns it. */
double mirror_features_centre(const mirror_features *features, double *v);
/* The weighted sum of the squares of v. `work` may be v. */
double mirror_features_square(const mirror_features *features, const double *v, double *work);

/* out = A x */
void mirror_features_product(const mirror_features *features, const double *x, double *out,
                             const mirror_features_work *work);
/* out = A'v: at least the entries of the subset, or all for NULL. */
void mirror_features_transposed(const mirror_features *features, const double *v,
                                const mirror_subset *subset, double *out,
                                const mirror_features_work *work);
/* out = the rounding error to expect in each entry of A x. */
void mirror_features_rounding(const mirror_features *features, const double *x, double *out,
                              const mirror_features_work *work);

/* `rows` rows of the columns from row `first` on, written `stride` apart. */
void mirror_features_panel(const mirror_features *features, mirror_columns columns, size_t first,
                           size_t rows, double *out, size_t stride);
/* The upper triangle of their Gram matrix. `centres` are their means under roots^2, or NULL. */
void mirror_features_gram(const mirror_features *features, mirror_columns columns, double *out,
                          size_t stride, const mirror_features_work *work);

#endif
