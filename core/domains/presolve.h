/* Presolve turns singleton rows, those with one entry, into bounds. Postsolve gives those rows
 * their multipliers. */
#ifndef MIRROR_PRESOLVE_H
#define MIRROR_PRESOLVE_H

#include "domains/bounds.h"

typedef struct mirror_row_bounds mirror_row_bounds;
typedef struct mirror_reduction mirror_reduction;

/* Starts as {0}, which is also a presolve that has changed nothing. */
struct mirror_presolve {
  mirror_pool *pool;
  mirror_pool scratch; /* lasts for the walk over the domain */
  mirror_error error;  /* MIRROR_EINVAL if the new bounds leave no point */
  size_t d;
  size_t rows, removed;      /* of the user's domain */
  mirror_row_bounds *bounds; /* for each coordinate; NULL until a singleton is found */
  mirror_reduction *last;    /* the linear domains that have singletons, in the order of rows */
};

/* An equal domain in the pool. It is the domain itself if no row becomes a bound, and after an
 * error in `presolve`. The domain must outlive it. */
const mirror_domain *mirror_presolve_domain(mirror_presolve *presolve, const mirror_domain *domain,
                                            mirror_pool *pool);

/* Makes the reduced domain's multipliers the user's. `linear` has room for all the user's rows. */
void mirror_postsolve(const mirror_presolve *presolve, mirror_duals duals);

/* Call it before the pool is freed. */
void mirror_presolve_free(mirror_presolve *presolve);

/* ---- For each kind's `reduce` ---- */

mirror_reduce mirror_linear_reduce;

static inline const mirror_domain *mirror_domain_reduce(const mirror_domain *domain, size_t d,
                                                        const int *coordinates,
                                                        mirror_presolve *presolve) {
  return domain->reduce && !presolve->error.code ? domain->reduce(domain, d, coordinates, presolve)
                                                 : domain;
}

/* Takes over the rows' bounds on these coordinates. True if that has replaced `bounds`. */
bool mirror_presolve_tighten(mirror_presolve *presolve, size_t d, const int *coordinates,
                             mirror_bounds *bounds);

/* A shallow copy of a domain of `size` bytes, or NULL after an error. */
void *mirror_presolve_copy(mirror_presolve *presolve, const mirror_domain *domain, size_t size);

#endif
