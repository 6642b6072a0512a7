#include "core/kernels/plain/stencil.h"

static double
u_nn (Derivatives d)
{
  return (d.x * d.x * d.xx + 2 * d.x * d.y * d.xy + d.y * d.y * d.yy)
         / (d.x * d.x + d.y * d.y + pow (ANNEAL_SHOCK_EPSILON, 2));
}

static double
u_tt (Derivatives d)
{
  return d.xx + d.yy - u_nn (d);
}

static double
sign (double value)
{
  return (value > ANNEAL_NO_SIGN) - (value < -ANNEAL_NO_SIGN);
}

void
KERNEL (across) (const AnnealImage *luminance, const AnnealImage *result,
                 AnnealRect part)
{
  EACH_PIXEL (luminance, part)
    AT (result, 0) = (float)u_nn (differentiate (luminance, 0, x, y));
}

static gboolean
is_edge (const AnnealRule *rule, const AnnealImage *luminance, int x, int y)
{
  const Derivatives d = differentiate (luminance, 0, x, y);
  int agreeing = 0;
  for (int j = -1; j <= 1; j++)
    for (int i = -1; i <= 1; i++)
      {
        const Derivatives n = differentiate (
            luminance, 0, CLAMP (x + i, 0, luminance->width - 1),
            CLAMP (y + j, 0, luminance->height - 1));
        const double turn
            = remainder (atan2 (n.y, n.x) - atan2 (d.y, d.x), 2 * G_PI);
        agreeing += (i || j) && hypot (n.x, n.y) > ANNEAL_SHOCK_EPSILON
                    && fabs (turn) <= rule->tolerance + ANNEAL_ANGLE_SLACK;
      }
  return hypot (d.x, d.y)
                 / (fabsf (AT (rule->guide, 0)) + ANNEAL_SHOCK_EPSILON)
             > rule->threshold
         && agreeing >= rule->agreement;
}

void
KERNEL (rates) (const AnnealRule *rule, const AnnealImage *luminance,
                const AnnealImage *rates, AnnealRect part)
{
  EACH_PIXEL (luminance, part)
    {
      const Derivatives d
          = differentiate (luminance, 0, x, y),
          origin = rule->origin ? differentiate (rule->origin, 0, x, y) : d;
      const double slope = hypot (origin.x, origin.y);
      const gboolean steep = slope > rule->threshold,
                     flat = !steep && slope <= rule->threshold2;
      double across = 0, along = rule->alpha, shock = 0;
      switch (rule->kind)
        {
        case ANNEAL_SHOCK_RULE:
          shock = sign (AT (rule->guide, 0));
          break;
        case ANNEAL_COUPLED_SHOCK_RULE:
          shock = sign (AT (rule->guide, 0))
                  * (steep  ? 1
                     : flat ? 0
                            : fabs (tanh (rule->l2 * u_nn (d))));
          break;
        case ANNEAL_COUPLED_SMOOTH_RULE:
          across = flat;
          along = flat ? 1
                       : 1
                             / (1
                                + rule->l1
                                      * pow (u_tt (d)
                                                 / (hypot (d.x, d.y)
                                                    + ANNEAL_SHOCK_EPSILON),
                                             2));
          break;
        case ANNEAL_ADAPTIVE_RULE:
          across = steep ? -rule->beta : rule->alpha;
          break;
        default:
          if (is_edge (rule, luminance, x, y))
            shock = rule->beta * sign (d.xx + d.yy);
          else
            across = rule->alpha;
        }
      AT (rates, ANNEAL_RATE_ACROSS) = (float)across;
      AT (rates, ANNEAL_RATE_ALONG) = (float)along;
      AT (rates, ANNEAL_RATE_SHOCK) = (float)shock;
    }
}

/* The smaller of the one-sided differences, or 0 at an extreme. */
static double
minmod (double first, double second)
{
  return fmax (fabs (first) - fabs (second) / 2, 0);
}

void
KERNEL (shock) (AnnealRuleKind kind G_GNUC_UNUSED, const AnnealImage *from,
                const AnnealImage *rates, const AnnealImage *to, float step,
                gboolean limit, AnnealRect part)
{
  for (int c = 0; c < from->channels; c++)
    EACH_PIXEL (from, part)
      {
        const Derivatives d = differentiate (from, c, x, y);
        const double value
            = d.u
              + step
                    * (AT (rates, ANNEAL_RATE_ACROSS) * u_nn (d)
                       + AT (rates, ANNEAL_RATE_ALONG) * u_tt (d)
                       - AT (rates, ANNEAL_RATE_SHOCK)
                             * hypot (minmod (d.x, d.xx), minmod (d.y, d.yy)));
        double low = d.u, high = d.u;
        for (int i = 0; i < 9; i++)
          {
            low = fmin (low, anneal_image_sample (from, c, x + i % 3 - 1,
                                                  y + i / 3 - 1));
            high = fmax (high, anneal_image_sample (from, c, x + i % 3 - 1,
                                                    y + i / 3 - 1));
          }
        AT (to, c) = (float)(limit ? CLAMP (value, low, high) : value);
      }
}
