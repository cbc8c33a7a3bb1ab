#include "driver/optimality.h"
#include "driver/estimate.h"

/* The tolerance is measured against the centre too, or a good start would make it stricter. */
static void visit_centre(mirror_solver *solver) {
  mirror_run *run = &solver->run;
  mirror_set *set = solver->problem.set;
  mirror_point *centre = &solver->centre;
  run->centre_known = true;
  set->ops->centre(set, false, centre->x);
  centre->known = 0;
  const mirror_residuals residuals = mirror_certify(&solver->meter, centre);
  if (isfinite(residuals.merit)) {
    run->far_gap = mirror_max(residuals.local_gap, run->far_gap);
    run->least_value = mirror_min(centre->value, run->least_value);
  }
}

void mirror_optimality_start(mirror_solver *solver) {
  mirror_run *run = &solver->run;
  mirror_evaluator *black_box = solver->problem.evaluator->black_box;
  const bool bounded = solver->problem.set->bounded;
  run->far_gap = bounded ? run->start.residuals.local_gap : INFINITY;
  /* An entropy alone may start at its minimiser. It varies by about its weight times the mass. */
  const mirror_separable *penalty = solver->problem.evaluator->penalty;
  if (solver->problem.evaluator->vanishes && penalty && penalty->entropy)
    run->far_gap =
        mirror_max(mirror_dot(penalty->d, penalty->entropy, solver->it.x.x), run->far_gap);
  run->far_slope = run->start.residuals.open_slope;
  run->refuted_merit = INFINITY;
  run->centre_known = !bounded || !run->start.given || solver->tol == 0;
  if (!black_box)
    return;
  /* A second value can expose a wrong gradient. */
  if (!run->centre_known)
    visit_centre(solver);
  black_box->variation =
      fabs(run->start.value) +
      mirror_min(bounded ? run->far_gap : run->start.residuals.local_gap, DBL_MAX);
}

static bool meets_tolerance(mirror_solver *solver, double gap, double value) {
  if (!solver->run.centre_known && gap > mirror_threshold(solver, value) &&
      gap <= solver->tol * fabs(value))
    visit_centre(solver);
  return gap <= mirror_threshold(solver, value);
}

bool mirror_is_promising(mirror_solver *solver, mirror_point *point, mirror_residuals residuals) {
  static const double retry_fall = 0.1; /* a failed proof is tried again a digit further on */
  const mirror_run *run = &solver->run;
  mirror_evaluator *evaluator = solver->problem.evaluator;
  if (!mirror_wants_accuracy(solver))
    return false;
  const bool provable = mirror_has_dual_bound(evaluator);
  const bool decides = mirror_gap_decides(solver, residuals);
  if (!provable && (!decides || !solver->problem.set->bounded) &&
      mirror_estimate_is_due(solver, point, residuals))
    return true;
  if ((run->centre_known && !(residuals.local_gap <= mirror_threshold(solver, DBL_MAX))) ||
      !(decides || (provable && residuals.merit < retry_fall * run->refuted_merit)))
    return false;
  /* Near x = 0 the local gap is small whatever the slopes; what one coordinate can gain is not. */
  const double gain = evaluator->steepest_at_zero && solver->problem.geometry.prox.scaled
                          ? residuals.open_slope * residuals.open_slope / 2
                          : 0;
  return mirror_evaluate(evaluator, point, MIRROR_VALUE) &&
         meets_tolerance(solver, mirror_max(residuals.local_gap, gain), point->value);
}

/* Rounding stands in for the default tolerance. A tighter one is a request for those digits, and is
 * waived only where the value is itself so near 0 that even the default is out of reach. */
static mirror_optimality at_floor(const mirror_solver *solver, double value, double gap,
                                  double rounding) {
  static const double tightest_waived = 1e-14;
  const double standard = mirror_option_table[MIRROR_OPT_TOL].fallback;
  const bool vanishing = standard * fabs(value) < rounding && solver->tol >= tightest_waived;
  return solver->tol >= standard || vanishing || gap <= solver->tol * fabs(value)
             ? MIRROR_WITHIN_ROUNDING
             : MIRROR_BEYOND_ROUNDING;
}

static bool evaluate_afresh(mirror_evaluator *evaluator, mirror_point *point, bool precisely) {
  point->known = precisely ? MIRROR_IMAGE : 0;
  if (precisely)
    evaluator->ops->precise_image(evaluator, point->x, point->image);
  return mirror_evaluate(evaluator, point, MIRROR_BOTH);
}

/* The bound is one on the optimum, so it holds for a lower point too. */
static void take_last_step(mirror_solver *solver, bool precisely) {
  mirror_point *next = &solver->variant;
  mirror_take_bound_step(&solver->dual, &solver->polish, next->x);
  if (evaluate_afresh(solver->problem.evaluator, next, precisely) &&
      next->value <= solver->candidate.value + solver->dual.rounding)
    mirror_point_swap(&solver->candidate, next);
}

/* One step of iterative refinement with a residual in higher precision. */
void mirror_refine_candidate(mirror_solver *solver) {
  static const double lost_digit = 100; /* in squares */
  mirror_evaluator *evaluator = solver->problem.evaluator;
  mirror_point *point = &solver->candidate;
  if (!evaluator->constant_hessian || !evaluator->ops->precise_image || !evaluator->diagonal ||
      !mirror_has_dual_bound(evaluator) || solver->problem.set->curved)
    return;
  double terms = 0;
  for (size_t j = 0; j < evaluator->d; j++)
    terms += evaluator->diagonal[j] * point->x[j] * point->x[j];
  if (!(terms > lost_digit * evaluator->ops->curvature(evaluator, point)))
    return;
  mirror_point_copy(evaluator, point, &solver->variant);
  if (!evaluate_afresh(evaluator, &solver->variant, true))
    return;
  mirror_point_swap(point, &solver->variant);
  if (mirror_find_last_step(&solver->dual, &solver->polish, point))
    take_last_step(solver, true);
}

static mirror_evidence prove(mirror_solver *solver, mirror_suspicion suspicion, bool promising) {
  const mirror_point *point = &solver->candidate;
  mirror_dual_bound *dual = &solver->dual;
  const double value = point->value, threshold = mirror_threshold(solver, value);
  mirror_bound_at_point(dual, point, solver->it.zeta,
                        suspicion == MIRROR_STUCK ? mirror_max(threshold, solver->tol * fabs(value))
                                                  : threshold);
  if (solver->has_faces && !mirror_bound_suffices(dual) &&
      (promising || suspicion == MIRROR_STUCK || mirror_gap_is_noise(solver, point))) {
    if (dual->evaluator->ops->set_hessian_point)
      dual->evaluator->ops->set_hessian_point(dual->evaluator, point->image);
    mirror_bound_by_step(dual, &solver->polish);
  }
  const bool likely = dual->likely_excess <= mirror_max(dual->enough, dual->rounding);
  if (!mirror_bound_suffices(dual) && !likely)
    return (mirror_evidence){MIRROR_NOT_SHOWN, INFINITY};
  /* This rounding is a worst case, where a function's is measured. */
  static const double typical_share = 0.01;
  if (isinf(dual->evaluator->infimum) &&
      mirror_has_run_away(solver, point, typical_share * dual->rounding)) {
    if (mirror_may_be_unbounded(&solver->polish))
      return (mirror_evidence){MIRROR_RUNAWAY, INFINITY};
    if (!mirror_polish_has_minimised(&solver->polish, point->x))
      return (mirror_evidence){MIRROR_NOT_SHOWN, INFINITY};
  }
  const double gap = mirror_proven_gap(dual);
  /* Short of a proof to the tolerance, the rounding of a distant x could hide a ray. */
  if (!(gap <= dual->enough) && mirror_polish_finds_ray(&solver->polish))
    return (mirror_evidence){MIRROR_RUNAWAY, INFINITY};
  if (!mirror_bound_suffices(dual))
    return (mirror_evidence){dual->likely_excess <= dual->enough
                                 ? MIRROR_WITHIN_TOLERANCE
                                 : at_floor(solver, value, dual->likely_excess, dual->rounding),
                             INFINITY};
  if (dual->has_step && solver->polishes)
    take_last_step(solver, false);
  return (mirror_evidence){gap <= dual->enough ? MIRROR_WITHIN_TOLERANCE
                                               : at_floor(solver, value, gap, dual->rounding),
                           gap};
}

static mirror_optimality estimate(mirror_solver *solver, mirror_residuals residuals,
                                  mirror_suspicion suspicion, bool promising) {
  const mirror_estimate found = mirror_estimate_candidate(solver, residuals, suspicion, promising);
  return found.optimality == MIRROR_WITHIN_ROUNDING
             ? at_floor(solver, solver->candidate.value, found.excess, found.rounding)
             : found.optimality;
}

mirror_evidence mirror_test_candidate(mirror_solver *solver, mirror_suspicion suspicion) {
  mirror_point *point = &solver->candidate;
  const mirror_residuals residuals = mirror_certify(&solver->meter, point);
  const bool provable = mirror_has_dual_bound(solver->problem.evaluator);
  const bool promising = mirror_is_promising(solver, point, residuals);
  if (promising && mirror_gap_decides(solver, residuals) &&
      meets_tolerance(solver, residuals.gap, point->value))
    return (mirror_evidence){MIRROR_WITHIN_TOLERANCE, INFINITY};
  if (isinf(residuals.merit) || !mirror_wants_accuracy(solver) ||
      (suspicion == MIRROR_PROMISING && !promising))
    return (mirror_evidence){MIRROR_NOT_SHOWN, INFINITY};
  if (promising)
    solver->run.refuted_merit = residuals.merit;
  return provable ? prove(solver, suspicion, promising)
                  : (mirror_evidence){estimate(solver, residuals, suspicion, promising), INFINITY};
}

mirror_evidence mirror_test_excess(mirror_solver *solver, const mirror_point *point,
                                   double excess) {
  mirror_evaluator *evaluator = solver->problem.evaluator;
  double rounding = DBL_EPSILON * fabs(point->value);
  if (excess > rounding)
    rounding += evaluator->ops->rounding(evaluator, point, solver->dual.noise);
  if (!(excess <= rounding && isfinite(rounding)))
    return (mirror_evidence){MIRROR_NOT_SHOWN, INFINITY};
  double gap = mirror_min(excess + rounding, mirror_max(point->value - evaluator->infimum, 0));
  if (solver->problem.set->bounded)
    gap = mirror_min(mirror_measure(&solver->meter, point).gap, gap);
  return (mirror_evidence){at_floor(solver, point->value, gap, rounding), gap};
}

double mirror_prove_gap(mirror_solver *solver, const mirror_point *point) {
  if (!mirror_has_dual_bound(solver->problem.evaluator))
    return INFINITY;
  mirror_bound_at_point(&solver->dual, point, solver->it.zeta, DBL_MAX);
  if (solver->has_faces && !mirror_halted(&solver->problem.context))
    mirror_bound_by_step(&solver->dual, &solver->polish);
  return mirror_proven_gap(&solver->dual);
}
