#include "objectives/boundary.h"

void mirror_leave_boundary(mirror_evaluator *evaluator, mirror_set *set, const mirror_prox *metric,
                           double depth, mirror_point *point, mirror_point *spare) {
  if (!evaluator->ops->step_from_boundary)
    return;
  mirror_evaluate(evaluator, point, MIRROR_IMAGE);
  mirror_copy(set->d, point->x, spare->x);
  if (!evaluator->ops->step_from_boundary(evaluator, point, depth, spare->x) ||
      !mirror_finite(set->d, spare->x))
    return;
  if (set->ops->retract)
    set->ops->retract(set, spare->x);
  mirror_contain(set, metric, spare->x);
  spare->known = 0;
  if (mirror_evaluate(evaluator, spare, MIRROR_VALUE) &&
      !(mirror_value_at(evaluator, point) <
        spare->value - mirror_value_noise(evaluator, spare->value)))
    mirror_point_copy(evaluator, spare, point);
}
