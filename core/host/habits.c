/* What people bring from other solvers, and how to say it here. */
#include "host/habits.h"
#include "host/kinds.h"
#include <ctype.h>
#include <stdio.h>

/* The names are those of optim, nlminb, constrOptim, solve.QP, nloptr, optimset and qp, in lower
 * case, each between spaces. */
static const struct {
  const char *names, *advice;
} foreign_options[] = {
    {" lower upper lb ub bounds ",
     "bounds belong to the domain, as in domain_box(lower, upper) for the third argument"},
    {" gr grad eval_grad_f jac ", "pass the gradient's function as `gradient`"},
    {" hess hessfcn hessianfcn ", "pass the Hessian's function as `hessian`"},
    {" fn eval_f fun ", "the function is the first argument, `objective`"},
    {" par start ", "the start is the second argument, `x0`"},
    {" fnscale maximize maximise maximum ",
     "to maximise, negate the function and its gradient; its scale needs no setting"},
    {" parscale scale scale.init typicalx autoscaling ",
     "leave it out, since each coordinate's scale is found as the run goes"},
    {" ndeps diff.g findifftype diffminchange diffmaxchange ",
     "leave it out, since finite differences choose their own steps, or pass a `gradient`"},
    {" reltol rel.tol factr ftol ftol_rel outer.eps tolerance functiontolerance ",
     "the relative tolerance on the value is `tol`"},
    {" abs.tol ftol_abs ", "the absolute tolerance on the value is `abstol`"},
    {" pgtol gtol x.tol xf.tol sing.tol xtol xtol_rel xtol_abs tolx steptolerance "
     "optimalitytolerance ",
     "a run stops when its value is near the optimum, not on x or on the gradient: set `tol` or "
     "`abstol`"},
    {" iter.max maxiter max_iter maxiterations outer.iterations ",
     "the limit on iterations is `maxit`"},
    {" eval.max maxeval maxfeval maxfunevals maxfunctionevaluations ",
     "limit the iterations with `maxit`, or the time with `maxtime`"},
    {" stopval objectivelimit ", "to stop at a value, let a `monitor` return true"},
    {" trace report print_level print.level display print_options_doc ",
     "`verbose` prints the iterations, and `history` keeps them"},
    {" outputfcn plotfcns callback ",
     "a `monitor` is called with the state after each iteration, and stops the run by returning "
     "true"},
    {" method algorithm local_opts ",
     "the method is the function that you call, amd, amdr or md, and bounds go in "
     "domain_box(lower, upper)"},
    {" opts options ", "a list of options goes in `control`"},
    {" ui ci ", "ui x >= ci is domain_linear(ui, lower = ci), for the third argument"},
    {" amat bvec meq ",
     "t(Amat) x >= bvec is domain_linear(t(Amat), lower = bvec), for the third argument, with "
     "`upper` equal to `lower` in the first meq rows"},
    {" dmat dvec factorized ", "the objective of solve.QP is objective_quadratic(Dmat, -dvec)"},
    {" aeq beq a_in a_lb a_ub tolcon constrainttolerance tol_constraints_ineq tol_constraints_eq ",
     "linear constraints go in domain_linear(A, lower, upper), and hold to rounding"},
    {" eval_g_ineq eval_g_eq eval_jac_g_ineq eval_jac_g_eq hin heq nonlcon gradconstr ",
     "linear constraints go in domain_linear(A, lower, upper), and a limit on a norm in "
     "domain_ball(p, radius); other constraints are not supported"},
    {" check_derivatives check_derivatives_tol check_derivatives_print derivativecheck ",
     "call check_gradient() to test a gradient"},
    {" step.min step.max initial_step ",
     "leave it out to let the step adapt, or fix it with `step`"},
    {" mu lmm vector_storage type alpha beta temp tmax warn.1d.neldermead population ranseed "
     "updating funvalcheck complexeqn jacobian largescale ",
     "it tunes another method and has no counterpart here, so leave it out"}};

static const char *advice_for(const char *name) {
  enum { LONGEST = 32 };
  char word[LONGEST + 3] = " ";
  const size_t length = strlen(name);
  if (length > LONGEST || strchr(name, ' '))
    return NULL;
  for (size_t i = 0; i < length; i++)
    word[i + 1] = (char)tolower((unsigned char)name[i]);
  word[length + 1] = ' ';
  for (size_t i = 0; i < sizeof foreign_options / sizeof *foreign_options; i++)
    if (strstr(foreign_options[i].names, word))
      return foreign_options[i].advice;
  return NULL;
}

bool mirror_refuse_option(mirror_session *s, const char *name, unsigned users) {
  const char *advice = users & MIRROR_FOR_SOLVERS ? advice_for(name) : NULL;
  if (advice)
    return MIRROR_REFUSE(&s->error, "unknown option `%.80s`: %s", name, advice);
  mirror_error cause;
  mirror_option_find(name, users, &cause);
  if (!s->functions)
    return MIRROR_REFUSE(&s->error, "%s", cause.message);
  return MIRROR_REFUSE(&s->error, "%.300s%s Further arguments of the function go in %s",
                       cause.message, strchr(cause.message, '?') ? "" : ".",
                       s->host->fold_case ? "a handle, as in @(x) f (x, data)" : "the list `args`");
}

static bool is_domain(const mirror_value *value) {
  const mirror_object_kind kind = mirror_kind_of(value);
  return kind.type && kind.domain;
}

static bool is_misplaced(const mirror_value *value, const char *parameter) {
  const mirror_object_kind kind = mirror_kind_of(value);
  return (kind.type || value->kind == MIRROR_FUNCTION) &&
         strcmp(parameter, kind.type && kind.domain ? "domain" : "objective") != 0;
}

static const char *remedy(const mirror_session *s, const char *parameter,
                          const mirror_value *value) {
  if (value->kind == MIRROR_FUNCTION && s->functions)
    return "; a gradient goes by name, as `gradient`, and a domain is made by a call such as "
           "domain_simplex()";
  if (value->kind == MIRROR_FUNCTION && strcmp(parameter, "domain") == 0)
    return "; a domain is made by a call such as domain_simplex()";
  if (!is_domain(value) || strcmp(parameter, "x0") != 0)
    return "";
  return s->host->fold_case ? "; for the default start, give [] as `x0`"
                            : "; for the default start, give NULL as `x0`";
}

bool mirror_check_order(mirror_session *s, const char *command, const char *const *parameters,
                        const mirror_value *arguments) {
  size_t wrong = 0;
  while (parameters[wrong] && !is_misplaced(mirror_item_at(arguments, wrong), parameters[wrong]))
    wrong++;
  const mirror_value *value = mirror_item_at(arguments, wrong);
  if (!parameters[wrong] || !parameters[1])
    return true;
  char order[96] = "";
  for (size_t i = 0; parameters[i] && strcmp(parameters[i], "options") != 0; i++)
    (void)snprintf(order + strlen(order), sizeof order - strlen(order), "%s%s", i ? ", " : "",
                   parameters[i]);
  return MIRROR_REFUSE(&s->error, "`%s` is %s, but the order of the arguments is %s(%s)%s",
                       parameters[wrong],
                       is_domain(value)                 ? "a domain"
                       : value->kind == MIRROR_FUNCTION ? "a function"
                                                        : "an objective",
                       command, order, remedy(s, parameters[wrong], value));
}

/* Counts up to `enough` nonzeros of a dense row or column. */
static size_t nonzeros(const double *first, size_t count, size_t step, size_t enough) {
  size_t found = 0;
  for (size_t i = 0; i < count && found < enough; i++)
    found += first[i * step] != 0;
  return found;
}

void mirror_warn_of_blank_labels(mirror_session *s, const char *name, const mirror_matrix *A) {
  if (!s->host->fold_case || A->start || A->rows < 3 || A->columns < 3 ||
      nonzeros(A->values, A->rows, 1, 1) || nonzeros(A->values, A->columns, A->rows, 1) ||
      nonzeros(A->values + A->rows, A->rows, 1, 2) < 2)
    return;
  const char *text = mirror_pool_format(
      s->pool,
      "the first row and the first column of `%s` are empty (all zeros), as csvread leaves them "
      "where a file has labels; if so, use csvread (file, 1, 1) or %s(2:end, 2:end)",
      name, name);
  mirror_warn(&s->warnings, "labels", text);
}
