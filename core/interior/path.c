#include "interior/path.h"

/* The share of the way to the boundary that a step goes. */
static const double step_share = 0.99;

/* A Newton system may be off by what adds this share of mu to a product, or by its rounding. */
static const double inexactness = 0.1, rounding = 16 * DBL_EPSILON;

/* An equation's terms count as at least this share of the largest, whose rounding reaches it
 * through the factor. */
static const double least_terms = 0.05;

/* Proximal terms keep x and y from drifting where the solutions are unbounded. Over a move as long
 * as the start they cost these shares of mu, so they vanish with it. Multipliers are often far
 * larger than their start, so theirs is the weaker. */
static const double primal_proximity = 1e-3, dual_proximity = 1e-9;

/* The balance and its inverse multiply entries of the Newton system, which must stay finite. */
static const double most_balance = 1e150;

mirror_path mirror_path_alloc(mirror_kkt *kkt, mirror_pool *pool) {
  const mirror_standard_form *form = kkt->form;
  mirror_path path = {.form = form,
                      .kkt = kkt,
                      .equations = mirror_equations_alloc(form, pool),
                      .pairs = mirror_pool_alloc(pool, form->limit_count, sizeof(mirror_pair)),
                      .pair_steps =
                          mirror_pool_zeros(pool, form->limit_count, sizeof(mirror_pair))};
  double **const vectors[] = {&path.point, &path.step,       &path.stiffness, &path.residuals,
                              &path.rhs,   &path.tolerances, &path.moves};
  for (size_t k = 0; k < sizeof vectors / sizeof *vectors; k++)
    *vectors[k] = mirror_pool_zeros(pool, form->n + form->m, sizeof(double));
  return path;
}

static double limit_residual(const mirror_path *path, size_t l) {
  const mirror_limit *limit = &path->form->limits[l];
  const double activity = mirror_activity(&path->equations, path->point, limit->activity);
  return limit->sign * (activity - limit->value) + path->pairs[l].excess - path->pairs[l].slack;
}

static double limit_stiffness(const mirror_pair *pair) {
  return pair->dual * pair->spare / (pair->slack * pair->spare + pair->excess * pair->dual);
}

/* The multipliers of inequalities and of B's rows, and the coordinates under a logarithm, follow
 * from the rest. */
static void complete_point(mirror_path *path) {
  const mirror_standard_form *form = path->form;
  double *point = path->point;
  for (size_t k = form->n; k < form->n + form->limited; k++)
    point[k] = isnan(form->fixed[k]) ? 0 : point[k];
  for (size_t l = 0; l < form->limit_count; l++) {
    const mirror_limit *limit = &form->limits[l];
    if (limit->activity >= form->n)
      point[limit->activity] -= limit->sign * path->pairs[l].dual;
    else if (mirror_limit_is_steep(form, limit))
      point[limit->activity] = limit->value + path->pairs[l].slack;
  }
}

bool mirror_path_measure(mirror_path *path) {
  const mirror_standard_form *form = path->form;
  const mirror_equations *equations = &path->equations;
  const size_t n = form->n, order = n + form->m;
  const double *point = path->point;
  double *residuals = path->residuals, products = 0, missed = 0, force = 0;
  complete_point(path);
  mirror_equations_evaluate(&path->equations, point);
  mirror_copy(n, equations->values, residuals);
  mirror_fill(order, 0, path->stiffness);
  for (size_t k = n; k < order; k++) {
    residuals[k] = isnan(form->fixed[k]) ? 0 : equations->values[k] - form->fixed[k];
    residuals[k] -= k < n + form->limited ? 0 : point[k];
  }
  for (size_t l = 0; l < form->limit_count; l++) {
    const mirror_limit *limit = &form->limits[l];
    const mirror_pair *pair = &path->pairs[l];
    path->stiffness[limit->activity] += limit_stiffness(pair);
    if (limit->activity < n)
      residuals[limit->activity] -= limit->sign * pair->dual;
    products += fabs(pair->slack * pair->dual - limit->barrier) + pair->excess * pair->spare;
    missed = mirror_max(fabs(limit_residual(path, l)) - rounding * fabs(limit->value), missed);
    if (mirror_limit_has_price(limit) || limit->barrier > 0)
      force = mirror_max(mirror_limit_has_price(limit) ? limit->price : pair->dual, force);
  }
  for (size_t j = 0; j < n; j++)
    residuals[j] = isnan(form->fixed[j]) ? residuals[j] : 0;
  path->mu = products / mirror_max(path->pair_count, 1);
  const double least = path->mu > 0 ? mirror_min(path->mu, 1) : DBL_EPSILON;
  const double size = path->size = mirror_max(equations->primal_size, least);
  const double slope = path->slope = mirror_max(mirror_max(equations->slope_size, force), least);
  path->balance = mirror_clamp(slope / size, 1 / most_balance, most_balance);
  path->primal_error = mirror_max(mirror_max_norm(form->m, residuals + n), missed) / size;
  path->dual_error =
      mirror_max_norm(n, residuals) / mirror_max(mirror_max_norm(n, equations->sizes), slope);
  path->gap_error = path->mu / (slope * size);
  return mirror_finite(order, residuals) && isfinite(products) &&
         mirror_finite(order, path->stiffness);
}

bool mirror_path_factorise(mirror_path *path) {
  const mirror_standard_form *form = path->form;
  const size_t n = form->n;
  double *diagonal = path->kkt->diagonal;
  const double slack = path->first_slack, dual = path->first_dual;
  const double proximal = slack > 0 ? primal_proximity * path->mu / slack / slack : 0;
  const double dual_proximal = dual > 0 ? dual_proximity * path->mu / dual / dual : 0;
  for (size_t j = 0; j < n; j++)
    diagonal[j] = isnan(form->fixed[j])
                      ? mirror_curvature_at(form, path->point, j) + path->stiffness[j] + proximal
                      : INFINITY;
  for (size_t k = n; k < n + form->m; k++)
    diagonal[k] = isnan(form->fixed[k])    ? 1 / path->stiffness[k] + dual_proximal
                  : k >= n + form->limited ? 1
                                           : dual_proximal;
  return mirror_kkt_factor(path->kkt, path->balance, NULL);
}

static void set_tolerances(mirror_path *path) {
  const mirror_equations *equations = &path->equations;
  const size_t n = path->form->n;
  const double size = path->size, slope = path->slope;
  for (size_t k = 0; k < n + path->form->m; k++) {
    const double usual = k < n ? size : slope, other = k < n ? slope : size;
    path->tolerances[k] = inexactness * path->mu / (fabs(path->point[k]) + usual) +
                          rounding * (equations->sizes[k] + least_terms * other);
  }
}

/* What the products of a limit are to change by. */
typedef struct {
  double slack, excess;
} product_changes;

/* For the target mu. The corrector takes off the second-order terms of the predictor. */
static product_changes wanted_changes(const mirror_path *path, size_t l, double mu, bool corrects) {
  const mirror_limit *limit = &path->form->limits[l];
  const mirror_pair *pair = &path->pairs[l];
  const mirror_pair last = corrects ? path->pair_steps[l] : (mirror_pair){0};
  return (product_changes){limit->barrier + mu - pair->slack * pair->dual - last.slack * last.dual,
                           mirror_limit_has_price(limit)
                               ? mu - pair->excess * pair->spare - last.excess * last.spare
                               : 0};
}

/* The Newton direction. A limit's dual changes by `drive` less its stiffness times the move. */
static void find_direction(mirror_path *path, double mu, bool corrects) {
  const mirror_standard_form *form = path->form;
  const size_t n = form->n, order = n + form->m;
  double *forces = path->moves;
  mirror_fill(order, 0, forces);
  for (size_t l = 0; l < form->limit_count; l++) {
    const mirror_pair *pair = &path->pairs[l];
    const product_changes wanted = wanted_changes(path, l, mu, corrects);
    const double drive =
        limit_stiffness(pair) *
        (wanted.slack / pair->dual - wanted.excess / pair->spare - limit_residual(path, l));
    path->pair_steps[l] = (mirror_pair){wanted.slack, drive, wanted.excess, 0};
    forces[form->limits[l].activity] += form->limits[l].sign * drive;
  }
  for (size_t k = 0; k < order; k++)
    path->rhs[k] =
        (k < n || forces[k] == 0 ? forces[k] : forces[k] / path->stiffness[k]) - path->residuals[k];
  mirror_kkt_solve(path->kkt, path->rhs, path->tolerances, path->step);
  /* A row's move is taken from its multiplier's, since a stiff row magnifies the other's error. */
  for (size_t k = 0; k < order; k++)
    path->moves[k] = k < n ? path->step[k] : (path->step[k] + forces[k]) / path->stiffness[k];
  for (size_t l = 0; l < form->limit_count; l++) {
    const mirror_limit *limit = &form->limits[l];
    const mirror_pair *pair = &path->pairs[l];
    mirror_pair *step = &path->pair_steps[l];
    step->dual -= limit_stiffness(pair) * limit->sign * path->moves[limit->activity];
    step->slack = (step->slack - pair->slack * step->dual) / pair->dual;
    step->excess = (step->excess + pair->excess * step->dual) / pair->spare;
    step->spare = mirror_limit_has_price(limit) ? -step->dual : 0;
  }
}

static double shorten(double length, double value, double step) {
  return value + length * step < 0 ? -value / step : length;
}

/* This share of the way to the boundary, or else the full step. Curvature ties x to the duals, so
 * both take the same. */
static double step_length(const mirror_path *path, double share) {
  double most = 1 / share;
  for (size_t l = 0; l < path->form->limit_count; l++) {
    const mirror_pair *pair = &path->pairs[l], *step = &path->pair_steps[l];
    most = shorten(shorten(most, pair->slack, step->slack), pair->excess, step->excess);
    most = shorten(shorten(most, pair->dual, step->dual), pair->spare, step->spare);
  }
  return share * most;
}

static mirror_pair moved_pair(const mirror_path *path, size_t l, double length) {
  const mirror_pair *pair = &path->pairs[l], *step = &path->pair_steps[l];
  return (mirror_pair){pair->slack + length * step->slack, pair->dual + length * step->dual,
                       pair->excess + length * step->excess, pair->spare + length * step->spare};
}

/* Mehrotra's rule: the cube of the share of mu that the predictor leaves. */
static double target_mu(const mirror_path *path) {
  const double length = step_length(path, 1);
  double products = 0;
  for (size_t l = 0; l < path->form->limit_count; l++) {
    const mirror_pair next = moved_pair(path, l, length);
    products +=
        fabs(next.slack * next.dual - path->form->limits[l].barrier) + next.excess * next.spare;
  }
  const double share = mirror_min(products / path->pair_count / path->mu, 1);
  return share * share * share * path->mu;
}

bool mirror_path_advance(mirror_path *path) {
  const mirror_standard_form *form = path->form;
  if (!mirror_path_factorise(path))
    return false;
  set_tolerances(path);
  find_direction(path, 0, false);
  if (path->mu > 0)
    find_direction(path, target_mu(path), true);
  path->length = step_length(path, step_share);
  for (size_t l = 0; l < form->limit_count; l++)
    path->pairs[l] = moved_pair(path, l, path->length);
  mirror_add(form->n + form->m, path->point, path->length, path->step, path->point);
  return mirror_path_measure(path);
}
