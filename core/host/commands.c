/* The commands of host.h, each a call of the C interface. */
#include "host/habits.h"
#include "host/names.h"
#include "kernels/sparse_factor.h"
#include "kernels/threads.h"

typedef struct {
  const char *name;
  const mirror_value *arguments;
  mirror_value reply;
  mirror_error error; /* the core's */
} request;

static const mirror_value *argument(const request *r, size_t index) {
  return mirror_item_at(r->arguments, index);
}

/* Reads a point, whose shape the callbacks and the reply then take. */
static bool read_point(mirror_session *s, const char *name, const mirror_value *value,
                       gsl_vector *out) {
  s->shape = value;
  return mirror_as_vector(s, name, value, true, out);
}

static void solve(mirror_session *s, request *r) {
  const bool warm = mirror_item(argument(r, 1), "x")->kind != MIRROR_NONE;
  const mirror_value *start = warm ? mirror_item(argument(r, 1), "x") : argument(r, 1);
  const mirror_value *dual = mirror_item(argument(r, 1), "zeta");
  gsl_vector x0 = {0}, zeta = {0};
  if (!mirror_read_options(s, argument(r, 3), MIRROR_FOR_SOLVERS) ||
      !mirror_read_objective(s, argument(r, 0)) || !mirror_read_domain(s, argument(r, 2)) ||
      (start->kind != MIRROR_NONE && !read_point(s, "x0", start, &x0)) ||
      (dual->kind != MIRROR_NONE && !mirror_as_vector(s, "zeta", dual, true, &zeta)))
    return;
  mirror_origin origin = {start->kind ? &x0 : NULL, dual->kind ? &zeta : NULL, NULL,
                          warm || s->warm};
  const gsl_matrix starts = mirror_view_rows(x0.data, start->columns, start->rows);
  if (s->objective->problems && start->columns > 1 && start->rows == s->objective->dimension) {
    origin.starts = &starts;
    x0.size = start->rows;
  }
  s->result = mirror_solve(r->name, s->objective, origin, s->domain, &s->options, &r->error);
  if (!s->result)
    return;
  r->reply = mirror_reply_result(s, s->result, argument(r, 2));
  mirror_warn_of_all(&s->warnings, s->result->warning_count, s->result->warnings);
}

static mirror_value path(mirror_session *s, const gsl_matrix *points) {
  mirror_value value = mirror_reply_matrix(s, points, false);
  value.labels[1] = s->coordinates;
  return value;
}

static void flow(mirror_session *s, request *r) {
  gsl_vector x0, times;
  const bool given = argument(r, 1)->kind != MIRROR_NONE;
  if (!mirror_read_options(s, argument(r, 4), MIRROR_FOR_FLOW) ||
      !mirror_read_objective(s, argument(r, 0)) || !mirror_read_domain(s, argument(r, 2)) ||
      (given && !read_point(s, "x0", argument(r, 1), &x0)) ||
      !mirror_as_vector(s, "times", argument(r, 3), false, &times))
    return;
  const mirror_trajectory *t = s->trajectory =
      mirror_flow(s->objective, given ? &x0 : NULL, s->domain, &times, &s->options, &r->error);
  if (!t)
    return;
  mirror_list list = {0};
  mirror_put(&list, "t", mirror_reply_vector(s, t->t, NULL));
  mirror_put(&list, "x", path(s, t->x));
  mirror_put(&list, "z", path(s, t->z));
  mirror_put(&list, "zeta", path(s, t->zeta));
  mirror_put(&list, "value", mirror_reply_vector(s, t->value, NULL));
  if (t->lyapunov)
    mirror_put(&list, "lyapunov", mirror_reply_vector(s, t->lyapunov, NULL));
  r->reply = mirror_reply_list(s, &list);
  mirror_warn_of_all(&s->warnings, t->warning_count, t->warnings);
}

static const char *choice(const mirror_session *s, mirror_option option) {
  return mirror_option_table[option].choices[(size_t)mirror_number(&s->options, option)];
}

static void map_point(mirror_session *s, request *r) {
  const bool forward = strcmp(r->name, "mirror_map") == 0;
  gsl_vector in;
  if (!mirror_read_options(s, argument(r, 2), MIRROR_FOR_MAPS) ||
      !mirror_read_domain(s, argument(r, 0)) ||
      !read_point(s, forward ? "zeta" : "x", argument(r, 1), &in))
    return;
  r->reply = mirror_reply_point(s, &in);
  gsl_vector out = mirror_view(r->reply.real, in.size);
  if (s->pool->failed)
    return;
  if (strcmp(r->name, "domain_project") == 0)
    mirror_domain_project(s->domain, &in, &out, &r->error);
  else
    (forward ? mirror_map : mirror_inverse)(s->domain, choice(s, MIRROR_OPT_MAP), &in, &out,
                                            &r->error);
}

static void bregman(mirror_session *s, request *r) {
  gsl_vector x, z;
  double divergence = 0;
  if (mirror_read_options(s, argument(r, 3), MIRROR_FOR_MAPS) &&
      mirror_read_domain(s, argument(r, 0)) && read_point(s, "z", argument(r, 2), &z) &&
      read_point(s, "x", argument(r, 1), &x))
    mirror_bregman(s->domain, choice(s, MIRROR_OPT_MAP), &x, &z, &divergence, &r->error);
  r->reply = mirror_reply_number(s, divergence);
}

static bool read_at_point(mirror_session *s, const request *r, gsl_vector *x) {
  return mirror_read_options(s, argument(r, 3), MIRROR_FOR_GRADIENTS) &&
         mirror_read_objective(s, argument(r, 0)) && mirror_read_domain(s, argument(r, 2)) &&
         read_point(s, "x", argument(r, 1), x);
}

static void duality_gap(mirror_session *s, request *r) {
  gsl_vector x;
  double gap = 0;
  if (read_at_point(s, r, &x))
    mirror_duality_gap(s->objective, &x, s->domain, &gap, &r->error);
  r->reply = mirror_reply_number(s, gap);
}

static void check_gradient(mirror_session *s, request *r) {
  gsl_vector x;
  mirror_gradient_check check = {0};
  if (!read_at_point(s, r, &x) ||
      mirror_check_gradient(s->objective, &x, s->domain, &check, &r->error))
    return;
  const char *message = mirror_pool_format(
      s->pool, "the gradient %s finite differences; worst at coordinate %zu: %.6g against %.6g",
      check.ok ? "agrees with" : "does not match", check.coordinate + 1, check.gradient,
      check.estimate);
  mirror_list list = {0};
  mirror_put(&list, "coordinate", mirror_reply_number(s, (double)check.coordinate + 1));
  mirror_put(&list, "gradient", mirror_reply_number(s, check.gradient));
  mirror_put(&list, "estimate", mirror_reply_number(s, check.estimate));
  mirror_put(&list, "error", mirror_reply_number(s, check.error));
  mirror_put(&list, "ok", mirror_reply_logical(s, check.ok));
  mirror_put(&list, "message", mirror_reply_text(s, message ? message : ""));
  r->reply = mirror_reply_list(s, &list);
}

static void safe_step(mirror_session *s, request *r) {
  double step = 0;
  if (mirror_read_options(s, argument(r, 2), MIRROR_FOR_SAFE_STEP) &&
      mirror_read_objective(s, argument(r, 0)) && mirror_read_domain(s, argument(r, 1)))
    mirror_safe_step(choice(s, MIRROR_OPT_METHOD), s->objective, s->domain, &s->options, &step,
                     &r->error);
  r->reply = mirror_reply_number(s, step);
}

static void example_problem(mirror_session *s, request *r) {
  const char *name = mirror_as_text(argument(r, 0));
  if (!mirror_read_options(s, argument(r, 1), MIRROR_FOR_EXAMPLE))
    return;
  s->example = mirror_example_problem(name, &s->options, &r->error);
  if (s->example)
    r->reply = mirror_reply_example(s, name, s->example);
}

static void check_objective(mirror_session *s, request *r) {
  mirror_read_objective(s, argument(r, 0));
}

static void check_domain(mirror_session *s, request *r) {
  mirror_read_domain(s, argument(r, 0));
}

static void describe(mirror_session *s, request *r) {
  r->reply = mirror_describe_object(s, argument(r, 0));
}

static void summary(mirror_session *s, request *r) {
  if (mirror_read_options(s, argument(r, 2), MIRROR_FOR_SUMMARY))
    mirror_summarise(s, argument(r, 0), argument(r, 1), &r->reply);
}

static void about(mirror_session *s, request *r) {
  const size_t count = MIRROR_OPT_HESSIAN + 1;
  const char **names = mirror_pool_alloc(s->pool, count, sizeof *names);
  for (size_t i = 0; names && i < count; i++)
    names[i] = mirror_option_table[i].name;
  mirror_list list = {0};
  mirror_put(&list, "version", mirror_reply_text(s, mirror_version()));
  mirror_put(&list, "kernels", mirror_reply_text(s, mirror_kernels_name()));
  mirror_put(&list, "threads", mirror_reply_number(s, (double)mirror_threads(0)));
  mirror_put(&list, "options", (mirror_value){MIRROR_TEXT, count, 1, .text = names});
  const char *cholmod = mirror_sparse_factor_version();
  mirror_put(&list, "cholmod", mirror_reply_text(s, cholmod ? cholmod : ""));
  r->reply = mirror_reply_list(s, &list);
}

typedef struct {
  const char *name;
  void (*run)(mirror_session *s, request *r);
  const char *parameters[6]; /* where they hold a problem, whose names are to be aligned */
} command;

static const command commands[] = {
    {"amd", solve, {"objective", "x0", "domain", "options"}},
    {"amdr", solve, {"objective", "x0", "domain", "options"}},
    {"md", solve, {"objective", "x0", "domain", "options"}},
    {"check_objective", check_objective, {"objective"}},
    {"check_domain", check_domain, {"domain"}},
    {"mirror_flow", flow, {"objective", "x0", "domain", "times", "options"}},
    {"mirror_map", map_point, {"domain", "zeta", "options"}},
    {"mirror_inverse", map_point, {"domain", "x", "options"}},
    {"domain_project", map_point, {"domain", "x"}},
    {"bregman", bregman, {"domain", "x", "z", "options"}},
    {"duality_gap", duality_gap, {"objective", "x", "domain", "options"}},
    {"check_gradient", check_gradient, {"objective", "x", "domain", "options"}},
    {"safe_step", safe_step, {"objective", "domain", "options"}},
    {"example_problem", example_problem, {0}},
    {"describe", describe, {0}},
    {"summary", summary, {0}},
    {"about", about, {0}},
    {0}};

static void dispatch(mirror_session *s, request *r) {
  const command *c = commands;
  while (c->name && strcmp(c->name, r->name) != 0)
    c++;
  if (!c->name) {
    mirror_report(&s->error, MIRROR_EINVAL, "unknown command `%.80s`", r->name);
    return;
  }
  s->checking = c->run == check_objective || c->run == check_domain;
  s->functions = mirror_count_functions(argument(r, 0));
  /* Adding to a sum must not cost a pass over the terms that it has. */
  const bool unread = c->run == check_objective && mirror_has_type(argument(r, 0), "sum");
  if (!c->parameters[0] || unread ||
      (mirror_check_order(s, c->name, c->parameters, r->arguments) &&
       mirror_align_arguments(s, c->parameters, &r->arguments)))
    c->run(s, r);
}

static void end_session(mirror_session *s) {
  mirror_result_free(s->result);
  mirror_trajectory_free(s->trajectory);
  mirror_example_free(s->example);
  for (const mirror_owned *owned = s->owned; owned; owned = owned->next) {
    mirror_objective_free(owned->objective);
    mirror_domain_free(owned->domain);
  }
  mirror_pool_free(&s->options.pool);
}

mirror_code mirror_host_run(mirror_host *host, mirror_pool *pool, const char *name,
                            const mirror_value *arguments, mirror_reply *reply,
                            mirror_error *error) {
  MIRROR_SCOPED(end_session) mirror_session s = {.host = host, .pool = pool};
  request r = {.name = name, .arguments = arguments};
  dispatch(&s, &r);
  mirror_warnings *warnings = mirror_pool_zeros(pool, 1, sizeof *warnings);
  if (mirror_forward(s.error.code ? &s.error : &r.error, &s.error) ||
      !mirror_check_pool(pool, &s.error))
    return mirror_forward(&s.error, error);
  mirror_warn_of_all(warnings, s.warnings.count, s.warnings.items);
  *reply = (mirror_reply){r.reply, warnings->count, warnings->items};
  return MIRROR_OK;
}

const char *mirror_host_error_id(mirror_code code) {
  static const char *const ids[] = {"ok", "input", "memory", "limit", "callback", "interrupt"};
  return ids[code];
}
