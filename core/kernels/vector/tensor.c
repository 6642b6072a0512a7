#include "core/kernels/vector/stencil.h"

INLINE void
multiply_slopes (AnnealImage from, int colours, AnnealImage tensor,
                 AnnealRect part)
{
  EACH_VECTOR (&from, part)
    {
      Floats xx = splat (0), xy = xx, yy = xx;
      EACH_OF (colours, c)
        {
          const Stencil t = stencil (&from, c, x, y);
          const Floats dx = t.e - t.w, dy = t.s - t.n;
          xx = muladd (dx, dx, xx);
          xy = muladd (dx, dy, xy);
          yy = muladd (dy, dy, yy);
        }
      const float scale = (float)(ANNEAL_LEVELS * ANNEAL_LEVELS / 4);
      PUT (&tensor, 0, xx * scale);
      PUT (&tensor, 1, xy * scale);
      PUT (&tensor, 2, yy * scale);
    }
}

void
KERNEL (structure) (const AnnealImage *from, const AnnealImage *tensor,
                    AnnealRect part)
{
  if (from->channels == 1)
    multiply_slopes (*from, 1, *tensor, part);
  else
    multiply_slopes (*from, 3, *tensor, part);
}

/* The eigenvectors enter only through the cosine and sine of twice their
   angle, which need no trigonometry. */
typedef struct
{
  Floats mu_squared, inverse, cosine, sine;
} Axes;

INLINE Axes
find_axes (const AnnealImage *tensor, int x, int y)
{
  const Floats spread = GET (tensor, 0) - GET (tensor, 2),
               xy = GET (tensor, 1) * 2,
               mu_squared = muladd (spread, spread, xy * xy) + 1e-30f,
               inverse = 1 / square_root (mu_squared);
  return (Axes){ mu_squared, inverse, spread * inverse, xy * inverse };
}

static void
orient (AnnealImage tensor, AnnealImage to, AnnealRect part)
{
  EACH_VECTOR (&tensor, part)
    {
      const Axes a = find_axes (&tensor, x, y);
      const Floats larger = square_root ((1 + absolute (a.cosine)) * 0.5f),
                   smaller = a.sine / (2 * larger);
      const Ints none = a.mu_squared < 1e-24f;
      PUT (&to, 0, only_if (~none, -choose (a.cosine >= 0, smaller, larger)));
      PUT (&to, 1,
           choose (none, splat (1), choose (a.cosine >= 0, larger, smaller)));
    }
}

INLINE void
put_diffusivities (const AnnealImage *to, Axes a, Floats across, Floats along,
                   int x, int y)
{
  const Floats mean = (across + along) * 0.5f, half = (across - along) * 0.5f;
  PUT (to, 0, muladd (half, a.cosine, mean));
  PUT (to, 1, half * a.sine);
  PUT (to, 2, muladd (-half, a.cosine, mean));
}

static void
steer_coherence (AnnealSteering k, AnnealImage tensor, AnnealImage to,
                 AnnealRect part)
{
  EACH_VECTOR (&tensor, part)
    {
      const Axes a = find_axes (&tensor, x, y);
      const Floats across = splat (k.alpha);
      put_diffusivities (&to, a, across,
                         muladd (decay (a.inverse * a.inverse * k.contrast),
                                 1 - across, across),
                         x, y);
    }
}

/* In one loop, the processor would wait for each step of a long chain. */
static void
steer_trace (AnnealSteering k, AnnealImage tensor, AnnealImage to,
             AnnealRect part)
{
  const gssize length = anneal_round_up (tensor.width, LANES);
  float *across = anneal_thread_rows (2 * length), *along = across + length;
  for (int y = part.y; y < anneal_rect_bottom (part); y++)
    {
      for (int x = 0; x < length; x += LANES)
        store (along + x, log_two (1 + GET (&tensor, 0) + GET (&tensor, 2)));
      for (int x = 0; x < length; x += LANES)
        {
          store (across + x, power_of_two (load (along + x) * -k.p1));
          store (along + x, power_of_two (load (along + x) * -k.p2));
        }
      for (int x = 0; x < length; x += LANES)
        put_diffusivities (&to, find_axes (&tensor, x, y), load (across + x),
                           load (along + x), x, y);
    }
}

void
KERNEL (steer) (const AnnealSteering *steering, const AnnealImage *tensor,
                const AnnealImage *to, AnnealRect part)
{
  if (steering->kind == ANNEAL_ORIENTATION)
    orient (*tensor, *to, part);
  else if (steering->kind == ANNEAL_COHERENCE_TENSOR)
    steer_coherence (*steering, *tensor, *to, part);
  else
    steer_trace (*steering, *tensor, *to, part);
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

static void
divergence_step (AnnealImage u, AnnealImage d, AnnealImage result, float step,
                 AnnealRect part)
{
  for (int c = 0; c < u.channels; c++)
    EACH_VECTOR (&u, part)
      {
        const Stencil t = stencil (&u, c, x, y);
        PUT (&result, c, muladd (divergence (t, &d, x, y), splat (step), t.u));
      }
}

/* A row's values and their differences along x, which serve three rows. */
typedef struct
{
  Floats u, slope, bend;
} Differences;

INLINE Differences
differences_at (const float *at)
{
  const Floats u = load (at), east = load (at + 1), west = load (at - 1);
  return (Differences){ u, east - west, muladd (u, splat (-2), east + west) };
}

/* So many rows stay in the nearest cache from one column to the next. */
#define BAND_ROWS 12

INLINE void
trace_column (AnnealImage u, AnnealImage d, AnnealImage result, float step,
              int c, int x, int top, int bottom)
{
  const float *at = anneal_image_row (&u, c, top) + x,
              *last = anneal_image_row (&u, c, u.height - 1) + x,
              *tensor = anneal_image_row (&d, 0, top) + x;
  float *to = anneal_image_row (&result, c, top) + x;
  Differences above = differences_at (top > 0 ? at - u.stride : at),
              here = differences_at (at);
  for (int y = top; y < bottom; y++, tensor += d.stride, to += result.stride)
    {
      at += at < last ? u.stride : 0;
      const Differences below = differences_at (at);
      const Floats rate
          = muladd (load (tensor), here.bend,
                    muladd (load (tensor + 2 * d.plane_stride),
                            muladd (here.u, splat (-2), above.u + below.u),
                            load (tensor + d.plane_stride) * 0.5f
                                * (below.slope - above.slope)));
      store (to, muladd (rate, splat (step), here.u));
      above = here;
      here = below;
    }
}

static void
trace_step (AnnealImage u, AnnealImage d, AnnealImage result, float step,
            AnnealRect part)
{
  for (int top = part.y; top < anneal_rect_bottom (part); top += BAND_ROWS)
    for (int x = 0; x < u.width; x += LANES)
      for (int c = 0; c < u.channels; c++)
        trace_column (u, d, result, step, c, x, top,
                      MIN (top + BAND_ROWS, anneal_rect_bottom (part)));
}

void
KERNEL (tensor_step) (const AnnealImage *from, const AnnealImage *tensor,
                      const AnnealImage *to, float step, gboolean conservative,
                      AnnealRect part)
{
  (conservative ? divergence_step : trace_step) (*from, *tensor, *to, step,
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
