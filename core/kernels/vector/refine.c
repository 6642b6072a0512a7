#include "core/kernels/vector/stencil.h"

/* The samples at even places, from FIRST and SECOND in turn. */
INLINE Floats
pair_up (Floats first, Floats second)
{
  return interleave (every_second (first, first, 0),
                     every_second (second, second, 0), 0);
}

INLINE void
write_inputs (AnnealRefinement from, AnnealImage to, int colours)
{
  const Floats fineness = splat (ANNEAL_LEAST_UNIT / from.unit),
               half = splat (0.5f), gain = fineness * half;
  EACH_VECTOR (&to, anneal_image_bounds (&to))
    {
      Floats activity = splat (0), smooth[3];
      UNROLLED
      for (int c = 0; c < 3; c++)
        {
          smooth[c] = GET (&from.smooth, c % colours);
          const Floats noisy = GET (&from.noisy, c % colours),
                       detail = noisy - smooth[c],
                       removed = noisy - GET (&from.draft, c % colours);
          PUT (&to, c, muladd (detail, gain, half));
          PUT (&to, 3 + c, muladd (removed, gain, half));
          activity += absolute (detail);
        }
      PUT (&from.activity, 0, activity * (1 / 3.f));
      if (y % 2 == 0)
        PUT (&to, 6, pair_up (smooth[0], smooth[1]));
      if (y % 2 == 0 && y + 1 < to.height)
        store (anneal_image_row (&to, 6, y + 1) + x,
               pair_up (smooth[2], fineness));
    }
}

void
KERNEL (refine_inputs) (const AnnealRefinement *refinement,
                        const AnnealImage *inputs)
{
  if (refinement->noisy.channels == 1)
    write_inputs (*refinement, *inputs, 1);
  else
    write_inputs (*refinement, *inputs, 3);
}

INLINE void
change_draft (AnnealRefinement images, AnnealImage outputs, int colours)
{
  const Floats zero = splat (0), one = splat (1);
  EACH_VECTOR (&images.draft, anneal_image_bounds (&images.draft))
    {
      const Floats limit
          = GET (&images.activity, 0) * images.edge_share + images.limit;
      Floats beyond = zero;
      for (int c = 0; c < colours; c++)
        beyond = maximum (absolute (GET (&images.smooth, c) - 0.5f) - 0.5f,
                          beyond);
      const Floats heed
          = minimum (GET (&images.activity, 0) * (1 / ANNEAL_LEAST_ACTIVITY),
                     one)
            * maximum (one - beyond * (1 / ANNEAL_RANGE_FADE), zero),
          returned = one - GET (&outputs, 3);
      for (int c = 0; c < colours; c++)
        {
          const Floats change = colours == 1
                                    ? (GET (&outputs, 0) + GET (&outputs, 1)
                                       + GET (&outputs, 2))
                                          * (1 / 3.f)
                                    : GET (&outputs, c),
                       draft = GET (&images.draft, c);
          const Floats removed
              = GET (&images.noisy, c) - draft,
              move = clamp (muladd (returned, removed, change * images.unit),
                            minimum (removed, zero) - limit,
                            maximum (removed, zero) + limit);
          PUT (&images.draft, c, muladd (heed, move, draft));
        }
    }
}

void
KERNEL (refine_draft) (const AnnealRefinement *refinement,
                       const AnnealImage *outputs)
{
  if (refinement->noisy.channels == 1)
    change_draft (*refinement, *outputs, 1);
  else
    change_draft (*refinement, *outputs, 3);
}
