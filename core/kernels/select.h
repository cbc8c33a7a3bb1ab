/* Weighted quantiles in linear time on average. */
#ifndef MIRROR_SELECT_H
#define MIRROR_SELECT_H

#include <stddef.h>

/* The least key at which the weights of the keys up to it reach `mass`, or else the greatest key.
 * Reorders both arrays; n > 0. */
double mirror_quantile(size_t n, double *keys, double *weights, double mass);

#endif
