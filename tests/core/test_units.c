/* Verdicts, values and feasibility on polytopes: in any units, and along rays.
 *
 * MIRROROPT_DRAWS sets how many problems each test draws, and MIRROROPT_SEED the first seed. A
 * problem depends on its test and its seed alone. */
#include "support/harness.h"
#include "support/polytopes.h"

#include <stdlib.h>

static size_t setting(const char *name, size_t usual) {
  const char *given = getenv(name);
  return given && *given ? strtoul(given, NULL, 10) : usual;
}

static size_t draws(size_t usual) {
  return setting("MIRROROPT_DRAWS", usual);
}

/* Successive seeds cross the costs, the storages, few and many rows, and the three kinds of ray.
 * Of four such rounds, the last has empty sets. */
enum { CROSSED = COST_KINDS * 2 * 2 * 3 };

static polytope_spec draw_spec(size_t draw, size_t least_dimension, size_t most_dimension,
                               double grain) {
  static const char *const costs[COST_KINDS] = {"least squares", "quadratic", "linear"};
  static const char *const bounds[BOUND_KINDS] = {"box", "orthant", "free", "mixed"};
  static const char *const rays[] = {"no", "a level", "a falling"};
  const size_t seed = setting("MIRROROPT_SEED", 1) + draw;
  seed_random(seed);
  size_t index = seed;
  polytope_spec how = {.grain = grain};
  how.cost = (cost_kind)take(&index, COST_KINDS);
  how.sparse = take(&index, 2);
  how.bounds = grain == 1 && chance(0.5) ? MIXED : (bound_kind)pick(BOUND_KINDS);
  how.dimension = least_dimension + pick(most_dimension - least_dimension + 1);
  how.rows = 1 + (take(&index, 2) ? how.dimension + pick(how.dimension) : pick(4));
  how.ray = (ray_kind)take(&index, 3);
  how.empty = take(&index, 4) == 3;
  context = text("seed %zu: %s, %s, %s %zu by %zu, %s ray%s", seed, costs[how.cost],
                 bounds[how.bounds], how.sparse ? "sparse" : "dense", how.rows, how.dimension,
                 rays[how.ray], how.empty ? ", empty" : "");
  return how;
}

typedef enum { PLAIN, DIGITS, POWERS_OF_2, ANY_UNITS } unit_kind;

/* The last two span 16 decades. Powers of 2 leave the problem as it is; any units round its data.
 */
static gsl_vector *draw_units(size_t count, unit_kind kind) {
  gsl_vector *units = filled(count, 1);
  for (size_t k = 0; kind != PLAIN && k < count; k++) {
    const double unit = pow(10, uniform(-8, 8));
    units->data[k] = kind == DIGITS        ? (double)(1 + pick(9))
                     : kind == POWERS_OF_2 ? exp2(round(log2(unit)))
                                           : unit;
  }
  return units;
}

static void expect_right(const polytope_problem *p, unit_kind columns, unit_kind rows,
                         double farthest) {
  static const char *const names[] = {"plain units", "digits", "powers of 2", "any units"};
  polytope_units units;
  units.columns = draw_units(p->A->size2, columns);
  units.rows = draw_units(p->A->size1, rows);
  const char *wrong = check_polytope(p, units, farthest);
  EXPECT_THAT(!wrong, "columns in %s, rows in %s: %s", names[columns], names[rows], wrong);
}

TEST_EACH(units_change_nothing_in_small_problems, draws(8 * (size_t)CROSSED)) {
  const polytope_problem p = plant_polytope(draw_spec(_i, 2, 12, 1.0 / 16));
  expect_right(&p, PLAIN, PLAIN, INFINITY);
  expect_right(&p, POWERS_OF_2, POWERS_OF_2, INFINITY);
  expect_right(&p, PLAIN, ANY_UNITS, INFINITY);
  expect_right(&p, ANY_UNITS, PLAIN, INFINITY);
  expect_right(&p, ANY_UNITS, ANY_UNITS, INFINITY);
}

/* The step of 5 shares no factor with the table, so few draws reach all its parts. */
TEST_EACH(nor_with_hundreds_of_coordinates, draws(CROSSED)) {
  const polytope_problem p = plant_polytope(draw_spec(5 * _i, 200, 260, 1.0 / 16));
  const unit_kind kind = chance(0.5) ? POWERS_OF_2 : ANY_UNITS;
  expect_right(&p, kind, kind, INFINITY);
}

/* The planted minimiser has entries of at most 4, and the limits are some tens. Columns times
 * digits keep the matrices whole, and give the rays entries that doubles cannot hold. */
TEST_EACH(small_integer_problems_get_their_verdict_near_the_data, draws(16 * (size_t)CROSSED)) {
  const polytope_problem p = plant_polytope(draw_spec(_i, 2, 6, 1));
  expect_right(&p, PLAIN, PLAIN, 1e4);
  for (size_t k = 0; k < 4; k++) {
    expect_right(&p, DIGITS, PLAIN, 1e4);
  }
}
