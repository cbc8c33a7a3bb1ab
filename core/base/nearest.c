#include "base/nearest.h"
#include "base/fewer.h"
#include <ctype.h>
#include <stdint.h>
#include <string.h>

enum { LONGEST = 32 };

/* Twice the edit distance, with a swap as one edit. A name that only runs on past the other, as
 * "tolerance" does past "tol", is nearer than any but a single edit. */
static size_t distance(const char *a, const char *b) {
  const size_t m = mirror_fewer(strlen(a), LONGEST), n = mirror_fewer(strlen(b), LONGEST);
  size_t edits[LONGEST + 1][LONGEST + 1];
  for (size_t i = 0; i <= m; i++) {
    for (size_t j = 0; j <= n; j++) {
      edits[i][j] = i + j;
      if (i == 0 || j == 0)
        continue;
      const size_t differs = tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
      edits[i][j] = mirror_fewer(edits[i - 1][j - 1] + differs,
                                 mirror_fewer(edits[i - 1][j], edits[i][j - 1]) + 1);
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        edits[i][j] = mirror_fewer(edits[i][j], edits[i - 2][j - 2] + 1);
    }
  }
  const size_t common = mirror_fewer(m, n);
  return mirror_fewer(2 * edits[m][n], common >= 3 && edits[common][common] == 0 ? 3 : SIZE_MAX);
}

const char *mirror_nearest(const char *name, const char *const *candidates, size_t count) {
  size_t best = 0;
  for (size_t i = 1; i < count; i++)
    best = distance(name, candidates[i]) < distance(name, candidates[best]) ? i : best;
  return candidates[best];
}
