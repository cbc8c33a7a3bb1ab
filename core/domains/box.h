/* Boxes, with all of R^d as the box without bounds. */
#ifndef MIRROR_BOX_H
#define MIRROR_BOX_H

#include "domains/bounds.h"

typedef struct {
  mirror_set set;
  double total_width;
  double radius;                           /* a cube's */
  double *slopes;                          /* the gap's, with a penalty */
  double *log_far, *log_below, *log_above; /* the logistic map's, for its divergence */
} mirror_box_set;

extern const mirror_map_type mirror_logistic_map;

/* The box that a ball with p = Inf or no radius is. It has no map but projection. */
mirror_domain *mirror_domain_cube(double radius, mirror_error *error);

#endif
