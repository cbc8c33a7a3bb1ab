/* The passes over a matrix of rows, against their definitions. */
#include "support/tables.h"

#include "rows/implied.h"
#include "rows/null_space.h"
#include "rows/rows.h"

enum { LAYOUTS = 3 };

static mirror_matrix stored(const gsl_matrix *A, size_t layout) {
  if (layout == 0) {
    return mirror_matrix_of_gsl(A);
  }
  if (layout == 1) {
    return mirror_matrix_by_columns(transposed(A)->data, A->size1, A->size2);
  }
  mirror_matrix out = {0};
  EXPECT(mirror_matrix_of_sparse("A", sparse(A, GSL_SPMATRIX_CSC), NULL, &out, &error));
  return out;
}

static mirror_context with_threads(size_t threads) {
  mirror_context made;
  mirror_context_init(&made);
  made.threads = threads;
  return made;
}

static const struct {
  size_t rows, columns, threads;
} shapes[] = {{1, 1, 1}, {1, 300, 1}, {9, 1, 1}, {13, 401, 1}, {70, 170, 1}, {11, 28001, 3}};

static double term(mirror_terms terms, double a, double x) {
  return terms == MIRROR_ENTRIES ? a * x : terms == MIRROR_MAGNITUDES ? fabs(a * x) : a * a * x;
}

TEST_EACH(products_match_their_definitions, COUNT(shapes), LAYOUTS) {
  const size_t s = take(&_i, COUNT(shapes));
  const size_t m = shapes[s].rows;
  const size_t d = shapes[s].columns;
  const gsl_matrix *A = normal_matrix(m, d);
  const mirror_matrix view = stored(A, _i);
  const mirror_context threads = with_threads(shapes[s].threads);
  gsl_vector *x = normal_vector(d);
  const gsl_vector *y = normal_vector(m);
  x->data[pick(d)] = 0;
  for (mirror_terms terms = MIRROR_ENTRIES; terms <= MIRROR_SQUARES; terms++) {
    gsl_vector *image = filled(m, 0);
    gsl_vector *slope = filled(d, 0);
    for (size_t k = 0; k < m * d; k++) {
      image->data[k / d] += term(terms, A->data[k], x->data[k % d]);
      slope->data[k % d] += term(terms, A->data[k], y->data[k / d]);
    }
    gsl_vector *out = filled(m, NAN);
    mirror_rows_product(&threads, &view, terms, x->data, out->data,
                        zeroed(mirror_rows_space(&threads, &view) * sizeof(double)));
    EXPECT_CLOSE(out, image, 1e-13 * (double)d);
    out = filled(d, NAN);
    mirror_rows_transposed(&threads, &view, terms, y->data, out->data);
    EXPECT_CLOSE(out, slope, 1e-13 * (double)m);
  }
}

/* J p from the definition. */
static gsl_vector *times_jacobian(const mirror_jacobian *J, const gsl_vector *p) {
  gsl_vector *moment = filled(J->groups + 1, 0);
  gsl_vector *mass = filled(J->groups + 1, 0);
  gsl_vector *out = filled(J->d, 0);
  for (size_t j = 0; j < J->d; j++) {
    moment->data[mirror_jacobian_group(J, j) + 1] += J->weight[j] * J->normal[j] * p->data[j];
    mass->data[mirror_jacobian_group(J, j) + 1] += J->weight[j] * J->normal[j] * J->normal[j];
  }
  for (size_t j = 0; j < J->d; j++) {
    const int g = mirror_jacobian_group(J, j) + 1;
    const double mean = g && mass->data[g] > 0 ? moment->data[g] / mass->data[g] : 0;
    out->data[j] = J->weight[j] * (p->data[j] - J->normal[j] * mean);
  }
  return out;
}

TEST_EACH(gram_matrices_match_their_definition, COUNT(shapes), LAYOUTS, 3) {
  const size_t s = take(&_i, COUNT(shapes));
  const size_t m = shapes[s].rows;
  const size_t d = shapes[s].columns;
  const gsl_matrix *A = normal_matrix(m, d);
  const mirror_matrix view = stored(A, take(&_i, LAYOUTS));
  const size_t groups = _i * _i;
  int *group = zeroed(d * sizeof *group);
  double *weight = uniform_vector(d, 0, 2)->data;
  const mirror_jacobian J = {d,
                             groups,
                             weight,
                             normal_vector(d)->data,
                             groups > 1 ? group : NULL,
                             (bool[]){true, false, true, true},
                             filled(2 * groups + 1, 0)->data};
  for (size_t j = 0; j < d; j++) {
    group[j] = (int)pick(groups + 1) - 1;
    weight[j] *= chance(0.9);
  }
  int *index = zeroed(m * sizeof *index);
  size_t count = 0;
  for (size_t i = 0; i < m; i++) {
    index[count] = (int)i;
    count += i != 1 || groups == 1;
  }
  mirror_context threads = with_threads(shapes[s].threads);
  mirror_pool pool = {0};
  mirror_gram_work work;
  mirror_gram_work_init(&work, &threads, &view, groups, &pool);
  gsl_matrix *out = zeros(m, m);
  mirror_rows_gram(&(mirror_row_gram){
      &threads, &view, &J, {count, index}, out->data, m, filled(m, 0)->data, &work, 1});
  mirror_pool_free(&pool);
  for (size_t b = 0; b < count; b++) {
    const gsl_vector *row = row_of(A, (size_t)index[b]);
    const gsl_vector *expected = times(A, times_jacobian(&J, row));
    for (size_t a = 0; a <= b; a++) {
      EXPECT_NEAR(out->data[a + b * m], expected->data[index[a]], 1e-12 * (double)d);
    }
    EXPECT_NEAR(mirror_jacobian_curvature(&J, row->data), expected->data[index[b]],
                1e-12 * (double)d);
  }
}

/* Three rows on each block of five coordinates, of which the third is the sum of the others, or
 * a multiple of the block's normal. */
TEST_EACH(projection_finds_the_null_space_of_dependent_rows, LAYOUTS, 2) {
  const bool parallel = take(&_i, 2);
  enum { BLOCKS = 6, M = 3 * BLOCKS, D = 5 * BLOCKS };
  gsl_matrix *A = zeros(M, D);
  int group[D];
  for (size_t j = 0; j < D; j++) {
    double *entry = gsl_matrix_ptr(A, j % BLOCKS * 3, j);
    entry[0] = normal();
    entry[D] = normal();
    entry[2 * (size_t)D] = parallel ? 0.7 : entry[0] + entry[D];
    group[j] = (int)(j % BLOCKS);
  }
  const mirror_matrix view = stored(A, _i);
  mirror_context threads = with_threads(1);
  mirror_pool pool = {0};
  mirror_jacobian J = mirror_jacobian_alloc(D, BLOCKS, &pool);
  mirror_null_space space;
  mirror_null_space_init(&space, &threads, &view, view.start ? 3 : M, BLOCKS, &pool);
  const gsl_vector *weight = uniform_vector(D, 0.5, 2);
  J = (mirror_jacobian){D, BLOCKS, weight->data, filled(D, 1)->data, group, J.binds, J.work};
  for (; space.count < M; space.count++) {
    space.rows[space.count] = (int)space.count;
    J.binds[space.count / 3] = true;
  }
  EXPECT(mirror_null_space_set(&space, &threads, &J));
  gsl_vector *given = normal_vector(D);
  gsl_vector *slopes = copy(given);
  double *multipliers = filled(BLOCKS + M, 0)->data;
  mirror_null_space_project(&space, slopes->data, multipliers);
  mirror_pool_free(&pool);
  gsl_vector *sums = filled(BLOCKS, 0);
  for (size_t j = 0; j < D; j++) {
    given->data[j] += multipliers[group[j]];
    sums->data[group[j]] += weight->data[j] * slopes->data[j];
  }
  EXPECT_CLOSE(slopes,
               combine(1, given, 1, times(transposed(A), vector_of(M, multipliers + BLOCKS))),
               1e-12);
  EXPECT_CLOSE(sums, filled(BLOCKS, 0), 1e-12);
  EXPECT_CLOSE(times(product(A, diagonal(weight)), slopes), filled(M, 0), 1e-12);
}

TEST_EACH(rows_imply_bounds_where_they_close_the_set, LAYOUTS) {
  /* x >= 0 as rows, x1 + 2 x2 <= 4, and x3 = x1 - x2. */
  const mirror_matrix A = stored(MATRIX(4, 3, 1, 0, 0, 0, 1, 0, 1, 2, 0, 1, -1, -1), _i);
  mirror_rows rows = {A, NUMBERS(0, 0, -INFINITY, 0), .upper = NUMBERS(INFINITY, INFINITY, 4, 0)};
  gsl_vector *lower = filled(3, -INFINITY);
  gsl_vector *upper = filled(3, INFINITY);
  MIRROR_SCOPED(mirror_pool_free) mirror_pool pool = {0};
  EXPECT(mirror_rows_imply_bounds(&rows, lower->data, upper->data, &pool));
  EXPECT_CLOSE(lower, VECTOR(0, 0, -2), 1e-4);
  EXPECT_CLOSE(upper, VECTOR(4, 2, 4), 1e-4);
  EXPECT(upper->data[0] >= 4 && lower->data[2] <= -2);
  rows.lower = NUMBERS(0, -INFINITY, -INFINITY, 0);
  EXPECT(!mirror_rows_imply_bounds(&rows, filled(3, -INFINITY)->data, filled(3, INFINITY)->data,
                                   &pool));
}
