/* Memory that is freed all at once, so that a half-built object needs no bookkeeping. */
#ifndef MIRROR_POOL_H
#define MIRROR_POOL_H

#include "base/format.h"
#include <stdbool.h>
#include <stddef.h>

typedef struct mirror_block mirror_block;
typedef struct mirror_release mirror_release;

/* Starts as {0}. `failed` stays set after a failure, so one test can follow many allocations. */
typedef struct {
  mirror_block *blocks;
  mirror_release *releases;
  bool failed;
} mirror_pool;

/* Uninitialised memory for count items, or NULL. */
void *mirror_pool_alloc(mirror_pool *pool, size_t count, size_t size);
/* Zeroed memory for count items, or NULL. */
void *mirror_pool_zeros(mirror_pool *pool, size_t count, size_t size);
double *mirror_pool_doubles(mirror_pool *pool, size_t count);
/* The formatted text, or NULL. */
char *mirror_pool_format(mirror_pool *pool, const char *format, ...) MIRROR_PRINTF(2);
/* Frees one allocation early, unless it is so small that it shares a block. */
void mirror_pool_give_back(mirror_pool *pool, const void *memory);
/* Has mirror_pool_free call `release` on the data, latest first and before any memory goes. False,
 * and it is never called, if the pool has failed. */
bool mirror_pool_on_free(mirror_pool *pool, void (*release)(void *), void *data);
/* The pool may lie inside its own memory. */
void mirror_pool_free(mirror_pool *pool);

/* Calls `release` on the variable when its scope ends. Under -fexceptions that includes a host's
 * exception passing through from a callback, so whatever is held across a callback uses this. */
#define MIRROR_SCOPED(release) __attribute__((cleanup(release)))

#endif
