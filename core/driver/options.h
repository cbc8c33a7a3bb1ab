/* The one table of options: names, defaults and checks, for C and for the hosts. */
#ifndef MIRROR_OPTIONS_H
#define MIRROR_OPTIONS_H

#include "base/error.h"

/* In the order of the table. */
typedef enum {
  MIRROR_OPT_STEP,
  MIRROR_OPT_MAXIT,
  MIRROR_OPT_MAXTIME,
  MIRROR_OPT_TOL,
  MIRROR_OPT_ABSTOL,
  MIRROR_OPT_MAP,
  MIRROR_OPT_RESTART,
  MIRROR_OPT_POLISH,
  MIRROR_OPT_R,
  MIRROR_OPT_MOMENTUM,
  MIRROR_OPT_GAMMA,
  MIRROR_OPT_EPSILON,
  MIRROR_OPT_REGULARIZER,
  MIRROR_OPT_ZETA0,
  MIRROR_OPT_HISTORY,
  MIRROR_OPT_XSTAR,
  MIRROR_OPT_MONITOR,
  MIRROR_OPT_VERBOSE,
  MIRROR_OPT_THREADS,
  MIRROR_OPT_GRADIENT,
  MIRROR_OPT_HESSIAN,
  MIRROR_OPT_ACCELERATED,
  MIRROR_OPT_FORM,
  MIRROR_OPT_METHOD,
  MIRROR_OPT_AT,
  MIRROR_OPT_LIPSCHITZ,
  MIRROR_OPT_D,
  MIRROR_OPT_N,
  MIRROR_OPT_P,
  MIRROR_OPT_RADIUS,
  MIRROR_OPT_SEED,
  MIRROR_OPT_TOP,
  MIRROR_OPTION_COUNT
} mirror_option;

/* The functions that read an option. */
enum {
  MIRROR_FOR_MD = 1U,
  MIRROR_FOR_AMD = 2U,
  MIRROR_FOR_AMDR = 4U,
  MIRROR_FOR_SOLVERS = 7U,
  MIRROR_FOR_FLOW = 8U,
  MIRROR_FOR_SAFE_STEP = 16U,
  MIRROR_FOR_EXAMPLE = 32U,
  MIRROR_FOR_MAPS = 64U,
  MIRROR_FOR_GRADIENTS = 128U,
  MIRROR_FOR_SUMMARY = 256U,
  MIRROR_FOR_HOSTS = 512U /* C has an argument for it instead */
};

typedef enum {
  MIRROR_POSITIVE,
  MIRROR_NOT_BELOW_ZERO,
  MIRROR_LIMIT, /* not below zero, and may be Inf */
  MIRROR_COUNT, /* a whole number from 0, or Inf */
  MIRROR_SIZE,  /* a whole number from 1 */
  MIRROR_SWITCH,
  MIRROR_CHOICE,
  MIRROR_VECTOR,
  MIRROR_CALLBACK
} mirror_option_kind;

typedef struct {
  const char *name;
  mirror_option_kind kind;
  unsigned users;
  double fallback;        /* NaN where it depends on the problem */
  const char *choices[5]; /* ends with NULL */
} mirror_option_row;

extern const mirror_option_row mirror_option_table[MIRROR_OPTION_COUNT];

struct mirror_options {
  mirror_pool pool;
  struct {
    bool given;
    double number; /* for a choice, its place in the list */
    gsl_vector vector;
  } values[MIRROR_OPTION_COUNT];
  mirror_monitor *monitor;
  mirror_printer *printer;
  mirror_interrupt *interrupt;
  void *monitor_data, *printer_data, *interrupt_data;
  bool interactive;
};

const mirror_options *mirror_options_or_default(const mirror_options *options);

static inline bool mirror_given(const mirror_options *options, mirror_option option) {
  return options->values[option].given;
}

static inline double mirror_number_or(const mirror_options *options, mirror_option option,
                                      double fallback) {
  return mirror_given(options, option) ? options->values[option].number : fallback;
}

static inline double mirror_number(const mirror_options *options, mirror_option option) {
  return mirror_number_or(options, option, mirror_option_table[option].fallback);
}

/* Or NULL. */
static inline const gsl_vector *mirror_vector(const mirror_options *options, mirror_option option) {
  return mirror_given(options, option) ? &options->values[option].vector : NULL;
}

/* The option of this name that one of `users` reads, or MIRROR_OPTION_COUNT with an error that
 * suggests a close one. */
mirror_option mirror_option_find(const char *name, unsigned users, mirror_error *error);

bool mirror_option_set(mirror_options *options, mirror_option option, double value,
                       mirror_error *error);
bool mirror_option_set_text(mirror_options *options, mirror_option option, const char *value,
                            mirror_error *error);
bool mirror_option_set_vector(mirror_options *options, mirror_option option,
                              const gsl_vector *value, mirror_error *error);

/* Reports what the option takes. */
bool mirror_option_refuse(mirror_option option, mirror_error *error);

/* Refuses any option that was set and that the method, or "mirror_flow", does not read. */
bool mirror_options_suit(const mirror_options *options, const char *method, mirror_error *error);

#endif
