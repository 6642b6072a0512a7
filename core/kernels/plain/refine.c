#include "core/kernels/plain/stencil.h"

void
KERNEL (refine_inputs) (const AnnealRefinement *refinement,
                        const AnnealImage *inputs)
{
  const int colours = refinement->noisy.channels;
  const float fineness = ANNEAL_LEAST_UNIT / refinement->unit;
  EACH_PIXEL (inputs, anneal_image_bounds (inputs))
    {
      float activity = 0;
      for (int c = 0; c < 3; c++)
        {
          const float noisy = AT (&refinement->noisy, c % colours),
                      detail = noisy - AT (&refinement->smooth, c % colours),
                      removed = noisy - AT (&refinement->draft, c % colours);
          AT (inputs, c) = 0.5f + detail * fineness / 2;
          AT (inputs, 3 + c) = 0.5f + removed * fineness / 2;
          activity += fabsf (detail) / 3;
        }
      AT (&refinement->activity, 0) = activity;
      const int corner = y % 2 * 2 + x % 2;
      AT (inputs, 6)
          = corner == 3 ? fineness
                        : anneal_image_row (&refinement->smooth,
                                            corner % colours, y & ~1)[x & ~1];
    }
}

void
KERNEL (refine_draft) (const AnnealRefinement *refinement,
                       const AnnealImage *outputs)
{
  const AnnealImage *draft = &refinement->draft;
  EACH_PIXEL (draft, anneal_image_bounds (draft))
    {
      const float limit
          = AT (&refinement->activity, 0) * refinement->edge_share
            + refinement->limit;
      float beyond = 0;
      for (int c = 0; c < draft->channels; c++)
        beyond = fmaxf (beyond,
                        fabsf (AT (&refinement->smooth, c) - 0.5f) - 0.5f);
      const float heed
          = fminf (AT (&refinement->activity, 0) / ANNEAL_LEAST_ACTIVITY, 1)
            * fmaxf (1 - beyond / ANNEAL_RANGE_FADE, 0);
      for (int c = 0; c < draft->channels; c++)
        {
          const float change
              = draft->channels == 1
                    ? (AT (outputs, 0) + AT (outputs, 1) + AT (outputs, 2)) / 3
                    : AT (outputs, c),
              removed = AT (&refinement->noisy, c) - AT (draft, c);
          const float move
              = (1 - AT (outputs, 3)) * removed + refinement->unit * change;
          AT (draft, c) += heed
                           * CLAMP (move, fminf (removed, 0) - limit,
                                    fmaxf (removed, 0) + limit);
        }
    }
}
