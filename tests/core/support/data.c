#include "data.h"

#include <stdio.h>
#include <stdlib.h>

bool has_data(void) {
  const char *folder = getenv("MIRROROPT_DATA");
  return folder && *folder;
}

csv_table read_table(const char *name, bool labels) {
  enum { MOST_NUMBERS = 1 << 16, MOST_NAMES = 1 << 10 };
  const char *path = text("%s/%s.csv", getenv("MIRROROPT_DATA"), name);
  FILE *file = fopen(path, "r");
  EXPECT_THAT(file, "cannot read %s", path);
  EXPECT(!labels || fscanf(file, "%*[^\n]") == 0);
  double *entries = zeroed(MOST_NUMBERS * sizeof *entries);
  const char **names = labels ? zeroed(MOST_NAMES * sizeof *names) : NULL;
  size_t count = 0;
  size_t rows = 0;
  char field[64];
  for (bool first = true; fscanf(file, " %63[^,\n]", field) == 1; rows += first) {
    EXPECT(count < MOST_NUMBERS && (!labels || rows < MOST_NAMES));
    if (labels && first) {
      names[rows] = text("%s", field);
    } else {
      entries[count++] = strtod(field, NULL);
    }
    first = fgetc(file) != ',';
  }
  EXPECT(fclose(file) == 0 && rows > 0 && count % rows == 0);
  return (csv_table){matrix_of(rows, count / rows, entries), names};
}

gsl_matrix *read_csv(const char *name, const char *part) {
  return read_table(text("%s_%s", name, part), false).numbers;
}

gsl_vector *read_column(const char *name, const char *part) {
  return row_of(transposed(read_csv(name, part)), 0);
}
