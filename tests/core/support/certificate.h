/* The contract of every result, checked against a known minimiser. */
#ifndef TESTS_CERTIFICATE_H
#define TESTS_CERTIFICATE_H

#include "planted.h"

/* NULL if the result meets the contract of contract.h, or else its first violation. */
const char *find_violation(const problem *p, const mirror_result *fit, double tol);

#endif
