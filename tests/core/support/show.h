/* Prints a case of the soak in full, in Octave's syntax. */
#ifndef TESTS_SHOW_H
#define TESTS_SHOW_H

#include "cases.h"

/* Also makes the settings print the table of iterations. */
void show_case(const test_case *t, mirror_options *settings);
void show_result(const test_case *t, const case_result *result);
/* What to print if the program crashes or is terminated. */
void name_on_crash(const char *name);

#endif
