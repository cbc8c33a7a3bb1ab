#include "driver/residuals.h"

const mirror_residuals mirror_no_residuals = {INFINITY, INFINITY, INFINITY, INFINITY};

static mirror_residuals measure(const mirror_meter *meter, const mirror_point *point,
                                const double *noise, bool thorough) {
  const mirror_geometry *geometry = &meter->problem->geometry;
  mirror_set *set = geometry->set;
  mirror_gap gap =
      set->ops->gap(set, &(mirror_gap_query){point->x, point->gradient, &geometry->prox, noise,
                                             *meter->zeta, NULL, thorough, NULL});
  gap.closed = gap.closed <= gap.rounding ? 0 : gap.closed;
  const double local = gap.closed + gap.first_order;
  mirror_residuals residuals = {mirror_gap_value(gap), local, gap.open_max, local};
  if (!set->bounded) {
    const double size = mirror_scaled_max_norm(geometry, point->x);
    residuals.local_gap += gap.open_sum * size;
    residuals.merit = gap.open_max + (size > 0 ? local / size : 0);
    /* A penalty's curvature gives the length that x does not. */
    if (size == 0 && local > 0)
      residuals.merit = geometry->prox.penalty ? gap.open_max + sqrt(local) : DBL_MAX;
  }
  return residuals;
}

mirror_residuals mirror_measure(const mirror_meter *meter, const mirror_point *point) {
  return measure(meter, point, NULL, false);
}

mirror_residuals mirror_measure_within(const mirror_meter *meter, const mirror_point *point,
                                       const double *noise) {
  return measure(meter, point, noise, true);
}

mirror_residuals mirror_certify(const mirror_meter *meter, mirror_point *point) {
  mirror_problem *problem = meter->problem;
  mirror_set *set = problem->set;
  if (set->ops->has_drifted && set->ops->has_drifted(set, point->x)) {
    mirror_contain(set, &problem->geometry.prox, point->x);
    point->known = 0;
  }
  mirror_point_refresh(point);
  return mirror_evaluate(problem->evaluator, point, MIRROR_BOTH) ? measure(meter, point, NULL, true)
                                                                 : mirror_no_residuals;
}
