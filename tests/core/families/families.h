/* The families of the soak, and the draws that they share. An expression holds one draw at most, so
 * that a seed means the same case with every compiler. */
#ifndef TESTS_FAMILIES_H
#define TESTS_FAMILIES_H

#include "../support/cases.h"
#include "../support/planting.h"

test_case draw_planted(void);
test_case draw_conditioning(void);
test_case draw_offsets(void);
test_case draw_exact(void);
test_case draw_weights(void);
test_case draw_likelihoods(void);
test_case draw_values(void);
test_case draw_steep(void);
test_case draw_sums(void);
test_case draw_penalties(void);
test_case draw_totals(void);
test_case draw_linear(void);
test_case draw_products(void);
test_case draw_empty(void);
test_case draw_unbounded(void);

#define ONE_OF(...) (NUMBERS(__VA_ARGS__)[pick(COUNT(NUMBERS(__VA_ARGS__)))])

double power_of_ten(double least, double most);
double random_sign(void);
double student(int degrees);

typedef struct {
  convex_set set;
  const char *name;
  bool has_paper_map;
} named_set;

/* A basic set that suits the loss. */
named_set draw_set(loss_kind kind, size_t d);
const char *paper_map_of(const named_set *where);
loss_form draw_form(bool allow_function);
problem_spec draw_spec(loss_kind kind, size_t d);
/* Half the cases are amd with its defaults. The rest get few iterations: the contract holds
 * wherever they stop. A fixed step needs a start `inside`; `paper_map` may be NULL. */
void draw_method(test_case *t, const char *paper_map, bool inside);
/* Sometimes makes plain least squares one of many right-hand sides. */
void draw_more_columns(test_case *t);
const char *describe_sum(const term_sum *sum);

/* A domain with a point x and a gradient g for which x is optimal. */
typedef struct {
  region *domain;
  gsl_vector *x, *g;
  double sensitivity; /* as in a model */
  const char *name, *paper_map;
  bool has_ball;
} planted_domain;

typedef struct {
  bool nonnegative;  /* the lower bounds are */
  double least_size; /* if positive, x is too, and some of its entries come down to this */
  double unit;       /* a power of 2 */
} domain_needs;

planted_domain draw_basic_domain(size_t d, domain_needs needs);
planted_domain draw_total_range(size_t d, domain_needs needs);
planted_domain draw_product(size_t d, domain_needs needs);
/* Adds rows that x meets. */
planted_domain draw_rows(planted_domain within, double unit);

/* Multiplies the limits of a basic set, in place. */
void scale_set(convex_set *set, double factor);

/* The terms' shapes are drawn by the caller. The first that can is then fitted, or a linear term is
 * added, so that the sum has the domain's gradient at its point. */
typedef struct {
  size_t losses, penalties;
  loss_kind loss_kinds[2];
  term_kind penalty_kinds[2];
  bool functions; /* a loss may be a user's function */
} sum_shape;

domain_needs needs_of(const sum_shape *shape);
/* Sets the model and the ties of a case. */
test_case plant_sum(const sum_shape *shape, const planted_domain *where, double unit);

#endif
