/* The one rule for names. An axis is what several arguments run along: the coordinates, a matrix's
 * rows, the right-hand sides, the terms of a sum or the blocks of a product. Its first member that
 * has a name for every position sets the order, and each other member is then read like this:
 *
 *   the same names in another order     by name
 *   fewer names, all on the axis        by name, if the member may leave positions out
 *   one entry with some other name      as the scalar that it is
 *   names that overlap in part          by position with a warning; an error if the lengths differ
 *   missing, repeated or other names    by position */
#ifndef MIRROR_AXIS_H
#define MIRROR_AXIS_H

#include "host/labels.h"

typedef enum {
  MIRROR_FIXES_SIZE, /* it has every position, and so tells how many there are */
  MIRROR_WHOLE,      /* it has every position, or one entry for all */
  MIRROR_PARTIAL,    /* positions that it does not name take the fallback, unless that is NaN */
  MIRROR_SURPLUS,    /* it may have names that the axis lacks */
  MIRROR_START,      /* of another length it keeps the entries that remain */
  MIRROR_EARLIER     /* an earlier result, which keeps them at any length */
} mirror_coverage;

typedef struct mirror_member mirror_member;
struct mirror_member {
  mirror_value *value; /* is replaced by a copy in the axis's order, if need be */
  int margin;          /* 0 if its rows run along the axis, 1 if its columns do */
  bool matrix;         /* it stays sparse, and a single row or column is no scalar */
  mirror_coverage coverage;
  double fallback;
  const char *name;
  size_t term;   /* of a sum, from 1; or 0 */
  bool bound;    /* it is a domain's, and lends no names to a reply */
  bool settled;  /* set once names have told how to read it */
  bool regained; /* set if it was read by name and had other positions */
  mirror_member *next;
};

typedef struct {
  mirror_member *first, *last;
  size_t size;                 /* 0 until it is known */
  mirror_labels *labels;       /* NULL until they are known, or if there are none */
  const mirror_member *leader; /* whose labels they are; NULL for those of a block */
  mirror_labels *outer;        /* if the axis is one block: the names of all coordinates */
  bool open; /* more positions may come, so a member that does not fit is left out */
} mirror_axis;

/* Adds a member, unless its value is no array or list. NULL if it was not added. */
mirror_member *mirror_axis_join(mirror_session *s, mirror_axis *axis, mirror_member member);

/* The margin along which a vector runs. */
int mirror_vector_margin(const mirror_value *vector);

/* Brings all members into one order. Each then has the axis's labels, or wholly different ones. */
bool mirror_axis_align(mirror_session *s, mirror_axis *axis);

/* Only refuses a member whose size no names can explain. It reads no entries. */
bool mirror_axis_check_sizes(mirror_session *s, mirror_axis *axis);

#endif
