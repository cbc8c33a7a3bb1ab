/* Sets of names: spelling, comparing and searching them. A failure shows in the session. */
#ifndef MIRROR_LABELS_H
#define MIRROR_LABELS_H

#include "host/session.h"

mirror_labels *mirror_labels_new(mirror_session *s, size_t count, const char *const *text);

/* The text of the labels, or NULL. */
const char *const *mirror_spell(mirror_session *s, mirror_labels *labels);

bool mirror_same_labels(mirror_session *s, mirror_labels *a, mirror_labels *b);

/* Whether no name is missing or comes twice. */
bool mirror_labels_identify(mirror_session *s, mirror_labels *labels);

/* Where labels that identify have this name, or -1. */
int mirror_label_position(const mirror_labels *labels, const char *name);

/* Whether each of the labels is also one of `all`. */
bool mirror_labels_among(mirror_session *s, mirror_labels *labels, mirror_labels *all);

/* Whether the value, or anything in it, has labels or levels. */
bool mirror_carries_labels(const mirror_value *value);

#endif
