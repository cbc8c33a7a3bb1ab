#include "rows/null_space.h"
#include "kernels/vector.h"
#include "rows/rows.h"

/* The most numbers of a factor: 256 MB, as for a Hessian. */
static const double most_numbers = 0x1p25;

/* A row depends on those before it if they leave less than this share of its squared length. The
 * Gram matrix has few more digits. */
static const double dependent = 1e-12;

void mirror_null_space_init(mirror_null_space *space, const mirror_context *context,
                            const mirror_matrix *A, size_t band, size_t groups, mirror_pool *pool) {
  *space = (mirror_null_space){.context = context, .A = A, .band = band};
  if (!A)
    return;
  const size_t m = A->rows;
  space->rows = mirror_pool_alloc(pool, m, sizeof *space->rows);
  if ((double)m * (double)(band + 1) > most_numbers)
    return;
  space->factor = mirror_pool_doubles(pool, m * (band + 1));
  space->top = mirror_pool_alloc(pool, m, sizeof *space->top);
  space->sizes = mirror_pool_doubles(pool, m);
  space->image = mirror_pool_doubles(pool, m);
  space->solution = mirror_pool_doubles(pool, m);
  space->moved = mirror_pool_doubles(pool, A->columns);
  space->product_work = mirror_pool_doubles(pool, mirror_rows_space(context, A));
  mirror_gram_work_init(&space->gram_work, context, A, groups, pool);
}

static double *column(const mirror_null_space *space, size_t b) {
  return space->factor + b * space->stride;
}

/* Solves with the transposed factor for entries `from` to `to`, those before being 0. */
static void forward(const mirror_null_space *space, size_t from, size_t to, double *v) {
  for (size_t a = from; a < to; a++) {
    const size_t top = space->top[a] > from ? space->top[a] : from;
    v[a] = (v[a] - mirror_dot(a - top, column(space, a) + top, v + top)) / column(space, a)[a];
  }
}

/* An infinite pivot leaves a dependent row out of every solve. */
static void factor_column(const mirror_null_space *space, size_t b) {
  double *own = column(space, b);
  size_t top = b < space->stride ? 0 : b + 1 - space->stride;
  while (top < b && own[top] == 0)
    top++;
  space->top[b] = top;
  forward(space, top, b, own);
  const double rest = own[b] - mirror_dot(b - top, own + top, own + top);
  own[b] = rest > dependent * space->sizes[b] ? sqrt(rest) : INFINITY;
}

bool mirror_null_space_set(mirror_null_space *space, mirror_context *context,
                           const mirror_jacobian *J) {
  enum { POLL = 64 }; /* columns between two looks at the clock */
  space->J = J;
  if (space->count == 0)
    return true;
  if (!space->factor)
    return false;
  space->stride = mirror_fewer(space->band, space->count);
  mirror_rows_gram(&(mirror_row_gram){context,
                                      space->A,
                                      J,
                                      {space->count, space->rows},
                                      space->factor,
                                      space->stride,
                                      space->sizes,
                                      &space->gram_work,
                                      1});
  /* A row that is a sum of normals has only rounding for its size, so its own length counts too. */
  mirror_rows_product(context, space->A, MIRROR_SQUARES, J->weight, space->image,
                      space->product_work);
  for (size_t b = 0; b < space->count; b++) {
    space->sizes[b] += dependent * space->image[space->rows[b]];
    if (b % POLL == 0 && mirror_halted(context))
      return false;
    factor_column(space, b);
  }
  return true;
}

void mirror_null_space_project(const mirror_null_space *space, double *slopes,
                               double *multipliers) {
  const mirror_jacobian *J = space->J;
  double *image = space->image, *y = space->solution;
  mirror_jacobian_centre(J, slopes, multipliers);
  if (space->count == 0)
    return;
  mirror_multiply(J->d, J->weight, slopes, space->moved);
  mirror_rows_product(space->context, space->A, MIRROR_ENTRIES, space->moved, image,
                      space->product_work);
  for (size_t a = 0; a < space->count; a++)
    y[a] = -image[space->rows[a]];
  forward(space, 0, space->count, y);
  mirror_fill(space->A->rows, 0, image);
  for (size_t b = space->count; b-- > 0;) {
    const size_t top = space->top[b];
    image[space->rows[b]] = y[b] / column(space, b)[b];
    mirror_add(b - top, y + top, -image[space->rows[b]], column(space, b) + top, y + top);
  }
  mirror_rows_transposed(space->context, space->A, MIRROR_ENTRIES, image, space->moved);
  mirror_add(J->d, slopes, 1, space->moved, slopes);
  if (multipliers)
    mirror_add(space->A->rows, multipliers + J->groups, 1, image, multipliers + J->groups);
  mirror_jacobian_centre(J, slopes, multipliers);
}
