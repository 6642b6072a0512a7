#include "core/kernels/vector/stencil.h"

void
KERNEL (structure) (const AnnealImage *from, const AnnealImage *tensor,
                    AnnealRect part)
{
  EACH_VECTOR (from, part)
    {
      Floats xx = splat (0), xy = xx, yy = xx;
      for (int c = 0; c < from->channels; c++)
        {
          const Stencil t = stencil (from, c, x, y);
          xx = muladd (t.x, t.x, xx);
          xy = muladd (t.x, t.y, xy);
          yy = muladd (t.y, t.y, yy);
        }
      const float scale = (float)(ANNEAL_LEVELS * ANNEAL_LEVELS);
      PUT (tensor, 0, xx * scale);
      PUT (tensor, 1, xy * scale);
      PUT (tensor, 2, yy * scale);
    }
}

/* The eigenvectors enter only through the cosine and sine of twice their
   angle, which need no trigonometry. */
void
KERNEL (steer) (const AnnealSteering *steering, const AnnealImage *tensor,
                const AnnealImage *to, AnnealRect part)
{
  const AnnealSteering k = *steering;
  EACH_VECTOR (tensor, part)
    {
      const Floats xx = GET (tensor, 0), xy = GET (tensor, 1) * 2,
                   yy = GET (tensor, 2);
      const Floats mu_squared = muladd (xx - yy, xx - yy, xy * xy) + 1e-30f,
                   inverse = 1 / square_root (mu_squared);
      const Floats cosine = (xx - yy) * inverse, sine = xy * inverse;
      if (k.kind == ANNEAL_ORIENTATION)
        {
          const Floats larger = square_root ((1 + absolute (cosine)) * 0.5f),
                       smaller = sine / (2 * larger);
          const Ints none = mu_squared < 1e-24f;
          PUT (to, 0, only_if (~none, -choose (cosine >= 0, smaller, larger)));
          PUT (
              to, 1,
              choose (none, splat (1), choose (cosine >= 0, larger, smaller)));
          continue;
        }
      Floats across = splat (k.alpha), along;
      if (k.kind == ANNEAL_COHERENCE_TENSOR)
        along = muladd (decay (inverse * inverse * k.contrast), 1 - across,
                        across);
      else
        {
          const Floats energy = log_two (1 + xx + yy);
          across = power_of_two (energy * -k.p1);
          along = power_of_two (energy * -k.p2);
        }
      const Floats mean = (across + along) * 0.5f,
                   half = (across - along) * 0.5f;
      PUT (to, 0, muladd (half, cosine, mean));
      PUT (to, 1, half * sine);
      PUT (to, 2, muladd (-half, cosine, mean));
    }
}

INLINE Floats
divergence (Stencil t, const AnnealImage *tensor, int x, int y)
{
  const Stencil a = stencil (tensor, 0, x, y), b = stencil (tensor, 1, x, y),
                c = stencil (tensor, 2, x, y);
  const Ints column = lane_numbers () + x;
  const Floats east = only_if (column < tensor->width - 1,
                               muladd (b.e * 0.5f, t.se - t.ne, b.u * t.y));
  const Floats west
      = only_if (column > 0, muladd (b.w * 0.5f, t.sw - t.nw, b.u * t.y));
  const Floats south = y < tensor->height - 1
                           ? muladd (b.s * 0.5f, t.se - t.sw, b.u * t.x)
                           : splat (0);
  const Floats north
      = y > 0 ? muladd (b.n * 0.5f, t.ne - t.nw, b.u * t.x) : splat (0);
  const Floats along_x = muladd (a.u + a.e, t.e - t.u,
                                 muladd (a.u + a.w, t.w - t.u, east - west));
  const Floats along_y = muladd (c.u + c.s, t.s - t.u,
                                 muladd (c.u + c.n, t.n - t.u, south - north));
  return (along_x + along_y) * 0.5f;
}

INLINE void
step_colours (AnnealImage u, AnnealImage d, AnnealImage result, float step,
              gboolean conservative, int colours, AnnealRect part)
{
  EACH_VECTOR (&u, part)
    {
      UNROLLED
      for (int c = 0; c < colours; c++)
        {
          const Stencil t = stencil (&u, c, x, y);
          const Floats rate = conservative
                                  ? divergence (t, &d, x, y)
                                  : muladd (GET (&d, 0), t.xx,
                                            muladd (GET (&d, 2), t.yy,
                                                    2 * GET (&d, 1) * t.xy));
          PUT (&result, c, muladd (rate, splat (step), t.u));
        }
    }
}

void
KERNEL (tensor_step) (const AnnealImage *from, const AnnealImage *tensor,
                      const AnnealImage *to, float step, gboolean conservative,
                      AnnealRect part)
{
  if (!conservative && from->channels == 3)
    {
      step_colours (*from, *tensor, *to, step, FALSE, 3, part);
      return;
    }
  for (int c = 0; c < from->channels; c++)
    step_colours (anneal_image_channels (from, c, 1), *tensor,
                  anneal_image_channels (to, c, 1), step, conservative, 1,
                  part);
}

void
KERNEL (salience) (const AnnealImage *from, const AnnealImage *to,
                   gboolean residue, AnnealRect part)
{
  EACH_VECTOR (from, part)
    {
      Floats sum = splat (0);
      for (int c = 0; c < from->channels; c++)
        {
          const Stencil t = stencil (from, c, x, y);
          sum += residue ? square_root (muladd (t.x, t.x, t.y * t.y))
                         : absolute (t.u);
        }
      PUT (to, 0, sum);
    }
}

void
KERNEL (fuse) (const AnnealImage *first, const AnnealImage *second,
               const AnnealImage *salience, float gamma, AnnealRect part)
{
  EACH_VECTOR (first, part)
    {
      const Floats e1 = GET (salience, 0), e2 = GET (salience, 1);
      const Floats mismatch
          = (e1 - e2) * (e1 - e2) / (muladd (e1, e1, e2 * e2) + 1e-30f);
      const Floats lesser
          = maximum (0.5f - mismatch * (0.5f / (1 - gamma)), splat (0));
      const Floats share = choose (e2 < e1, lesser, 1 - lesser);
      for (int c = 0; c < first->channels; c++)
        PUT (first, c,
             muladd (share, GET (second, c) - GET (first, c), GET (first, c)));
    }
}
