/* The domains that a host can name. */
#include "domains/domain.h"

#define FAMILIES(ROW)                                                                              \
  ROW(mirror_euclidean_family)                                                                     \
  ROW(mirror_simplex_family)                                                                       \
  ROW(mirror_box_family)                                                                           \
  ROW(mirror_ball_family)

#define DECLARE(family) extern const mirror_domain_family family;
#define LIST(family) &(family),
FAMILIES(DECLARE)

const mirror_domain_family *mirror_domain_family_find(const char *name) {
  static const mirror_domain_family *const families[] = {FAMILIES(LIST) NULL};
  size_t i = 0;
  while (families[i] && strcmp(families[i]->name, name) != 0)
    i++;
  return families[i];
}
