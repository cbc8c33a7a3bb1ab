#include "driver/solve.h"
#include "driver/columns.h"
#include "driver/solver.h"
#include "kernels/threads.h"

static mirror_result *solve_one(const char *method, const mirror_objective *objective,
                                mirror_origin origin, const mirror_domain *domain,
                                const mirror_options *options, mirror_error *error) {
  const double began = mirror_seconds();
  const gsl_vector *sized = origin.x0 ? origin.x0 : mirror_vector(options, MIRROR_OPT_ZETA0);
  const bool sizes = origin.x0 || mirror_objective_dimension(objective) == 0;
  MIRROR_SCOPED(mirror_solver_release)
  mirror_solver *const solver = mirror_solver_new(method, sized && sizes ? sized->size : 0,
                                                  objective, domain, options, false, error);
  if (!solver)
    return NULL;
  bool sound = mirror_solver_start(solver, origin.x0, origin.warm, origin.zeta);
  while (sound && solver->run.end.status == MIRROR_RUNNING)
    sound = mirror_solver_advance(solver);
  if (mirror_forward(&solver->problem.context.error, error))
    return NULL;
  solver->run.began = began;
  if (solver->run.end.status != MIRROR_RUNNING)
    mirror_solver_retire(solver);
  return mirror_solver_result(solver, error);
}

mirror_result *mirror_solve(const char *method, const mirror_objective *objective,
                            mirror_origin origin, const mirror_domain *domain,
                            const mirror_options *options, mirror_error *error) {
  options = mirror_options_or_default(options);
  const double threads = mirror_min(mirror_number(options, MIRROR_OPT_THREADS), INT_MAX);
  MIRROR_SCOPED(mirror_blas_restore) const int blas_threads = mirror_blas_limit((size_t)threads);
  (void)blas_threads;
  if (origin.x0 && !mirror_check_size("x0", origin.x0, 0, error))
    return NULL;
  if (objective && objective->problems)
    return mirror_solve_columns(method, objective, origin, domain, options, error);
  return solve_one(method, objective, origin, domain, options, error);
}

mirror_result *mirror_amd(const mirror_objective *objective, const gsl_vector *x0,
                          const mirror_domain *domain, const mirror_options *options,
                          mirror_error *error) {
  return mirror_solve("amd", objective, (mirror_origin){.x0 = x0}, domain, options, error);
}

mirror_result *mirror_amdr(const mirror_objective *objective, const gsl_vector *x0,
                           const mirror_domain *domain, const mirror_options *options,
                           mirror_error *error) {
  return mirror_solve("amdr", objective, (mirror_origin){.x0 = x0}, domain, options, error);
}

mirror_result *mirror_md(const mirror_objective *objective, const gsl_vector *x0,
                         const mirror_domain *domain, const mirror_options *options,
                         mirror_error *error) {
  return mirror_solve("md", objective, (mirror_origin){.x0 = x0}, domain, options, error);
}

mirror_result *mirror_resume(const char *method, const mirror_objective *objective,
                             const mirror_result *earlier, const mirror_domain *domain,
                             const mirror_options *options, mirror_error *error) {
  if (!MIRROR_GIVEN(earlier, "earlier", error))
    return NULL;
  const mirror_origin origin = {earlier->x, earlier->zeta,
                                earlier->problems > 1 ? earlier->xs : NULL, true};
  return mirror_solve(method, objective, origin, domain, options, error);
}
