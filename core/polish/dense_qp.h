/* The dense quadratic problem of one Newton step:
 *
 *   minimise y'Hy/2 + g'y  for  lower <= y <= upper  and  N y = 0.
 *
 * y = 0 is feasible. H may be singular, or indefinite by rounding. A small ridge makes it definite:
 * a flat direction with a slope then runs into a bound, and the next Newton step corrects what the
 * ridge held back. */
#ifndef MIRROR_DENSE_QP_H
#define MIRROR_DENSE_QP_H

#include "kernels/context.h"
#include "polish/tableau.h"

typedef struct mirror_dense_qp mirror_dense_qp;

/* How H is held and factored. Each works on the problem as scaled. */
typedef struct {
  /* Gives the diagonal of H as it was posed. */
  void (*diagonal)(const mirror_dense_qp *qp, double *out);
  /* Scales H and adds N'N, which changes nothing where N y = 0 and removes singular directions. */
  void (*prepare)(mirror_dense_qp *qp);
  /* Factors H on the members, whose order may change. All three are false if no ridge helps. */
  bool (*factor)(mirror_dense_qp *qp);
  bool (*add)(mirror_dense_qp *qp, size_t variable);
  bool (*remove)(mirror_dense_qp *qp, size_t position);
  /* Notes that y has moved by this multiple of the direction. May be NULL. */
  void (*moved)(mirror_dense_qp *qp, double length);
  /* out = (H + ridge) y */
  void (*multiply)(mirror_dense_qp *qp, const double *y, double *out);
  double (*ridge)(const mirror_dense_qp *qp, size_t variable);
} mirror_qp_form;

/* H itself, by Cholesky; or a B with B'B = H, by QR, which resolves twice the digits. */
extern const mirror_qp_form mirror_cholesky_form, mirror_qr_form;

struct mirror_dense_qp {
  mirror_pool pool;
  size_t capacity, row_capacity;
  const mirror_qp_form *form;

  size_t order;
  double *hessian; /* the upper triangle, with a stride of order + 1 */
  struct {
    double *B;                  /* `order` rows, with room for those of N below */
    double rank_cut;            /* a smaller pivot, of a column of length 1, is rounding error */
    double *Q, *ridges, *image; /* the last is B y */
    size_t rank;
    double *tau, *work;
    int *pivots;
  } root;
  double *g, *lower, *upper;
  mirror_tableau rows;

  double *y, *multipliers; /* the answer, with g + H y + N' multipliers = slope */
  double *slope;
  signed char *place; /* -1 or 1 where y is on a bound, else 0 */

  mirror_factor factor; /* of the free variables */
  double *scale, *row_scale;
  double *direction; /* for all variables, */
  double *whitened;  /* and L' times it for the free ones */
  double *whitened_rows, *work;
  bool *barred;
  double *saved_y;
  signed char *saved_place;
};

/* Makes room for a problem of this size, which is then filled in. False if there is none. */
bool mirror_qp_resize(mirror_dense_qp *qp, const mirror_qp_form *form, size_t order, size_t rows);

static inline size_t mirror_qp_root_stride(const mirror_dense_qp *qp) {
  return qp->order + qp->rows.rows;
}

/* Scales the problem to a unit diagonal and rows of unit length, in place. */
void mirror_qp_scale(mirror_dense_qp *qp);

/* From `slope`: the move of the free variables to their minimum, which keeps N y = 0. */
void mirror_qp_find_direction(mirror_dense_qp *qp);

/* The slopes at y, and the multipliers. */
void mirror_qp_find_slopes(mirror_dense_qp *qp);

/* active_set.c: solves the scaled problem. False if it found no finite answer. */
bool mirror_qp_solve(mirror_dense_qp *qp, mirror_context *context);

/* After a solve: whether the ridge, rather than H, set the length of the step. */
bool mirror_qp_is_ridge_limited(const mirror_dense_qp *qp);

/* After a solve: if `direction` can be made a flat one that no bound stops, the rate at which the
 * model falls along it, which is what the ridge has held back. Otherwise 0. */
double mirror_qp_find_ray(mirror_dense_qp *qp);

#endif
