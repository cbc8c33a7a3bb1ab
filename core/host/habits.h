/* Replies to the habits of other solvers' users. */
#ifndef MIRROR_HABITS_H
#define MIRROR_HABITS_H

#include "host/session.h"

/* Refuses a name that is no option for `users`, with the way to say it here if there is one. */
bool mirror_refuse_option(mirror_session *s, const char *name, unsigned users);

/* Refuses an objective or a domain that stands in the place of another argument. */
bool mirror_check_order(mirror_session *s, const char *command, const char *const *parameters,
                        const mirror_value *arguments);

/* Warns of a matrix, stored by columns, whose labels a reader of files has turned into zeros. */
void mirror_warn_of_blank_labels(mirror_session *s, const char *name, const mirror_matrix *A);

#endif
