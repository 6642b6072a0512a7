#include "core/kernels/plain/stencil.h"

/* Eq. 4, before the Gaussian. */
void
KERNEL (structure) (const AnnealImage *from, const AnnealImage *tensor,
                    AnnealRect part)
{
  EACH_PIXEL (from, part)
    {
      double sums[3] = { 0 };
      for (int c = 0; c < from->channels; c++)
        {
          const Derivatives d = differentiate (from, c, x, y);
          sums[0] += d.x * d.x;
          sums[1] += d.x * d.y;
          sums[2] += d.y * d.y;
        }
      for (int i = 0; i < 3; i++)
        AT (tensor, i) = (float)(sums[i] * ANNEAL_LEVELS * ANNEAL_LEVELS);
    }
}

void
KERNEL (steer) (const AnnealSteering *steering, const AnnealImage *tensor,
                const AnnealImage *to, AnnealRect part)
{
  EACH_PIXEL (tensor, part)
    {
      const double xx = AT (tensor, 0), xy = AT (tensor, 1),
                   yy = AT (tensor, 2);
      const double mu = hypot (xx - yy, 2 * xy); /* λ₁ - λ₂ */
      const double angle = atan2 (2 * xy, xx - yy) / 2, c = cos (angle),
                   s = sin (angle);
      if (steering->kind == ANNEAL_ORIENTATION)
        {
          AT (to, 0) = (float)-s;
          AT (to, 1) = (float)c;
          continue;
        }
      const gboolean coherence = steering->kind == ANNEAL_COHERENCE_TENSOR;
      double across
          = coherence ? steering->alpha : pow (1 + xx + yy, -steering->p1);
      double along = coherence
                         ? steering->alpha
                               + (1 - steering->alpha)
                                     * exp (-steering->contrast / (mu * mu))
                         : pow (1 + xx + yy, -steering->p2);
      if (mu == 0)
        across = along = (across + along) / 2;
      AT (to, 0) = (float)(across * c * c + along * s * s);
      AT (to, 1) = (float)((across - along) * c * s);
      AT (to, 2) = (float)(across * s * s + along * c * c);
    }
}

/* The component of D ∇u from X, Y to its neighbour at DX, DY, averaged between
   the two.  Nothing crosses the border. */
static double
outflow (const AnnealImage *from, const AnnealImage *tensor, int c, int x,
         int y, int dx, int dy)
{
  if (!anneal_rect_contains (anneal_image_bounds (from),
                             (AnnealRect){ x + dx, y + dy, 1, 1 }))
    return 0;
  const Derivatives here = differentiate (from, c, x, y),
                    there = differentiate (from, c, x + dx, y + dy);
  const double straight
      = AT (tensor, dx ? 0 : 2)
        + (double)anneal_image_sample (tensor, dx ? 0 : 2, x + dx, y + dy);
  const double mixed = AT (tensor, 1) * (dx ? here.y : here.x)
                       + anneal_image_sample (tensor, 1, x + dx, y + dy)
                             * (dx ? there.y : there.x);
  return (straight * (there.u - here.u) + (dx + dy) * mixed) / 2;
}

void
KERNEL (tensor_step) (const AnnealImage *from, const AnnealImage *tensor,
                      const AnnealImage *to, float step, gboolean conservative,
                      AnnealRect part)
{
  for (int c = 0; c < from->channels; c++)
    EACH_PIXEL (from, part)
      {
        const Derivatives d = differentiate (from, c, x, y);
        const double rate
            = conservative ? outflow (from, tensor, c, x, y, 1, 0)
                                 + outflow (from, tensor, c, x, y, -1, 0)
                                 + outflow (from, tensor, c, x, y, 0, 1)
                                 + outflow (from, tensor, c, x, y, 0, -1)
                           : AT (tensor, 0) * d.xx + 2 * AT (tensor, 1) * d.xy
                                 + AT (tensor, 2) * d.yy;
        AT (to, c) = (float)(d.u + step * rate);
      }
}

void
KERNEL (salience) (const AnnealImage *from, const AnnealImage *to,
                   gboolean residue, AnnealRect part)
{
  EACH_PIXEL (from, part)
    {
      double sum = 0;
      for (int c = 0; c < from->channels; c++)
        {
          const Derivatives d = differentiate (from, c, x, y);
          sum += residue ? hypot (d.x, d.y) : fabs (d.u);
        }
      AT (to, 0) = (float)sum;
    }
}

/* Burt and Kolczynski's rule. */
void
KERNEL (fuse) (const AnnealImage *first, const AnnealImage *second,
               const AnnealImage *salience, float gamma, AnnealRect part)
{
  EACH_PIXEL (first, part)
    {
      const double e1 = AT (salience, 0), e2 = AT (salience, 1);
      const double match = e1 == e2 ? 1 : 2 * e1 * e2 / (e1 * e1 + e2 * e2);
      const double lesser
          = match <= gamma ? 0 : 0.5 - 0.5 * (1 - match) / (1 - gamma);
      const double share = e2 < e1 ? lesser : 1 - lesser;
      for (int c = 0; c < first->channels; c++)
        AT (first, c)
            = (float)((1 - share) * AT (first, c) + share * AT (second, c));
    }
}
