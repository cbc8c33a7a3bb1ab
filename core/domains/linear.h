/* The points of another domain that satisfy general linear constraints. */
#ifndef MIRROR_LINEAR_DOMAIN_H
#define MIRROR_LINEAR_DOMAIN_H

#include "domains/domain.h"
#include "rows/dual.h"
#include "rows/stack.h"

/* Names for error messages, asked for only then. Either the function or its result may be NULL. */
typedef struct {
  const char *(*name)(const void *data, size_t index);
  const void *data;
} mirror_namer;

/* A's values, `within` and the namers' data must outlive the domain. */
mirror_domain *mirror_domain_linear_matrix(const mirror_matrix *A, const gsl_vector *lower,
                                           const gsl_vector *upper, const mirror_domain *within,
                                           mirror_namer rows, mirror_namer coordinates,
                                           mirror_error *error);

typedef struct {
  mirror_domain domain;
  mirror_rows rows;
  const mirror_domain *within;
  mirror_namer row_names, coordinate_names;
} mirror_linear_domain;

/* The rows of one domain, as a layer of a set's. */
typedef struct {
  mirror_layer layer;
  const mirror_linear_domain *domain;
} mirror_linear_layer;

/* The rows of nested domains are solved for together, so a set takes them all from those below. */
struct mirror_row_list {
  const mirror_layer *last; /* of a mirror_linear_layer, as are those above it */
  size_t count;
};

/* The map onto `within` for one solve. */
typedef struct {
  mirror_inner inner;
  mirror_set *set; /* the linear one */
  mirror_set *within;
  const mirror_map_type *map;
  mirror_prox prox;
  double *work;
} mirror_within_map;

typedef struct {
  mirror_set set;
  mirror_set *within; /* which has no rows */
  const mirror_layer *layers;
  mirror_rows rows;
  bool has_inequalities;
  mirror_map_type entropy_map;

  mirror_row_dual dual;
  mirror_within_map inner;
  double *rates;    /* the latest multipliers, per unit of step */
  bool exact_rates; /* no search would improve on them */
  double *pressure; /* the inequalities' multipliers that a lazy zeta has built up */
  double *ones;     /* a metric for plain projections, filled in on first use */
  bool has_ones;
  double *saved_zeta;

  /* The driver asks about one point several times, so the last products are kept. */
  struct {
    double *x, *image, *sizes, *tolerances;
    bool has_image, has_sizes, has_tolerances;
    bool improved;       /* `rates` are the best that a search has found for x */
    double improved_for; /* and for slopes of this squared norm: in a product they change alone */
    double *lambda, *slopes; /* A'lambda */
    bool has_slopes;
    mirror_gap gap; /* over `within` at x, for these slopes and this penalty, unless that is NULL */
    double *gap_slopes;
    const mirror_separable *gap_penalty;
  } last;

  struct {
    double *slopes, *noise, *point, *lambda, *best;
    double *squared_ranges; /* of the coordinates, where only the rows make the set bounded */
    bool wants_multipliers; /* which those ranges would excuse from balancing the gradient */
  } gap;
  struct {
    double *below, *above, *multipliers;
    mirror_row_limits *limits;
    size_t groups;
  } face;
} mirror_linear_set;

/* ---- linear_set.c ---- */

mirror_bind_set mirror_linear_bind_set;
mirror_bind_without_rows mirror_linear_bind_without_rows;

/* ---- linear_solve.c ---- */

/* The step from zeta under this map of `within`, for the dual solver's limits and from its
 * multipliers. The answer is left there too. */
mirror_row_dual_status mirror_linear_solve(mirror_linear_set *linear, const mirror_map_type *map,
                                           const mirror_prox *prox, const double *zeta);

/* The same for a projection of which only the multipliers are wanted. Any give a bound, so this has
 * no fallback. */
bool mirror_linear_estimate(mirror_linear_set *linear, const mirror_prox *prox, const double *zeta);

/* Looks for any point within the dual solver's limits, or for the proof that there is none. */
mirror_row_dual_status mirror_linear_seek_point(mirror_linear_set *linear);

/* The terms of a projection in the columns' units. */
mirror_prox mirror_linear_natural(mirror_linear_set *linear);

/* Whether the step's penalty keeps coordinate j from being negative. */
static inline bool mirror_keeps_positive(const mirror_prox *prox, size_t j) {
  if (!mirror_is_penalised(prox) || !prox->penalty->steep)
    return false;
  const mirror_coordinate h = mirror_separable_at(prox->penalty, j);
  return mirror_coordinate_is_steep(&h);
}

/* ---- linear_restore.c ---- */

/* A `restore` for the dual solver, whose inner map is a mirror_within_map. */
bool mirror_linear_restore(const mirror_inner *inner);

/* ---- linear_step.c ---- */

/* z = the step from zeta under this map of `within`. False, with z NaN, if no point was found. */
bool mirror_linear_step(mirror_linear_set *linear, const mirror_map_type *map,
                        const mirror_prox *prox, const double *zeta, double *z);
/* The terms of a projection in the Euclidean metric. */
mirror_prox mirror_linear_plain(mirror_linear_set *linear);
void mirror_linear_project(mirror_set *set, const mirror_prox *prox, const double *v, double *x);
void mirror_linear_recentre(mirror_set *set, const mirror_prox *prox, double *v);
/* The entropy map on the set, for that of `within`. */
mirror_map_type mirror_linear_entropy_map(const mirror_map_type *within);

/* ---- linear_centre.c ---- */

void mirror_linear_centre(mirror_set *set, bool positive, double *x);
bool mirror_linear_minimise(mirror_set *set, const mirror_prox *prox, double *x);
void mirror_linear_interior(mirror_set *set, double *x);

/* ---- linear_gap.c ---- */

mirror_gap mirror_linear_gap(mirror_set *set, const mirror_gap_query *query);
void mirror_linear_multipliers(mirror_set *set, const mirror_gap_query *query, mirror_duals out);

/* ---- linear_face.c ---- */

/* Sets last.image to Ax. */
void mirror_linear_evaluate(mirror_linear_set *linear, const double *x);
/* The sizes of the terms of Ax, for the last point that was evaluated. */
const double *mirror_linear_sizes(mirror_linear_set *linear);
/* out = g + A'lambda */
void mirror_linear_add_rows(mirror_linear_set *linear, const double *g, const double *lambda,
                            double *out);
void mirror_linear_face(mirror_set *set, const mirror_prox *prox, const double *x, const double *g,
                        mirror_face *face);
bool mirror_linear_has_drifted(mirror_set *set, const double *x);

/* ---- linear_conflict.c ---- */

/* Reports the set as empty, after a solve that found it so. */
void mirror_linear_report_conflict(mirror_linear_set *linear);

enum { MIRROR_ROW_NAME = 72 };

/* Writes "row 2", with the row's name if it has one. */
void mirror_linear_name_row(const mirror_linear_domain *domain, size_t i, char *text, size_t size);

#endif
