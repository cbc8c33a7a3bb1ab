/* The Newton system of a standard form, with p and q that are not negative:
 *
 *   [ Q + diag(p)     M'    ]
 *   [      M       -diag(q) ]
 *
 * A regularised copy is quasi-definite, so it has a factor in any order of elimination. That factor
 * preconditions GMRES on the system itself. All vectors are by activity. */
#ifndef MIRROR_KKT_H
#define MIRROR_KKT_H

#include "interior/standard_form.h"

/* The limit on a factor: 1 GB of numbers. */
#define MIRROR_MOST_FACTOR_ENTRIES 0x1p27

/* One order of elimination. Each kind puts this struct first in one of its own. */
typedef struct mirror_elimination mirror_elimination;
struct mirror_elimination {
  /* For p and q in one vector, which must last. False if a pivot has the wrong sign. */
  bool (*factor)(mirror_elimination *elimination, const double *diagonal);
  void (*solve)(mirror_elimination *elimination, double *v);
  double entries, cost; /* of the factor; the cost is in entries of a matrix read */
};

/* These only predict, and allocate their factors on first use. NULL after an error. */

/* augmented.c: the whole system, in a fill-reducing order. */
mirror_elimination *mirror_augmented_new(const mirror_standard_form *form, mirror_context *context,
                                         mirror_pool *pool);

/* normal.c: the normal equations that are left when all rows go first, or, if Q is diagonal, all
 * variables. They are definite, so their factor runs at the speed of the BLAS. */
typedef struct {
  bool on_rows, sparse;
} mirror_normal_choice;

mirror_elimination *mirror_normal_new(const mirror_standard_form *form, mirror_normal_choice choice,
                                      mirror_context *context, mirror_pool *pool);

/* The multiplications that forming them takes, which also bounds their entries. */
double mirror_normal_products(const mirror_standard_form *form, bool on_rows);

/* pivoted.c: the whole system as a dense matrix, with the pivots of Bunch and Kaufman. It is stable
 * however small the regularisation is. */
mirror_elimination *mirror_pivoted_new(const mirror_standard_form *form, mirror_context *context,
                                       mirror_pool *pool);
double mirror_pivoted_cost(const mirror_standard_form *form);

/* What a multiplication costs in a scalar loop over sparse data, and in a blocked factorisation. */
#define MIRROR_SCALAR_COST 5.0
#define MIRROR_BLOCKED_COST 0.3

/* Each step of GMRES removes about one direction that the regularisation has spoilt. */
enum { MIRROR_KRYLOV_STEPS = 20 };

typedef struct {
  const mirror_standard_form *form;
  mirror_context *context;
  mirror_pool *pool;
  mirror_elimination *elimination;
  bool may_pivot;
  double *diagonal;    /* p and q, which the caller fills in; Inf holds an unknown at 0 */
  double *regularised; /* what was factored */
  double regularisation;
  double *basis, *directions, *work;
} mirror_kkt;

/* Chooses the cheapest elimination; its `entries` may be past the limit. False after an error. */
bool mirror_kkt_init(mirror_kkt *kkt, const mirror_standard_form *form, mirror_context *context,
                     mirror_pool *pool);

/* `balance` is the size of a slope over that of x. `damping` is added to the diagonal of the factor
 * alone, and may be NULL; where the system is singular, it is the metric of the least solution. */
bool mirror_kkt_factor(mirror_kkt *kkt, double balance, const double *damping);

/* Solves until each residual is within its tolerance, or as near as can be. */
void mirror_kkt_solve(mirror_kkt *kkt, const double *rhs, const double *tolerances, double *out);

#endif
