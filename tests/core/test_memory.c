/* This program is linked with --wrap, so that it sees and can fail the library's allocations. */
#include "kernels/sparse_factor.h"
#include "support/tables.h"

#include <stdlib.h>

static _Atomic long allocations, live, bytes;
static _Atomic long failing; /* the number of the allocation that fails; 0 for none */

// NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names.
void *__real_realloc(void *block, size_t size);
void __real_free(void *block);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *block, size_t size);
void __wrap_free(void *block);

void *__wrap_realloc(void *block, size_t size) {
  if (++allocations == failing) {
    return NULL;
  }
  live += !block;
  bytes += (long)size;
  return __real_realloc(block, size);
}

void *__wrap_malloc(size_t size) {
  return __wrap_realloc(NULL, size);
}

void *__wrap_calloc(size_t count, size_t size) {
  void *block = __wrap_realloc(NULL, count * size);
  return block ? memset(block, 0, count * size) : NULL;
}

void __wrap_free(void *block) {
  live -= block != NULL;
  __real_free(block);
}
// NOLINTEND(bugprone-reserved-identifier)

#ifdef MIRROR_HAVE_CHOLMOD
#include <SuiteSparse_config.h>

/* --wrap does not reach into a shared library. CHOLMOD allocates through these four, and the loader
 * prefers ours to SuiteSparse's, so its blocks are counted and can fail too. */
#define EXPORTED __attribute__((visibility("default")))

EXPORTED void *SuiteSparse_malloc(size_t nitems, size_t size_of_item) {
  return __wrap_malloc((nitems ? nitems : 1) * size_of_item);
}

EXPORTED void *SuiteSparse_calloc(size_t nitems, size_t size_of_item) {
  return __wrap_calloc(nitems ? nitems : 1, size_of_item);
}

EXPORTED void *SuiteSparse_realloc(size_t nitems_new, size_t nitems_old, size_t size_of_item,
                                   void *p, int *ok) {
  (void)nitems_old;
  void *moved = __wrap_realloc(p, (nitems_new ? nitems_new : 1) * size_of_item);
  *ok = moved != NULL;
  return moved ? moved : p;
}

EXPORTED void *SuiteSparse_free(void *p) {
  __wrap_free(p);
  return NULL;
}
#endif

/* What a call under test reads. It is all made beforehand. */
typedef struct {
  problem p;
  gsl_spmatrix *sparse;
  gsl_matrix *B;
  gsl_vector *x0, *out, *times;
  const char *name;
  const mirror_objective *objective;
  const mirror_domain *domain;
  const mirror_options *settings;
  const mirror_result *earlier;
} inputs;

static inputs inputs_for(problem p, loss_form form, const char *name,
                         const mirror_options *settings) {
  return (inputs){.p = p,
                  .sparse = sparse(p.f.A, GSL_SPMATRIX_COO),
                  .B = normal_matrix(p.f.A->size1, 3),
                  .x0 = inner_point(&p.set),
                  .out = copy(p.xstar),
                  .times = VECTOR(0, 0.5),
                  .name = name,
                  .objective = objective_of(&p.f, form),
                  .domain = domain_of(&p.set),
                  .settings = settings,
                  .earlier = solve(AMD, &p, NULL, options("maxit=1"))};
}

/* A call frees what it made, and says whether it succeeded. */
typedef bool call(const inputs *in);

static void fail_each_allocation(call *run, const inputs *in) {
  const long before = live;
  allocations = 0;
  EXPECT_THAT(run(in), "%s", error.message);
  const long count = allocations;
  EXPECT(count > 0 && live == before);
  for (long turn = 1; turn <= count; turn++) {
    error = (mirror_error){0};
    allocations = 0;
    failing = turn;
    const bool succeeded = run(in);
    failing = 0;
    const long leaked = live - before;
    EXPECT_THAT(!succeeded && error.code == MIRROR_ENOMEM && leaked == 0,
                "allocation %ld of %ld: %ld blocks leaked; code %d, %s", turn, count, leaked,
                error.code, error.message);
  }
}

static bool freed(void *object, releaser *release) {
  release(object);
  return object != NULL;
}

static bool make_objectives(const inputs *in) {
  const gsl_matrix *A = in->p.f.A;
  const gsl_vector *b = in->p.f.b;
  releaser *release = release_objective;
  return freed(mirror_objective_function(3, loss_function, NULL, &error), release) &&
         freed(mirror_objective_least_squares_many(A, in->B, &error), release) &&
         freed(mirror_objective_least_squares_many_sparse(in->sparse, in->B, &error), release) &&
         freed(mirror_objective_least_squares(A, b, &error), release) &&
         freed(mirror_objective_quadratic(A, b, &error), release) &&
         freed(mirror_objective_quadratic_sparse(in->sparse, b, &error), release) &&
         freed(mirror_objective_logistic_sparse(in->sparse, b, &error), release) &&
         freed(mirror_objective_mixture(A, b, true, &error), release) &&
         freed(mirror_objective_mixture_sparse(in->sparse, b, &error), release) &&
         freed(mirror_objective_poisson(A, b, &error), release) &&
         freed(mirror_objective_design(A, &error), release);
}

static int identity_map(const gsl_vector *in, gsl_vector *out, void *data) {
  (void)data;
  return gsl_vector_memcpy(out, in);
}

static bool make_domains_and_options(const inputs *in) {
  const convex_set *set = &in->p.set;
  mirror_options *settings = mirror_options_alloc(&error);
  const bool succeeded =
      settings && !mirror_options_set_vector(settings, "zeta0", in->x0, &error) &&
      !mirror_options_set_vector(settings, "zeta0", in->x0, &error) &&
      !mirror_options_set_text(settings, "map", "entropy", &error) &&
      freed(mirror_domain_euclidean(&error), release_domain) &&
      freed(mirror_domain_simplex(1, set->lower, set->upper, &error), release_domain) &&
      freed(mirror_domain_box(set->lower, set->upper, &error), release_domain) &&
      freed(mirror_domain_ball(1.5, 1, &error), release_domain) &&
      freed(mirror_domain_custom(identity_map, NULL, NULL, NULL, NULL, &error), release_domain);
  mirror_options_free(settings);
  return succeeded;
}

TEST(constructors_survive_each_failure) {
  const problem p = {
      {QUADRATIC, MATRIX(2, 2, 2, 1, 1, 2), VECTOR(1, 1)}, unit_simplex(2), VECTOR(0.5, 0.5)};
  const inputs in = inputs_for(p, DENSE, NULL, NULL);
  fail_each_allocation(make_objectives, &in);
  fail_each_allocation(make_domains_and_options, &in);
}

static bool resume(const inputs *in) {
  return freed(
      mirror_resume(in->name, in->objective, in->earlier, in->domain, in->settings, &error),
      release_result);
}

static bool solve_once(const inputs *in) {
  return freed(mirror_amd(in->objective, in->x0, in->domain, in->settings, &error), release_result);
}

TEST_EACH(solving_survives_each_failure, METHODS, SETS) {
  const method_kind method = method_row(&_i);
  const convex_set set = set_row(_i, 5);
  for (loss_kind kind = 0; kind < LOSSES; kind++) {
    if (can_plant(kind, &set)) {
      const problem p = easy_problem(kind, FACE, set);
      const mirror_options *settings = with_vector(options("maxit=12 history=1"), "xstar", p.xstar);
      const inputs in =
          inputs_for(p, (loss_form)((_i + kind) % FORMS), method_names[method], settings);
      fail_each_allocation(resume, &in);
    }
  }
}

TEST(a_growing_history_and_a_batch_survive_each_failure) {
  const problem p = easy_problem(LEAST_SQUARES, FACE, unit_simplex(3));
  inputs in = inputs_for(p, DENSE, NULL, options("step=0.001 maxit=1500 history=1"));
  fail_each_allocation(solve_once, &in);
  in.objective = MADE(mirror_objective_least_squares_many(p.f.A, in.B, &error));
  in.settings = options("threads=2");
  fail_each_allocation(solve_once, &in);
}

/* Powers of a year take a change of basis, a chain of differences a sparse factor, and a linear
 * objective the search for a ray. */
TEST_EACH(the_interior_point_method_survives_each_failure, 3) {
  enum { ROWS = 120 };
  const size_t d = _i ? ROWS + 1 : 4;
  gsl_matrix *A = zeros(ROWS, d);
  for (size_t i = 0; i < ROWS; i++) {
    for (size_t k = 0; k < (_i ? 2 : d); k++) {
      gsl_matrix_set(A, i, _i ? i + k : k,
                     _i ? 2.0 * (double)k - 1 : pow(1900 + (double)i, (double)k));
    }
  }
  const gsl_vector *c = normal_vector(d);
  const inputs in = {
      .objective = _i == 0   ? MADE(mirror_objective_least_squares(A, normal_vector(ROWS), &error))
                   : _i == 1 ? MADE(mirror_penalty_ridge(VECTOR(1), c, &error))
                             : MADE(mirror_penalty_linear(c, &error)),
      .domain = MADE(mirror_domain_linear(A, VECTOR(0.1), NULL, NULL, &error))};
  fail_each_allocation(solve_once, &in);
}

static bool use_the_geometry(const inputs *in) {
  double number = 0;
  mirror_gradient_check check;
  return !mirror_map(in->domain, NULL, in->x0, in->out, &error) &&
         !mirror_inverse(in->domain, NULL, in->x0, in->out, &error) &&
         !mirror_bregman(in->domain, NULL, in->x0, in->x0, &number, &error) &&
         !mirror_domain_project(in->domain, in->x0, in->out, &error) &&
         !mirror_duality_gap(in->objective, in->x0, in->domain, &number, &error) &&
         !mirror_check_gradient(in->objective, in->x0, in->domain, &check, &error) &&
         !mirror_safe_step("amd", in->objective, in->domain, NULL, &number, &error) &&
         freed(mirror_flow(in->objective, in->x0, in->domain, in->times, in->settings, &error),
               release_trajectory);
}

TEST_EACH(the_geometry_and_flows_survive_each_failure, PAPER_MAPS) {
  const problem p = easy_problem(LEAST_SQUARES, INTERIOR, set_row(_i, 4));
  const inputs in = inputs_for(p, DENSE, NULL, with_vector(options(""), "xstar", p.xstar));
  fail_each_allocation(use_the_geometry, &in);
}

static bool make_example(const inputs *in) {
  return freed(mirror_example_problem(in->name, in->settings, &error), release_example);
}

TEST_EACH(examples_survive_each_failure, 3) {
  const char *name = (const char *[]){"toy", "quadratic", "logistic"}[_i];
  fail_each_allocation(make_example, &(inputs){.name = name, .settings = options("d=4")});
}

/* The order from which a full definite matrix has a supernodal factor, with some to spare. */
enum { SUPERNODAL_ORDER = 100 };

/* The upper triangle of I + 11'. */
static gsl_spmatrix *full_triangle(size_t n) {
  gsl_matrix *A = zeros(n, n);
  for (size_t j = 0; j < n; j++) {
    for (size_t i = 0; i <= j; i++) {
      gsl_matrix_set(A, i, j, 1 + (i == j));
    }
  }
  return sparse(A, GSL_SPMATRIX_CSC);
}

static bool use_a_sparse_factor(const inputs *in) {
  const gsl_spmatrix *A = in->sparse;
  const mirror_matrix upper = {A->size1, A->size2, A->data, .start = A->p, .row = A->i};
  MIRROR_SCOPED(mirror_pool_free) mirror_pool pool = {0};
  mirror_context shared;
  mirror_context_init(&shared);
  mirror_sparse_factor *factor = mirror_sparse_factor_analyse(&shared, &upper, A->size1, &pool);
  const long analysed = allocations;
  if (!factor || !mirror_sparse_factor_compute(factor)) {
    error = shared.error;
    return false;
  }
  const long computed = allocations;
  EXPECT_THAT(computed > analysed, "CHOLMOD's allocations are not seen");
  mirror_sparse_factor_solve(factor, in->out->data);
  EXPECT(A->size1 == SUPERNODAL_ORDER || mirror_sparse_factor_compute(factor));
  EXPECT_NEAR(allocations, computed, 0);
  return true;
}

TEST_EACH(sparse_factors_survive_each_failure, mirror_sparse_factor_version() != NULL, 2) {
  const size_t n = _i ? SUPERNODAL_ORDER : 5;
  fail_each_allocation(use_a_sparse_factor,
                       &(inputs){.sparse = full_triangle(n), .out = filled(n, 1)});
}

TEST_EACH(the_loop_allocates_nothing, METHODS, GEOMETRIES) {
  const method_kind method = method_row(&_i);
  const geometry space = geometry_row(_i, 12);
  const char *where = context;
  for (size_t k = 0; k < (size_t)2 * LOSSES; k++) {
    const loss_kind kind = k / 2;
    if (can_plant(kind, &space.set)) {
      const problem p = easy_problem(kind, FACE, space.set);
      const char *words = text("map=%s maxit=40 %s", map_name(&space), k % 2 ? "step=1e-3" : "");
      context = text("%s, %s, %s", where, loss_names[kind], words);
      const loss_form form = kind == DESIGN ? DENSE : (loss_form)((_i + k) % FORMS);
      mirror_solver *solver =
          MADE(mirror_solver_alloc(method_names[method], 0, objective_of(&p.f, form),
                                   domain_of(&p.set), options(words), &error));
      EXPECT_OK(mirror_solver_set(solver, NULL, &error));
      allocations = 0;
      while (mirror_solver_status(solver) == MIRROR_RUNNING) {
        EXPECT(!mirror_solver_iterate(solver, &error) && mirror_solver_state(solver, &error));
      }
      EXPECT_NEAR(allocations, 0, 0);
    }
  }
}

static long bytes_to_solve(const inputs *in) {
  bytes = 0;
  EXPECT_THAT(solve_once(in), "%s", error.message);
  return bytes;
}

TEST(a_history_grows_with_the_run_and_not_with_maxit) {
  const problem p = easy_problem(QUADRATIC, FACE, unit_simplex(4));
  inputs in = inputs_for(p, DENSE, NULL, options("maxit=1e15 history=1"));
  EXPECT_AT_MOST(bytes_to_solve(&in), 1000000);
  in.settings = options("step=0.001 tol=0 maxit=20000 history=1");
  allocations = 0;
  EXPECT(solve_once(&in));
  EXPECT_AT_MOST(allocations, 200);
}

TEST_EACH(a_tall_matrix_is_never_copied, DESIGN - LEAST_SQUARES) {
  enum { N = 4000, D = 200 };
  const loss f = {LEAST_SQUARES + _i, matrix_of(N, D, uniform_vector((size_t)N * D, 0, 1)->data),
                  filled(N, 1)};
  const convex_set set = unit_simplex(D);
  bytes = 0;
  const inputs in = {.objective = objective_of(&f, DENSE), .domain = domain_of(&set)};
  const long for_objective = bytes;
  EXPECT_AT_MOST(for_objective + bytes_to_solve(&in), (long)sizeof(double[N / 2][D]));
}
