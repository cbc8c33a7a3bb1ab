#include "objectives/stencil.h"

/* The nodes are 0, near * step and far * step. */
typedef struct {
  double near, far, tilt;
} layout;

static bool place(mirror_stencil_line *line, double length, double tilt) {
  return mirror_null_basis_place(&line->basis, line->point->x, length, tilt * fabs(length),
                                 line->probe.x);
}

static double value_at(mirror_stencil_line *line, double length, double tilt) {
  if (!place(line, length, tilt))
    return NAN;
  line->probe.known = 0;
  mirror_evaluate(line->evaluator, &line->probe, MIRROR_VALUE);
  return line->probe.smooth;
}

/* A NaN tilt if the set has no room for this step. */
static layout lay_out(mirror_stencil_line *line, double step) {
  const mirror_null_basis *basis = &line->basis;
  const double *x = line->point->x;
  if (basis->count == 0)
    return (layout){1, 2, 2 * step <= 1 ? 1 : NAN};
  if (place(line, step, 0) && place(line, -step, 0))
    return (layout){1, -1, 0};
  const double sign =
      mirror_null_basis_room(basis, x, 1) >= mirror_null_basis_room(basis, x, -1) ? 1 : -1;
  if (place(line, -sign * 2 * step, 0) && !place(line, sign * 2 * step, 0))
    return (layout){-sign, -2 * sign, 0};
  return (layout){sign, 2 * sign,
                  mirror_null_basis_share(basis, x, sign * 2 * step, line->probe.x) / (2 * step)};
}

/* The nearest step that the coordinate can take exactly. */
static double representable(const mirror_stencil_line *line, double step) {
  const mirror_null_basis *basis = &line->basis;
  if (basis->count == 0)
    return mirror_min(step, 0.5);
  const double x = fabs(line->point->x[basis->index[0]]);
  const double width = basis->set->upper[basis->index[0]] - basis->set->lower[basis->index[0]];
  step =
      mirror_min(mirror_max(step, 2 * DBL_EPSILON * x), mirror_min(width, basis->set->reach) / 4);
  return (x + step) - x;
}

mirror_stencil mirror_take_stencil(mirror_stencil_line *line, double step) {
  /* Finding room costs no calls, so it goes in small steps. */
  static const double past_boundary = 4, past_infinity = 100;
  enum { MOST_TRIES = 40 };
  const double f = line->point->smooth;
  double before = INFINITY, slope = 0;
  for (int i = 0; i < MOST_TRIES && !line->evaluator->context->error.code; i++) {
    const double h = representable(line, step);
    if (!(h > 0 && h < before))
      break;
    before = h;
    const layout nodes = lay_out(line, h);
    step = h / past_boundary;
    if (isnan(nodes.tilt))
      continue;
    step = h / past_infinity;
    const double far = value_at(line, nodes.far * h, nodes.tilt) - f;
    const double near = isfinite(far) ? value_at(line, nodes.near * h, nodes.tilt) - f : NAN;
    const bool central = nodes.far == -nodes.near;
    slope = (central ? near - far : 4 * near - far) / (2 * h * nodes.near);
    const double largest = fabs(f) + mirror_max(fabs(near), fabs(far));
    if (isfinite(slope))
      return (mirror_stencil){h, slope, nodes.tilt * nodes.near,
                              central ? near + far : far - 2 * near,
                              (central ? 0.5 : 2) * DBL_EPSILON * largest / h};
  }
  return (mirror_stencil){.slope = slope};
}
