#include "core/transform/opponent.h"

#include "core/kernels/kernels.h"

#define A 0.57735027f /* 1 / √3 */
#define B 0.70710678f /* 1 / √2 */
#define C 0.40824829f /* 1 / √6 */

void
anneal_to_opponent (const AnnealImage *image)
{
  static const AnnealMatrix forwards
      = { { { A, A, A }, { B, 0, -B }, { C, -2 * C, C } } };
  if (image->channels == 3)
    anneal_kernels ()->recolour (image, &forwards, image,
                                 anneal_image_bounds (image));
}

void
anneal_from_opponent (const AnnealImage *image, AnnealRect part)
{
  static const AnnealMatrix backwards
      = { { { A, B, C }, { A, 0, -2 * C }, { A, -B, C } } };
  if (image->channels == 3)
    anneal_kernels ()->recolour (image, &backwards, image, part);
}

float
anneal_opponent_brightness (int colours)
{
  return colours == 3 ? A : 1;
}
