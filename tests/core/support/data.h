/* Reads published problems from the folder that MIRROROPT_DATA names. */
#ifndef TESTS_DATA_H
#define TESTS_DATA_H

#include "harness.h"

/* As the first size of TEST_EACH, it leaves the test out when there is no folder. */
bool has_data(void);

typedef struct {
  gsl_matrix *numbers;
  const char **row_names; /* NULL in a file without labels */
} csv_table;

/* With `labels`, the first line and the first field of each line are names. */
csv_table read_table(const char *name, bool labels);
/* The numbers of NAME_PART.csv. */
gsl_matrix *read_csv(const char *name, const char *part);
gsl_vector *read_column(const char *name, const char *part);

#endif
