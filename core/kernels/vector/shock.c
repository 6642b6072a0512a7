#include "core/kernels/vector/stencil.h"

INLINE Floats
slope_squared (Stencil t)
{
  return muladd (t.x, t.x, t.y * t.y);
}

INLINE Floats
u_nn (Stencil t)
{
  return muladd (t.x * t.x, t.xx,
                 muladd (t.y * t.y, t.yy, 2 * t.x * t.y * t.xy))
         / (slope_squared (t) + ANNEAL_SHOCK_EPSILON * ANNEAL_SHOCK_EPSILON);
}

INLINE Floats
sign (Floats value)
{
  return to_floats ((value < -ANNEAL_NO_SIGN) - (value > ANNEAL_NO_SIGN));
}

void
KERNEL (across) (const AnnealImage *luminance, const AnnealImage *result,
                 AnnealRect part)
{
  const AnnealImage from = *luminance, to = *result;
  EACH_VECTOR (&from, part)
    PUT (&to, 0, u_nn (stencil (&from, 0, x, y)));
}

/* Unit gradients of row Y, or 0 where there is none; padded. */
static void
find_directions (const AnnealImage *luminance, int y, float *xs, float *ys)
{
  for (int x = 0; x < luminance->width; x += LANES)
    {
      const Stencil t
          = stencil (luminance, 0, x, CLAMP (y, 0, luminance->height - 1));
      const Floats slope = square_root (slope_squared (t)),
                   inverse = only_if (slope > ANNEAL_SHOCK_EPSILON, 1 / slope);
      store (xs + x, t.x * inverse);
      store (ys + x, t.y * inverse);
    }
  anneal_row_pad (xs, luminance->width, 1);
  anneal_row_pad (ys, luminance->width, 1);
}

/* Directions agree when the cosine between them is large enough. */
static void
bidirectional_rates (const AnnealRule *rule, const AnnealImage *luminance,
                     const AnnealImage *rates, AnnealRect part)
{
  const gssize length = anneal_round_up (luminance->width, LANES) + 2 * LANES;
  float *memory = anneal_thread_rows (6 * length) + LANES;
  const float least = (float)cos (rule->tolerance + ANNEAL_ANGLE_SLACK);
#define RING(y) (memory + ((y) + 3) % 3 * 2 * length)
  for (int y = part.y - 2; y < anneal_rect_bottom (part); y++)
    {
      find_directions (luminance, y + 1, RING (y + 1), RING (y + 1) + length);
      for (int x = 0; y >= part.y && x < luminance->width; x += LANES)
        {
          const Stencil t = stencil (luminance, 0, x, y);
          const Floats ex = load (RING (y) + x),
                       ey = load (RING (y) + length + x);
          Ints agreeing = { 0 };
          UNROLLED
          for (int i = 0; i < 9; i++)
            if (i != 4)
              {
                const float *other = RING (y + i / 3 - 1) + x + i % 3 - 1;
                agreeing
                    -= muladd (ex, load (other), ey * load (other + length))
                       >= least;
              }
          const Floats bar
              = (absolute (GET (rule->guide, 0)) + ANNEAL_SHOCK_EPSILON)
                * rule->threshold;
          const Ints edge = (slope_squared (t) > bar * bar)
                            & (agreeing >= rule->agreement);
          PUT (rates, ANNEAL_RATE_ACROSS,
               only_if (~edge, splat (rule->alpha)));
          PUT (rates, ANNEAL_RATE_ALONG, splat (rule->alpha));
          PUT (rates, ANNEAL_RATE_SHOCK,
               only_if (edge, sign (t.xx + t.yy) * rule->beta));
        }
    }
}

INLINE void
local_rates (AnnealRuleKind kind, AnnealRule k, AnnealImage luminance,
             AnnealImage rates, AnnealRect part)
{
  const AnnealImage origin = k.origin ? *k.origin : luminance,
                    guide = *k.guide;
  EACH_VECTOR (&luminance, part)
    {
      const Stencil t = stencil (&luminance, 0, x, y);
      const Floats slope = slope_squared (stencil (&origin, 0, x, y));
      const Ints steep = slope > k.threshold * k.threshold,
                 flat = ~steep & (slope <= k.threshold2 * k.threshold2);
      Floats across = splat (0), along = splat (k.alpha), shock = splat (0);
      if (kind == ANNEAL_SHOCK_RULE)
        shock = sign (GET (&guide, 0));
      else if (kind == ANNEAL_COUPLED_SHOCK_RULE)
        {
          const Floats fall = decay (
              absolute (GET (&rates, ANNEAL_RATE_ACROSS)) * (2 * k.l2));
          shock = sign (GET (&guide, 0))
                  * choose (steep, splat (1),
                            only_if (~flat, (1 - fall) / (1 + fall)));
        }
      else if (kind == ANNEAL_COUPLED_SMOOTH_RULE)
        {
          /* The curvature is BEND / STEEPNESS.  One division serves both. */
          const Floats bend = t.xx + t.yy - u_nn (t),
                       steepness = square_root (slope_squared (t))
                                   + ANNEAL_SHOCK_EPSILON,
                       square = steepness * steepness;
          across = only_if (flat, splat (1));
          along = choose (flat, splat (1),
                          square / muladd (bend * k.l1, bend, square));
        }
      else
        across = choose (steep, splat (-k.beta), along);
      if (anneal_rule_smooths (kind))
        {
          PUT (&rates, ANNEAL_RATE_ACROSS, across);
          PUT (&rates, ANNEAL_RATE_ALONG, along);
        }
      if (anneal_rule_sharpens (kind))
        PUT (&rates, ANNEAL_RATE_SHOCK, shock);
    }
}

void
KERNEL (rates) (const AnnealRule *rule, const AnnealImage *luminance,
                const AnnealImage *rates, AnnealRect part)
{
#define CASE(kind)                                       \
  case kind:                                             \
    local_rates (kind, *rule, *luminance, *rates, part); \
    break;
  switch (rule->kind)
    {
      CASE (ANNEAL_SHOCK_RULE)
      CASE (ANNEAL_COUPLED_SHOCK_RULE)
      CASE (ANNEAL_COUPLED_SMOOTH_RULE)
      CASE (ANNEAL_ADAPTIVE_RULE)
    default:
      bidirectional_rates (rule, luminance, rates, part);
    }
}

INLINE Floats
minmod (Floats before, Floats after)
{
  return maximum (minimum (before, after),
                  minimum (maximum (before, after), splat (0)));
}

INLINE Floats
least_of (Floats a, Floats b, Floats c)
{
  return minimum (minimum (a, b), c);
}

INLINE Floats
most_of (Floats a, Floats b, Floats c)
{
  return maximum (maximum (a, b), c);
}

INLINE void
step_terms (AnnealImage u, AnnealImage k, AnnealImage result, float step,
            gboolean smooths, gboolean sharpens, gboolean limit,
            AnnealRect part)
{
  for (int c = 0; c < u.channels; c++)
    EACH_VECTOR (&u, part)
      {
        const Stencil t = stencil (&u, c, x, y);
        const Floats across = u_nn (t), mx = minmod (t.u - t.w, t.e - t.u),
                     my = minmod (t.u - t.n, t.s - t.u);
        Floats rate = sharpens ? -GET (&k, ANNEAL_RATE_SHOCK)
                                     * square_root (muladd (mx, mx, my * my))
                               : splat (0);
        if (smooths)
          rate = muladd (GET (&k, ANNEAL_RATE_ACROSS), across,
                         muladd (GET (&k, ANNEAL_RATE_ALONG),
                                 t.xx + t.yy - across, rate));
        Floats value = muladd (rate, splat (step), t.u);
        if (limit)
          value = clamp (
              value,
              least_of (least_of (t.nw, t.n, t.ne), least_of (t.w, t.u, t.e),
                        least_of (t.sw, t.s, t.se)),
              most_of (most_of (t.nw, t.n, t.ne), most_of (t.w, t.u, t.e),
                       most_of (t.sw, t.s, t.se)));
        PUT (&result, c, value);
      }
}

void
KERNEL (shock) (AnnealRuleKind kind, const AnnealImage *from,
                const AnnealImage *rates, const AnnealImage *to, float step,
                gboolean limit, AnnealRect part)
{
  if (!anneal_rule_smooths (kind))
    step_terms (*from, *rates, *to, step, FALSE, TRUE, limit, part);
  else if (!anneal_rule_sharpens (kind))
    step_terms (*from, *rates, *to, step, TRUE, FALSE, limit, part);
  else
    step_terms (*from, *rates, *to, step, TRUE, TRUE, limit, part);
}
