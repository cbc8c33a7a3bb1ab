/* The objectives that a host can name. */
#include "objectives/objective.h"

#define FAMILIES(ROW)                                                                              \
  ROW(mirror_quadratic_family)                                                                     \
  ROW(mirror_least_squares_family)                                                                 \
  ROW(mirror_logistic_family)                                                                      \
  ROW(mirror_mixture_family)                                                                       \
  ROW(mirror_poisson_family)                                                                       \
  ROW(mirror_design_family)

#define DECLARE(family) extern const mirror_family family;
#define LIST(family) &(family),
FAMILIES(DECLARE)

const mirror_family *mirror_family_find(const char *name) {
  static const mirror_family *const families[] = {FAMILIES(LIST) NULL};
  size_t i = 0;
  while (families[i] && strcmp(families[i]->name, name) != 0)
    i++;
  return families[i];
}
