#include "domains/coordinate.h"
#include "kernels/monotone.h"

mirror_interval mirror_coordinate_piece(const mirror_coordinate *h, double x, bool rightwards) {
  mirror_interval piece = {mirror_coordinate_is_steep(h) ? 0 : -INFINITY, INFINITY};
  for (size_t k = 0; k < h->kink_count; k++) {
    if (h->weights[k] == 0)
      continue;
    if (h->kinks[k] < x || (h->kinks[k] == x && rightwards))
      piece.lower = mirror_max(h->kinks[k], piece.lower);
    else
      piece.upper = mirror_min(h->kinks[k], piece.upper);
  }
  return piece;
}

/* log(to / from), for positive numbers. */
static double log_ratio(double from, double to) {
  return fabs(to - from) < from / 2 ? log1p((to - from) / from) : log(to) - log(from);
}

static double entropy_change(double log_prior, double from, double to) {
  if (from > 0 && to > 0) {
    const double small = mirror_min(from, to), large = mirror_max(from, to);
    return (to - from) * (log(large) - log_prior - 1) + small * log_ratio(from, to);
  }
  return from == to ? 0 : (to - from) * (log(from + to) - log_prior - 1);
}

double mirror_coordinate_change(const mirror_coordinate *h, double from, double to) {
  const double step = to - from;
  double slope = h->linear + h->ridge * ((from - h->centre) + step / 2), change = 0;
  for (size_t k = 0; k < h->kink_count; k++) {
    const double before = from - h->kinks[k], after = to - h->kinks[k];
    if (before >= 0 && after >= 0)
      slope += h->weights[k];
    else if (before <= 0 && after <= 0)
      slope -= h->weights[k];
    else
      change += h->weights[k] * (fabs(after) - fabs(before));
  }
  if (h->entropy > 0)
    change += to < 0 ? INFINITY : h->entropy * entropy_change(h->log_prior, from, to);
  if (h->barrier > 0)
    change += to > 0 ? -h->barrier * log_ratio(from, to) : INFINITY;
  return change + slope * step;
}

double mirror_coordinate_noise(const mirror_coordinate *h, double x) {
  double size = fabs(h->linear) + h->ridge * (fabs(x) + fabs(h->centre));
  for (size_t k = 0; k < h->kink_count; k++)
    size += h->weights[k];
  if (mirror_coordinate_is_steep(h)) {
    const double weight = mirror_max(x, MIRROR_LEAST_WEIGHT);
    size += h->entropy * (1 + fabs(log(weight)) + fabs(h->log_prior)) + h->barrier / weight;
  }
  return 4 * DBL_EPSILON * size;
}

void mirror_coordinate_add_ridge(mirror_coordinate *h, double stiffness, double centre) {
  const double sum = h->ridge + stiffness;
  h->centre = h->ridge > 0 ? h->ridge / sum * h->centre + stiffness / sum * centre : centre;
  h->ridge = sum;
}

static double omega(double y) {
  static const double linear_from = 1e18;
  if (y > linear_from)
    return y;
  const double soft = y > 1 ? y : log1p(exp(y));
  double w = mirror_omega_guess(soft, log1p(soft));
  for (int i = 0; i < MIRROR_OMEGA_STEPS; i++)
    w = mirror_omega_step(y, w, log(w));
  return w;
}

/* The root of a x + entropy (log x - log_prior) = r. */
static double entropy_root(const mirror_coordinate *h, double r) {
  static const double first_order = -20; /* under it, omega(y) = e^y (1 - e^y) to rounding */
  const double exponent = r / h->entropy + h->log_prior, ratio = h->ridge / h->entropy;
  if (ratio == 0)
    return exp(exponent);
  const double y = exponent + log(ratio);
  if (y < first_order)
    return exp(exponent) * (1 - ratio * exp(exponent));
  return isfinite(y) ? omega(y) / ratio : r / h->ridge;
}

/* The positive root of ridge x - barrier / x = r. */
static double barrier_root(const mirror_coordinate *h, double r) {
  const double root = hypot(r, 2 * sqrt(h->ridge) * sqrt(h->barrier));
  return r < 0 ? 2 * h->barrier / (root - r) : h->ridge > 0 ? (root + r) / 2 / h->ridge : INFINITY;
}

/* Where the derivative vanishes on one piece. */
typedef struct {
  mirror_equation equation;
  const mirror_coordinate *h;
  const mirror_potential *potential; /* or NULL */
  double kinks_slope;
} stationarity;

static double derivative(const stationarity *own, double x, double *curvature) {
  *curvature = 0;
  const double extra = own->potential ? own->potential->slope(own->potential, x, curvature) : 0;
  return mirror_coordinate_smooth_slope(own->h, x) + own->kinks_slope + extra;
}

static double residual(mirror_equation *equation, double x, double *next) {
  const stationarity *own = (stationarity *)equation;
  double curvature = 0;
  const double slope = derivative(own, x, &curvature);
  curvature += mirror_coordinate_curvature(own->h, x);
  if (!isfinite(curvature))
    return slope;
  *next = x - slope / curvature;
  return fabs(*next - x) <= 2 * DBL_EPSILON * fabs(x) ? 0 : slope;
}

/* The root in closed form, or NaN. */
static double closed_root(const stationarity *own) {
  const mirror_coordinate *h = own->h;
  const double slope = h->linear + own->kinks_slope;
  if (own->potential || (h->entropy > 0 && h->barrier > 0))
    return NAN;
  if (h->entropy > 0)
    return entropy_root(h, h->ridge * h->centre - slope);
  if (h->barrier > 0)
    return barrier_root(h, h->ridge * h->centre - slope);
  return h->ridge > 0 ? h->centre - slope / h->ridge : slope > 0 ? -INFINITY : INFINITY;
}

static double minimise_piece(stationarity *own, mirror_interval piece, double guess) {
  double x = closed_root(own), curvature = 0;
  if (isnan(x)) {
    const bool steep = mirror_coordinate_is_steep(own->h);
    const double low = steep ? mirror_max(piece.lower, MIRROR_LEAST_WEIGHT) : piece.lower;
    if (isfinite(low) && derivative(own, low, &curvature) >= 0)
      x = piece.lower;
    else if (isfinite(piece.upper) && derivative(own, piece.upper, &curvature) <= 0)
      x = piece.upper;
    else
      x = mirror_solve_monotone(&own->equation, low, piece.upper, guess);
  }
  /* An entropy's weight underflows to 0, and a logarithm's stops short of it. */
  if (mirror_coordinate_is_steep(own->h) && x < MIRROR_LEAST_WEIGHT)
    x = own->h->barrier > 0 ? MIRROR_LEAST_WEIGHT : 0;
  return mirror_clamp(x, piece.lower, piece.upper);
}

/* Passes the kinks from the left until the derivative changes sign. */
double mirror_coordinate_minimiser_with(const mirror_coordinate *h,
                                        const mirror_potential *potential, mirror_interval bounds,
                                        double guess) {
  stationarity own = {{residual}, h, potential, 0};
  if (mirror_coordinate_is_steep(h))
    bounds.lower = mirror_clamp(0, bounds.lower, bounds.upper);
  for (size_t k = 0; k < h->kink_count; k++)
    own.kinks_slope -= h->weights[k];
  for (size_t k = 0; k < h->kink_count && h->kinks[k] < bounds.upper; k++) {
    const double kink = h->kinks[k], jump = 2 * h->weights[k];
    if (kink > bounds.lower && jump > 0) {
      double curvature = 0;
      const double left = derivative(&own, kink, &curvature);
      if (left > 0) {
        bounds.upper = kink;
        break;
      }
      if (left + jump >= 0)
        return kink;
      bounds.lower = kink;
    }
    own.kinks_slope += jump;
  }
  return minimise_piece(&own, bounds, guess);
}

double mirror_coordinate_minimiser(const mirror_coordinate *h, mirror_interval bounds) {
  return mirror_coordinate_minimiser_with(h, NULL, bounds, h->centre);
}
