/* One command from a host: what its files share. */
#ifndef MIRROR_SESSION_H
#define MIRROR_SESSION_H

#include "driver/solve.h"
#include "host/host.h"

typedef struct mirror_session mirror_session;

/* One of the user's functions in an objective. */
typedef struct {
  mirror_session *session;
  const mirror_value *function;
  bool gave_gradient; /* so it must go on giving one */
} mirror_callee;

/* An objective or a domain that the session frees at its end. */
typedef struct mirror_owned mirror_owned;
struct mirror_owned {
  mirror_objective *objective;
  mirror_domain *domain;
  mirror_owned *next;
};

struct mirror_session {
  mirror_host *host;
  mirror_pool *pool;
  /* A callback's own complaint is here before the core reports that the callback failed. */
  mirror_error error;
  mirror_warnings warnings;
  mirror_owned *owned;
  const mirror_objective *objective;
  const mirror_domain *domain;
  mirror_options options;
  mirror_result *result;
  mirror_trajectory *trajectory;
  mirror_example *example;
  bool checking; /* the command checks one object for its constructor */

  size_t functions; /* how many of the user's the objective has */
  const mirror_value *gradient, *hessian, *monitor, *custom;
  enum { MIRROR_GRADOBJ_UNSET = 0, MIRROR_GRADOBJ_ON, MIRROR_GRADOBJ_OFF } gradobj;

  const mirror_value *shape;             /* of points, or NULL */
  bool labelled;                         /* some argument has labels */
  mirror_labels *coordinates, *problems; /* for points and for right-hand sides, or NULL */
  bool warm; /* the start was for other coordinates, and may lie off the domain */
};

/* values.c. An item that is not there is MIRROR_NONE. */
const mirror_value *mirror_item_at(const mirror_value *list, size_t index);
const mirror_value *mirror_item(const mirror_value *list, const char *name);
static inline size_t mirror_length(const mirror_value *value) {
  return value->rows * value->columns;
}
bool mirror_holds_numbers(const mirror_value *value);
bool mirror_wrong_kind(mirror_session *s, const char *name, const char *wanted,
                       const mirror_value *value);
/* Refuses an array with more than two extents. */
bool mirror_check_matrix_shape(mirror_session *s, const char *name, const mirror_value *value);
bool mirror_as_matrix(mirror_session *s, const char *name, const mirror_value *value, bool dense,
                      mirror_matrix *out);
/* With `any_shape` a matrix counts as the vector of its entries. */
bool mirror_as_vector(mirror_session *s, const char *name, const mirror_value *value,
                      bool any_shape, gsl_vector *out);
/* Leaves `out` as it is for MIRROR_NONE. */
bool mirror_as_number(mirror_session *s, const char *name, const mirror_value *value, double *out);
/* Of a list's item: sets `out` to `space`, or to NULL if it is not there. */
bool mirror_optional_vector(mirror_session *s, const mirror_value *list, const char *name,
                            gsl_vector *space, const gsl_vector **out);
/* The one string of a value, or NULL. */
const char *mirror_as_text(const mirror_value *value);

/* replies.c. A failure shows in the pool. */
enum { MIRROR_MOST_ITEMS = 20 };
typedef struct {
  size_t count;
  const char *names[MIRROR_MOST_ITEMS];
  mirror_value items[MIRROR_MOST_ITEMS];
} mirror_list;
void mirror_put(mirror_list *list, const char *name, mirror_value value);
mirror_value mirror_reply_list(mirror_session *s, const mirror_list *list);
mirror_value mirror_reply_number(mirror_session *s, double number);
mirror_value mirror_reply_logical(mirror_session *s, bool truth);
mirror_value mirror_reply_text(mirror_session *s, const char *text);
mirror_value mirror_reply_vector(mirror_session *s, const gsl_vector *v, const mirror_value *like);
mirror_value mirror_reply_matrix(mirror_session *s, const gsl_matrix *matrix, bool transposed);
mirror_value mirror_reply_point(mirror_session *s, const gsl_vector *x);
mirror_value mirror_reply_example(mirror_session *s, const char *name, const mirror_example *e);
mirror_value mirror_reply_result(mirror_session *s, const mirror_result *result,
                                 const mirror_value *domain);

/* objectives.c, domains.c and settings.c fill in the session. */
bool mirror_read_objective(mirror_session *s, const mirror_value *value);
bool mirror_read_domain(mirror_session *s, const mirror_value *value);
bool mirror_read_options(mirror_session *s, const mirror_value *list, unsigned users);
size_t mirror_count_functions(const mirror_value *objective);

/* describe.c */
mirror_value mirror_describe_object(mirror_session *s, const mirror_value *object);

/* callbacks.c: the host's functions as the core's. The data of the first two is a mirror_callee,
 * and that of the rest the session. */
mirror_function mirror_host_objective;
mirror_hessian mirror_host_hessian;
mirror_transform mirror_host_map, mirror_host_inverse, mirror_host_minimizer;
mirror_divergence mirror_host_divergence;
mirror_monitor mirror_host_monitor;
mirror_printer mirror_host_print;
mirror_interrupt mirror_host_interrupted;

/* summary.c */
bool mirror_summarise(mirror_session *s, const mirror_value *result, const mirror_value *names,
                      mirror_value *out);

#endif
