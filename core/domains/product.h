/* A product of domains, each on a block of the coordinates. */
#ifndef MIRROR_PRODUCT_H
#define MIRROR_PRODUCT_H

#include "domains/domain.h"

/* The blocks work on vectors in block order, where block k runs from first[k] to first[k + 1]. */
typedef struct {
  size_t count;
  const size_t *first;
  const int *order; /* the coordinate at each place; NULL if that is the place itself */
} mirror_partition;

enum { MIRROR_PRODUCT_VECTORS = 4 };

typedef struct {
  mirror_set set;
  mirror_partition blocks;
  mirror_set **parts;
  mirror_map_type map;
  double *sorted[MIRROR_PRODUCT_VECTORS], *sorted_scaling;
  mirror_separable block_penalty; /* of the block in hand */
  struct {
    double *lower, *upper, *normal, *curvature, *below, *above, *multipliers;
    mirror_row_limits *limits;
    int *group;
    size_t *groups; /* of each block, in the last face */
    size_t all_groups;
    double *hint; /* one block's */
    mirror_matrix A;
  } face;
} mirror_product_set;

/* v in block order: itself, or a copy in the given vector. NULL stays NULL. */
static inline const double *mirror_sorted(const mirror_product_set *product, const double *v,
                                          double *space) {
  const int *order = product->blocks.order;
  if (!order || !v)
    return v;
  for (size_t k = 0; k < product->set.d; k++)
    space[k] = v[order[k]];
  return space;
}

/* Where the blocks write a result that mirror_unsort then puts into `out`. */
static inline double *mirror_sorted_output(const mirror_product_set *product, double *out,
                                           double *space) {
  return product->blocks.order && out ? space : out;
}

/* The same for a vector that they also read. */
static inline double *mirror_sorted_copy(const mirror_product_set *product, double *v,
                                         double *space) {
  mirror_sorted(product, v, space);
  return mirror_sorted_output(product, v, space);
}

static inline void mirror_unsort(const mirror_product_set *product, const double *sorted,
                                 double *out) {
  for (size_t k = 0; sorted != out && k < product->set.d; k++)
    out[product->blocks.order[k]] = sorted[k];
}

/* The terms of a step in block order, and those of block k among them. */
mirror_prox mirror_sorted_prox(mirror_product_set *product, const mirror_prox *prox);
mirror_prox mirror_block_prox(mirror_product_set *product, const mirror_prox *sorted, size_t k);

/* Adds the block's number to an error that it has just reported. True if there is an error. */
bool mirror_block_failed(mirror_context *context, size_t k);

/* Makes the bound blocks one set. */
mirror_set *mirror_product_of(mirror_partition blocks, mirror_set **parts, size_t d,
                              mirror_context *context, mirror_pool *pool);

/* Gives the set the map that its blocks share, if there is one. */
void mirror_product_choose_map(mirror_product_set *product);

bool mirror_product_init_face(mirror_product_set *product, mirror_pool *pool);
void mirror_product_face(mirror_set *set, const mirror_prox *prox, const double *x, const double *g,
                         mirror_face *face);
mirror_gap mirror_product_gap(mirror_set *set, const mirror_gap_query *query);
void mirror_product_multipliers(mirror_set *set, const mirror_gap_query *query, mirror_duals out);

#endif
