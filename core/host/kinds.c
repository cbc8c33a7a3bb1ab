#include "host/kinds.h"
#include "base/nearest.h"

#define REQUIRED(name, role)                                                                       \
  { name, role, NAN }
#define EACH(name, fallback)                                                                       \
  { name, MIRROR_PER_COORDINATE, fallback }
#define SETTING(name, fallback)                                                                    \
  { name, MIRROR_SETTING, fallback }
#define WEIGHTS                                                                                    \
  { "weights", MIRROR_PER_ROW, 1 }

/* A family of the core needs no row here unless it has defaults or items that it does not tell of.
 */
static const mirror_object_kind kinds[] = {
    {"simplex", true, {SETTING("total", 1), EACH("lower", 0), EACH("upper", INFINITY)}},
    {"quadratic", false, {REQUIRED("Q", MIRROR_SQUARE), EACH("c", 0)}},
    {"box", true, {EACH("lower", -INFINITY), EACH("upper", INFINITY)}},
    {"mixture", false, {REQUIRED("L", MIRROR_DATA), WEIGHTS, SETTING("log", 0)}},
    {"design", false, {REQUIRED("X", MIRROR_POINTS)}},
    {"toy", false, {SETTING("d", NAN), SETTING("p", NAN)}},
    {"sum", false, {REQUIRED("terms", MIRROR_PARTS), {"weights", MIRROR_PER_TERM, 1}}},
    {"linear",
     true,
     {{"A", MIRROR_CONSTRAINTS, 0},
      {"lower", MIRROR_LIMIT_PER_ROW, -INFINITY},
      {"upper", MIRROR_LIMIT_PER_ROW, INFINITY},
      REQUIRED("within", MIRROR_PARTS)}},
    {"product", true, {REQUIRED("domains", MIRROR_PARTS), REQUIRED("blocks", MIRROR_BLOCKS)}},
    {"custom",
     true,
     {SETTING("map", NAN), SETTING("inverse", NAN), SETTING("divergence", NAN),
      SETTING("minimizer", NAN), SETTING("dimension", NAN)}}};

const mirror_penalty_family *mirror_penalty_of_type(const char *type) {
  static const char prefix[] = "penalty_";
  const size_t length = sizeof prefix - 1;
  return strncmp(type, prefix, length) == 0 ? mirror_penalty_family_find(type + length) : NULL;
}

static mirror_object_kind kind_of_objective(const mirror_family *family) {
  mirror_object_kind kind = {
      family->name,
      false,
      {REQUIRED(family->matrix_name, MIRROR_DATA), REQUIRED(family->vector_name, MIRROR_PER_ROW)}};
  mirror_slot *next = kind.slots + (family->vector_name ? 2 : 1);
  if (family->takes_weights) {
    *next++ = (mirror_slot)WEIGHTS;
    *next++ = (mirror_slot)SETTING("intercept", 0);
  }
  *next = (mirror_slot)SETTING(family->flag_name, 0);
  return kind;
}

static mirror_object_kind kind_of_domain(const mirror_domain_family *family) {
  mirror_object_kind kind = {family->name, .domain = true};
  for (size_t i = 0; i < MIRROR_MOST_PARAMETERS; i++)
    kind.slots[i] = (mirror_slot)REQUIRED(family->parameters[i].name, family->parameters[i].scalar
                                                                          ? MIRROR_SETTING
                                                                          : MIRROR_PER_COORDINATE);
  return kind;
}

static mirror_object_kind kind_of_family(const char *type) {
  const mirror_family *objective = mirror_family_find(type);
  if (objective)
    return kind_of_objective(objective);
  const mirror_penalty_family *penalty = mirror_penalty_of_type(type);
  if (penalty)
    return (mirror_object_kind){type,
                                false,
                                {EACH(penalty->lambda_name, penalty->is_divergence),
                                 EACH(penalty->centre_name, penalty->is_divergence)}};
  const mirror_domain_family *domain = mirror_domain_family_find(type);
  return domain ? kind_of_domain(domain) : (mirror_object_kind){0};
}

mirror_object_kind mirror_kind_of(const mirror_value *list) {
  const char *type = mirror_as_text(mirror_item(list, "type"));
  if (!type)
    return (mirror_object_kind){0};
  for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
    if (strcmp(kinds[i].type, type) == 0)
      return kinds[i];
  return kind_of_family(type);
}

bool mirror_has_type(const mirror_value *list, const char *type) {
  const char *text = mirror_as_text(mirror_item(list, "type"));
  return text && strcmp(text, type) == 0;
}

static bool check_items(mirror_session *s, const mirror_value *list,
                        const mirror_object_kind *kind) {
  const char *known[MIRROR_MOST_SLOTS + 1] = {"type"};
  size_t count = 1;
  for (const mirror_slot *slot = kind->slots; slot->name; slot++)
    known[count++] = slot->name;
  for (size_t i = 0; i < list->rows; i++) {
    size_t k = 0;
    while (k < count && strcmp(list->names[i], known[k]) != 0)
      k++;
    if (k == count)
      return mirror_refuse_unknown("item", list->names[i], known, count, &s->error);
  }
  return true;
}

mirror_object_kind mirror_read_kind(mirror_session *s, const mirror_value *list, bool domain,
                                    const char *name) {
  const mirror_object_kind kind = mirror_kind_of(list);
  const char *type = mirror_as_text(mirror_item(list, "type"));
  if (!type)
    mirror_wrong_kind(s, name,
                      domain ? "made by a domain_*() function, with a `type`"
                             : "a function or come from objective_*(), with a `type`",
                      list);
  else if (!kind.type)
    mirror_report(&s->error, MIRROR_EINVAL, "`%s` has the unknown `type` \"%.80s\"", name, type);
  else if (kind.domain != domain)
    mirror_report(&s->error, MIRROR_EINVAL, "`%s` must be %s, but has the `type` \"%s\"", name,
                  domain ? "a domain" : "an objective", type);
  else if (check_items(s, list, &kind))
    return kind;
  return (mirror_object_kind){0};
}

bool mirror_check_nesting(mirror_session *s, const char *what, int depth) {
  return depth < MIRROR_MOST_NESTED ||
         MIRROR_FAIL(&s->error, MIRROR_ELIMIT, "%s are nested too deeply: the limit is %d", what,
                     MIRROR_MOST_NESTED);
}

bool mirror_own(mirror_session *s, mirror_objective *objective, mirror_domain *domain) {
  if (!objective && !domain)
    return false;
  mirror_owned *owned = mirror_pool_alloc(s->pool, 1, sizeof *owned);
  if (!owned) {
    mirror_objective_free(objective);
    mirror_domain_free(domain);
    return mirror_check_pool(s->pool, &s->error);
  }
  *owned = (mirror_owned){objective, domain, s->owned};
  s->owned = owned;
  return true;
}

bool mirror_blame(mirror_session *s, const char *part, size_t index) {
  const mirror_error cause = s->error;
  return MIRROR_FAIL(&s->error, cause.code, "%s %zu: %s", part, index + 1, cause.message);
}
