/* The library for interpreters: dynamically typed values in, dynamically typed values out.
 * A binding converts its host's values to and from mirror_value and does nothing else. */
#ifndef MIRROR_HOST_H
#define MIRROR_HOST_H

#include "base/pool.h"
#include <mirroropt.h>
#include <stdint.h>

typedef enum {
  MIRROR_NONE = 0, /* NULL or [] */
  MIRROR_REAL,
  MIRROR_LOGICAL, /* held in `real`, as 0, 1 or NaN */
  MIRROR_TEXT,
  MIRROR_SPARSE,
  MIRROR_LIST,
  MIRROR_TABLE, /* in replies only: a list of columns of equal length */
  MIRROR_FUNCTION,
  MIRROR_OTHER /* anything else; text[0] says what, as in "a complex matrix" */
} mirror_kind;

/* Compressed columns, from 0, in either index width. The core checks every index. */
typedef struct {
  const int32_t *start32, *row32;
  const int64_t *start64, *row64;
  size_t start_count; /* the lengths of the arrays as the host has them: */
  size_t entry_count; /* the lesser of those of the rows and the values */
} mirror_indices;

/* The names of an array's rows or columns, which the host spells only when asked to. */
typedef struct mirror_labels mirror_labels;
struct mirror_labels {
  size_t count;
  const void *handle;      /* the host's own object, or NULL */
  const char *const *text; /* NULL until spelt; a missing name is "" */
  bool dates;              /* of a time series, and compared with dates alone */
  /* The rest starts as zero, and is for labels.c. */
  const int *table;
  bool flawed;
  const mirror_labels *among;
};

typedef struct mirror_value mirror_value;
struct mirror_value {
  mirror_kind kind;
  /* Arrays are stored by column, and a vector has one column. An array with more than two
   * extents folds the later ones into `columns`. A list has `rows` items. */
  size_t rows, columns;
  bool matrix;       /* in replies: keep both extents even if one is 1 */
  size_t dimensions; /* in arguments: how many extents the array has; may be 0 for up to two */
  const double *real;
  const char *const *text;
  mirror_indices sparse;
  const mirror_value *items;
  const char *const *names; /* of the items, or NULL; an item without a name has "" */
  const void *handle;       /* the host's own object; the core never reads it */
  /* In replies and in the arguments of callbacks: NULL, or the argument (x0, say) with as many
   * entries whose extents and names this value takes. */
  const mirror_value *like;
  /* Each may be NULL. In replies they take the place of the names of `like`. */
  mirror_labels *labels[2]; /* of the rows and of the columns */
  mirror_labels *levels;    /* of a factor, whose entries count them from 1 */
};

/* The most sums, or products and linear domains, that may lie one inside another. A binding
 * converts lists to a depth of MIRROR_HOST_DEPTH, and makes what lies deeper MIRROR_OTHER. */
enum { MIRROR_MOST_NESTED = 16, MIRROR_HOST_DEPTH = 2 * MIRROR_MOST_NESTED + 4 };

/* The core refuses an array that is too large without reading it. A binding then leaves `real`
 * NULL, so that a compact sequence such as 1:1e10 is never expanded. */
bool mirror_host_too_large(size_t rows, size_t columns);

/* What a callback is, which decides how many results it has. */
typedef enum {
  MIRROR_CALL_OBJECTIVE, /* results[0] the value; results[1] the gradient, or MIRROR_NONE */
  MIRROR_CALL_PLAIN,     /* results[0] */
  MIRROR_CALL_MONITOR    /* results[0], or MIRROR_NONE if it returned nothing */
} mirror_call;

/* A binding puts this first in a struct of its own. These are called on the calling thread,
 * outside any parallel region. `call` and `print` may throw a C++ exception through the core,
 * which is then built with -fexceptions; none of them may longjmp through it. */
typedef struct mirror_host mirror_host;
struct mirror_host {
  /* The arguments must be copied. The results start as MIRROR_NONE and stay valid until the next
   * call. False means that the callback failed and the binding holds the error. */
  bool (*call)(mirror_host *host, const mirror_value *function, mirror_call kind,
               const mirror_value *arguments, size_t count, mirror_value results[2]);
  bool (*interrupted)(mirror_host *host);
  void (*print)(mirror_host *host, const char *text);
  /* For a host with labels. `spell` fills in their text, which must last for the whole command, or
   * fails like `call`. `same` is a short cut, and may say no when in doubt. */
  bool (*spell)(mirror_host *host, mirror_labels *labels);
  bool (*same)(mirror_host *host, const mirror_labels *a, const mirror_labels *b);
  bool interactive;
  bool fold_case; /* Octave's habits: options match in any letter case, and optimset's are known */
};

typedef struct {
  mirror_value value;
  size_t warning_count;
  const mirror_warning *warnings;
} mirror_reply;

/* Runs the command `name` on a list of arguments; the reply lives in `pool`. Arguments go by
 * position, and missing ones at the end are MIRROR_NONE. `options` is a list of named items, where
 * MIRROR_NONE leaves the default; an item named "control" is such a list too, and yields to the
 * others.
 *
 *   amd, amdr, md     objective, x0, domain, options  the result
 *   mirror_flow       objective, x0, domain, times, options  t, x, z, zeta, value, lyapunov
 *   mirror_map        domain, zeta, options           the point
 *   mirror_inverse    domain, x, options              zeta
 *   bregman           domain, x, z, options           a number
 *   domain_project    domain, x                       the point
 *   duality_gap       objective, x, domain, options   a number
 *   check_gradient    objective, x, domain, options   coordinate, gradient, estimate, error, ok,
 *                                                     message
 *   safe_step         objective, domain, options      a number
 *   example_problem   name, options                   objective, domain, x0 and the data
 *   check_objective   objective                       nothing, or an error
 *   check_domain      domain                          nothing, or an error
 *   describe          object                          a line or two on an objective or a domain
 *   summary           result, names, options          its text; option: top. `names` are texts for
 *                                                     x, or a list of x, total, radius and linear
 *   about                                             version, kernels, threads, options
 *
 * An objective is a function, or a list whose item `type` is one of the following, beside the
 * items named after it. A domain is such a list too. An item left out takes its default.
 *
 *   quadratic Q c                  least_squares A b weights intercept
 *   mixture L weights log          logistic X y weights intercept
 *   poisson A b                    design X                     toy d p
 *   penalty_linear c               penalty_ridge lambda centre  penalty_l1 lambda centre
 *   penalty_log lambda             penalty_entropy lambda prior
 *   sum terms weights
 *
 *   euclidean                      simplex total lower upper    box lower upper
 *   ball p radius                  linear A lower upper within  product domains blocks
 *   custom map inverse divergence minimizer dimension
 *
 * `terms` is a list of objectives. `domains` is a domain or a list of domains, and `blocks` counts
 * from 1. `total` is one number or two. A vector for the `A` of a linear domain is one row. Of a
 * sum, check_objective checks the weights and the sizes, and leaves the terms' entries unread.
 *
 * Each function in a sum returns its own gradient, or none. The options `gradient` and `hessian`
 * need an objective with exactly one function, and belong to that.
 *
 * A result has x, value, gap, status, converged, message, iterations, evaluations, step, method,
 * map, zeta, elapsed, history, certificate, intercept, multipliers, restarts and polish_steps.
 * `multipliers` is a list of
 * bounds, total, radius and linear, each MIRROR_NONE where the domain has no such limit; on a
 * custom domain it is MIRROR_NONE itself. With many right-hand sides, x, zeta and each multiplier
 * have a column for each, and `certificate` and `intercept` an entry, like `value`. The last column
 * of `history`, and the last item of a monitor's state, is `phase`. */
mirror_code mirror_host_run(mirror_host *host, mirror_pool *pool, const char *name,
                            const mirror_value *arguments, mirror_reply *reply,
                            mirror_error *error);

/* One word for the identifier of an error: "input", "memory", "limit", "callback", "interrupt". */
const char *mirror_host_error_id(mirror_code code);

#endif
