#include "base/pool.h"
#include "base/fewer.h"
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __has_feature
#define HAS_FEATURE(name) __has_feature(name)
#else
#define HAS_FEATURE(name) 0
#endif

/* Small requests share a block, which saves most calls of malloc. Shared blocks double in size from
 * the first to the largest, so that a pool that holds little takes little. Under AddressSanitizer
 * nothing is shared: it then sees every overrun, and the tests can make every request fail. */
#if defined(__SANITIZE_ADDRESS__) || HAS_FEATURE(address_sanitizer)
static const bool shares = false;
#else
static const bool shares = true;
#endif
enum { MOST_SHARED_BYTES = 1024, FIRST_BLOCK = 512, LARGEST_BLOCK = 16384 };

struct mirror_block {
  mirror_block *next;
  uint32_t size, used; /* in bytes; zeros in a block that is not shared */
  max_align_t memory[];
};

static mirror_block *insert_block(mirror_block **place, size_t bytes) {
  mirror_block *block = malloc(sizeof *block + bytes);
  if (block) {
    *block = (mirror_block){.next = *place};
    *place = block;
  }
  return block;
}

/* The block that is being shared stays first in the list. */
static void *own_memory(mirror_pool *pool, size_t bytes) {
  mirror_block *block = insert_block(pool->blocks ? &pool->blocks->next : &pool->blocks, bytes);
  return block ? block->memory : NULL;
}

static void *shared_memory(mirror_pool *pool, size_t bytes) {
  const size_t unit = _Alignof(max_align_t);
  bytes = (bytes + unit - 1) / unit * unit;
  mirror_block *block = pool->blocks;
  if (!block || block->used + bytes > block->size) {
    const size_t last = block ? block->size : 0;
    const size_t usual = last ? mirror_fewer(2 * last, LARGEST_BLOCK) : FIRST_BLOCK;
    const size_t size = usual > bytes ? usual : bytes;
    block = insert_block(&pool->blocks, size);
    if (!block)
      return NULL;
    block->size = (uint32_t)size;
  }
  void *memory = (char *)block->memory + block->used;
  block->used += (uint32_t)bytes;
  return memory;
}

void *mirror_pool_alloc(mirror_pool *pool, size_t count, size_t size) {
  size_t bytes = 0;
  void *memory = NULL;
  if (!pool->failed && !__builtin_mul_overflow(count, size, &bytes) &&
      bytes <= PTRDIFF_MAX - sizeof(mirror_block))
    memory = (shares && bytes <= MOST_SHARED_BYTES ? shared_memory : own_memory)(pool, bytes);
  pool->failed = !memory;
  return memory;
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

void mirror_pool_give_back(mirror_pool *pool, const void *memory) {
  for (mirror_block **place = &pool->blocks; *place; place = &(*place)->next) {
    mirror_block *block = *place;
    if (block->size == 0 && (const void *)block->memory == memory) {
      *place = block->next;
      free(block);
      return;
    }
  }
}

struct mirror_release {
  mirror_release *next;
  void (*function)(void *);
  void *data;
};

bool mirror_pool_on_free(mirror_pool *pool, void (*release)(void *), void *data) {
  mirror_release *entry = mirror_pool_alloc(pool, 1, sizeof *entry);
  if (entry) {
    *entry = (mirror_release){pool->releases, release, data};
    pool->releases = entry;
  }
  return entry;
}

void mirror_pool_free(mirror_pool *pool) {
  for (const mirror_release *entry = pool->releases; entry; entry = entry->next)
    entry->function(entry->data);
  mirror_block *block = pool->blocks;
  *pool = (mirror_pool){0};
  while (block) {
    mirror_block *next = block->next;
    free(block);
    block = next;
  }
}
