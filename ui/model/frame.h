/* What the preview shows of a picture: a rectangle, perhaps reduced. */
#pragma once

#include "core/image/pixels.h"

typedef struct
{
  AnnealRect rect; /* In the picture; it starts on a multiple of FACTOR. */
  int factor;      /* Picture pixels to one of IMAGE, each way. */
  AnnealFormat format;
  AnnealImage image; /* Perceptual colours and any alpha. */
  AnnealBuffer memory;
} AnnealFrame;

/* Frames are reference-counted, and never change once they are complete. */
AnnealFrame *anneal_frame_new (AnnealRect rect, int factor,
                               AnnealFormat format, GError **error);
AnnealFrame *anneal_frame_copy (const AnnealFrame *frame, GError **error);
AnnealFrame *anneal_frame_ref (AnnealFrame *frame);
void anneal_frame_unref (AnnealFrame *frame);

/* A copy of FRAME with PATCH, which lies within it and has its factor. */
AnnealFrame *anneal_frame_patch (const AnnealFrame *frame,
                                 const AnnealFrame *patch, GError **error);

/* Whether there are both, of one rectangle at one factor. */
gboolean anneal_frames_match (const AnnealFrame *a, const AnnealFrame *b);

/* Takes the next STRIP, which ends on a multiple of the factor or at the
   bottom.  Like GIMP's image window, it averages in linear light. */
gboolean anneal_frame_add (AnnealFrame *frame, const AnnealPixels *pixels,
                           AnnealRect strip, GError **error);

/* Mixes STRIP of RESULT with ORIGINAL, as GIMP's merge will.  MASK's rectangle
   is in the picture's coordinates, and all that lies outside it is unselected.
 */
gboolean anneal_blend_selection (const AnnealPixels *result,
                                 const AnnealPixels *original,
                                 const AnnealPixels *mask, AnnealRect strip,
                                 GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AnnealFrame, anneal_frame_unref)
