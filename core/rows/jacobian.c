#include "rows/jacobian.h"
#include "kernels/vector.h"

/* Taking each group's mean out first avoids a difference of large sums. */
double mirror_jacobian_curvature(const mirror_jacobian *J, const double *p) {
  double *mean = J->work, *mass = J->work + J->groups, sum = 0;
  mirror_fill(2 * J->groups, 0, J->work);
  for (size_t j = 0; J->groups && j < J->d;) {
    const int g = mirror_jacobian_group(J, j);
    double moment = 0, total = 0;
    for (; j < J->d && mirror_jacobian_group(J, j) == g; j++) {
      moment += J->weight[j] * J->normal[j] * p[j];
      total += J->weight[j] * J->normal[j] * J->normal[j];
    }
    if (g >= 0) {
      mean[g] += moment;
      mass[g] += total;
    }
  }
  for (size_t g = 0; g < J->groups; g++)
    mean[g] = mass[g] > 0 ? mean[g] / mass[g] : 0;
  for (size_t j = 0; j < J->d; j++) {
    const int g = mirror_jacobian_group(J, j);
    const double across = g < 0 ? p[j] : p[j] - J->normal[j] * mean[g];
    sum += J->weight[j] * across * across;
  }
  return sum;
}
