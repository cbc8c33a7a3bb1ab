/* Accelerated mirror descent, the paper's Algorithm 2. */
#include "methods/method.h"

/* gamma_k where it is given in advance. Past its end, a sequence grows as fast as the proof lets.
 */
static double scheduled(const mirror_iterates *it, size_t k) {
  if (!it->momentum)
    return ((double)k + it->r) / it->r;
  const double last = it->momentum[it->momentum_count - 1];
  return k < it->momentum_count ? it->momentum[k] : (1 + sqrt(1 + 4 * last * last)) / 2;
}

static bool propose(mirror_iterates *it) {
  const double h = it->h;
  const bool nesterov = !it->momentum && it->r == 0;
  /* (gamma^2 - gamma) h = A. While h stays the same, this is Nesterov's recurrence. */
  const double gamma = nesterov ? (1 + sqrt(1 + 4 * it->A / h)) / 2 : scheduled(it, it->k);

  if (!mirror_query(it, 1 / gamma)) /* 1. y = x + (chi(zeta) - x) / gamma */
    return false;
  if (!mirror_dual_step(it, gamma * h)) /* 2. zeta_next = zeta - gamma h grad f(y) */
    return false;
  mirror_record_step(it, &it->z, &it->z_next, 1 / gamma);
  /* 3. x_next = y + (chi(zeta_next) - chi(zeta)) / gamma, as the convex combination that it is */
  mirror_point_mix(it->evaluator, &it->x, 1 / gamma, &it->z_next, &it->x_next);

  mirror_bound_by_divergence(it, gamma * gamma * h);
  const double next = nesterov ? 0 : scheduled(it, it->k + 1);
  it->A_next = (nesterov ? gamma * gamma : next * next - next) * h;
  return true;
}

const mirror_method mirror_amd_method = {.name = "amd", .propose = propose, .accelerated = true};
