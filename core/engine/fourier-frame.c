#include "core/engine/fourier-frame.h"

#include "core/transform/opponent.h"

#include <string.h>

#define SIDE ANNEAL_FOURIER_SIDE

static int
reflect (int index, int length)
{
  index = (index < 0 ? -1 - index : index) % (2 * length);
  return index < length ? index : 2 * length - 1 - index;
}

gboolean
anneal_fourier_frame (AnnealTile *tile, AnnealFourierFrame *frame)
{
  const AnnealImage *image = &tile->image;
  const AnnealRect inside = { tile->place.x == 0 ? ANNEAL_FOURIER_MARGIN : 0,
                              tile->place.y == 0 ? ANNEAL_FOURIER_MARGIN : 0,
                              image->width, image->height };
  frame->inside = inside;
  frame->wanted
      = (AnnealRect){ tile->wanted.x + inside.x, tile->wanted.y + inside.y,
                      tile->wanted.width, tile->wanted.height };
  if (!anneal_tile_borrow (tile, &frame->square, SIDE, SIDE, image->channels))
    return FALSE;
  for (int c = 0; c <= ANNEAL_MAX_COLOURS; c++)
    {
      frame->spectra[c] = anneal_arena_take (
          tile->arena, sizeof (AnnealComplex) * ANNEAL_FOURIER_BINS,
          &tile->error);
      if (!frame->spectra[c])
        return FALSE;
    }

  for (int c = 0; c < image->channels; c++)
    for (int y = 0; y < SIDE; y++)
      {
        const float *from = anneal_image_row (
            image, c, reflect (y - inside.y, inside.height));
        float *to = anneal_image_row (&frame->square, c, y) + inside.x;
        memcpy (to, from, sizeof (float) * inside.width);
        for (int x = -inside.x; x < 0; x++)
          to[x] = from[reflect (x, inside.width)];
        for (int x = inside.width; x < SIDE - inside.x; x++)
          to[x] = from[reflect (x, inside.width)];
      }
  anneal_to_opponent (&frame->square);
  return TRUE;
}

void
anneal_fourier_unframe (const AnnealFourierFrame *frame,
                        const AnnealImage *result, AnnealTile *tile)
{
  const AnnealImage from = anneal_image_crop (result, frame->wanted),
                    to = anneal_image_crop (&tile->image, tile->wanted);
  anneal_from_opponent (result, frame->wanted);
  anneal_image_copy (&from, &to);
}
