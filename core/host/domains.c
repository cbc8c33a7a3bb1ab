/* Domains from a host's plain lists, which anyone may have edited. */
#include "domains/linear.h"
#include "host/kinds.h"
#include "host/labels.h"

static mirror_domain *read_custom(mirror_session *s, const mirror_value *list) {
  static const char *const parts[] = {"map", "inverse", "divergence", "minimizer"};
  bool has[4];
  double dimension = 0;
  if (!mirror_as_number(s, "dimension", mirror_item(list, "dimension"), &dimension))
    return NULL;
  for (size_t i = 0; i < 4; i++) {
    const mirror_value *part = mirror_item(list, parts[i]);
    has[i] = part->kind == MIRROR_FUNCTION;
    if (!has[i] && (i == 0 || part->kind != MIRROR_NONE)) {
      mirror_wrong_kind(s, parts[i], "a function", part);
      return NULL;
    }
  }
  if (!(dimension >= 0 && dimension < INT_MAX && dimension == floor(dimension))) {
    mirror_report(&s->error, MIRROR_EINVAL,
                  "`dimension` must be a whole number from 1 to 2^31 - 2");
    return NULL;
  }
  s->custom = list;
  mirror_domain *domain = mirror_domain_custom(mirror_host_map, has[1] ? mirror_host_inverse : NULL,
                                               has[2] ? mirror_host_divergence : NULL,
                                               has[3] ? mirror_host_minimizer : NULL, s, &s->error);
  if (domain)
    domain->dimension = (size_t)dimension;
  return domain;
}

static mirror_domain *read_family(mirror_session *s, const mirror_value *list,
                                  const mirror_domain_family *family) {
  gsl_vector space[MIRROR_MOST_PARAMETERS];
  const gsl_vector *arguments[MIRROR_MOST_PARAMETERS] = {0};
  for (size_t i = 0; i < MIRROR_MOST_PARAMETERS && family->parameters[i].name; i++) {
    const char *name = family->parameters[i].name;
    double number = 0;
    if ((family->parameters[i].scalar &&
         !mirror_as_number(s, name, mirror_item(list, name), &number)) ||
        !mirror_optional_vector(s, list, name, space + i, arguments + i))
      return NULL;
  }
  return family->build(arguments, &s->error);
}

/* A constructor's named bounds may be some among many, so that they say nothing of the whole set.
 */
static bool is_incomplete(const mirror_session *s) {
  return s->checking && s->labelled;
}

static const mirror_domain *read_domain(mirror_session *s, const mirror_value *value,
                                        const char *name, int depth);

static const mirror_domain *read_part(mirror_session *s, const mirror_value *value,
                                      const char *name, int depth) {
  if (!is_incomplete(s))
    return read_domain(s, value, name, depth + 1);
  mirror_domain *space =
      mirror_read_kind(s, value, true, name).type ? mirror_domain_euclidean(&s->error) : NULL;
  return mirror_own(s, NULL, space) ? space : NULL;
}

/* A column is several rows in one dimension only if a limit has an entry for each. */
bool mirror_constraint_rows(mirror_session *s, const mirror_value *linear, mirror_value *A) {
  *A = *mirror_item(linear, "A");
  const size_t count = A->rows;
  const bool column = count == 1 ? A->dimensions > 1
                                 : mirror_length(mirror_item(linear, "lower")) == count ||
                                       mirror_length(mirror_item(linear, "upper")) == count;
  gsl_vector row;
  if (A->columns != 1 || (column && A->dimensions > 1) || !mirror_holds_numbers(A))
    return true;
  if (!mirror_as_vector(s, "A", A, false, &row))
    return false;
  *A = (mirror_value){MIRROR_REAL,
                      1,
                      count,
                      .dimensions = 2,
                      .real = row.data,
                      .labels = {A->labels[1], A->labels[0]}};
  return true;
}

typedef struct {
  mirror_session *s;
  mirror_labels *labels;
} label_source;

static const char *label_at(const void *data, size_t index) {
  const label_source *source = data;
  const char *const *text = mirror_spell(source->s, source->labels);
  return text && *text[index] ? text[index] : NULL;
}

static mirror_namer namer(mirror_session *s, mirror_labels *labels) {
  label_source *source = labels ? mirror_pool_alloc(s->pool, 1, sizeof *source) : NULL;
  if (source)
    *source = (label_source){s, labels};
  return (mirror_namer){source ? label_at : NULL, source};
}

static mirror_domain *read_linear(mirror_session *s, const mirror_value *list, int depth) {
  const mirror_value *inner = mirror_item(list, "within");
  mirror_value rows;
  mirror_matrix A;
  gsl_vector space[2];
  const gsl_vector *lower = NULL, *upper = NULL;
  if (!mirror_check_nesting(s, "domains", depth) || !mirror_constraint_rows(s, list, &rows) ||
      !mirror_check_matrix_shape(s, "A", &rows) || !mirror_as_matrix(s, "A", &rows, false, &A) ||
      !mirror_optional_vector(s, list, "lower", space, &lower) ||
      !mirror_optional_vector(s, list, "upper", space + 1, &upper))
    return NULL;
  const mirror_domain *within = inner->kind ? read_part(s, inner, "within", depth) : NULL;
  if (s->error.code)
    return NULL;
  return mirror_domain_linear_matrix(&A, lower, upper, within, namer(s, rows.labels[0]),
                                     namer(s, rows.labels[1]), &s->error);
}

bool mirror_read_blocks(mirror_session *s, const mirror_value *value, mirror_blocks *out) {
  gsl_vector numbers;
  if (!mirror_as_vector(s, "blocks", value, true, &numbers) ||
      !mirror_check_size("blocks", &numbers, 0, &s->error))
    return false;
  size_t *of = mirror_pool_alloc(s->pool, numbers.size, sizeof *of), count = 0;
  if (!mirror_check_pool(s->pool, &s->error))
    return false;
  for (size_t j = 0; j < numbers.size; j++) {
    const double number = numbers.data[j];
    if (!isfinite(number))
      return MIRROR_REFUSE(&s->error, "`blocks` has %s at position %zu",
                           mirror_nonfinite_name(number), j + 1);
    if (number < 1 || number > (double)numbers.size || number != floor(number))
      return MIRROR_REFUSE(&s->error,
                           "`blocks` must number the blocks 1, 2, 3 and so on, but has %g at "
                           "position %zu",
                           number, j + 1);
    of[j] = (size_t)number - 1;
    count = of[j] < count ? count : of[j] + 1;
  }
  *out = (mirror_blocks){numbers.size, count, of};
  return true;
}

const mirror_value *mirror_only_domain(const mirror_value *domains) {
  if (domains->kind != MIRROR_LIST || mirror_item(domains, "type")->kind == MIRROR_TEXT)
    return domains;
  return domains->rows == 1 ? domains->items : NULL;
}

static mirror_domain *read_product(mirror_session *s, const mirror_value *list, int depth) {
  const mirror_value *domains = mirror_item(list, "domains"), *only = mirror_only_domain(domains);
  const size_t count = only ? 1 : domains->rows;
  mirror_blocks blocks;
  if (!mirror_check_nesting(s, "domains", depth) ||
      !mirror_read_blocks(s, mirror_item(list, "blocks"), &blocks))
    return NULL;
  const mirror_domain **parts = mirror_pool_alloc(s->pool, count, sizeof(const mirror_domain *));
  if (!mirror_check_pool(s->pool, &s->error))
    return NULL;
  for (size_t k = 0; k < count; k++) {
    parts[k] = read_part(s, only ? only : &domains->items[k], "domains", depth);
    if (!parts[k]) {
      if (!only)
        mirror_blame(s, "block", k);
      return NULL;
    }
  }
  return mirror_domain_product(count, parts, blocks.size, blocks.of, &s->error);
}

static mirror_domain *read_list(mirror_session *s, const mirror_value *list, const char *type,
                                int depth) {
  const bool bounds_alone = is_incomplete(s) && strcmp(type, "simplex") == 0;
  const mirror_domain_family *family = mirror_domain_family_find(bounds_alone ? "box" : type);
  return family                         ? read_family(s, list, family)
         : strcmp(type, "linear") == 0  ? read_linear(s, list, depth)
         : strcmp(type, "product") == 0 ? read_product(s, list, depth)
                                        : read_custom(s, list);
}

static const mirror_domain *read_domain(mirror_session *s, const mirror_value *value,
                                        const char *name, int depth) {
  const char *type = mirror_read_kind(s, value, true, name).type;
  mirror_domain *domain = type ? read_list(s, value, type, depth) : NULL;
  return mirror_own(s, NULL, domain) ? domain : NULL;
}

bool mirror_read_domain(mirror_session *s, const mirror_value *value) {
  if (value->kind == MIRROR_NONE)
    return true;
  s->domain = read_domain(s, value, "domain", 0);
  return s->domain;
}
