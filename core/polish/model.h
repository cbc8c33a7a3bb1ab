/* The local model of the problem at a point: its face, an estimate of the multipliers, and the
 * working set of coordinates that a step may move. */
#ifndef MIRROR_MODEL_H
#define MIRROR_MODEL_H

#include "objectives/point.h"

typedef struct {
  mirror_evaluator *evaluator;
  mirror_set *set;
  mirror_prox metric;
  const mirror_point *point; /* with its value and gradient */

  bool steep; /* f has shown itself so at the bounds, and steps stay off them */

  mirror_face face;
  const double *gradient; /* of the whole objective on the face */
  double *multipliers;    /* one for each row of the face */
  bool inherits;          /* those of A's rows are the last step's, which beat the face's guess */
  double *reduced;        /* the gradient plus the rows times their multipliers */
  size_t free_count;
  int *working;
  size_t count;
  size_t working_sets; /* how many have been chosen */

  /* Work is counted in entries of a matrix read, from sizes alone, so that a run repeats exactly.
   */
  double spent, step_cost;

  const double *fitting; /* the metric in which multipliers are fitted */
  struct {
    double *gradient, *curvature, *lower, *upper, *scaling;
    const double *set_lower, *set_upper; /* of the face without it */
  } penalty;

  double *group_sums, *group_weights;
  double *keys, *ones; /* of the selection of the working set */
} mirror_model;

/* A failure shows in the pool. */
void mirror_model_init(mirror_model *model, mirror_evaluator *evaluator, mirror_set *set,
                       mirror_pool *pool);

void mirror_model_build(mirror_model *model, const mirror_point *point);

/* The free coordinates, and at most `extra` of the others: those that gain most by leaving their
 * bound. Asking for d takes those too that would stay where they are for now. */
void mirror_model_choose(mirror_model *model, size_t extra);

/* Adds to v the rows of the groups times these multipliers. */
void mirror_model_add_groups(const mirror_model *model, const double *multipliers, double *v);

/* out = v plus the rows times these multipliers. `out` is not v. */
void mirror_model_add_rows(const mirror_model *model, const double *v, const double *multipliers,
                           double *out);

/* penalty_model.c: what a penalty adds to setting up and to building. */
void mirror_model_init_penalty(mirror_model *model, mirror_pool *pool);
void mirror_model_find_penalised_face(mirror_model *model);
/* Given the reduced gradient, turns each coordinate on a kink to the side that it leans to. */
void mirror_model_choose_pieces(mirror_model *model);

static inline bool mirror_model_is_free(const mirror_model *model, size_t j) {
  return model->face.lower[j] < model->point->x[j] && model->point->x[j] < model->face.upper[j];
}

static inline bool mirror_row_is_equality(const mirror_face *face, size_t i) {
  return face->below[i] == face->above[i];
}

#endif
