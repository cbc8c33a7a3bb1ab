/* Mirror descent: zeta_{k+1} = zeta_k - h grad f(x_k), and x_{k+1} = chi(zeta_{k+1}). */
#include "methods/method.h"

static bool propose(mirror_iterates *it) {
  if (!mirror_query(it, 1) || !mirror_dual_step(it, it->h))
    return false;
  mirror_record_step(it, &it->z, &it->z_next, 1);
  mirror_point_copy(it->evaluator, &it->z_next, &it->x_next);
  mirror_bound_by_divergence(it, it->h);
  it->A_next = it->A + it->h;
  return true;
}

const mirror_method mirror_md_method = {.name = "md", .propose = propose};
