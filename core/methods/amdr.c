/* Accelerated mirror descent with regularisation, the paper's Algorithm 1. */
#include "methods/method.h"

static bool propose(mirror_iterates *it) {
  const double h = it->h, r = it->r, gamma = it->gamma, k = (double)it->k;
  const mirror_regularizer *R = &it->regularizer;

  if (!mirror_query(it, r / (r + k))) /* 1. y = x + r / (r + k) (chi(zeta) - x) */
    return false;
  if (!mirror_dual_step(it, k * h / r)) /* 2. zeta_next = zeta - k h / r grad f(y) */
    return false;
  /* 3. x_next = argmin gamma h <grad f(y), x> + R(x, y) */
  if (!R->minimise(R, it->y.x, gamma * h, mirror_step_gradient(it), it->x_next.x))
    return false;
  mirror_record_step(it, &it->y, &it->x_next, 1);

  /* The theorem's h <= l_R / (2 L_f gamma) serves only to keep the linearisation error under this.
   */
  if (it->adaptive)
    it->descent_bound = R->value(R, it->x_next.x, it->y.x) / (2 * gamma * h);
  it->A_next = (k + 1) * (k + 1) * h / (r * r);
  if (k == 0)
    it->first_weight = it->A_next;
  return true;
}

const mirror_method mirror_amdr_method = {
    .name = "amdr", .propose = propose, .accelerated = true, .regularized = true};
