/* The constructors of the linear domain, which check its rows. */
#include "domains/linear.h"
#include "domains/presolve.h"
#include "kernels/blas.h"

/* Squares of entries between these, and sums of them, stay in range. */
static const double least_norm = 1e-140, greatest_norm = 1e140;

/* A row's limits are a vector of one entry or of one per row. `open` is the one infinity allowed.
 */
static const double *read_limits(mirror_domain *domain, const char *name, const gsl_vector *given,
                                 size_t m, double open, mirror_error *error) {
  if (given && !mirror_check_size(name, given, 0, error))
    return NULL;
  if (given && given->size != 1 && given->size != m) {
    mirror_report(error, MIRROR_EINVAL, "`%s` has %zu entries, but `A` has %zu row%s", name,
                  given->size, m, m == 1 ? "" : "s");
    return NULL;
  }
  double *limits = mirror_pool_doubles(&domain->pool, m);
  if (!mirror_check_pool(&domain->pool, error))
    return NULL;
  for (size_t i = 0; i < m; i++) {
    const double limit = given ? given->data[given->size > 1 ? i * given->stride : 0] : open;
    if (!isfinite(limit) && limit != open) {
      mirror_report(error, MIRROR_EINVAL, "`%s` has %s at position %zu%s", name,
                    mirror_nonfinite_name(limit), i + 1,
                    isnan(limit) ? "" : ", so the domain is empty");
      return NULL;
    }
    limits[i] = limit * copysign(1, open) >= MIRROR_HUGE ? open : limit;
  }
  return limits;
}

static bool check_row(const mirror_linear_domain *linear, size_t i, bool is_zero,
                      mirror_error *error) {
  const double lower = linear->rows.lower[i], upper = linear->rows.upper[i];
  const double norm = linear->rows.norms[i];
  const bool in_range = is_zero || (norm >= least_norm && norm <= greatest_norm);
  const bool misses_zero = is_zero && (lower > 0 || upper < 0);
  if (lower <= upper && in_range && !misses_zero)
    return true;
  char row[MIRROR_ROW_NAME];
  mirror_linear_name_row(linear, i, row, sizeof row);
  if (lower > upper)
    return MIRROR_REFUSE(error,
                         "the domain is empty: `lower` is above `upper` for %s (%.15g > %.15g)",
                         row, lower, upper);
  if (misses_zero)
    return MIRROR_REFUSE(error, "the domain is empty: %s of `A` is all 0, but must be at %s %.15g",
                         row, lower > 0 ? "least" : "most", lower > 0 ? lower : upper);
  return MIRROR_REFUSE(error, "%s of `A` must have a length from 1e-140 to 1e140: rescale it", row);
}

/* One pass finds the rows' lengths, and whether a second must look for a bad entry. */
static bool survey(mirror_linear_domain *linear, mirror_error *error) {
  const mirror_matrix *A = &linear->rows.A;
  mirror_context context;
  mirror_context_init(&context);
  context.threads = mirror_blas_threads() > 1 ? mirror_blas_threads() : 1;
  context.borrowed = true;
  MIRROR_SCOPED(mirror_pool_free) mirror_pool scratch = {0};
  double *norms = mirror_pool_doubles(&linear->domain.pool, A->rows);
  double *ones = mirror_pool_doubles(&scratch, A->columns);
  double *sizes = mirror_pool_doubles(&scratch, A->rows);
  double *work = mirror_pool_doubles(&scratch, mirror_rows_space(&context, A));
  if (!mirror_check_pool(&scratch, error) || !mirror_check_pool(&linear->domain.pool, error))
    return false;
  mirror_fill(A->columns, 1, ones);
  mirror_rows_product(&context, A, MIRROR_SQUARES, ones, norms, work);
  if (mirror_least(A->rows, norms) == 0)
    mirror_rows_product(&context, A, MIRROR_MAGNITUDES, ones, sizes, work);
  if (!mirror_finite(A->rows, norms) && !mirror_matrix_survey("A", A, MIRROR_FINITE, ones, error))
    return false;
  linear->rows.norms = norms;
  for (size_t i = 0; i < A->rows; i++) {
    norms[i] = sqrt(norms[i]);
    if (!check_row(linear, i, norms[i] == 0 && sizes[i] == 0, error))
      return false;
  }
  return true;
}

static bool define(mirror_linear_domain *linear, const gsl_vector *lower, const gsl_vector *upper,
                   mirror_error *error) {
  const mirror_matrix *A = &linear->rows.A;
  const mirror_domain *within = linear->within;
  mirror_domain *domain = &linear->domain;
  if (!mirror_matrix_check("A", A, error))
    return false;
  if (within->has_callbacks)
    return MIRROR_REFUSE(error, "`within` must be a built-in domain, not a custom one");
  if (within->dimension && within->dimension != A->columns)
    return MIRROR_REFUSE(error, "`A` has %zu column%s, but `within` has dimension %zu%s",
                         A->columns, A->columns == 1 ? "" : "s", within->dimension,
                         within->dimension == A->rows ? "; each constraint is a row of `A`" : "");
  domain->dimension = A->columns;
  domain->sized_by = "the columns of its `A`";
  domain->bind_without_rows = mirror_linear_bind_without_rows;
  domain->reduce = mirror_linear_reduce;
  return (linear->rows.lower = read_limits(domain, "lower", lower, A->rows, -INFINITY, error)) &&
         (linear->rows.upper = read_limits(domain, "upper", upper, A->rows, INFINITY, error)) &&
         survey(linear, error);
}

static mirror_linear_domain *new_linear(const mirror_domain *within, mirror_error *error) {
  mirror_linear_domain *linear =
      (mirror_linear_domain *)mirror_domain_new(sizeof *linear, mirror_linear_bind_set, error);
  if (linear)
    linear->within = mirror_domain_or_default(within);
  return linear;
}

mirror_domain *mirror_domain_linear_matrix(const mirror_matrix *A, const gsl_vector *lower,
                                           const gsl_vector *upper, const mirror_domain *within,
                                           mirror_namer rows, mirror_namer coordinates,
                                           mirror_error *error) {
  mirror_linear_domain *linear = new_linear(within, error);
  if (!linear)
    return NULL;
  linear->rows.A = *A;
  linear->row_names = rows;
  linear->coordinate_names = coordinates;
  return mirror_domain_finish(&linear->domain, define(linear, lower, upper, error));
}

mirror_domain *mirror_domain_linear(const gsl_matrix *A, const gsl_vector *lower,
                                    const gsl_vector *upper, const mirror_domain *within,
                                    mirror_error *error) {
  const mirror_matrix matrix = mirror_matrix_of_gsl(A);
  const mirror_namer none = {0};
  return MIRROR_GIVEN(A, "A", error)
             ? mirror_domain_linear_matrix(&matrix, lower, upper, within, none, none, error)
             : NULL;
}

mirror_domain *mirror_domain_linear_sparse(const gsl_spmatrix *A, const gsl_vector *lower,
                                           const gsl_vector *upper, const mirror_domain *within,
                                           mirror_error *error) {
  mirror_linear_domain *linear = new_linear(within, error);
  if (!linear)
    return NULL;
  mirror_domain *domain = &linear->domain;
  return mirror_domain_finish(
      domain, mirror_matrix_of_sparse("A", A, &domain->pool, &linear->rows.A, error) &&
                  define(linear, lower, upper, error));
}
