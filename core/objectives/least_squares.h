/* The weighted sum of (Ax + intercept - b)^2/2, with one right-hand side or many. */
#ifndef MIRROR_LEAST_SQUARES_H
#define MIRROR_LEAST_SQUARES_H

#include "objectives/linear.h"

typedef struct {
  mirror_linear_model model;
  double mean;           /* what an intercept took from b */
  mirror_matrix targets; /* the many right-hand sides, or no columns */
  mirror_matrix weights; /* each one's own, or no columns; the model has their mean */
  /* Where the model's matrix is the R of a taller one: that one, and Q. */
  const mirror_features *tall;
  mirror_matrix basis;
} mirror_least_squares;

typedef struct {
  mirror_linear_evaluator linear;
  const mirror_features *given; /* the selected problem's, before any reduction */
  double mean;
  double *target;           /* the selected right-hand side, as the model sees it */
  double *whole;            /* the same as given */
  mirror_features features; /* under its own weights */
  double *weights, *roots;
} mirror_least_squares_evaluator;

/* Takes the mean from a right-hand side, twice for one that is far from 0, and returns it. */
static inline double mirror_least_squares_centre(const mirror_features *features, double *b) {
  const double mean = mirror_features_centre(features, b);
  return mean + mirror_features_centre(features, b);
}

/* Keeps many right-hand sides and their weights, if those are a matrix; `typical` is their mean. */
bool mirror_least_squares_take_many(mirror_least_squares *own, const mirror_data *data,
                                    const double **typical, mirror_error *error);

/* Lets the evaluator select among them. A failure shows in the pool. */
void mirror_least_squares_bind_many(mirror_least_squares_evaluator *own, mirror_pool *pool);

#endif
