/* The ways to look at a result, and what is read off the frames for them. */
#pragma once

#include "ui/model/frame.h"

/* How much the view of what was removed is amplified. */
#define ANNEAL_REMOVED_GAIN 4

typedef enum
{
  ANNEAL_VIEW_RESULT,
  ANNEAL_VIEW_SPLIT,
  ANNEAL_VIEW_REMOVED,
  ANNEAL_VIEW_FOUND,
  ANNEAL_VIEWS
} AnnealView;

/* BEFORE minus AFTER, amplified around middle grey.  NULL unless there are
   both, of the same part of the picture. */
AnnealFrame *anneal_view_removed (const AnnealFrame *before,
                                  const AnnealFrame *after);

/* Whether a mask's frame is anything but black at X, Y of its image. */
gboolean anneal_mask_covers (const AnnealFrame *mask, int x, int y);

/* The border between what MASK covers and the rest, as an array of AnnealRect
   in the picture, each of no width or no height.  The edge of the frame is
   part of it only where it is the edge of the picture's BOUNDS too. */
GArray *anneal_mask_outline (const AnnealFrame *mask, AnnealRect bounds);

/* The mean colour of the 5 by 5 picture pixels around X, Y, as 0xRRGGBB.
   Black stands for `auto', so it is returned only if there is no such point.
 */
int anneal_frame_colour_at (const AnnealFrame *frame, double x, double y);
