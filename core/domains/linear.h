/* The points of another domain that satisfy general linear constraints. */
#ifndef MIRROR_LINEAR_DOMAIN_H
#define MIRROR_LINEAR_DOMAIN_H

#include "domains/domain.h"
#include "rows/dual.h"
#include "rows/stack.h"

/* The Newton system of the multipliers is dense: at this limit it takes 400 MB, and a second for
 * each factorisation. */
enum { MIRROR_MOST_ROWS = 5000 };

/* Multipliers this many times larger than what they balance have drifted along dependent rows. Less
 * would also reject those of a row such as 1e9 + t beside a simplex's sum. */
#define MIRROR_MOST_CANCELLATION 1e7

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
  double *pressure; /* the inequalities' multipliers that a lazy zeta has built up */
  double *ones;     /* a metric for plain projections, filled in on first use */
  bool has_ones;
  double *saved_zeta;

  /* The driver asks about one point several times, so the last products are kept. */
  struct {
    double *x, *image, *tolerances;
    bool has_image, has_tolerances;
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
    size_t groups;
  } face;
} mirror_linear_set;

/* ---- linear_set.c ---- */

mirror_bind_set mirror_linear_bind_set;
mirror_bind_without_rows mirror_linear_bind_without_rows;

/* ---- linear_step.c ---- */

/* The dual solver's run for this map of `within`, from the multipliers that it holds. */
mirror_row_dual_status mirror_linear_solve(mirror_linear_set *linear, const mirror_map_type *map,
                                           const mirror_prox *prox, const double *zeta);
/* z = the step from zeta under this map of `within`. False, with z NaN, if no point was found. */
bool mirror_linear_step(mirror_linear_set *linear, const mirror_map_type *map,
                        const mirror_prox *prox, const double *zeta, double *z);
/* The terms of a projection in the Euclidean metric. */
mirror_prox mirror_linear_plain(mirror_linear_set *linear);
void mirror_linear_project(mirror_set *set, const mirror_prox *prox, const double *v, double *x);
void mirror_linear_recentre(mirror_set *set, const mirror_prox *prox, double *v);
/* The entropy map on the set, for that of `within`. */
mirror_map_type mirror_linear_entropy_map(const mirror_map_type *within);

/* ---- linear_set.centre.c ---- */

void mirror_linear_centre(mirror_set *set, bool positive, double *x);
bool mirror_linear_minimise(mirror_set *set, const mirror_prox *prox, double *x);
void mirror_linear_interior(mirror_set *set, double *x);

/* ---- linear_gap.c ---- */

mirror_gap mirror_linear_gap(mirror_set *set, const mirror_gap_query *query);
void mirror_linear_multipliers(mirror_set *set, const mirror_gap_query *query, mirror_duals out);

/* ---- linear_face.c ---- */

/* Sets last.image to Ax. */
void mirror_linear_evaluate(mirror_linear_set *linear, const double *x);
/* out = g + A'lambda */
void mirror_linear_add_rows(mirror_linear_set *linear, const double *g, const double *lambda,
                            double *out);
void mirror_linear_face(mirror_set *set, const mirror_prox *prox, const double *x, const double *g,
                        mirror_face *face);
bool mirror_linear_has_drifted(mirror_set *set, const double *x);

/* ---- linear_set.conflict.c ---- */

/* Reports the set as empty, after a solve that found it so. */
void mirror_linear_report_conflict(mirror_linear_set *linear);

enum { MIRROR_ROW_NAME = 72 };

/* Writes "row 2", with the row's name if it has one. */
void mirror_linear_name_row(const mirror_linear_domain *domain, size_t i, char *text, size_t size);

#endif
