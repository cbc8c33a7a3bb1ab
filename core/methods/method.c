/* The lines that the methods' steps are made of. */
#include "methods/method.h"

const mirror_method *mirror_method_find(const char *name, mirror_error *error) {
  static const mirror_method *const methods[] = {&mirror_amd_method, &mirror_amdr_method,
                                                 &mirror_md_method, NULL};
  for (size_t i = 0; name && methods[i]; i++)
    if (strcmp(methods[i]->name, name) == 0)
      return methods[i];
  mirror_report(error, MIRROR_EINVAL, "`method` must be \"amd\", \"amdr\" or \"md\"");
  return NULL;
}

bool mirror_query(mirror_iterates *it, double share) {
  if (!it->adaptive) {
    mirror_point_mix(it->evaluator, &it->x, share, &it->z, &it->y);
    return mirror_evaluate(it->evaluator, &it->y, MIRROR_GRADIENT);
  }
  /* Where y is z, what is found there serves every further trial. */
  mirror_evaluate(it->evaluator, &it->z, share == 1 ? MIRROR_BOTH : MIRROR_IMAGE);
  if (share < 1)
    mirror_evaluate(it->evaluator, &it->x, MIRROR_IMAGE);
  mirror_point_mix(it->evaluator, &it->x, share, &it->z, &it->y);
  return mirror_evaluate(it->evaluator, &it->y, MIRROR_BOTH);
}

const double *mirror_step_gradient(const mirror_iterates *it) {
  if (!mirror_linearises(it->geometry))
    return it->y.gradient;
  mirror_separable_add_slopes(it->evaluator->context, it->evaluator->penalty, it->y.x,
                              it->y.gradient, it->whole_gradient);
  return it->whole_gradient;
}

bool mirror_dual_step(mirror_iterates *it, double a) {
  if (a == 0) {
    mirror_copy(it->evaluator->d, it->zeta, it->zeta_next);
    mirror_point_copy(it->evaluator, &it->z, &it->z_next);
    return true;
  }
  it->z_next.known = 0;
  return mirror_descend(it->geometry, it->zeta, a, mirror_step_gradient(it), it->zeta_next,
                        it->z_next.x);
}

void mirror_record_step(mirror_iterates *it, const mirror_point *from, mirror_point *to,
                        double share) {
  it->share = share;
  to->known = 0;
  if (it->adaptive)
    mirror_point_step(it->evaluator, from, to, false, &it->step);
}

void mirror_bound_by_divergence(mirror_iterates *it, double weight) {
  if (it->adaptive)
    it->descent_bound =
        mirror_step_divergence(it->geometry, it->z_next.x, it->zeta_next, it->z.x, it->zeta) /
        weight;
}
