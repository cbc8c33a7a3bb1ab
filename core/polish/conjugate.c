/* The bounds are left to the projection that follows, so once the step crosses one a rough solution
 * is all it is worth.
 *
 * The step and the search direction keep their images, and the residual is computed from the
 * step's. The pass over the matrix that finds the residual can then also find its image. */
#include "polish/conjugate.h"

/* Longer solves converge better, and delay the next change of face. The first grows with the work
 * that the run has already done. */
enum { MOST_PRODUCTS = 300, MOST_PRODUCTS_OUTSIDE = 40 };

/* Takes the rows' part out of the residual, preconditions it, and returns its squared size. */
static double precondition(const mirror_conjugate_gradients *cg, mirror_model *model) {
  const size_t d = model->set->d;
  double *z = cg->preconditioned.x;
  mirror_tangent_project(&cg->tangent, cg->residual, NULL);
  if (cg->uses_band) {
    /* The band knows nothing of the rows, so its answer is projected too. */
    mirror_fill(d, 0, z);
    mirror_band_solve(&cg->band, model, cg->residual, z);
    for (size_t a = 0; a < model->count; a++)
      z[model->working[a]] /= cg->weights[model->working[a]];
    mirror_tangent_project(&cg->tangent, z, NULL);
  }
  mirror_multiply(d, cg->weights, cg->uses_band ? z : cg->residual, z);
  return mirror_dot(d, cg->residual, cg->preconditioned.x);
}

/* Returns the solver that the direction is one of, ready for the model; or NULL. */
static mirror_conjugate_gradients *set_up(mirror_direction *direction, mirror_model *model) {
  mirror_conjugate_gradients *cg = ((const mirror_conjugate_direction *)direction)->solver;
  cg->uses_band = direction == &cg->by_band.direction && mirror_band_factor(&cg->band, model);
  if (direction == &cg->by_band.direction && !cg->uses_band)
    direction->record.cost = INFINITY; /* so it is not chosen again */
  const double *curvature = model->face.curvature;
  mirror_fill(model->set->d, 0, cg->weights);
  for (size_t a = 0; a < model->count; a++) {
    const size_t j = (size_t)model->working[a];
    cg->weights[j] = 1 / (1 / model->metric.scaling[j] + (curvature ? curvature[j] : 0));
  }
  return mirror_tangent_set(&cg->tangent, cg->weights) ? cg : NULL;
}

/* The residual after the step. True if that also gave the preconditioned one's image. */
static bool find_residual(const mirror_conjugate_gradients *cg, const mirror_model *model) {
  mirror_evaluator *evaluator = model->evaluator;
  const mirror_subset subset = {model->count, model->working};
  if (evaluator->ops->fused_product && !cg->tangent.constrained && !cg->uses_band &&
      evaluator->ops->fused_product(evaluator, (mirror_pass){.subset = &subset,
                                                             .v = cg->step.image,
                                                             .base = cg->base,
                                                             .weights = cg->weights,
                                                             .dots = cg->residual,
                                                             .out = cg->preconditioned.image}))
    return true;
  evaluator->ops->hessian_product(evaluator, &cg->step, &subset, cg->residual);
  for (size_t a = 0; a < subset.count; a++)
    cg->residual[subset.index[a]] = cg->base[subset.index[a]] - cg->residual[subset.index[a]];
  return false;
}

/* Whether what crosses the bounds is at most this share of the step, in squared length. */
static bool mostly_inside(const mirror_model *model, const double *step, double share) {
  double outside = 0, whole = 0;
  for (size_t a = 0; a < model->count; a++) {
    const size_t j = (size_t)model->working[a];
    const double to = model->point->x[j] + step[j], stiffness = 1 / model->metric.scaling[j];
    const double beyond = to - mirror_clamp(to, model->face.lower[j], model->face.upper[j]);
    outside += beyond * stiffness * beyond;
    whole += step[j] * stiffness * step[j];
  }
  return outside <= share * whole;
}

/* Moves to the minimum along the search direction. False if there is none. */
static bool advance(mirror_conjugate_gradients *cg, const mirror_model *model, double size) {
  mirror_evaluator *evaluator = model->evaluator;
  const double *diagonal = model->face.curvature, *v = cg->search.x;
  double curvature = evaluator->ops->curvature(evaluator, &cg->search);
  for (size_t j = 0; diagonal && j < evaluator->d; j++)
    curvature += v[j] != 0 ? diagonal[j] * v[j] * v[j] : 0;
  const double length = size / curvature;
  if (!(length > 0 && isfinite(length)))
    return false;
  mirror_add(evaluator->d, cg->step.x, length, v, cg->step.x);
  mirror_add(evaluator->n, cg->step.image, length, cg->search.image, cg->step.image);
  for (size_t j = 0; diagonal && j < evaluator->d; j++)
    cg->base[j] -= v[j] != 0 ? length * diagonal[j] * v[j] : 0;
  return true;
}

/* Finds the step that cancels these slopes, to the given relative accuracy. */
static void iterate(mirror_conjugate_gradients *cg, mirror_model *model, const double *slopes,
                    double accuracy) {
  mirror_evaluator *evaluator = model->evaluator;
  const size_t d = evaluator->d, n = evaluator->n;
  const double most_products = mirror_max(MOST_PRODUCTS, model->spent / model->step_cost / 2);
  mirror_scale(d, -1, slopes, cg->base);
  mirror_copy(d, cg->base, cg->residual);
  const double first = precondition(cg, model);
  double size = first, products = 0;
  mirror_fill(d, 0, cg->step.x);
  mirror_fill(n, 0, cg->step.image);
  mirror_copy(d, cg->preconditioned.x, cg->search.x);
  evaluator->ops->image(evaluator, cg->search.x, cg->search.image);

  while (size > 0 && products < most_products && !mirror_halted(evaluator->context)) {
    products++;
    if (!advance(cg, model, size))
      break;
    const bool has_image = find_residual(cg, model);
    const double previous = size;
    size = precondition(cg, model);
    /* Solving pays while the error left is larger than what the projection will cut off. */
    const double left = size / first;
    if (left <= accuracy * accuracy ||
        !mostly_inside(model, cg->step.x, products < MOST_PRODUCTS_OUTSIDE ? left : 0))
      break;
    if (!has_image)
      evaluator->ops->image(evaluator, cg->preconditioned.x, cg->preconditioned.image);
    mirror_add(d, cg->preconditioned.x, size / previous, cg->search.x, cg->search.x);
    mirror_add(n, cg->preconditioned.image, size / previous, cg->search.image, cg->search.image);
  }
  model->spent += model->step_cost * products;
  cg->accurate = size <= accuracy * accuracy * first;
}

/* Rounding ends a solve near the first. Far from the optimum, a model that is not exact is not
 * worth solving past the second. A step that gains less than the third is not worth its search. */
static const double best_accuracy = 1e-10, inexact_accuracy = 1e-2, worst_accuracy = 0.1;

static mirror_step_outcome solve(mirror_direction *direction, mirror_model *model, double accuracy,
                                 double *target) {
  mirror_conjugate_gradients *cg = set_up(direction, model);
  const double best = model->evaluator->constant_hessian ? best_accuracy : inexact_accuracy;
  if (!cg)
    return MIRROR_NO_STEP;
  iterate(cg, model, model->reduced, mirror_clamp(accuracy, best, worst_accuracy));
  mirror_add(model->set->d, model->point->x, 1, cg->step.x, target);
  return MIRROR_STEP_FOUND;
}

static bool refine(mirror_direction *direction, mirror_model *model, bool first,
                   const double *residual, double accuracy, double *step) {
  mirror_conjugate_gradients *cg = ((const mirror_conjugate_direction *)direction)->solver;
  if (first ? !set_up(direction, model) : !cg->accurate)
    return false;
  iterate(cg, model, residual, mirror_clamp(accuracy, best_accuracy, worst_accuracy));
  mirror_add(model->set->d, step, 1, cg->step.x, step);
  return true;
}

static mirror_point vector_with_image(const mirror_evaluator *evaluator, mirror_pool *pool) {
  return (mirror_point){.x = mirror_pool_doubles(pool, evaluator->d),
                        .image = mirror_pool_doubles(pool, evaluator->n)};
}

void mirror_conjugate_init(mirror_conjugate_gradients *cg, const mirror_model *model,
                           mirror_pool *pool) {
  /* A round costs many mirror steps, so it has to do better than they would. */
  static const mirror_direction_ops ops = {.solve = solve, .refine = refine, .patience = 4};
  const size_t d = model->set->d;
  *cg = (mirror_conjugate_gradients){.by_diagonal = {{.ops = &ops}, cg},
                                     .by_band = {{.ops = &ops}, cg},
                                     .weights = mirror_pool_doubles(pool, d),
                                     .residual = mirror_pool_doubles(pool, d),
                                     .base = mirror_pool_doubles(pool, d),
                                     .step = vector_with_image(model->evaluator, pool),
                                     .search = vector_with_image(model->evaluator, pool),
                                     .preconditioned = vector_with_image(model->evaluator, pool)};
  mirror_tangent_init(&cg->tangent, model, pool);
}

void mirror_conjugate_free(mirror_conjugate_gradients *cg) {
  mirror_pool_free(&cg->band.pool);
}
