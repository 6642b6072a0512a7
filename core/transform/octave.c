#include "core/transform/octave.h"

#include "core/kernels/kernels.h"

AnnealRect
anneal_octave_place (AnnealRect place)
{
  return (AnnealRect){ place.x / 2, place.y / 2,
                       (place.x % 2 + place.width + 1) / 2,
                       (place.y % 2 + place.height + 1) / 2 };
}

void
anneal_octave_halve (const AnnealImage *fine, AnnealRect place,
                     const AnnealImage *coarse, AnnealRect part)
{
  anneal_image_pad (fine, 1);
  for (int c = 0; c < fine->channels; c++)
    for (int y = part.y; y < anneal_rect_bottom (part); y++)
      anneal_kernels ()->halve (
          anneal_image_nearest_row (fine, c, 2 * y - place.y % 2)
              - place.x % 2,
          anneal_image_nearest_row (fine, c, 2 * y + 1 - place.y % 2)
              - place.x % 2,
          anneal_image_row (coarse, c, y), coarse->width);
}

void
anneal_octave_add_doubled (const AnnealImage *coarse, const AnnealImage *fine,
                           AnnealRect place, AnnealRect part)
{
  anneal_image_pad (coarse, 1);
  for (int c = 0; c < fine->channels; c++)
    for (int y = part.y; y < anneal_rect_bottom (part); y++)
      {
        const int row = y + place.y % 2;
        anneal_kernels ()->add_doubled (
            anneal_image_row (coarse, c, row / 2),
            anneal_image_nearest_row (coarse, c, row / 2 + (row % 2 ? 1 : -1)),
            anneal_image_row (fine, c, y) - place.x % 2, coarse->width);
      }
}
