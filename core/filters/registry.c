/* The list of all the filters, in menu order. */
#include "core/recipe/filter.h"

#define FOR_EACH_FILTER(X) \
  X (restore)              \
  X (unfade)               \
  X (dust)                 \
  X (inpaint)              \
  X (descreen)             \
  X (deblur)               \
  X (perona_malik)         \
  X (forward_backward)     \
  X (biased)               \
  X (multiscale)           \
  X (tensor)               \
  X (directional)          \
  X (fusion)               \
  X (shock)                \
  X (bidirectional)

#define DECLARE(name) extern const AnnealFilter anneal_filter_##name;
FOR_EACH_FILTER (DECLARE)

const AnnealFilter *const *
anneal_filters (void)
{
#define ADDRESS(name) &anneal_filter_##name,
  static const AnnealFilter *const filters[]
      = { FOR_EACH_FILTER (ADDRESS) NULL };
  return filters;
}
