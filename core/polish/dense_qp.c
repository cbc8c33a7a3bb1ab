#include "polish/dense_qp.h"
#include "kernels/lapack.h"
#include "kernels/vector.h"

static void allocate(mirror_dense_qp *qp, size_t k, size_t m) {
  mirror_pool *pool = &qp->pool;
  double **const vectors[] = {&qp->g,     &qp->lower,     &qp->upper,    &qp->y,    &qp->slope,
                              &qp->scale, &qp->direction, &qp->whitened, &qp->work, &qp->saved_y};
  for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
    *vectors[i] = mirror_pool_doubles(pool, k);
  qp->hessian = mirror_pool_doubles(pool, k * (k + 1));
  qp->place = mirror_pool_alloc(pool, k, sizeof *qp->place);
  qp->saved_place = mirror_pool_alloc(pool, k, sizeof *qp->saved_place);
  qp->barred = mirror_pool_alloc(pool, k, sizeof *qp->barred);
  qp->factor.members = mirror_pool_alloc(pool, k, sizeof(size_t));
  qp->rows.entries = mirror_pool_doubles(pool, m * (k + m));
  qp->rows.basic = mirror_pool_alloc(pool, m, sizeof(size_t));
  qp->multipliers = mirror_pool_doubles(pool, m);
  qp->row_scale = mirror_pool_doubles(pool, m);
  qp->whitened_rows = mirror_pool_doubles(pool, m * k);
}

static void allocate_root(mirror_dense_qp *qp, size_t k, size_t m) {
  mirror_pool *pool = &qp->pool;
  qp->root.B = mirror_pool_doubles(pool, (k + m) * k);
  qp->root.Q = mirror_pool_doubles(pool, (k + m) * k);
  qp->root.ridges = mirror_pool_doubles(pool, k);
  qp->root.image = mirror_pool_doubles(pool, k + m);
  qp->root.tau = mirror_pool_doubles(pool, k);
  qp->root.work = mirror_pool_doubles(pool, MIRROR_LAPACK_BLOCK * (k + 1) + m);
  qp->root.pivots = mirror_pool_alloc(pool, k, sizeof(int));
}

bool mirror_qp_resize(mirror_dense_qp *qp, const mirror_qp_form *form, size_t order, size_t rows) {
  if (order > qp->capacity || rows > qp->row_capacity || qp->pool.failed) {
    /* Working sets change a little from round to round, so an eighth more saves allocations. */
    const size_t k = order > qp->capacity ? order + order / 8 : qp->capacity;
    const size_t m = rows > qp->row_capacity ? rows + rows / 8 : qp->row_capacity;
    mirror_pool_free(&qp->pool);
    *qp = (mirror_dense_qp){.capacity = k, .row_capacity = m};
    allocate(qp, k, m);
  }
  if (form == &mirror_qr_form && !qp->root.B)
    allocate_root(qp, qp->capacity, qp->row_capacity);
  qp->form = form;
  qp->order = qp->rows.order = order;
  qp->rows.rows = rows;
  qp->factor.memory = qp->hessian;
  qp->factor.stride = order + 1;
  /* About what rounding does to the eigenvalues of a matrix with a unit diagonal. */
  qp->factor.ridge = DBL_EPSILON * (8 + (double)order);
  return !qp->pool.failed;
}

/* A variable without curvature is scaled like the flattest of the others, or by its slope. */
static void choose_scales(mirror_dense_qp *qp) {
  static const double no_curvature = 1e-300; /* its square root's inverse is still in range */
  const size_t k = qp->order;
  double least = INFINITY, range = 0;
  qp->form->diagonal(qp, qp->scale);
  for (size_t j = 0; j < k; j++) {
    least = qp->scale[j] > no_curvature ? mirror_min(qp->scale[j], least) : least;
    range = mirror_max(mirror_min(-qp->lower[j], qp->upper[j]), range);
  }
  if (isinf(least))
    least = mirror_max(mirror_max_norm(k, qp->g) / (range > 0 && isfinite(range) ? range : 1),
                       no_curvature);
  for (size_t j = 0; j < k; j++)
    qp->scale[j] = 1 / sqrt(mirror_max(qp->scale[j], least));
}

void mirror_qp_scale(mirror_dense_qp *qp) {
  const size_t k = qp->order;
  choose_scales(qp);
  for (size_t j = 0; j < k; j++) {
    qp->g[j] *= qp->scale[j];
    qp->lower[j] /= qp->scale[j];
    qp->upper[j] /= qp->scale[j];
  }
  for (size_t i = 0; i < qp->rows.rows; i++) {
    double *row = mirror_tableau_row(&qp->rows, i);
    mirror_multiply(k, row, qp->scale, row);
    const double largest = mirror_max(mirror_max_norm(k, row), DBL_MIN);
    mirror_scale(k, 1 / largest, row, row);
    const double length = mirror_max(sqrt(mirror_dot(k, row, row)), 1);
    mirror_scale(k, 1 / length, row, row);
    qp->row_scale[i] = 1 / largest / length;
  }
  qp->form->prepare(qp);
  mirror_tableau_start(&qp->rows);
}

/* Takes from v its parts along `count` orthogonal vectors of unit length. */
static void orthogonalise(size_t n, const double *vectors, size_t count, double *v) {
  for (const double *u = vectors; u < vectors + count * n; u += n)
    mirror_add(n, v, -mirror_dot(n, u, v), u, v);
}

/* The range-space method: with H = LL', the step is L^-T times the part of -L^-1 slope that is
 * orthogonal to L^-1 N'. */
void mirror_qp_find_direction(mirror_dense_qp *qp) {
  const size_t f = qp->factor.count, *members = qp->factor.members;
  size_t count = 0;
  for (size_t i = 0; i < qp->rows.rows; i++) {
    if (qp->rows.basic[i] == qp->order)
      continue;
    const double *row = mirror_tableau_row(&qp->rows, i);
    double *v = qp->whitened_rows + f * count;
    for (size_t a = 0; a < f; a++)
      v[a] = row[members[a]];
    mirror_factor_forward(&qp->factor, v);
    orthogonalise(f, qp->whitened_rows, count++, v);
    mirror_scale(f, 1 / mirror_max(sqrt(mirror_dot(f, v, v)), DBL_MIN), v, v);
  }
  for (size_t a = 0; a < f; a++)
    qp->whitened[a] = -qp->slope[members[a]];
  mirror_factor_forward(&qp->factor, qp->whitened);
  orthogonalise(f, qp->whitened_rows, count, qp->whitened);
  mirror_copy(f, qp->whitened, qp->work);
  mirror_factor_backward(&qp->factor, qp->work);
  mirror_fill(qp->order, 0, qp->direction);
  for (size_t a = 0; a < f; a++)
    qp->direction[members[a]] = qp->work[a];
  /* Taken from the rows themselves, which then hold however the scales differ. */
  mirror_tableau_restore(&qp->rows, qp->direction);
}

void mirror_qp_find_slopes(mirror_dense_qp *qp) {
  qp->form->multiply(qp, qp->y, qp->slope);
  mirror_add(qp->order, qp->g, 1, qp->slope, qp->slope);
  mirror_fill(qp->rows.rows, 0, qp->multipliers);
  mirror_tableau_price(&qp->rows, qp->slope, qp->multipliers);
}

bool mirror_qp_is_ridge_limited(const mirror_dense_qp *qp) {
  /* From this share of the decrease on, Newton's method would gain under two digits a step. */
  static const double share = 0.01;
  double held_back = 0;
  for (size_t a = 0; a < qp->factor.count; a++) {
    const size_t j = qp->factor.members[a];
    held_back += qp->form->ridge(qp, j) * qp->y[j] * qp->y[j];
  }
  return held_back > share * fabs(mirror_dot(qp->order, qp->g, qp->y));
}

/* The pivot of a flat direction is the ridge, times at most the square of its length. */
static bool is_nearly_singular(const mirror_dense_qp *qp) {
  static const double longest_squared = 1e6;
  for (size_t a = 0; a < qp->factor.count; a++) {
    const double pivot = mirror_factor_column(&qp->factor, a)[a];
    if (pivot * pivot <= longest_squared * qp->form->ridge(qp, qp->factor.members[a]))
      return true;
  }
  return false;
}

/* A step of inverse iteration leaves of y only the directions that the ridge dominates. */
double mirror_qp_find_ray(mirror_dense_qp *qp) {
  static const double impurity = 1e-6; /* smaller entries are what it has left of the rest */
  const size_t k = qp->order;
  /* What rounding the entries, which are at most 1, does to an eigenvalue. */
  const double flat = DBL_EPSILON * (4 + 2 * sqrt((double)k));
  if (!is_nearly_singular(qp))
    return 0;
  double *v = qp->direction;
  /* Weighed by the ridge, so that it keeps its direction among several flat ones. */
  for (size_t j = 0; j < k; j++)
    qp->slope[j] = qp->form->ridge(qp, j) * qp->y[j];
  mirror_scale(k, -1 / mirror_max_norm(k, qp->slope), qp->slope, qp->slope);
  mirror_qp_find_direction(qp);
  mirror_scale(k, 1 / mirror_max_norm(k, v), v, v);
  qp->form->multiply(qp, v, qp->slope);
  double curvature = 0, slope = 0;
  for (size_t j = 0; j < k; j++) {
    if (!(fabs(v[j]) <= impurity) && !isinf(v[j] > 0 ? qp->upper[j] : qp->lower[j]))
      return 0;
    slope += qp->form->ridge(qp, j) * qp->y[j] * v[j];
    curvature += v[j] * (qp->slope[j] - qp->form->ridge(qp, j) * v[j]);
  }
  return curvature <= flat * mirror_dot(k, v, v) ? slope : 0;
}
