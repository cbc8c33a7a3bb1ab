/* Published problems with linear constraints, from the folder that MIRROROPT_DATA names. */
#include "support/data.h"
#include "support/regions.h"

enum { QUADRATIC_PROGRAMS = 21, MOST_DENSE = 1000 };

/* Coordinate j of the files becomes coordinate position[j]. */
static gsl_matrix *move_columns(const gsl_matrix *A, size_t first, const size_t *position) {
  gsl_matrix *moved = zeros(A->size1, A->size2 - first);
  for (size_t i = 0; i < A->size1; i++) {
    for (size_t j = 0; j < moved->size2; j++) {
      gsl_matrix_set(moved, i, position[j], gsl_matrix_get(A, i, first + j));
    }
  }
  return moved;
}

static const mirror_objective *read_quadratic(const char *name, const gsl_vector *c,
                                              const size_t *position, bool dense) {
  const gsl_matrix *triplets = read_csv(name, "Q");
  gsl_spmatrix *Q = KEEP(gsl_spmatrix_alloc(c->size, c->size));
  for (size_t k = 0; k < triplets->size1; k++) {
    const double *entry = gsl_matrix_const_ptr(triplets, k, 0);
    gsl_spmatrix_set(Q, position[(size_t)entry[0] - 1], position[(size_t)entry[1] - 1], entry[2]);
  }
  if (!dense) {
    return MADE(mirror_objective_quadratic_sparse(Q, c, &error));
  }
  gsl_matrix *full = zeros(c->size, c->size);
  gsl_spmatrix_sp2d(full, Q);
  return MADE(mirror_objective_quadratic(full, c, &error));
}

static void expect_inside(const region *r, const gsl_vector *x) {
  const constraints all = constraints_of(r, 0);
  const char *outside = find_infeasibility(&all, x, 1);
  EXPECT_THAT(!outside, "%s", outside);
}

/* From the Maros-Meszaros set: as published, and with shuffled columns and rescaled rows. */
TEST_EACH(quadratic_programs_reach_their_optimum, has_data(), 4, QUADRATIC_PROGRAMS) {
  enum { OPTIMUM = 2, CONSTANT };
  const size_t variant = take(&_i, 4);
  const csv_table optima = read_table("qp/optima", true);
  const char *name = text("qp/%s", optima.row_names[_i]);
  context = text("%s, variant %zu", name, variant);
  const gsl_matrix *variables = transposed(read_csv(name, "variables"));
  gsl_matrix *rows = read_csv(name, "rows");
  const size_t d = variables->size2;
  size_t *position = shuffled_indices(d);
  for (size_t j = 0; variant == 0 && j < d; j++) {
    position[j] = j;
  }
  for (size_t i = 0; variant > 1 && i < rows->size1; i++) {
    gsl_matrix_set_row(rows, i, scaled(pow(10, uniform(-6, 6)), row_of(rows, i)));
  }
  variables = move_columns(variables, 0, position);
  region *polytope = region_with_rows(region_of(box(row_of(variables, 0), row_of(variables, 1))),
                                      move_columns(rows, 2, position), row_of(transposed(rows), 0),
                                      row_of(transposed(rows), 1));
  polytope->sparse = variant == 3;
  const mirror_objective *objective =
      read_quadratic(name, row_of(variables, 2), position, variant < 3 && d <= MOST_DENSE);
  const mirror_domain *domain = try_region(polytope, &error);
  EXPECT_THAT(domain, "%s", error.message);
  const mirror_result *fit = MADE(mirror_amd(objective, NULL, domain, NULL, &error));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  expect_inside(polytope, fit->x);
  const double optimum = gsl_matrix_get(optima.numbers, _i, OPTIMUM);
  EXPECT_NEAR(fit->value + gsl_matrix_get(optima.numbers, _i, CONSTANT), optimum,
              optimum == 0 ? 1e-9 : 1e-6 * fabs(optimum));
}

/* OR-Library's frontiers, cold and each point from the last. The first leaves one feasible point.
 */
TEST_EACH(the_efficient_frontiers_are_reproduced, has_data(), 2, 3) {
  const bool warm = take(&_i, 2);
  const char *name = text("portfolio%g", NUMBERS(1, 2, 5)[_i]);
  const loss risk = {QUADRATIC, read_csv(name, "Q"), NULL};
  const mirror_objective *objective = objective_of(&risk, DENSE);
  const gsl_matrix *mean = transposed(read_csv(name, "mean"));
  const gsl_matrix *frontier = read_csv(name, "frontier");
  const mirror_result *fit = NULL;
  for (size_t k = 0; k < frontier->size1; k++) {
    context = text("%s, point %zu, %s", name, k + 1, warm ? "warm" : "cold");
    const gsl_vector *target = filled(1, gsl_matrix_get(frontier, k, 0));
    const region *r = region_with_rows(region_of(unit_simplex(mean->size2)), mean, target, target);
    const mirror_domain *domain = try_region(r, &error);
    EXPECT_THAT(domain, "%s", error.message);
    fit = MADE(warm && fit ? mirror_resume("amd", objective, fit, domain, NULL, &error)
                           : mirror_amd(objective, NULL, domain, NULL, &error));
    EXPECT_STATUS(fit, MIRROR_CONVERGED);
    expect_inside(r, fit->x);
    EXPECT_NEAR(2 * fit->value, gsl_matrix_get(frontier, k, 1), 3e-9);
  }
}

/* The rows of `table` whose names `order` has, in that order. */
static csv_table matching_rows(csv_table table, csv_table order) {
  gsl_matrix *rows = zeros(order.numbers->size1, table.numbers->size2);
  const char **names = zeroed(rows->size1 * sizeof *names);
  size_t count = 0;
  for (size_t i = 0; i < rows->size1; i++) {
    for (size_t k = 0; k < table.numbers->size1; k++) {
      if (strcmp(order.row_names[i], table.row_names[k]) == 0) {
        names[count] = table.row_names[k];
        gsl_matrix_set_row(rows, count++, row_of(table.numbers, k));
      }
    }
  }
  return (csv_table){matrix_of(count, rows->size2, rows->data), names};
}

/* EpiDISH's blood samples, with the sum as a range and as a row. The answers are quadprog's. */
TEST_EACH(cell_fractions_sum_to_at_most_1, has_data(), 2) {
  const csv_table samples = read_table("blood_samples", true);
  const csv_table reference = matching_rows(read_table("blood_reference", true), samples);
  const gsl_matrix *A = reference.numbers;
  const gsl_matrix *B = matching_rows(samples, reference).numbers;
  const gsl_vector *ones = filled(A->size2, 1);
  const mirror_domain *orthant = MADE(mirror_domain_box(VECTOR(0), NULL, &error));
  const mirror_domain *domain = MADE(_i ? mirror_domain_linear(matrix_of(1, ones->size, ones->data),
                                                               NULL, VECTOR(1), orthant, &error)
                                        : mirror_domain_simplex_range(0, 1, NULL, NULL, &error));
  const mirror_objective *objective = MADE(mirror_objective_least_squares_many(A, B, &error));
  const mirror_result *fit = MADE(mirror_amd(objective, NULL, domain, NULL, &error));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  double values = 0;
  size_t under = 0;
  for (size_t k = 0; k < fit->problems; k++) {
    const double sum = dot(ones, row_of(fit->xs, k));
    EXPECT_AT_MOST(sum, 1 + 1e-14);
    values += fit->outcomes[k].value;
    under += sum < 1 - 1e-9;
  }
  EXPECT_RELATIVE(values, 24.518508973, 1e-8);
  EXPECT_NEAR(under, 48, 0);
  EXPECT_CLOSE(fit->x, VECTOR(0.041756, 0.059906, 0.106028, 0.062791, 0.105458, 0.610571, 0), 1e-6);
}
