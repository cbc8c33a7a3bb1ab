#include "base/pool.h"
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct mirror_block {
  mirror_block *next;
  max_align_t memory[];
};

void *mirror_pool_alloc(mirror_pool *pool, size_t count, size_t size) {
  const bool fits = count <= (PTRDIFF_MAX - sizeof(mirror_block)) / size;
  mirror_block *block = fits && !pool->failed ? malloc(sizeof *block + count * size) : NULL;
  if (!block) {
    pool->failed = true;
    return NULL;
  }
  block->next = pool->blocks;
  pool->blocks = block;
  return block->memory;
}

void *mirror_pool_zeros(mirror_pool *pool, size_t count, size_t size) {
  void *memory = mirror_pool_alloc(pool, count, size);
  return memory ? memset(memory, 0, count * size) : NULL;
}

double *mirror_pool_doubles(mirror_pool *pool, size_t count) {
  return mirror_pool_alloc(pool, count, sizeof(double));
}

char *mirror_pool_format(mirror_pool *pool, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
  va_end(arguments);
  char *text = mirror_pool_alloc(pool, size, 1);
  if (text) {
    va_start(arguments, format);
    (void)vsnprintf(text, size, format, arguments);
    va_end(arguments);
  }
  return text;
}

void mirror_pool_free(mirror_pool *pool) {
  mirror_block *block = pool->blocks;
  *pool = (mirror_pool){0};
  while (block) {
    mirror_block *next = block->next;
    free(block);
    block = next;
  }
}
