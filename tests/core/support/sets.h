/* The domains and their mirror maps, written out from the definitions and slow on purpose. */
#ifndef TESTS_SETS_H
#define TESTS_SETS_H

#include "objects.h"

typedef enum { EUCLIDEAN, SIMPLEX, BOX, BALL } set_shape;

typedef struct {
  set_shape shape;
  gsl_vector *lower, *upper; /* always one entry for each coordinate */
  double total, p, radius;
} convex_set;

convex_set whole_space(size_t d);
convex_set unit_simplex(size_t d);
convex_set simplex(double total, gsl_vector *lower, gsl_vector *upper);
convex_set box(gsl_vector *lower, gsl_vector *upper);
convex_set ball(size_t d, double p, double radius);

/* A vector whose entries are all the same is given as one entry, as a user would give it. */
const gsl_vector *shortest(const gsl_vector *bound);
/* The library's domain for the set, or NULL if it refuses. */
mirror_domain *try_domain(const convex_set *set, mirror_error *error);

double conjugate_exponent(double p);
bool is_bounded(const convex_set *set);
/* Bounds hold exactly, sums and norms to rounding. */
bool contains(const convex_set *set, const gsl_vector *x);
/* The greatest <g, x - z> over z in the set. */
double linear_gap(const convex_set *set, const gsl_vector *g, const gsl_vector *x);
/* For each coordinate, the greatest |z_j| over z in the set. */
gsl_vector *extent(const convex_set *set);
gsl_vector *project(const convex_set *set, const gsl_vector *v);

/* A set with a mirror map: the paper's, or the projection. */
typedef struct {
  convex_set set;
  bool projection;
} geometry;

const char *map_name(const geometry *space);
gsl_vector *chi(const geometry *space, const gsl_vector *zeta);
double phi(const geometry *space, const gsl_vector *x);
gsl_vector *grad_phi(const geometry *space, const gsl_vector *x);
double bregman(const geometry *space, const gsl_vector *x, const gsl_vector *z);
/* The exponent of the norm in which chi has the Lipschitz constant chi_lipschitz(). */
double norm_exponent(const geometry *space);
double chi_lipschitz(const geometry *space);

#endif
