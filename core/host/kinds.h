/* The kinds of objective and domain that a host's lists stand for, and the items of each. */
#ifndef MIRROR_KINDS_H
#define MIRROR_KINDS_H

#include "host/session.h"
#include "objectives/penalty.h"

/* What an item is, and so what it runs along. */
typedef enum {
  MIRROR_SETTING = 0,    /* nothing: a number, a switch or a function */
  MIRROR_DATA,           /* a matrix of rows by coordinates */
  MIRROR_SQUARE,         /* a matrix of coordinates by coordinates */
  MIRROR_POINTS,         /* a matrix with a row for each coordinate */
  MIRROR_CONSTRAINTS,    /* like MIRROR_DATA, but its names may leave coordinates out */
  MIRROR_PER_ROW,        /* with many right-hand sides, a column for each */
  MIRROR_LIMIT_PER_ROW,  /* its names may leave rows out */
  MIRROR_PER_COORDINATE, /* its names may leave coordinates out */
  MIRROR_PER_TERM,
  MIRROR_BLOCKS, /* a block for each coordinate */
  MIRROR_PARTS   /* other objectives or domains */
} mirror_role;

typedef struct {
  const char *name;
  mirror_role role;
  double fallback; /* for what is left out; NaN if nothing may be */
} mirror_slot;

enum { MIRROR_MOST_SLOTS = 5 };

typedef struct {
  const char *type; /* NULL for no kind */
  bool domain;
  mirror_slot slots[MIRROR_MOST_SLOTS + 1]; /* ends with one that has no name */
} mirror_object_kind;

/* The kind that the list's item `type` names. */
mirror_object_kind mirror_kind_of(const mirror_value *list);

/* The family that a type such as "penalty_ridge" names, or NULL. */
const mirror_penalty_family *mirror_penalty_of_type(const char *type);

bool mirror_has_type(const mirror_value *list, const char *type);

/* The kind of an objective, or of a domain, whose items are all known; or none, with an error. */
mirror_object_kind mirror_read_kind(mirror_session *s, const mirror_value *list, bool domain,
                                    const char *name);

/* Refuses a sum or a domain that lies in MIRROR_MOST_NESTED others. */
bool mirror_check_nesting(mirror_session *s, const char *what, int depth);

/* Hands what a constructor made to the session. False if it made nothing, or had to be freed. */
bool mirror_own(mirror_session *s, mirror_objective *objective, mirror_domain *domain);

/* Puts a part's name, as in "term 2", before the session's error. Always false. */
bool mirror_blame(mirror_session *s, const char *part, size_t index);

/* ---- What the readers and the rule for names both need to know ---- */

/* Whether a value for each of a matrix's rows is one for each of many right-hand sides too. */
static inline bool mirror_has_many_columns(const mirror_value *value, size_t rows) {
  return value->columns > 1 && (value->rows > 1 || rows == 1);
}

/* The item A of a linear domain, with a vector turned into one row. */
bool mirror_constraint_rows(mirror_session *s, const mirror_value *linear, mirror_value *A);

typedef struct {
  size_t size, count; /* of the coordinates and of the blocks */
  const size_t *of;   /* each coordinate's, from 0 */
} mirror_blocks;

bool mirror_read_blocks(mirror_session *s, const mirror_value *value, mirror_blocks *out);

/* The domain for every block, or NULL if `domains` has one for each. */
const mirror_value *mirror_only_domain(const mirror_value *domains);

#endif
