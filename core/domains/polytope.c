#include "domains/polytope.h"

static void push(const mirror_sparse *A, size_t j, size_t i, double value) {
  const int e = A->start[j + 1]++;
  A->row[e] = (int)i;
  A->values[e] = value;
}

/* The groups' entries on x. A lifted x_j has the two rows t - x_j >= 0 and t + x_j >= 0 instead. */
static mirror_matrix coordinate_columns(const mirror_face *face, size_t d, size_t rows,
                                        mirror_pool *pool) {
  const mirror_sparse A = mirror_sparse_alloc(rows, d, 2 * d, pool);
  for (size_t j = 0, next = mirror_face_rows(face); j < d && !pool->failed; j++) {
    A.start[j + 1] = A.start[j];
    if (mirror_is_lifted(face, j)) {
      push(&A, j, next++, -1);
      push(&A, j, next++, 1);
    } else if (mirror_face_group(face, j) >= 0) {
      push(&A, j, (size_t)mirror_face_group(face, j), face->normal[j]);
    }
  }
  return A.matrix;
}

static mirror_matrix magnitude_columns(const mirror_set *set, const mirror_face *face, size_t rows,
                                       size_t lifted, mirror_pool *pool) {
  const mirror_sparse A = mirror_sparse_alloc(rows, lifted, 3 * lifted, pool);
  for (size_t j = 0, t = 0, next = mirror_face_rows(face); j < set->d && !pool->failed; j++)
    if (mirror_is_lifted(face, j)) {
      A.start[t + 1] = A.start[t];
      push(&A, t, (size_t)mirror_face_group(face, j), set->curved ? fabs(face->normal[j]) : 1);
      push(&A, t, next++, 1);
      push(&A, t++, next++, 1);
    }
  return A.matrix;
}

void mirror_pose_polytope(const mirror_set *set, const mirror_face *face, mirror_program *program,
                          mirror_pool *pool) {
  const size_t d = set->d, own_rows = mirror_face_rows(face);
  size_t lifted = 0;
  for (size_t j = 0; j < d; j++)
    lifted += mirror_is_lifted(face, j);
  const size_t rows = program->rows = own_rows + 2 * lifted;
  program->lower = set->lower;
  program->upper = set->upper;
  program->row_lower = mirror_pool_doubles(pool, rows);
  program->row_upper = mirror_pool_doubles(pool, rows);
  for (size_t i = 0; i < rows && !pool->failed; i++) {
    program->row_lower[i] = i < own_rows ? face->limits[i].lower : 0;
    program->row_upper[i] = i < own_rows ? face->limits[i].upper : INFINITY;
  }
  mirror_place(&program->A, (mirror_placement){*face->A, 1, .first_row = face->groups}, pool);
  if (face->groups)
    mirror_place(&program->A,
                 (mirror_placement){coordinate_columns(face, d, rows, pool), .factor = 1}, pool);
  if (lifted)
    mirror_place(&program->A,
                 (mirror_placement){magnitude_columns(set, face, rows, lifted, pool), 1,
                                    .first_column = d + program->extra_columns},
                 pool);
  program->extra_columns += lifted;
}
