/* The smaller of two counts. */
#ifndef MIRROR_FEWER_H
#define MIRROR_FEWER_H

#include <stddef.h>

static inline size_t mirror_fewer(size_t a, size_t b) {
  return a < b ? a : b;
}

#endif
