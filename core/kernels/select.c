#include "kernels/select.h"
#include "kernels/vector.h"

static void swap(double *keys, double *weights, size_t i, size_t j) {
  const double key = keys[i], weight = weights[i];
  keys[i] = keys[j];
  weights[i] = weights[j];
  keys[j] = key;
  weights[j] = weight;
}

double mirror_quantile(size_t n, double *keys, double *weights, double mass) {
  for (;;) {
    /* Three ways: below the pivot in [0, low), above it in [high, n). */
    const double pivot = keys[(size_t)(mirror_scatter(n) * (double)n)];
    size_t low = 0, high = n;
    for (size_t i = 0; i < high;) {
      if (keys[i] < pivot)
        swap(keys, weights, i++, low++);
      else if (keys[i] > pivot)
        swap(keys, weights, i, --high);
      else
        i++;
    }
    const double below = mirror_sum(low, weights);
    const double through = below + mirror_sum(high - low, weights + low);
    if (low > 0 && below >= mass) {
      n = low;
    } else if (high < n && through < mass) {
      keys += high;
      weights += high;
      n -= high;
      mass -= through;
    } else {
      return pivot;
    }
  }
}
