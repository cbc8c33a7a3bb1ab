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

/* One edit in this many letters passes for a slip; more would suggest unrelated names. */
enum { LETTERS_PER_EDIT = 3 };

bool mirror_refuse_unknown(const char *what, const char *name, const char *const *known,
                           size_t count, mirror_error *error) {
  const char *nearest = NULL;
  size_t least = SIZE_MAX;
  for (size_t i = 0; i < count; i++) {
    const size_t twice_edits = distance(name, known[i]);
    const size_t letters = strlen(name) > strlen(known[i]) ? strlen(name) : strlen(known[i]);
    if (twice_edits < least &&
        twice_edits / 2 * LETTERS_PER_EDIT <= mirror_fewer(letters, 2 * strlen(known[i]))) {
      nearest = known[i];
      least = twice_edits;
    }
  }
  return nearest
             ? MIRROR_REFUSE(error, "unknown %s `%.80s`; did you mean `%s`?", what, name, nearest)
             : MIRROR_REFUSE(error, "unknown %s `%.80s`", what, name);
}
