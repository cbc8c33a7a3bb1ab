/* mirror_map, mirror_inverse, mirror_bregman, mirror_domain_project and mirror_duality_gap. */
#include "support/tables.h"

enum { D = 7, DRAWS = 12 };

static gsl_vector *library_map(const geometry *space, const gsl_vector *zeta) {
  gsl_vector *x = filled(zeta->size, NAN);
  EXPECT_OK(
      mirror_map(domain_of(&space->set), space->projection ? "projection" : NULL, zeta, x, &error));
  return x;
}

static gsl_vector *library_projection(const convex_set *set, const gsl_vector *v) {
  gsl_vector *x = filled(v->size, NAN);
  EXPECT_OK(mirror_domain_project(domain_of(set), v, x, &error));
  EXPECT(contains(set, x));
  return x;
}

static double library_bregman(const geometry *space, const gsl_vector *x, const gsl_vector *z) {
  double divergence = NAN;
  EXPECT_OK(mirror_bregman(domain_of(&space->set), map_name(space), x, z, &divergence, &error));
  return divergence;
}

static gsl_vector *draw_zeta(size_t d) {
  const double size = pow(10, uniform(-2, 1.5));
  return scaled(size, normal_vector(d));
}

TEST_EACH(maps_are_their_formulas, GEOMETRIES) {
  const geometry space = geometry_row(_i, D);
  for (int draw = 0; draw < DRAWS; draw++) {
    const gsl_vector *zeta = draw ? draw_zeta(D) : filled(D, 0);
    EXPECT_CLOSE(library_map(&space, zeta), chi(&space, zeta), 1e-11);
  }
}

TEST_EACH(the_map_undoes_its_inverse, GEOMETRIES) {
  const geometry space = geometry_row(_i, D);
  for (int draw = 0; draw < DRAWS; draw++) {
    const gsl_vector *x = inner_point(&space.set);
    gsl_vector *zeta = filled(D, NAN);
    EXPECT_OK(mirror_inverse(domain_of(&space.set), map_name(&space), x, zeta, &error));
    EXPECT_CLOSE(library_map(&space, zeta), x, 1e-12);
    if (space.set.shape != SIMPLEX) {
      EXPECT_CLOSE(zeta, grad_phi(&space, x), 1e-11);
    }
  }
}

TEST_EACH(maps_obey_their_lipschitz_constants, GEOMETRIES) {
  const geometry space = geometry_row(_i, D);
  const double p = norm_exponent(&space);
  for (int draw = 0; draw < 100; draw++) {
    const gsl_vector *zeta = draw_zeta(D);
    const gsl_vector *change = draw_zeta(D);
    const gsl_vector *moved =
        combine(1, library_map(&space, combine(1, zeta, 1, change)), -1, library_map(&space, zeta));
    EXPECT_AT_MOST(norm(moved, p),
                   chi_lipschitz(&space) * norm(change, conjugate_exponent(p)) + 1e-12);
  }
}

TEST_EACH(maps_stay_in_the_domain_for_any_zeta, GEOMETRIES) {
  const geometry space = geometry_row(_i, D);
  const gsl_vector *direction = normal_vector(D);
  for (int exponent = -300; exponent <= 300; exponent += 20) {
    const gsl_vector *x = library_map(&space, scaled(pow(10, exponent), direction));
    EXPECT_THAT(contains(&space.set, x), "not feasible at the scale 1e%d", exponent);
    /* Far out, chi(zeta) is a point at which <zeta, x> is greatest. */
    if (exponent >= 20 && is_bounded(&space.set)) {
      EXPECT_THAT(linear_gap(&space.set, scaled(-1, direction), x) < 1e-9,
                  "not the farthest point at the scale 1e%d", exponent);
    }
  }
}

TEST(the_barrier_map_works_for_p_near_1) {
  for (int digits = 1; digits <= 6; digits++) {
    const geometry space = {ball(D, 1 + pow(10, -digits), 3), false};
    const gsl_vector *zeta = scaled(5, normal_vector(D));
    EXPECT_CLOSE(library_map(&space, zeta), chi(&space, zeta), 1e-8);
  }
}

TEST_EACH(divergences_are_their_definitions, GEOMETRIES) {
  const geometry space = geometry_row(_i, D);
  for (int draw = 0; draw < DRAWS; draw++) {
    const gsl_vector *z = inner_point(&space.set);
    const bool on_face = draw % 2 && (space.projection || space.set.shape != BALL);
    const gsl_vector *x = easy_problem(QUADRATIC, on_face ? FACE : INTERIOR, space.set).xstar;
    const double divergence = library_bregman(&space, x, z);
    EXPECT_NEAR(divergence, bregman(&space, x, z), 1e-12);
    EXPECT_NEAR(library_bregman(&space, z, z), 0, 1e-15);
    const double length = norm(combine(1, x, -1, z), norm_exponent(&space));
    EXPECT_AT_MOST(length * length / (2 * chi_lipschitz(&space)), divergence + 1e-12);
  }
}

TEST(divergences_on_the_boundary) {
  const geometry triangle = {unit_simplex(3), false};
  const gsl_vector *edge = VECTOR(0.5, 0.5, 0);
  EXPECT_NEAR(library_bregman(&triangle, VECTOR(1, 0, 0), edge), log(2), 1e-13);
  EXPECT_NEAR(library_bregman(&triangle, VECTOR(0, 0, 1), edge), INFINITY, 0);
  const geometry disc = {ball(2, 2, 1), false};
  EXPECT_NEAR(library_bregman(&disc, VECTOR(1, 0), VECTOR(0, 0)), INFINITY, 0);
}

/* x is the projection of v exactly when v - x is normal to the set at x. */
TEST_EACH(projections_are_optimal_at_every_size, SETS) {
  const char *before = context;
  const size_t sizes[] = {2, 3, 8, 9, 33, 500};
  for (size_t k = 0; k < COUNT(sizes); k++) {
    context = text("%s d = %zu", before, sizes[k]);
    const convex_set set = set_row(_i, sizes[k]);
    gsl_vector *v = scaled(2, normal_vector(sizes[k]));
    for (size_t j = 0; k % 2 && j < v->size; j++) {
      v->data[j] = round(v->data[j]); /* ties and zeros */
    }
    const gsl_vector *x = library_projection(&set, v);
    if (is_bounded(&set)) {
      EXPECT_AT_MOST(linear_gap(&set, combine(1, x, -1, v), x), 1e-10 * (double)v->size);
    } else {
      EXPECT_CLOSE(x, project(&set, v), 1e-12);
    }
    EXPECT_CLOSE(library_projection(&set, x), x, 1e-13);
  }
}

TEST(projections_on_balls_work_for_extreme_p_and_radius) {
  const double exponents[] = {1 + 1e-9, 1.0001, 1.01, 1.99, 2.01, 50, 1e3, 1e6, 1e12};
  for (size_t k = 0; k < COUNT(exponents); k++) {
    for (int exponent = -100; exponent <= 100; exponent += 50) {
      context = text("p = %.10g, radius 1e%d", exponents[k], exponent);
      const convex_set set = ball(D, exponents[k], pow(10, exponent));
      const gsl_vector *v = scaled(3 * set.radius, normal_vector(D));
      const gsl_vector *x = library_projection(&set, v);
      EXPECT_AT_MOST(linear_gap(&set, combine(1, x, -1, v), x), 1e-9 * set.radius * set.radius);
    }
  }
}

TEST(a_large_common_offset_does_not_move_the_projection_on_a_simplex) {
  const convex_set set = unit_simplex(3);
  const gsl_vector *v = combine(1, VECTOR(0.5, 0.25, -1), 0x1p50, filled(3, 1));
  EXPECT_CLOSE(library_projection(&set, v), VECTOR(0.625, 0.375, 0), 1e-12);
}

TEST_EACH(the_gap_is_the_greatest_linear_decrease, SETS) {
  const convex_set set = set_row(_i, D);
  for (loss_kind kind = 0; kind < LOSSES; kind++) {
    if (can_plant(kind, &set)) {
      const problem p = easy_problem(kind, FACE, set);
      const mirror_objective *objective = objective_of(&p.f, (loss_form)((_i + kind) % FORMS));
      const gsl_vector *x = inner_point(&set);
      double gap = NAN;
      EXPECT_OK(mirror_duality_gap(objective, x, domain_of(&set), &gap, &error));
      const double linear = linear_gap(&set, gradient_at(&p.f, x), x);
      if (isfinite(linear)) { /* Otherwise a built-in loss may prove a finite bound. */
        EXPECT_RELATIVE(gap, linear, 1e-11);
      }
      EXPECT_AT_MOST(value_at(&p.f, x) - value_at(&p.f, p.xstar), gap * (1 + 1e-13));
      EXPECT_OK(mirror_duality_gap(objective, p.xstar, domain_of(&set), &gap, &error));
      EXPECT(gap >= 0 && (gap < 1e-11 || !is_bounded(&set)));
    }
  }
}

TEST(bad_arguments_are_named) {
  const problem p = easy_problem(QUADRATIC, FACE, unit_simplex(3));
  const mirror_domain *domain = domain_of(&p.set);
  const gsl_vector *x = VECTOR(0.2, 0.3, 0.5);
  const gsl_vector *outside = VECTOR(2, -1, 3);
  gsl_vector *out = filled(3, 0);
  double number = 0;
  EXPECT_INVALID(mirror_map(domain, NULL, VECTOR(0, NAN, 0), out, &error), "zeta 2");
  EXPECT_INVALID(mirror_map(domain, NULL, x, filled(2, 0), &error), "");
  EXPECT_INVALID(mirror_map(domain, NULL, NULL, out, &error), "zeta");
  EXPECT_INVALID(mirror_map(domain, NULL, x, NULL, &error), "");
  EXPECT_INVALID(mirror_map(domain, "barrier", x, out, &error), "map");
  EXPECT_INVALID(mirror_map(domain, "softmin", x, out, &error), "map");
  EXPECT_INVALID(mirror_inverse(domain, NULL, outside, out, &error), "x");
  EXPECT_INVALID(mirror_bregman(domain, NULL, outside, x, &number, &error), "x");
  EXPECT_INVALID(mirror_bregman(domain, NULL, x, VECTOR(0.5, 0.5), &number, &error), "z");
  EXPECT_INVALID(mirror_domain_project(domain, VECTOR(1, 2, INFINITY), out, &error), "x 3");
  const mirror_objective *objective = objective_of(&p.f, DENSE);
  EXPECT_INVALID(mirror_duality_gap(objective, VECTOR(0.5, 0.5), domain, &number, &error), "x");
  EXPECT_INVALID(mirror_duality_gap(objective, outside, domain, &number, &error), "x");
  EXPECT_INVALID(mirror_duality_gap(NULL, x, domain, &number, &error), "objective");
}
