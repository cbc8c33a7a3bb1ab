/* A domain is the user's description of a set, and is only read. Each kind puts this struct first
 * in one of its own, with its parameters. */
#ifndef MIRROR_DOMAIN_H
#define MIRROR_DOMAIN_H

#include "domains/set.h"

/* Makes the domain a set in d dimensions, in the pool. NULL after an error in the context. */
typedef mirror_set *mirror_bind_set(const mirror_domain *domain, size_t d, mirror_context *context,
                                    mirror_pool *pool);

/* The same for a set that takes over the domain's general rows: they go to the list. `coordinates`
 * are the domain's own among that set's, or NULL if they are the same. */
typedef struct mirror_row_list mirror_row_list;
typedef mirror_set *mirror_bind_without_rows(const mirror_domain *domain, size_t d,
                                             const int *coordinates, mirror_row_list *list,
                                             mirror_context *context, mirror_pool *pool);

/* The domain's part in a presolve: an equal domain with rows turned into bounds, or itself. */
typedef struct mirror_presolve mirror_presolve;
typedef const mirror_domain *mirror_reduce(const mirror_domain *domain, size_t d,
                                           const int *coordinates, mirror_presolve *presolve);

struct mirror_domain {
  mirror_pool pool;
  mirror_bind_set *bind;
  mirror_bind_without_rows *bind_without_rows; /* NULL if it has none */
  mirror_reduce *reduce;                       /* NULL if it has no rows and takes no bounds */
  size_t dimension;                            /* 0 for any */
  const char *sized_by; /* what fixed the dimension, as in "the length of `lower`"; or NULL */
  bool has_callbacks;   /* so only the calling thread may use it */
};

/* A zeroed domain of `size` bytes, or NULL. */
mirror_domain *mirror_domain_new(size_t size, mirror_bind_set *bind, mirror_error *error);

/* The domain if it is `valid`; otherwise frees it and returns NULL. */
mirror_domain *mirror_domain_finish(mirror_domain *domain, bool valid);

/* All of R^d for NULL. */
const mirror_domain *mirror_domain_or_default(const mirror_domain *domain);

/* Checks the dimension, which the argument `source` gave, and binds. */
mirror_set *mirror_domain_bind(const mirror_domain *domain, size_t d, const char *source,
                               mirror_context *context, mirror_pool *pool);

static inline mirror_set *
mirror_domain_bind_without_rows(const mirror_domain *domain, size_t d, const int *coordinates,
                                mirror_row_list *list, mirror_context *context, mirror_pool *pool) {
  return domain->bind_without_rows
             ? domain->bind_without_rows(domain, d, coordinates, list, context, pool)
             : domain->bind(domain, d, context, pool);
}

/* A kind whose parameters are all numbers or vectors, as the hosts build it. */
enum { MIRROR_MOST_PARAMETERS = 3 };
typedef struct {
  const char *name;
  struct {
    const char *name; /* NULL past the last */
    bool scalar;
  } parameters[MIRROR_MOST_PARAMETERS];
  /* An argument that was not given is NULL. */
  mirror_domain *(*build)(const gsl_vector *const *arguments, mirror_error *error);
} mirror_domain_family;

/* The family of this name, or NULL. */
const mirror_domain_family *mirror_domain_family_find(const char *name);

static inline double mirror_scalar_or(const gsl_vector *argument, double fallback) {
  return argument ? argument->data[0] : fallback;
}

#endif
