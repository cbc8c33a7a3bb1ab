#include "polish/band.h"
#include "kernels/lapack.h"
#include "polish/newton.h"

/* The band is read from windows of the Hessian, which overlap by its width. A sample window twice
 * the widest band shows whether there is one. Each window has a fixed cost, so none is tiny. */
enum { WIDEST = 256, SAMPLE = 2 * WIDEST, LEAST_WINDOW = 128 };

static size_t window_size(size_t width) {
  return 2 * width > LEAST_WINDOW ? 2 * width : LEAST_WINDOW;
}

static double window_cost(const mirror_evaluator *evaluator, size_t size) {
  return evaluator->ops->hessian_cost(evaluator, size) + (double)evaluator->n;
}

double mirror_band_cost(const mirror_band *band, const mirror_model *model) {
  static const double per_flop = 0.5; /* a narrow band does not fill the vector units */
  if (!model->evaluator->ops->hessian || model->count < SAMPLE)
    return INFINITY;
  const size_t size = window_size(band->width);
  const double k = (double)model->count, width = (double)band->width;
  return (band->width ? 0 : window_cost(model->evaluator, SAMPLE)) +
         k / (double)(size - band->width) * window_cost(model->evaluator, size) +
         per_flop * k * width * width;
}

static void read_window(const mirror_band *band, const mirror_model *model, size_t first,
                        size_t size) {
  model->evaluator->ops->hessian(model->evaluator, (mirror_subset){size, model->working + first},
                                 band->window, size);
}

/* 0 if there is no band, or little in it but the diagonal. */
static size_t sample_width(const mirror_band *band, const mirror_model *model) {
  static const double negligible = 1e-9; /* a correlation that conjugate gradients soon make good */
  enum { FEW_PAIRS = SAMPLE / 16 }; /* of a scattered pattern, so few can lie in a band by chance */
  const double *H = band->window;
  size_t width = 0, pairs = 0;
  read_window(band, model, (model->count - SAMPLE) / 2, SAMPLE);
  for (size_t b = 0; b < SAMPLE; b++)
    for (size_t a = 0; a + (pairs > FEW_PAIRS ? width : 0) < b; a++)
      if (fabs(H[a + b * SAMPLE]) >
          negligible * sqrt(H[a + a * SAMPLE]) * sqrt(H[b + b * SAMPLE])) {
        width = b - a > width ? b - a : width;
        pairs++;
      }
  return width <= WIDEST && pairs > FEW_PAIRS ? width : 0;
}

/* Coordinates that join the working set widen the band, so it gets a quarter to spare. */
static bool find_width(mirror_band *band, const mirror_model *model) {
  const size_t d = model->set->d;
  mirror_error *error = &model->set->context->error;
  mirror_pool_free(&band->pool);
  *band = (mirror_band){0};
  band->window = mirror_pool_doubles(&band->pool, (size_t)SAMPLE * SAMPLE);
  if (!mirror_check_pool(&band->pool, error))
    return false;
  const size_t sampled = sample_width(band, model);
  const size_t width = mirror_fewer(sampled + sampled / 4, WIDEST);
  if (width == 0 || (double)d * (double)width > (double)MIRROR_USUAL_WORKING * MIRROR_USUAL_WORKING)
    return false;
  band->factor = mirror_pool_alloc(&band->pool, d, (width + 1) * sizeof(double));
  band->scales = mirror_pool_doubles(&band->pool, d);
  band->work = mirror_pool_doubles(&band->pool, d);
  band->width = mirror_check_pool(&band->pool, error) ? width : 0;
  return band->width > 0;
}

/* Column b of the window, with the face's curvature and scaled to a unit diagonal. */
static void store_column(const mirror_band *band, const mirror_model *model, size_t first,
                         size_t size, size_t b) {
  static const double ridge = 1e-12; /* for a singular band; rounding is far below it */
  const size_t j = (size_t)model->working[first + b];
  const double *from = band->window + b * size;
  const double diagonal = from[b] + (model->face.curvature ? model->face.curvature[j] : 0);
  double *scales = band->scales + first;
  double *main = band->factor + (first + b) * (band->width + 1) + band->width;
  scales[b] = sqrt(diagonal > 0 ? 1 / diagonal : model->metric.scaling[j]);
  *main = 1 + ridge;
  for (size_t up = 1; up <= mirror_fewer(band->width, b); up++)
    *(main - up) = from[b - up] * scales[b - up] * scales[b];
}

bool mirror_band_factor(mirror_band *band, mirror_model *model) {
  if (model->count < SAMPLE || (!band->width && !find_width(band, model)))
    return false;
  model->spent += mirror_band_cost(band, model);
  for (size_t done = 0; done < model->count;) {
    const size_t first = done ? done - band->width : 0;
    const size_t size = mirror_fewer(window_size(band->width), model->count - first);
    read_window(band, model, first, size);
    if (mirror_halted(model->set->context))
      return false;
    for (; done < first + size; done++)
      store_column(band, model, first, size, done - first);
  }
  int info = 0;
  dpbtrf_("U", MIRROR_INT(model->count), MIRROR_INT(band->width), band->factor,
          MIRROR_INT(band->width + 1), &info, 1);
  return info == 0;
}

void mirror_band_solve(const mirror_band *band, mirror_model *model, const double *v, double *out) {
  static const double per_entry = 8, per_row = 100; /* of two triangular solves, row by row */
  const size_t k = model->count;
  int info = 0; /* reports only wrong arguments */
  for (size_t a = 0; a < k; a++)
    band->work[a] = band->scales[a] * v[model->working[a]];
  dpbtrs_("U", MIRROR_INT(k), MIRROR_INT(band->width), MIRROR_INT(1), band->factor,
          MIRROR_INT(band->width + 1), band->work, MIRROR_INT(k), &info, 1);
  for (size_t a = 0; a < k; a++)
    out[model->working[a]] = band->scales[a] * band->work[a];
  model->spent += (double)k * (per_entry * (double)band->width + per_row);
}
