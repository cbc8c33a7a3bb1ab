/* How the data are stored changes nothing: views, sparse matrices, labels, logarithms. */
#include "support/tables.h"

enum { D = 11 };

/* The gaps of these views hold NaN, which spoils any result that reads them. */
static gsl_vector *strided(const gsl_vector *v) {
  gsl_vector *view = zeroed(sizeof *view);
  *view = gsl_vector_subvector_with_stride(filled(3 * v->size + 1, NAN), 1, 3, v->size).vector;
  gsl_vector_memcpy(view, v);
  return view;
}

static gsl_matrix *padded(const gsl_matrix *A) {
  gsl_matrix *whole = zeros(A->size1 + 2, A->size2 + 3);
  gsl_matrix_set_all(whole, NAN);
  gsl_matrix *view = zeroed(sizeof *view);
  *view = gsl_matrix_submatrix(whole, 1, 2, A->size1, A->size2).matrix;
  gsl_matrix_memcpy(view, A);
  return view;
}

static gsl_vector *entries(const gsl_matrix *A) {
  return vector_of(A->size1 * A->size2, transposed(A)->data);
}

static const char *const modes[] = {"step=0.002 tol=0 maxit=30", "tol=1e-12"};

TEST_EACH(views_give_the_same_answer_and_stay_untouched, LOSSES, 2) {
  const loss_kind kind = take(&_i, LOSSES);
  const problem p = easy_problem(kind, FACE, set_row(kind == DESIGN ? 1 : 2, D));
  const gsl_vector *x0 = inner_point(&p.set);
  const mirror_result *plain = solve(AMD, &p, x0, options(modes[_i]));

  const loss f = {kind, padded(p.f.A), p.f.b ? strided(p.f.b) : NULL};
  const mirror_domain *domain =
      MADE(mirror_domain_simplex(p.set.total, strided(p.set.lower), strided(p.set.upper), &error));
  const gsl_vector *start = strided(x0);
  const mirror_result *fit =
      MADE(mirror_amd(objective_of(&f, DENSE), start, domain, options(modes[_i]), &error));
  EXPECT_CLOSE(fit->x, plain->x, 1e-9);
  EXPECT_CLOSE(start, x0, 0);
  EXPECT_CLOSE(entries(f.A), entries(p.f.A), 0);
  EXPECT(!f.b || distance(f.b, p.f.b) == 0);
}

TEST(options_and_the_geometry_take_views) {
  const geometry space = {unit_simplex(D), false};
  const mirror_domain *domain = domain_of(&space.set);
  const gsl_vector *zeta = normal_vector(D);
  const gsl_vector *x = chi(&space, zeta);
  gsl_vector *out = strided(zeta);
  EXPECT_OK(mirror_map(domain, NULL, out, out, &error)); /* in place */
  EXPECT_CLOSE(out, x, 1e-14);
  EXPECT_OK(mirror_inverse(domain, NULL, strided(x), out, &error));
  EXPECT_CLOSE(chi(&space, out), x, 1e-14);
  EXPECT_OK(mirror_domain_project(domain, strided(zeta), out, &error));
  EXPECT_CLOSE(out, project(&space.set, zeta), 1e-14);
  EXPECT(isnan(out->data[1]) && isnan(out->data[2]));

  const problem p = easy_problem(QUADRATIC, FACE, space.set);
  EXPECT_CLOSE(solve(AMD, &p, NULL, with_vector(options(modes[0]), "zeta0", strided(zeta)))->x,
               solve(AMD, &p, NULL, with_vector(options(modes[0]), "zeta0", zeta))->x, 0);
}

TEST(many_right_hand_sides_take_views) {
  const gsl_matrix *A = normal_matrix(20, 4);
  const gsl_matrix *B = normal_matrix(20, 3);
  const mirror_domain *domain = MADE(mirror_domain_simplex(1, NULL, NULL, &error));
  const mirror_objective *plain = MADE(mirror_objective_least_squares_many(A, B, &error));
  const mirror_objective *viewed =
      MADE(mirror_objective_least_squares_many(padded(A), padded(B), &error));
  EXPECT_CLOSE(entries(MADE(mirror_amd(viewed, NULL, domain, NULL, &error))->xs),
               entries(MADE(mirror_amd(plain, NULL, domain, NULL, &error))->xs), 1e-9);
}

TEST_EACH(sparse_equals_dense, DESIGN, 3, METHODS) {
  const loss_kind kind = take(&_i, DESIGN);
  const loss_form form = CSC + take(&_i, 3);
  const method_kind method = method_row(&_i);
  context = text("%s %s %s", context, loss_names[kind], form_names[form]);
  const problem p = plant((problem_spec){kind, STATIONARY, SPARSE, 40, 0}, unit_simplex(D));
  const mirror_objective *objective = objective_of(&p.f, form);
  EXPECT(mirror_objective_dimension(objective) == D);
  const mirror_domain *domain = domain_of(&p.set);
  EXPECT_CLOSE(MADE(solvers[method](objective, NULL, domain, options(modes[0]), &error))->x,
               solve(method, &p, NULL, options(modes[0]))->x, 1e-12);
  EXPECT_SOLVED(&p, MADE(solvers[method](objective, NULL, domain, NULL, &error)));
}

TEST_EACH(a_sparse_matrix_may_have_no_entry, 3) {
  const problem p = {{LEAST_SQUARES, zeros(3, 2), VECTOR(1, 2, 2)}, unit_simplex(2), VECTOR(1, 0)};
  const mirror_result *fit =
      MADE(mirror_amd(objective_of(&p.f, CSC + _i), NULL, domain_of(&p.set), NULL, &error));
  EXPECT_SOLVED(&p, fit);
  EXPECT_NEAR(fit->value, 4.5, 1e-15);
}

/* As a dense matrix this would take 80 GB. */
TEST(a_sparse_matrix_is_never_made_dense) {
  enum { N = 100000 };
  gsl_spmatrix *A = KEEP(gsl_spmatrix_alloc_nzmax(N, N, N, GSL_SPMATRIX_CSC));
  for (int j = 0; j < N; j++) {
    A->p[j + 1] = j + 1;
    A->i[j] = j;
    A->data[j] = 2;
  }
  A->p[0] = 0;
  A->nz = N;
  const gsl_vector *b = normal_vector(N);
  const convex_set cube = box(filled(N, 0), filled(N, 1));
  const mirror_objective *objective = MADE(mirror_objective_least_squares_sparse(A, b, &error));
  const mirror_result *fit = MADE(mirror_amd(objective, NULL, domain_of(&cube), NULL, &error));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT_CLOSE(fit->x, project(&cube, scaled(0.5, b)), 1e-5);
}

TEST(labels_may_be_0_and_1) {
  problem p = easy_problem(LOGISTIC, FACE, ball(D, 1.5, 2));
  const mirror_result *signs = solve(AMD, &p, NULL, options(modes[0]));
  p.f.b = combine(0.5, p.f.b, 0.5, filled(p.f.b->size, 1));
  EXPECT_CLOSE(solve(AMD, &p, NULL, options(modes[0]))->x, signs->x, 1e-15);
}

TEST(one_entry_of_c_serves_all_coordinates) {
  const mirror_objective *objective =
      MADE(mirror_objective_quadratic(diagonal(VECTOR(1, 2, 4)), VECTOR(-2), &error));
  EXPECT_CLOSE(MADE(mirror_amd(objective, NULL, NULL, NULL, &error))->x, VECTOR(2, 1, 0.5), 1e-7);
}

TEST(weights_of_a_mixture_count_like_repeated_rows) {
  const problem weighted = {
      {MIXTURE, MATRIX(3, 2, 1, 4, 3, 1, 9, 9), VECTOR(10, 20, 0)}, unit_simplex(2), NULL};
  const problem repeated = {{MIXTURE, MATRIX(3, 2, 1, 4, 3, 1, 3, 1), NULL}, unit_simplex(2), NULL};
  const mirror_result *fit = solve(AMD, &weighted, NULL, options(modes[1]));
  EXPECT_NEAR(fit->value, solve(AMD, &repeated, NULL, options(modes[1]))->value, 1e-12);
  /* -3 / (4 - 3t) + 4 / (1 + 2t) = 0. */
  EXPECT_CLOSE(fit->x, VECTOR(13.0 / 18, 5.0 / 18), 1e-9);
}

TEST(a_mixture_takes_logarithms_of_any_size) {
  const problem p = plant((problem_spec){MIXTURE, FACE, SPARSE, 40, 0}, unit_simplex(D));
  const gsl_vector *shifts = uniform_vector(40, -5000, 3000);
  gsl_matrix *logarithms = zeros(40, D);
  for (size_t k = 0; k < (size_t)40 * D; k++) {
    logarithms->data[k] = log(p.f.A->data[k]) + shifts->data[k / D]; /* -Inf at the zeros */
  }
  const mirror_objective *objective =
      MADE(mirror_objective_mixture(logarithms, p.f.b, true, &error));
  const mirror_result *fit = MADE(mirror_amd(objective, NULL, domain_of(&p.set), NULL, &error));
  EXPECT_STATUS(fit, MIRROR_CONVERGED);
  EXPECT_CLOSE(fit->x, p.xstar, 1e-5);
  EXPECT_RELATIVE(fit->value, value_at(&p.f, p.xstar) - dot(shifts, p.f.b) / gsl_vector_sum(p.f.b),
                  1e-9);
}
