/* Vectors, matrices, options and random numbers that live until release_all(). */
#ifndef TESTS_OBJECTS_H
#define TESTS_OBJECTS_H

#include "base/format.h"

#include <math.h>
#include <mirroropt.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Hands an object, or NULL, to release_all() and returns it. */
#define KEEP(object)                                                                               \
  ((__typeof__(object))keep((object), _Generic((object), gsl_vector *                              \
                                               : release_vector, gsl_matrix *                      \
                                               : release_matrix, gsl_spmatrix *                    \
                                               : release_sparse, mirror_objective *                \
                                               : release_objective, mirror_domain *                \
                                               : release_domain, mirror_options *                  \
                                               : release_options, mirror_result *                  \
                                               : release_result, mirror_solver *                   \
                                               : release_solver, mirror_trajectory *               \
                                               : release_trajectory, mirror_example *              \
                                               : release_example)))

typedef void releaser(void *object);
releaser release_vector, release_matrix, release_sparse, release_objective, release_domain,
    release_options, release_result, release_solver, release_trajectory, release_example;

void *keep(void *object, releaser *release);
void release_all(void);
void *zeroed(size_t bytes);

#define NUMBERS(...) ((const double[]){__VA_ARGS__})
#define VECTOR(...) vector_of(COUNT(NUMBERS(__VA_ARGS__)), NUMBERS(__VA_ARGS__))
/* The entries go row by row. */
#define MATRIX(rows, columns, ...) matrix_of(rows, columns, NUMBERS(__VA_ARGS__))

/* What these functions return is contiguous, so tests index `data` directly. */
gsl_vector *vector_of(size_t size, const double *entries);
gsl_vector *filled(size_t size, double entry);
gsl_vector *copy(const gsl_vector *v);
gsl_vector *combine(double a, const gsl_vector *u, double b, const gsl_vector *v); /* au + bv */
gsl_vector *scaled(double a, const gsl_vector *v);
gsl_vector *row_of(const gsl_matrix *A, size_t i);
gsl_vector *times(const gsl_matrix *A, const gsl_vector *x);
gsl_matrix *matrix_of(size_t rows, size_t columns, const double *entries);
gsl_matrix *zeros(size_t rows, size_t columns);
gsl_matrix *diagonal(const gsl_vector *entries);
gsl_matrix *transposed(const gsl_matrix *A);
gsl_matrix *product(const gsl_matrix *A, const gsl_matrix *B);
gsl_matrix *gram(const gsl_matrix *A);                  /* A'A, exactly symmetric */
gsl_spmatrix *sparse(const gsl_matrix *A, int storage); /* GSL_SPMATRIX_COO, _CSC or _CSR */

double dot(const gsl_vector *u, const gsl_vector *v);
double norm(const gsl_vector *v, double p);
/* The largest difference of two entries; NaN if there is one. */
double distance(const gsl_vector *u, const gsl_vector *v);
size_t nonzeros(const gsl_vector *v);

/* The root of a function that increases from `low` to `high`, by bisection. */
double bisect(double (*function)(double, const void *), const void *data, double low, double high);

char *text(const char *format, ...) MIRROR_PRINTF(1);

/* Options from words such as "step=0.5 map=entropy". */
mirror_options *options(const char *words);
#define OPTIONS(...) options(text(__VA_ARGS__))
mirror_code set_options(mirror_options *target, const char *words, mirror_error *error);
mirror_options *with_vector(mirror_options *target, const char *name, const gsl_vector *value);

typedef mirror_result *solve_function(const mirror_objective *, const gsl_vector *,
                                      const mirror_domain *, const mirror_options *,
                                      mirror_error *);
typedef enum { AMD, AMDR, MD, METHODS } method_kind;
extern const char *const method_names[METHODS];
extern solve_function *const solvers[METHODS];

void seed_random(unsigned long seed);
double uniform(double low, double high);
double normal(void);
size_t pick(size_t count);
bool chance(double probability);
gsl_vector *uniform_vector(size_t size, double low, double high);
gsl_vector *normal_vector(size_t size);
gsl_matrix *normal_matrix(size_t rows, size_t columns);
size_t *shuffled_indices(size_t count);

#endif
