#include "domains/domain.h"

mirror_domain *mirror_domain_new(size_t size, mirror_bind_set *bind, mirror_error *error) {
  mirror_pool pool = {0};
  mirror_domain *domain = mirror_pool_zeros(&pool, 1, size);
  if (!mirror_check_pool(&pool, error))
    return NULL;
  *domain = (mirror_domain){.pool = pool, .bind = bind};
  return domain;
}

void mirror_domain_free(mirror_domain *domain) {
  if (domain)
    mirror_pool_free(&domain->pool);
}

mirror_domain *mirror_domain_finish(mirror_domain *domain, bool valid) {
  if (valid)
    return domain;
  mirror_domain_free(domain);
  return NULL;
}

mirror_set *mirror_domain_bind(const mirror_domain *domain, size_t d, const char *source,
                               mirror_context *context, mirror_pool *pool) {
  if (!domain->dimension || domain->dimension == d)
    return domain->bind(domain, d, context, pool);
  const char *reason = domain->sized_by;
  mirror_report(&context->error, MIRROR_EINVAL,
                "`%s` has dimension %zu, but `domain` has dimension %zu%s%s%s", source, d,
                domain->dimension, reason ? " (" : "", reason ? reason : "", reason ? ")" : "");
  return NULL;
}
