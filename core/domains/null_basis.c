#include "domains/null_basis.h"

static bool is_at_limit(const mirror_face *face, size_t i) {
  return face->below[i] == 0 || face->above[i] == 0;
}

static void read_groups(mirror_null_basis *basis, const mirror_face *face) {
  /* Of the size of x. Over a wider range, a difference has the digits that a solution needs. */
  static const double narrow = 1e-5;
  const double size = mirror_max_norm(basis->set->d, basis->inside);
  basis->groups = face->groups;
  for (size_t i = 0; i < face->groups; i++) {
    const double width = face->above[i] - face->below[i];
    const bool pairs = basis->pairs_narrow && !basis->rows && !face->curvature;
    basis->width[i] = pairs && !is_at_limit(face, i) && width < narrow * size ? width : 0;
  }
  for (size_t j = 0; j < basis->set->d; j++) {
    const int i = !face->groups ? -1 : face->group ? face->group[j] : 0;
    const bool held =
        i >= 0 && (is_at_limit(face, (size_t)i) || basis->width[i] > 0) && face->normal[j] != 0;
    basis->group[j] = held && !basis->fixed[j] ? i : -1;
    basis->normal[j] = held ? face->normal[j] : 0;
  }
}

static void read_rows(mirror_null_basis *basis, const mirror_face *face, double *column) {
  const size_t d = basis->set->d;
  for (size_t j = 0; j < d; j++) {
    mirror_fill(face->A->rows, 0, column);
    if (!basis->fixed[j])
      mirror_matrix_column(face->A, j, column);
    for (size_t i = 0, r = 0; i < face->A->rows; i++)
      if (is_at_limit(face, face->groups + i))
        basis->given[r++ * d + j] = column[i];
  }
}

/* What is at a limit well inside the set is at it everywhere. */
static bool read_equalities(mirror_null_basis *basis) {
  mirror_set *set = basis->set;
  mirror_pool *pool = basis->pool;
  const size_t d = set->d;
  double **const vectors[] = {&basis->inside, &basis->normal, &basis->ones, &basis->projected};
  for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
    *vectors[i] = mirror_pool_doubles(pool, d);
  basis->group = mirror_pool_alloc(pool, d, sizeof(int));
  basis->partner = mirror_pool_alloc(pool, set->face_rows, sizeof(size_t));
  basis->width = mirror_pool_doubles(pool, set->face_rows);
  basis->pivot = mirror_pool_alloc(pool, set->face_rows, sizeof(size_t));
  double *column = mirror_pool_doubles(pool, set->face_rows);
  if (pool->failed)
    return false;
  mirror_fill(d, 1, basis->ones);
  mirror_fill(d, 0, basis->projected);
  if (set->ops->interior)
    set->ops->interior(set, basis->inside);
  else
    set->ops->centre(set, !set->bounded, basis->inside);
  for (size_t j = 0; set->ops->interior && j < d; j++)
    basis->fixed[j] |= mirror_depth(set, basis->inside, j) == 0;
  const mirror_face face =
      mirror_face_at(set, &(mirror_prox){.scaling = basis->ones}, basis->inside, basis->projected);
  size_t equalities = 0;
  for (size_t i = 0; i < mirror_face_rows(&face); i++) {
    equalities += is_at_limit(&face, i);
    basis->rows += is_at_limit(&face, i) && i >= face.groups;
  }
  basis->has_inequalities = equalities < set->face_rows || set->curved;
  basis->given = mirror_pool_alloc(pool, basis->rows, d * sizeof(double));
  basis->tableau = mirror_pool_alloc(pool, basis->rows, d * sizeof(double));
  if (pool->failed)
    return false;
  read_groups(basis, &face);
  if (basis->rows)
    read_rows(basis, &face, column);
  return true;
}

bool mirror_null_basis_prepare(mirror_null_basis *basis) {
  const mirror_set *set = basis->set;
  mirror_pool *pool = basis->pool;
  if (basis->prepared)
    return true;
  basis->fixed = mirror_pool_alloc(pool, set->d, sizeof(bool));
  basis->basic = mirror_pool_alloc(pool, set->d, sizeof(bool));
  basis->scores = mirror_pool_doubles(pool, set->d);
  basis->index = mirror_pool_alloc(pool, 2 * set->face_rows + 2, sizeof(size_t));
  basis->entry = mirror_pool_doubles(pool, 2 * set->face_rows + 2);
  for (size_t j = 0; !pool->failed && j < set->d; j++)
    basis->fixed[j] = set->lower[j] == set->upper[j];
  basis->prepared = !pool->failed && (set->face_rows == 0 || read_equalities(basis));
  return mirror_check_pool(pool, &set->context->error);
}

/* A coordinate on its bound can still be basic, and one without bounds is no better than one with
 * room for any probe. */
void mirror_null_basis_score(mirror_null_basis *basis, const double *x) {
  static const double on_bound = 1e-12;
  const double size = mirror_max(mirror_max_norm(basis->set->d, x), 1 / MIRROR_HUGE);
  for (size_t j = 0; j < basis->set->d; j++)
    basis->scores[j] = mirror_clamp(mirror_depth(basis->set, x, j), on_bound * size, size);
}

static void choose_partners(mirror_null_basis *basis) {
  const size_t d = basis->set->d;
  for (size_t i = 0; i < basis->groups; i++)
    basis->partner[i] = d;
  for (size_t j = 0; basis->groups && j < d; j++) {
    if (basis->group[j] < 0 || basis->scores[j] < 0)
      continue;
    size_t *partner = basis->partner + basis->group[j];
    if (*partner == d || basis->scores[j] * fabs(basis->normal[j]) >
                             basis->scores[*partner] * fabs(basis->normal[*partner]))
      *partner = j;
  }
  for (size_t i = 0; i < basis->groups; i++)
    if (basis->partner[i] < d)
      basis->basic[basis->partner[i]] = true;
}

static size_t partner_of(const mirror_null_basis *basis, size_t j) {
  return basis->groups && basis->group[j] >= 0 ? basis->partner[basis->group[j]] : basis->set->d;
}

/* Row r in terms of the coordinates that are not yet basic, and the best of them to solve for. */
static size_t reduce_row(const mirror_null_basis *basis, size_t r) {
  static const double cancelled = 1e-11; /* of the row's size: it depends on those before */
  const size_t d = basis->set->d;
  const double *given = basis->given + r * d;
  double *row = basis->tableau + r * d, best = 0;
  for (size_t j = 0; j < d; j++) {
    const size_t p = partner_of(basis, j);
    row[j] = j == p ? 0 : given[j] - (p < d ? given[p] * (basis->normal[j] / basis->normal[p]) : 0);
  }
  double size = mirror_max_norm(d, given);
  for (size_t q = 0; q < r; q++) {
    if (basis->pivot[q] == d)
      continue;
    mirror_add(d, row, -row[basis->pivot[q]], basis->tableau + q * d, row);
    size = mirror_max(mirror_max_norm(d, row), size);
  }
  size_t pivot = d;
  for (size_t j = 0; j < d; j++) {
    row[j] = fabs(row[j]) > cancelled * size ? row[j] : 0;
    if (fabs(row[j]) * basis->scores[j] > best) {
      best = fabs(row[j]) * basis->scores[j];
      pivot = j;
    }
  }
  return pivot;
}

/* Gauss-Jordan elimination. */
void mirror_null_basis_pivot(mirror_null_basis *basis) {
  const size_t d = basis->set->d;
  memset(basis->basic, 0, d * sizeof *basis->basic);
  choose_partners(basis);
  for (size_t r = 0; r < basis->rows; r++) {
    const size_t pivot = basis->pivot[r] = reduce_row(basis, r);
    double *row = basis->tableau + r * d;
    if (pivot == d)
      continue;
    basis->basic[pivot] = true;
    mirror_scale(d, 1 / row[pivot], row, row);
    row[pivot] = 1;
    for (double *other = basis->tableau; other < row; other += d)
      mirror_add(d, other, -other[pivot], row, other);
  }
}

static void add_entry(mirror_null_basis *basis, size_t j, double entry) {
  size_t a = 0;
  while (a < basis->count && basis->index[a] != j)
    a++;
  basis->entry[a] = entry + (a < basis->count ? basis->entry[a] : 0);
  basis->index[a] = j;
  basis->count += a == basis->count;
}

static void add_with_partner(mirror_null_basis *basis, size_t j, double entry) {
  const size_t partner = partner_of(basis, j);
  add_entry(basis, j, entry);
  if (partner < basis->set->d)
    add_entry(basis, partner, -entry * basis->normal[j] / basis->normal[partner]);
}

bool mirror_null_basis_choose(mirror_null_basis *basis, size_t j) {
  const size_t d = basis->set->d;
  basis->count = 0;
  if (j == d || basis->fixed[j] || basis->basic[j])
    return false;
  add_with_partner(basis, j, 1);
  for (size_t r = 0; r < basis->rows; r++)
    if (basis->pivot[r] < d && basis->tableau[r * d + j] != 0)
      add_with_partner(basis, basis->pivot[r], -basis->tableau[r * d + j]);
  return true;
}

bool mirror_null_basis_cross(mirror_null_basis *basis, size_t i) {
  basis->count = 0;
  if (basis->width[i] > 0 && basis->partner[i] < basis->set->d)
    add_entry(basis, basis->partner[i], 1);
  return basis->count > 0;
}

double mirror_null_basis_room(const mirror_null_basis *basis, const double *x, double sign) {
  const mirror_set *set = basis->set;
  double room = INFINITY;
  for (size_t a = 0; a < basis->count; a++) {
    const size_t j = basis->index[a];
    const double rate = sign * basis->entry[a];
    if (rate != 0)
      room = mirror_min(((rate > 0 ? set->upper[j] : set->lower[j]) - x[j]) / rate, room);
  }
  return fabs(room);
}

static bool is_inside(const mirror_null_basis *basis, double *x) {
  static const double rounding = 16 * DBL_EPSILON; /* of a projection that has nothing to do */
  mirror_set *set = basis->set;
  mirror_copy(set->d, x, basis->projected);
  mirror_contain(set, &(mirror_prox){.scaling = basis->ones}, basis->projected);
  mirror_add(set->d, basis->projected, -1, x, basis->projected);
  return mirror_finite(set->d, basis->projected) &&
         mirror_max_norm(set->d, basis->projected) <= rounding * mirror_max_norm(set->d, x);
}

bool mirror_null_basis_place(const mirror_null_basis *basis, const double *x, double length,
                             double share, double *out) {
  const mirror_set *set = basis->set;
  if (share > 0)
    mirror_mix(set->d, x, share, basis->inside, out);
  else
    mirror_copy(set->d, x, out);
  for (size_t a = 0; a < basis->count; a++) {
    const size_t j = basis->index[a];
    const double move = length * basis->entry[a];
    if (!(move >= set->lower[j] - out[j] && move <= set->upper[j] - out[j]))
      return false;
    out[j] = mirror_clamp(out[j] + move, set->lower[j], set->upper[j]);
  }
  return share <= 1 && (!basis->has_inequalities || !basis->count || is_inside(basis, out));
}

double mirror_null_basis_share(const mirror_null_basis *basis, const double *x, double length,
                               double *work) {
  static const double growth = 4; /* finer shares would cost more projections */
  if (mirror_null_basis_place(basis, x, length, 0, work))
    return 0;
  if (!basis->inside)
    return NAN;
  mirror_add(basis->set->d, basis->inside, -1, x, work);
  double share = mirror_max(fabs(length) / mirror_max_norm(basis->set->d, work), DBL_EPSILON);
  while (share <= 1 && !mirror_null_basis_place(basis, x, length, share, work))
    share *= growth;
  return share <= 1 ? share : NAN;
}
