#include "objects.h"

#include <gsl/gsl_randist.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

const char *const method_names[METHODS] = {"amd", "amdr", "md"};
solve_function *const solvers[METHODS] = {mirror_amd, mirror_amdr, mirror_md};

typedef struct kept {
  struct kept *earlier;
  void *object;
  releaser *release;
} kept;

static _Thread_local kept *latest;
static _Thread_local gsl_rng *stream;

static void *must(void *object) {
  if (!object) {
    abort();
  }
  return object;
}

#define RELEASER(name, function)                                                                   \
  void name(void *object) {                                                                        \
    function(object);                                                                              \
  }
RELEASER(release_vector, gsl_vector_free)
RELEASER(release_matrix, gsl_matrix_free)
RELEASER(release_sparse, gsl_spmatrix_free)
RELEASER(release_objective, mirror_objective_free)
RELEASER(release_domain, mirror_domain_free)
RELEASER(release_options, mirror_options_free)
RELEASER(release_result, mirror_result_free)
RELEASER(release_solver, mirror_solver_free)
RELEASER(release_trajectory, mirror_trajectory_free)
RELEASER(release_example, mirror_example_free)

void *keep(void *object, releaser *release) {
  kept *entry = must(malloc(sizeof *entry));
  *entry = (kept){latest, object, release};
  latest = entry;
  return object;
}

void release_all(void) {
  while (latest) {
    kept *entry = latest;
    latest = entry->earlier;
    entry->release(entry->object);
    free(entry);
  }
  gsl_rng_free(stream);
  stream = NULL;
}

void *zeroed(size_t bytes) {
  return keep(must(calloc(1, bytes)), free);
}

gsl_vector *filled(size_t size, double entry) {
  gsl_vector *v = KEEP(gsl_vector_alloc(size));
  gsl_vector_set_all(v, entry);
  return v;
}

gsl_vector *vector_of(size_t size, const double *entries) {
  gsl_vector_const_view view = gsl_vector_const_view_array(entries, size);
  return copy(&view.vector);
}

gsl_vector *copy(const gsl_vector *v) {
  gsl_vector *result = filled(v->size, 0);
  gsl_vector_memcpy(result, v);
  return result;
}

gsl_vector *scaled(double a, const gsl_vector *v) {
  gsl_vector *result = copy(v);
  gsl_vector_scale(result, a);
  return result;
}

gsl_vector *combine(double a, const gsl_vector *u, double b, const gsl_vector *v) {
  gsl_vector *result = copy(v);
  gsl_vector_axpby(a, u, b, result);
  return result;
}

gsl_vector *row_of(const gsl_matrix *A, size_t i) {
  return vector_of(A->size2, gsl_matrix_const_ptr(A, i, 0));
}

gsl_vector *times(const gsl_matrix *A, const gsl_vector *x) {
  gsl_vector *result = filled(A->size1, 0);
  for (size_t i = 0; i < A->size1; i++) {
    gsl_vector_const_view row = gsl_matrix_const_row(A, i);
    result->data[i] = dot(&row.vector, x);
  }
  return result;
}

gsl_matrix *zeros(size_t rows, size_t columns) {
  return KEEP(gsl_matrix_calloc(rows, columns));
}

gsl_matrix *matrix_of(size_t rows, size_t columns, const double *entries) {
  gsl_matrix *A = zeros(rows, columns);
  gsl_matrix_const_view view = gsl_matrix_const_view_array(entries, rows, columns);
  gsl_matrix_memcpy(A, &view.matrix);
  return A;
}

gsl_matrix *diagonal(const gsl_vector *entries) {
  gsl_matrix *A = zeros(entries->size, entries->size);
  gsl_vector_view view = gsl_matrix_diagonal(A);
  gsl_vector_memcpy(&view.vector, entries);
  return A;
}

gsl_matrix *transposed(const gsl_matrix *A) {
  gsl_matrix *result = zeros(A->size2, A->size1);
  gsl_matrix_transpose_memcpy(result, A);
  return result;
}

gsl_matrix *product(const gsl_matrix *A, const gsl_matrix *B) {
  gsl_matrix *result = zeros(A->size1, B->size2);
  const gsl_matrix *columns = transposed(B);
  for (size_t i = 0; i < A->size1; i++) {
    gsl_vector_const_view row = gsl_matrix_const_row(A, i);
    gsl_matrix_set_row(result, i, times(columns, &row.vector));
  }
  return result;
}

gsl_matrix *gram(const gsl_matrix *A) {
  return product(transposed(A), A);
}

gsl_spmatrix *sparse(const gsl_matrix *A, int storage) {
  gsl_spmatrix *triplets = KEEP(gsl_spmatrix_alloc(A->size1, A->size2));
  /* Backwards, so that no storage has its indices in rising order by accident. */
  for (size_t i = A->size1; i-- > 0;) {
    for (size_t j = A->size2; j-- > 0;) {
      if (gsl_matrix_get(A, i, j) != 0) {
        gsl_spmatrix_set(triplets, i, j, gsl_matrix_get(A, i, j));
      }
    }
  }
  return storage == GSL_SPMATRIX_COO ? triplets : KEEP(gsl_spmatrix_compress(triplets, storage));
}

double dot(const gsl_vector *u, const gsl_vector *v) {
  long double sum = 0;
  for (size_t i = 0; i < u->size; i++) {
    sum += (long double)u->data[i * u->stride] * v->data[i * v->stride];
  }
  return (double)sum;
}

double norm(const gsl_vector *v, double p) {
  const double largest = fmax(gsl_vector_max(v), -gsl_vector_min(v));
  if (isinf(p) || largest == 0 || isinf(largest)) {
    return largest;
  }
  long double sum = 0;
  for (size_t i = 0; i < v->size; i++) {
    sum += pow(fabs(gsl_vector_get(v, i)) / largest, p);
  }
  return largest * pow((double)sum, 1 / p);
}

double distance(const gsl_vector *u, const gsl_vector *v) {
  double largest = u->size == v->size ? 0 : NAN;
  for (size_t i = 0; i < u->size && !isnan(largest); i++) {
    const double a = gsl_vector_get(u, i);
    const double b = gsl_vector_get(v, i);
    if (a != b && !(fabs(a - b) <= largest)) {
      largest = fabs(a - b);
    }
  }
  return largest;
}

size_t nonzeros(const gsl_vector *v) {
  size_t count = 0;
  for (size_t i = 0; i < v->size; i++) {
    count += gsl_vector_get(v, i) != 0;
  }
  return count;
}

double bisect(double (*function)(double, const void *), const void *data, double low, double high) {
  for (int halving = 0; halving < 80; halving++) {
    const double middle = low + (high - low) / 2;
    if (middle == low || middle == high) {
      break;
    }
    *(function(middle, data) < 0 ? &low : &high) = middle;
  }
  return high;
}

mirror_code set_options(mirror_options *target, const char *words, mirror_error *error) {
  char name[32];
  char value[32];
  int length = 0;
  mirror_code code = MIRROR_OK;
  for (; !code && sscanf(words, " %31[^=]=%31s%n", name, value, &length) == 2; words += length) {
    char *end = NULL;
    const double number = strtod(value, &end);
    code = *end ? mirror_options_set_text(target, name, value, error)
                : mirror_options_set(target, name, number, error);
  }
  return code;
}

static void require(mirror_code code, const mirror_error *error) {
  if (code) {
    (void)fprintf(stderr, "an option was refused: %s\n", error->message);
    abort();
  }
}

char *text(const char *format, ...) {
  enum { ROOM = 1024 };
  char *result = zeroed(ROOM);
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(result, ROOM, format, arguments);
  va_end(arguments);
  return result;
}

mirror_options *options(const char *words) {
  mirror_error error;
  mirror_options *result = must(KEEP(mirror_options_alloc(NULL)));
  require(set_options(result, words, &error), &error);
  return result;
}

mirror_options *with_vector(mirror_options *target, const char *name, const gsl_vector *value) {
  mirror_error error;
  require(mirror_options_set_vector(target, name, value, &error), &error);
  return target;
}

static gsl_rng *generator(void) {
  if (!stream) {
    stream = gsl_rng_alloc(gsl_rng_mt19937);
  }
  return stream;
}

void seed_random(unsigned long seed) {
  gsl_rng_set(generator(), seed);
}

double uniform(double low, double high) {
  return gsl_ran_flat(generator(), low, high);
}

double normal(void) {
  return gsl_ran_ugaussian(generator());
}

size_t pick(size_t count) {
  return gsl_rng_uniform_int(generator(), count);
}

bool chance(double probability) {
  return uniform(0, 1) < probability;
}

gsl_vector *uniform_vector(size_t size, double low, double high) {
  gsl_vector *v = filled(size, 0);
  for (size_t i = 0; i < size; i++) {
    v->data[i] = uniform(low, high);
  }
  return v;
}

gsl_vector *normal_vector(size_t size) {
  gsl_vector *v = filled(size, 0);
  for (size_t i = 0; i < size; i++) {
    v->data[i] = normal();
  }
  return v;
}

gsl_matrix *normal_matrix(size_t rows, size_t columns) {
  return matrix_of(rows, columns, normal_vector(rows * columns)->data);
}

size_t *shuffled_indices(size_t count) {
  size_t *indices = zeroed(count * sizeof *indices);
  for (size_t i = 0; i < count; i++) {
    indices[i] = i;
  }
  gsl_ran_shuffle(generator(), indices, count, sizeof *indices);
  return indices;
}
