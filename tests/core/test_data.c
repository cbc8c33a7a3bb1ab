/* Published problems, from the folder that MIRROROPT_DATA names. Without it nothing runs. */
#include "support/tables.h"

#include <stdio.h>
#include <stdlib.h>

static const struct {
  const char *name;
  loss_kind kind;
  const char *matrix, *vector;
  double optimum;
  size_t nonzeros;
} published[] = {{"prop99", LEAST_SQUARES, "A", "b", 26.0647917164, 6},
                 {"dual1", QUADRATIC, "Q", "c", 0.0350129657335, 63},
                 {"dual2", QUADRATIC, "Q", "c", 0.0337336761227, 92},
                 {"dual3", QUADRATIC, "Q", "c", 0.135755836866, 97},
                 {"portfolio1", QUADRATIC, "Q", NULL, 3.21128606308e-4, 10},
                 {"portfolio2", QUADRATIC, "Q", NULL, 6.84276384239e-5, 25},
                 {"portfolio5", QUADRATIC, "Q", NULL, 1.52320349836e-4, 12}};

static bool has_data(void) {
  const char *folder = getenv("MIRROROPT_DATA");
  return folder && *folder;
}

static gsl_matrix *read_csv(const char *name, const char *part) {
  enum { MOST = 1 << 16 };
  const char *path = text("%s/%s_%s.csv", getenv("MIRROROPT_DATA"), name, part);
  FILE *file = fopen(path, "r");
  EXPECT_THAT(file, "cannot read %s", path);
  double *entries = zeroed(MOST * sizeof *entries);
  size_t count = 0;
  size_t rows = 0;
  char field[64];
  while (count < MOST && fscanf(file, " %63[^,\n]", field) == 1) {
    entries[count++] = strtod(field, NULL);
    rows += fgetc(file) != ',';
  }
  EXPECT(fclose(file) == 0 && rows > 0 && count % rows == 0);
  return matrix_of(rows, count / rows, entries);
}

static problem read_problem(size_t row) {
  context = text("%s %s", context, published[row].name);
  loss f = {published[row].kind, read_csv(published[row].name, published[row].matrix), NULL};
  if (published[row].vector) {
    f.b = vector_of(f.A->size1, read_csv(published[row].name, published[row].vector)->data);
  }
  return (problem){f, unit_simplex(f.A->size2), NULL};
}

TEST_EACH(the_published_optimum_is_reached, has_data(), METHODS, COUNT(published), 2) {
  const method_kind method = method_row(&_i);
  const loss_form form = take(&_i, 2) ? CSC : DENSE;
  problem p = read_problem(_i);
  const mirror_result *fit =
      MADE(solvers[method](objective_of(&p.f, form), NULL, domain_of(&p.set), NULL, &error));
  p.xstar = copy(fit->x);
  EXPECT_SOLVED(&p, fit);
  EXPECT(fit->warning_count == 0);
  EXPECT_RELATIVE(fit->value, published[_i].optimum, 1e-8);
  EXPECT_NEAR(nonzeros(fit->x), published[_i].nonzeros, 0);
}

TEST_EACH(first_order_steps_reach_it_too, has_data(), COUNT(published)) {
  const problem p = read_problem(_i);
  const mirror_result *fit = solve(AMD, &p, NULL, options("polish=0"));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT_RELATIVE(fit->value, published[_i].optimum, 1e-8);
}

TEST_EACH(california_is_made_of_six_states, has_data(), METHODS) {
  const problem p = read_problem(0);
  gsl_vector *weights = filled(38, 0);
  static const size_t columns[] = {3, 4, 18, 20, 21, 33};
  for (size_t k = 0; k < COUNT(columns); k++) {
    weights->data[columns[k] - 1] =
        NUMBERS(0.01481, 0.10909, 0.23184, 0.20492, 0.04543, 0.39391)[k];
  }
  EXPECT_CLOSE(solve(_i, &p, NULL, NULL)->x, weights, 5e-6);
}
