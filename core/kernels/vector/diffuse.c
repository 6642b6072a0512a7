/* What flows out of one pixel flows into its neighbour, so each flux is
   computed once: to the right and downwards.  A row hands its downward fluxes
   to the next, which is what lets the step run in place. */
#include "core/kernels/kernels.h"
#include "core/kernels/vector/simd.h"

#define COLOURS(c) EACH_OF (form.colours, c)

/* The choices that get a loop of their own.  FRILLS covers the rare ones. */
typedef struct
{
  int colours;
  AnnealConductivity conductivity;
  gboolean diagonals, frills;
} Form;

typedef struct
{
  Floats step, scale, scale2, beta, beta2, width, ratio, bias;
  gboolean l1, limit;
} Constants;

typedef struct
{
  Floats c[ANNEAL_MAX_COLOURS];
} Pixels;

/* The least and the greatest of three pixels side by side. */
typedef struct
{
  Floats low, high;
} Span;

/* Where a row and the one below it start, in each image. */
typedef struct
{
  const float *here, *below, *edges_here, *edges_below, *guide;
  float *result, *inflow;
  Span *older, *newer;
  Floats *weights;
  gssize planes, edge_planes, guide_planes, result_planes;
} Rows;

/* FACTOR × 2 to the power of VALUE, which is at most 0, to 3e-6.  A weight
 * needs no more, and FACTOR is free: it moves into the coefficients, outside
 * the loop. */
INLINE Floats
scaled_fall (Floats factor, Floats value)
{
#if LANES == 16
  const Floats part
      = _mm512_reduce_ps (value, _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC);
#else
  value = maximum (value, splat (-100));
  const Floats whole = round_down (value), part = value - whole;
#endif
  /* A minimax polynomial on [0, 1] that is exact at 0. */
  Floats sum = muladd (factor * 1.3426805e-2f, part, factor * 5.2242280e-2f);
  sum = muladd (sum, part, factor * 2.4128030e-1f);
  sum = muladd (sum, part, factor * 6.9304483e-1f);
  sum = muladd (sum, part, factor);
#if LANES == 16
  return _mm512_scalef_ps (sum, value);
#else
  return (Floats)((Ints)sum + to_ints (whole) * (1 << 23));
#endif
}

/* The step times the conductivity, from the squared norm. */
INLINE Floats
weight (Form form, const Constants *k, Floats squares)
{
  const Floats one = splat (1);
  switch (form.conductivity)
    {
    case ANNEAL_EXPONENTIAL:
      return scaled_fall (k->step, squares * k->scale);
    case ANNEAL_RATIONAL:
      return k->step / muladd (squares, k->scale, one);
    case ANNEAL_EXPONENTIAL_PAIR:
      return 2 * scaled_fall (k->step, squares * k->scale)
             - scaled_fall (k->step, squares * k->scale2);
    case ANNEAL_RATIONAL_PAIR:
      {
        /* One division serves both; the cap keeps their product finite. */
        const Floats first
            = minimum (muladd (squares, k->scale, one), splat (1e18f));
        const Floats second
            = minimum (muladd (squares, k->scale2, one), splat (1e18f));
        return k->step * (second + second - first) / (first * second);
      }
    default:
      {
        const Floats gradient = square_root (squares), s2 = squares * k->scale;
        const Floats offset = (gradient - k->beta2) / k->width;
        const Floats backward
            = k->ratio * minimum (offset * offset - 1, splat (0));
        return k->step * choose (gradient <= k->beta, 1 - s2 * s2, backward);
      }
    }
}

INLINE Pixels
load_pixels (Form form, const float *at, gssize planes)
{
  Pixels pixels = { 0 };
  COLOURS (c)
    pixels.c[c] = load (at + c * planes);
  return pixels;
}

INLINE Pixels
subtract (Form form, Pixels a, Pixels b)
{
  COLOURS (c)
    a.c[c] -= b.c[c];
  return a;
}

/* From the pixels FROM_X along the upper row to those TO_X along the upper or,
   if DOWN, the lower row. */
typedef struct
{
  int from_x, to_x;
  gboolean down;
} Link;

enum
{
  RIGHT,
  DOWN,
  DIAGONAL,
  ANTIDIAGONAL,
  LINKS
};

static const Link links[LINKS]
    = { { 0, 1, FALSE }, { 0, 0, TRUE }, { 0, 1, TRUE }, { 1, 0, TRUE } };

INLINE Pixels
difference (Form form, const float *here, const float *below, gssize planes,
            int x, Link link)
{
  return subtract (
      form,
      load_pixels (form, (link.down ? below : here) + x + link.to_x, planes),
      load_pixels (form, here + x + link.from_x, planes));
}

INLINE Floats
squared_norm (Form form, const Constants *k, const Rows *rows, int x,
              Link link)
{
  const Pixels edge
      = form.frills ? difference (form, rows->edges_here, rows->edges_below,
                                  rows->edge_planes, x, link)
                    : difference (form, rows->here, rows->below, rows->planes,
                                  x, link);
  if (form.colours == 3 && form.frills && k->l1)
    {
      const Floats sum
          = absolute (edge.c[0]) + absolute (edge.c[1]) + absolute (edge.c[2]);
      return sum * sum;
    }
  const Floats square = edge.c[0] * edge.c[0];
  return form.colours == 1 ? square
                           : muladd (edge.c[2], edge.c[2],
                                     muladd (edge.c[1], edge.c[1], square));
}

/* What flows along LINK, backwards. */
INLINE Pixels
flux (Form form, const Rows *rows, int x, Link link, Floats factor)
{
  Pixels d = difference (form, rows->here, rows->below, rows->planes, x, link);
  COLOURS (c)
    d.c[c] *= factor;
  return d;
}

INLINE int
count_links (Form form)
{
  return form.diagonals ? LINKS : DIAGONAL;
}

/* Most weights are long chains that need the registers for themselves, so
   they get loops of their own. */
INLINE gboolean
weighs_first (Form form)
{
  return form.conductivity != ANNEAL_RATIONAL;
}

INLINE void
weigh_row (Form form, const Constants *k, const Rows *rows, int width)
{
  Floats *to = rows->weights;
  for (int x = 0; x < width; x += LANES)
    EACH_OF (count_links (form), i)
      *to++ = squared_norm (form, k, rows, x, links[i]);
#pragma GCC unroll 2
  for (Floats *each = rows->weights; each < to; each++)
    *each = weight (form, k, *each);
}

/* Keeps VALUE within its 3×3 window.  The two upper rows may be gone, so
   their spans were kept; the lowest row's replaces the OLDER. */
INLINE Floats
limit_to_window (Floats value, Floats left, const float *below, Span *older,
                 const Span *newer)
{
  const Floats middle = load (below), right = load (below + 1);
  const Span newest = { minimum (minimum (left, middle), right),
                        maximum (maximum (left, middle), right) };
  value = clamp (value, minimum (minimum (older->low, newer->low), newest.low),
                 maximum (maximum (older->high, newer->high), newest.high));
  *older = newest;
  return value;
}

INLINE void
diffuse_row (Form form, const Constants *k, Rows rows, int width,
             gboolean writes)
{
  /* The border replicates: the pixel left of the first exchanges nothing with
     it, and along the diagonals what the first exchanges downwards. */
  Pixels last_across = { 0 }, last_diagonal = { 0 };
  if (form.diagonals)
    last_across = last_diagonal = flux (
        form, &rows, 1 - LANES, links[DOWN],
        weight (form, k,
                squared_norm (form, k, &rows, 1 - LANES, links[DOWN])));
  if (weighs_first (form))
    weigh_row (form, k, &rows, width);

  Pixels last_below = load_pixels (form, rows.below - LANES, rows.planes);
  float *inflow = rows.inflow;
  for (int x = 0; x < width; x += LANES)
    {
      Pixels fluxes[LINKS] = { 0 };
      EACH_OF (count_links (form), i)
        fluxes[i]
            = flux (form, &rows, x, links[i],
                    weighs_first (form)
                        ? *rows.weights++
                        : weight (form, k,
                                  squared_norm (form, k, &rows, x, links[i])));
      const Pixels right = fluxes[RIGHT], down = fluxes[DOWN],
                   diagonal = fluxes[DIAGONAL],
                   antidiagonal = fluxes[ANTIDIAGONAL];
      COLOURS (c)
        {
          const Floats u = load (rows.here + c * rows.planes + x);
          Floats change = right.c[c] + down.c[c] - load (inflow),
                 outflow = down.c[c];
          if (form.diagonals)
            {
              const Floats across = antidiagonal.c[c] - right.c[c];
              change += diagonal.c[c]
                        + left_neighbours (last_across.c[c], across);
              outflow += antidiagonal.c[c]
                         + left_neighbours (last_diagonal.c[c], diagonal.c[c]);
              last_across.c[c] = across;
              last_diagonal.c[c] = diagonal.c[c];
            }
          else
            {
              change -= left_neighbours (last_across.c[c], right.c[c]);
              last_across.c[c] = right.c[c];
            }
          store (inflow, outflow);
          inflow += LANES;

          if (form.diagonals && rows.guide)
            change = muladd (load (rows.guide + c * rows.guide_planes + x) - u,
                             k->bias, change);
          Floats value = u + change;
          if (form.conductivity >= ANNEAL_EXPONENTIAL_PAIR && k->limit)
            {
              const float *below = rows.below + c * rows.planes + x;
              value = limit_to_window (
                  value, left_neighbours (last_below.c[c], load (below)),
                  below, rows.older++, rows.newer++);
              last_below.c[c] = load (below);
            }
          if (writes)
            store (rows.result + c * rows.result_planes + x, value);
        }
    }
}

static void
pad_row (const AnnealImage *image, int y)
{
  for (int c = 0; c < image->channels; c++)
    anneal_row_pad (anneal_image_nearest_row (image, c, y), image->width, 1);
}

INLINE void
diffuse_form (Form form, const AnnealDiffusion *diffusion,
              const AnnealImage *from, const AnnealImage *to, AnnealRect part)
{
  const gboolean exponential = form.conductivity == ANNEAL_EXPONENTIAL
                               || form.conductivity == ANNEAL_EXPONENTIAL_PAIR;
  const float unit = exponential ? (float)(-1 / G_LN2) : 1;
  const Constants k = {
    .step = splat (diffusion->step),
    .scale = splat (unit / (diffusion->beta * diffusion->beta)),
    .scale2 = splat (unit / (diffusion->beta2 * diffusion->beta2)),
    .beta = splat (diffusion->beta),
    .beta2 = splat (diffusion->beta2),
    .width = splat (diffusion->width),
    .ratio = splat (diffusion->ratio),
    .bias = splat (diffusion->bias * diffusion->step),
    .l1 = diffusion->l1,
    .limit = diffusion->limit,
  };
  const AnnealImage *edges = diffusion->edges ? diffusion->edges : from,
                    *guide = diffusion->guide;
  const gsize length
      = (gsize)anneal_round_up (from->width, LANES) * form.colours;
  float *inflow = anneal_thread_rows ((5 + LINKS) * length);
  Span *const spans[]
      = { (Span *)(inflow + length), (Span *)(inflow + 3 * length) };

  /* The rows above the first only supply fluxes and spans.  Rows are padded
     well ahead, since a vector load right after a small store stalls. */
  for (int y = part.y - 4; y < anneal_rect_bottom (part); y++)
    {
      pad_row (from, y + 3);
      if (form.frills)
        pad_row (edges, y + 3);
      if (y < part.y - (k.limit ? 2 : 1))
        continue;
      const Rows rows = {
        .here = anneal_image_nearest_row (from, 0, y),
        .below = anneal_image_nearest_row (from, 0, y + 1),
        .edges_here = anneal_image_nearest_row (edges, 0, y),
        .edges_below = anneal_image_nearest_row (edges, 0, y + 1),
        .guide = guide ? anneal_image_nearest_row (guide, 0, y) : NULL,
        .result = anneal_image_nearest_row (to, 0, y),
        .inflow = inflow,
        .older = spans[y & 1],
        .newer = spans[!(y & 1)],
        .weights = (Floats *)(inflow + 5 * length),
        .planes = from->plane_stride,
        .edge_planes = edges->plane_stride,
        .guide_planes = guide ? guide->plane_stride : 0,
        .result_planes = to->plane_stride,
      };
      diffuse_row (form, &k, rows, from->width, y >= part.y);
    }
}

#define SHAPES(X, colours, kind) \
  X (colours, kind, 0, 0)        \
  X (colours, kind, 0, 1) X (colours, kind, 1, 0) X (colours, kind, 1, 1)
#define KINDS(X, colours)                      \
  SHAPES (X, colours, ANNEAL_EXPONENTIAL)      \
  SHAPES (X, colours, ANNEAL_RATIONAL)         \
  SHAPES (X, colours, ANNEAL_EXPONENTIAL_PAIR) \
  SHAPES (X, colours, ANNEAL_RATIONAL_PAIR)    \
  SHAPES (X, colours, ANNEAL_GILBOA)
#define FORMS(X) KINDS (X, 1) KINDS (X, 3)

/* All in one function, the forms would take the compiler minutes. */
#define DEFINE(colours, kind, eight, frills)                               \
  static void diffuse_##colours##kind##eight##frills (                     \
      const AnnealDiffusion *diffusion, const AnnealImage *from,           \
      const AnnealImage *to, AnnealRect part)                              \
  {                                                                        \
    diffuse_form ((Form){ colours, kind, eight, frills }, diffusion, from, \
                  to, part);                                               \
  }
FORMS (DEFINE)

void
KERNEL (diffuse) (const AnnealDiffusion *diffusion, const AnnealImage *from,
                  const AnnealImage *to, AnnealRect part)
{
#define LIST(colours, kind, eight, frills) \
  [(colours) / 3][kind][eight][frills]     \
      = diffuse_##colours##kind##eight##frills,
  static AnnealDiffuseKernel *const forms[2][ANNEAL_GILBOA + 1][2][2]
      = { FORMS (LIST) };
  forms[from->channels / 3][diffusion->conductivity][diffusion->diagonals != 0]
       [diffusion->edges || diffusion->l1](diffusion, from, to, part);
}
