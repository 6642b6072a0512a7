#include "core/kernels/vector/implicit-rows.h"

#define LINES ANNEAL_IMPLICIT_LINES
#define GROUPS (LINES / LANES)

/* A column's samples are a row apart, further than a processor looks ahead. */
#define LOOK_AHEAD 12

INLINE void
prefetch (Lines lines, int colours, int i)
{
  for (int c = 0; c < colours; c++)
    for (int lane = 0; lane < LINES; lane += 16)
      __builtin_prefetch (at (lines, c, i, 0) + lane);
}

/* Row by row, as memory likes it. */
INLINE void
eliminate_rows (const AnnealImplicit *step, int colours, AnnealImage from,
                AnnealImage next)
{
  const Law law = law_of (step);
  for (int x = 0; x < from.width; x += LANES)
    store_pivot (&next, colours, x, load_pivot (step->above, colours, x));
  for (int y = 0; y + 1 < from.height; y++)
    for (int x = 0; x < from.width; x += LANES)
      {
        const float *here = anneal_image_row (&from, 0, y) + x;
        Pivot pivot = load_pivot (&next, colours, x);
        EACH_OF (colours, c)
          __builtin_prefetch (here + c * from.plane_stride + 3 * from.stride);
        advance (law, colours, &pivot, here, from.plane_stride,
                 here + from.stride, from.plane_stride, NULL, 0);
        store_pivot (&next, colours, x, pivot);
      }
}

void
KERNEL (eliminate) (const AnnealImplicit *step, const AnnealImage *from,
                    const AnnealImage *next)
{
  if (from->channels == 1)
    eliminate_rows (step, 1, *from, *next);
  else
    eliminate_rows (step, 3, *from, *next);
}

/* The lines of one call.  Those of ADDEND, BELOW and SEAM may have no data. */
typedef struct
{
  Lines from, to, addend, below, seam, work;
  int first, length, groups;
} System;

INLINE void
eliminate_lines (const AnnealImplicit *step, int colours, System s)
{
  const Law law = law_of (step);
  Pivot pivots[GROUPS];
  for (int group = 0; group < s.groups; group++)
    pivots[group] = load_pivot (step->above, colours, s.first + group * LANES);
  for (int i = 0; i + 1 < s.length; i++)
    {
      prefetch (s.from, colours, MIN (i + LOOK_AHEAD, s.length - 1));
      for (int group = 0; group < s.groups; group++)
        advance (law, colours, &pivots[group], at (s.from, 0, i, group),
                 s.from.plane_stride, at (s.from, 0, i + 1, group),
                 s.from.plane_stride, at (s.work, 0, i, group), LINES);
    }
  for (int group = 0; group < s.groups; group++)
    advance (law, colours, &pivots[group], at (s.from, 0, s.length - 1, group),
             s.from.plane_stride,
             s.below.data ? at (s.below, 0, 0, group) : NULL,
             s.below.plane_stride, at (s.work, 0, s.length - 1, group), LINES);
}

/* A seam holds the old values of a band's first row, and their changes. */
INLINE void
solve (const AnnealImplicit *step, int colours, System s)
{
  const Floats share = splat (step->share);
  Floats change[GROUPS][ANNEAL_MAX_COLOURS] = { 0 };
  eliminate_lines (step, colours, s);
  for (int group = 0; group < s.groups; group++)
    for (int c = 0; c < colours; c++)
      {
        if (s.below.data)
          change[group][c] = load (at (s.below, c, 1, group));
        if (s.seam.data)
          store (at (s.seam, c, 0, group), load (at (s.from, c, 0, group)));
      }
  for (int i = s.length - 1; i >= 0; i--)
    {
      prefetch (s.addend.data ? s.addend : s.to, colours,
                MAX (i - LOOK_AHEAD, 0));
      for (int group = 0; group < s.groups; group++)
        {
          const Floats ratio = load (at (s.work, colours, i, group));
          UNROLLED
          for (int c = 0; c < colours; c++)
            {
              change[group][c] = muladd (ratio, change[group][c],
                                         load (at (s.work, c, i, group)));
              store (
                  at (s.to, c, i, group),
                  muladd (load (at (s.from, c, i, group)) + change[group][c],
                          share,
                          s.addend.data ? load (at (s.addend, c, i, group))
                                        : splat (0)));
            }
        }
    }
  for (int group = 0; s.seam.data && group < s.groups; group++)
    for (int c = 0; c < colours; c++)
      store (at (s.seam, c, 1, group), change[group][c]);
}

static void
solve_colours (const AnnealImplicit *step, int colours, const System *system)
{
  if (colours == 1)
    solve (step, 1, *system);
  else
    solve (step, 3, *system);
}

static Lines
columns_of (const AnnealImage *image, int first)
{
  return image ? (Lines){ image->data + first, image->stride,
                          image->plane_stride }
               : (Lines){ 0 };
}

void
KERNEL (implicit) (const AnnealImplicit *step, const AnnealImage *from,
                   const AnnealImage *to, int first)
{
  const int colours = from->channels;
  if (step->along_x)
    {
      for (int y = first; y < MIN (first + LINES, from->height); y += ROWS)
        if (colours == 1)
          solve_rows (step, 1, from, to, y);
        else
          solve_rows (step, 3, from, to, y);
      return;
    }
  const Lines work
      = { anneal_thread_rows ((gssize)from->height * LINES * (colours + 1)),
          LINES * (colours + 1), LINES };
  solve_colours (
      step, colours,
      &(System){
          columns_of (from, first), columns_of (to, first),
          columns_of (step->addend, first), columns_of (step->below, first),
          columns_of (step->seam, first), work, first, from->height,
          MIN (anneal_divide_up (from->width - first, LANES), GROUPS) });
}
