/* One coordinate's part of a separable penalty, a convex function of one number:
 *
 *   linear x + ridge (x - centre)^2 / 2 + sum_k weights_k |x - kinks_k|
 *     + entropy (x (log x - log_prior) - x) - barrier log x */
#ifndef MIRROR_COORDINATE_H
#define MIRROR_COORDINATE_H

#include "kernels/vector.h"

/* Under a logarithm, a smaller weight counts as this one, so that slopes stay finite. */
#define MIRROR_LEAST_WEIGHT 1e-290

typedef struct {
  double linear, ridge, centre, entropy, log_prior, barrier;
  size_t kink_count;
  const double *kinks, *weights; /* ascending; a weight may be 0 */
} mirror_coordinate;

typedef struct {
  double lower, upper;
} mirror_interval;

/* It is infinite below 0, and has an infinite slope there. */
static inline bool mirror_coordinate_is_steep(const mirror_coordinate *h) {
  return h->entropy > 0 || h->barrier > 0;
}

/* The derivative of all but the l1 terms. */
static inline double mirror_coordinate_smooth_slope(const mirror_coordinate *h, double x) {
  double slope = h->linear + h->ridge * (x - h->centre);
  if (h->entropy > 0)
    slope += h->entropy * (log(mirror_max(x, MIRROR_LEAST_WEIGHT)) - h->log_prior);
  if (h->barrier > 0)
    slope -= mirror_min(h->barrier / mirror_max(x, MIRROR_LEAST_WEIGHT), 1 / MIRROR_LEAST_WEIGHT);
  return slope;
}

/* The subdifferential: the derivatives from the left and from the right. */
static inline mirror_interval mirror_coordinate_slopes(const mirror_coordinate *h, double x) {
  const double smooth = mirror_coordinate_smooth_slope(h, x);
  mirror_interval slopes = {smooth, smooth};
  for (size_t k = 0; k < h->kink_count; k++) {
    slopes.lower += x > h->kinks[k] ? h->weights[k] : -h->weights[k];
    slopes.upper += x < h->kinks[k] ? -h->weights[k] : h->weights[k];
  }
  return slopes;
}

/* The second derivative, which is kept finite. Kinks are left out. */
static inline double mirror_coordinate_curvature(const mirror_coordinate *h, double x) {
  if (!mirror_coordinate_is_steep(h))
    return h->ridge;
  const double inverse = 1 / mirror_max(x, MIRROR_LEAST_WEIGHT);
  return mirror_min(h->ridge + (h->entropy + h->barrier * inverse) * inverse,
                    1 / MIRROR_LEAST_WEIGHT);
}

/* Whether x is on a kink, where a proximal step holds it. */
static inline bool mirror_coordinate_is_tied(const mirror_coordinate *h, double x) {
  for (size_t k = 0; k < h->kink_count; k++)
    if (x == h->kinks[k] && h->weights[k] > 0)
      return true;
  return false;
}

/* How fast x moves with its dual point, in a proximal step whose map alone would move it at `rate`.
 */
static inline double mirror_coordinate_rate(const mirror_coordinate *h, double x, double rate,
                                            double step) {
  return mirror_coordinate_is_tied(h, x)
             ? 0
             : 1 / (1 / rate + step * mirror_coordinate_curvature(h, x));
}

/* The point of the interval that is nearest to 0. */
static inline double mirror_least_slope(mirror_interval slopes) {
  return mirror_clamp(0, slopes.lower, slopes.upper);
}

/* The widest interval about x without a kink inside; on a kink, the one to the given side. */
mirror_interval mirror_coordinate_piece(const mirror_coordinate *h, double x, bool rightwards);

/* h(to) - h(from), accurate also for a short step. Inf if `to` is outside its domain. */
double mirror_coordinate_change(const mirror_coordinate *h, double from, double to);

/* Adds stiffness (x - centre)^2 / 2, up to a constant. */
void mirror_coordinate_add_ridge(mirror_coordinate *h, double stiffness, double centre);

/* Adds (x - v)^2 / (2 step). */
static inline void mirror_coordinate_add_distance(mirror_coordinate *h, double step, double v) {
  mirror_coordinate_add_ridge(h, mirror_clamp(1 / step, DBL_MIN, 1 / MIRROR_LEAST_WEIGHT), v);
}

/* The change in the slope at x that rounding x and the parameters would explain. */
double mirror_coordinate_noise(const mirror_coordinate *h, double x);

/* A minimiser within the bounds; it may be infinite. */
double mirror_coordinate_minimiser(const mirror_coordinate *h, mirror_interval bounds);

/* Wright's omega is the w with w + log w = y. GSL's Lambert function would need exp(y), which
 * overflows. This is Winitzki's guess from soft = log(1 + e^y) and log(1 + soft), */
static inline double mirror_omega_guess(double soft, double log_soft) {
  return soft * (1 - log_soft / (2 + soft));
}

/* and this a step of Fritsch's iteration. */
static inline double mirror_omega_step(double y, double w, double log_w) {
  const double z = y - w - log_w, q = 2 * (1 + w) * (1 + w + 2 * z / 3);
  return w * (1 + z * (q - z) / ((1 + w) * (q - 2 * z)));
}

enum { MIRROR_OMEGA_STEPS = 2 }; /* each quadruples the digits */

/* A convex function to add to a coordinate, such as a mirror map's potential. */
typedef struct mirror_potential mirror_potential;
struct mirror_potential {
  /* Its derivative at x, and its second derivative. */
  double (*slope)(const mirror_potential *potential, double x, double *curvature);
};

/* The minimiser of the sum of the two within the bounds, searched from the guess. */
double mirror_coordinate_minimiser_with(const mirror_coordinate *h,
                                        const mirror_potential *potential, mirror_interval bounds,
                                        double guess);

#endif
