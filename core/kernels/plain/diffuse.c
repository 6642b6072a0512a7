#include "core/kernels/kernels.h"

#include <math.h>
#include <string.h>

static double
square (double value)
{
  return value * value;
}

/* Smolka, "Forward and backward diffusion", eqs. 2, 4 and 5. */
static double
conductivity (const AnnealDiffusion *diffusion, double gradient)
{
  const double s1 = square (gradient / diffusion->beta);
  const double s2 = square (gradient / diffusion->beta2);
  switch (diffusion->conductivity)
    {
    case ANNEAL_EXPONENTIAL:
      return exp (-s1);
    case ANNEAL_RATIONAL:
      return 1 / (1 + s1);
    case ANNEAL_EXPONENTIAL_PAIR:
      return 2 * exp (-s1) - exp (-s2);
    case ANNEAL_RATIONAL_PAIR:
      return 2 / (1 + s1) - 1 / (1 + s2);
    default:
      if (gradient <= diffusion->beta)
        return 1 - square (s1);
      return diffusion->ratio
             * fmin (square ((gradient - diffusion->beta2) / diffusion->width)
                         - 1,
                     0);
    }
}

static double
difference (const AnnealImage *image, int c, int x, int y, int dx, int dy)
{
  return (double)anneal_image_sample (image, c, x + dx, y + dy)
         - anneal_image_sample (image, c, x, y);
}

static double
gradient (const AnnealDiffusion *diffusion, const AnnealImage *image, int x,
          int y, int dx, int dy)
{
  double sum = 0;
  for (int c = 0; c < image->channels; c++)
    {
      const double d = difference (image, c, x, y, dx, dy);
      sum += diffusion->l1 ? fabs (d) : d * d;
    }
  return diffusion->l1 ? sum : sqrt (sum);
}

/* u + λ (α (guide - u) + Σ c d): Smolka, "Modified biased diffusion", eq. 7.
 */
static float
update (const AnnealDiffusion *diffusion, const AnnealImage *from, int c,
        int x, int y)
{
  const AnnealImage *edges = diffusion->edges ? diffusion->edges : from;
  const double u = anneal_image_sample (from, c, x, y);
  double flow = 0, lowest = 0, highest = 0;
  for (int dy = -1; dy <= 1; dy++)
    for (int dx = -1; dx <= 1; dx++)
      {
        const double d = difference (from, c, x, y, dx, dy);
        lowest = fmin (lowest, d);
        highest = fmax (highest, d);
        if (diffusion->diagonals || dx == 0 || dy == 0)
          flow += conductivity (diffusion,
                                gradient (diffusion, edges, x, y, dx, dy))
                  * d;
      }
  if (diffusion->guide)
    flow += diffusion->bias
            * (anneal_image_sample (diffusion->guide, c, x, y) - u);
  const double change = diffusion->step * flow;
  return (
      float)(u
             + (diffusion->limit ? CLAMP (change, lowest, highest) : change));
}

void
KERNEL (diffuse) (const AnnealDiffusion *diffusion, const AnnealImage *from,
                  const AnnealImage *to, AnnealRect part)
{
  /* A row is stored once the next has been computed, in case TO is FROM. */
  const gsize width = from->width, row_size = width * from->channels;
  float *rows = anneal_thread_rows (2 * row_size);
  for (int y = part.y; y <= anneal_rect_bottom (part); y++)
    {
      for (int c = 0; y < anneal_rect_bottom (part) && c < from->channels; c++)
        for (int x = 0; x < from->width; x++)
          rows[y % 2 * row_size + c * width + x]
              = update (diffusion, from, c, x, y);
      for (int c = 0; y > part.y && c < from->channels; c++)
        memcpy (anneal_image_row (to, c, y - 1),
                rows + (y - 1) % 2 * row_size + c * width,
                width * sizeof (float));
    }
}
