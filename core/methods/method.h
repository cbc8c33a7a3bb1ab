/* The three methods. Each proposes one step of size h; step.c decides whether it is taken. */
#ifndef MIRROR_METHOD_H
#define MIRROR_METHOD_H

#include "methods/regularizer.h"
#include "objectives/point.h"

typedef struct mirror_iterates mirror_iterates;

typedef struct {
  const char *name;
  /* Fills in y, zeta_next, z_next, x_next and A_next, and when adaptive also step, share and
   * descent_bound. False if any of that is not finite. */
  bool (*propose)(mirror_iterates *it);
  bool accelerated;
  bool regularized;
} mirror_method;

extern const mirror_method mirror_md_method, mirror_amd_method, mirror_amdr_method;

/* The method of this name, or NULL. */
const mirror_method *mirror_method_find(const char *name, mirror_error *error);

struct mirror_iterates {
  const mirror_method *method;
  mirror_evaluator *evaluator;
  mirror_geometry *geometry;
  bool adaptive;

  double r; /* 0 for Nesterov's recurrence */
  const double *momentum;
  size_t momentum_count;
  double gamma;
  mirror_regularizer regularizer;

  size_t k; /* since the last restart */
  double h;
  /* The Lyapunov function is A (f(x) - f*) + D(x*, z). Only AMDR's first step may raise it, by at
   * most first_weight (f(x_1) - f*). */
  double A, A_next, first_weight;
  mirror_point x, y, z, x_next, z_next;
  double *zeta, *zeta_next;
  double *whole_gradient; /* with a penalty */

  mirror_point step; /* x_next - y is share * step */
  double share;
  double descent_bound; /* the most that the proof allows for f(x_next) - f(y) - <g, x_next - y> */

  struct {
    double taken, limit;  /* the last h that passed, and the most that h may become */
    double largest_ratio; /* of the test's two sides, since the restart */
    size_t easy_steps;    /* in a row, with a small ratio */
    size_t nonfinite;     /* steps during which a trial was not finite */
  } search;
};

/* y = x + share (z - x), with its gradient. */
bool mirror_query(mirror_iterates *it, double share);

/* grad f(y), with the tangent of a penalty that the steps cannot take. */
const double *mirror_step_gradient(const mirror_iterates *it);

/* zeta_next = zeta - a grad f(y), and z_next = chi(zeta_next). With a penalty h, z_next minimises
 * a <grad f(y), z> + a h(z) + D(z, z_k). */
bool mirror_dual_step(mirror_iterates *it, double a);

/* When adaptive, notes that x_next - y = share (to - from) and finds the image of `to`. */
void mirror_record_step(mirror_iterates *it, const mirror_point *from, mirror_point *to,
                        double share);

/* When adaptive, makes the descent bound D(z_next, z) / weight. */
void mirror_bound_by_divergence(mirror_iterates *it, double weight);

#endif
