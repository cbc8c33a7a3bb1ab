#include "rows/jacobian.h"
#include "kernels/vector.h"

/* Each group's weighted mean of p / normal: the multiple of its normal that is nearest to p. */
static const double *group_means(const mirror_jacobian *J, const double *p) {
  const double *weight = J->weight, *normal = J->normal;
  double *mean = J->work, *mass = J->work + J->groups;
  mirror_fill(2 * J->groups, 0, J->work);
  if (J->groups && !J->group) {
    double moment = 0, total = 0;
#pragma omp simd reduction(+ : moment, total)
    for (size_t j = 0; j < J->d; j++) {
      moment += weight[j] * normal[j] * p[j];
      total += weight[j] * normal[j] * normal[j];
    }
    mean[0] = moment;
    mass[0] = total;
  }
  for (size_t j = 0; J->groups && J->group && j < J->d; j++)
    if (J->group[j] >= 0) {
      mean[J->group[j]] += weight[j] * normal[j] * p[j];
      mass[J->group[j]] += weight[j] * normal[j] * normal[j];
    }
  for (size_t g = 0; g < J->groups; g++)
    mean[g] = J->binds[g] && mass[g] > 0 ? mean[g] / mass[g] : 0;
  return mean;
}

/* Taking each group's mean out first avoids a difference of large sums. */
double mirror_jacobian_curvature(const mirror_jacobian *J, const double *p) {
  const double *mean = group_means(J, p);
  double sum = 0;
  for (size_t j = 0; j < J->d; j++) {
    const int g = mirror_jacobian_group(J, j);
    const double across = g < 0 ? p[j] : p[j] - J->normal[j] * mean[g];
    sum += J->weight[j] * across * across;
  }
  return sum;
}

void mirror_jacobian_centre(const mirror_jacobian *J, double *p, double *multipliers) {
  if (J->groups == 0)
    return;
  const double *mean = group_means(J, p);
  if (!J->group)
    mirror_add(J->d, p, -mean[0], J->normal, p);
  for (size_t j = 0; J->group && j < J->d; j++)
    if (J->group[j] >= 0)
      p[j] -= mean[J->group[j]] * J->normal[j];
  if (multipliers)
    mirror_add(J->groups, multipliers, -1, mean, multipliers);
}

mirror_jacobian mirror_jacobian_alloc(size_t d, size_t groups, mirror_pool *pool) {
  return (mirror_jacobian){.d = d,
                           .binds = mirror_pool_alloc(pool, groups, sizeof(bool)),
                           .work = mirror_pool_doubles(pool, 2 * groups)};
}
