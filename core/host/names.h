/* Which arguments run along which axis. axis.h has the rule that then orders them. */
#ifndef MIRROR_NAMES_H
#define MIRROR_NAMES_H

#include "host/axis.h"
#include "host/kinds.h"

/* names.c. Replaces a command's arguments by aligned ones, and notes in the session what names the
 * reply gets. `parameters` are their names, as in host.h. Arguments without labels stay as they
 * are, and what is malformed is left for its reader to refuse. */
bool mirror_align_arguments(mirror_session *s, const char *const *parameters,
                            const mirror_value **arguments);

/* Refuses a sum whose terms differ in size, without reading their entries. It replaces the sum by
 * one whose weights are aligned. */
bool mirror_check_term_sizes(mirror_session *s, const mirror_value **sum);

/* A copy of a value and of the lists in it, whose items may then be changed. */
mirror_value *mirror_editable(mirror_session *s, const mirror_value *value);
/* An item of such a copy, or NULL. */
mirror_value *mirror_edit(mirror_value *list, const char *name);

/* domain_names.c. The first adds what runs along the coordinates, and aligns the rows. The second
 * follows once the coordinates are aligned, and aligns the blocks. */
void mirror_join_domain(mirror_session *s, mirror_axis *coordinates, mirror_value *domain);
void mirror_align_blocks(mirror_session *s, const mirror_axis *coordinates, mirror_value *domain);

/* The names of an aligned domain's `count` limits of a type: simplices, balls or linear rows. */
mirror_labels *mirror_limit_labels(mirror_session *s, const mirror_value *domain, const char *type,
                                   size_t count);

#endif
