#include "ui/model/framing.h"

#include "ui/model/viewport.h"

#include <string.h>

#define STRIP_HEIGHT ANNEAL_LARGEST_FACTOR

AnnealFrame *
anneal_frame_of_source (AnnealSource *source, AnnealRect rect, int factor,
                        AnnealTask *task, GError **error)
{
  g_autoptr (AnnealFrame) frame
      = anneal_frame_new (rect, factor, source->format, error);
  if (!frame)
    return NULL;
  for (int y = rect.y - rect.y % STRIP_HEIGHT; y < anneal_rect_bottom (rect);
       y += STRIP_HEIGHT)
    {
      const AnnealRect strip = anneal_rect_intersect (
          (AnnealRect){ rect.x, y, rect.width, STRIP_HEIGHT }, rect);
      const AnnealPixels *pixels = source->fetch (source, strip, error);
      /* An unreduced frame is quick, and is finished even when cancelled, so
         that the picture keeps up with a drag. */
      if (!pixels || !anneal_frame_add (frame, pixels, strip, error)
          || (factor > 1 && !anneal_task_check (task, error)))
        return NULL;
    }
  return g_steal_pointer (&frame);
}

static gboolean
reserve_black (AnnealPixels *pixels, AnnealBuffer *memory, AnnealRect rect,
               AnnealFormat format, GError **error)
{
  if (!anneal_pixels_reserve (pixels, memory, rect, format, error))
    return FALSE;
  memset (pixels->data, 0, pixels->stride * rect.height);
  return TRUE;
}

/* The selection over the picture's STRIP, in the picture's coordinates.  MASK
   covers only the part of STRIP that the selection touches. */
static gboolean
fetch_mask (const AnnealSource *picture, AnnealRect strip, AnnealPixels *mask,
            GError **error)
{
  const AnnealRect part = anneal_rect_intersect (strip, picture->selected),
                   there
                   = { part.x + picture->offset_x, part.y + picture->offset_y,
                       part.width, part.height };
  *mask = (AnnealPixels){ .rect = part };
  if (anneal_rect_is_empty (part))
    return TRUE;
  const AnnealPixels *found
      = picture->selection->fetch (picture->selection, there, error);
  if (found)
    *mask = (AnnealPixels){ anneal_pixels_at (found, there.x, there.y), part,
                            found->format, found->stride, 0 };
  return found != NULL;
}

typedef struct
{
  AnnealSource source;
  const AnnealSource *picture;
  AnnealPixels pixels;
  AnnealBuffer memory;
} SelectionSource;

static const AnnealPixels *
fetch_selection (AnnealSource *source, AnnealRect rect, GError **error)
{
  SelectionSource *self = (SelectionSource *)source;
  AnnealPixels mask;
  if (!reserve_black (&self->pixels, &self->memory, rect, source->format,
                      error)
      || !fetch_mask (self->picture, rect, &mask, error))
    return NULL;
  if (mask.data)
    anneal_pixels_copy (&mask, &self->pixels, mask.rect);
  return &self->pixels;
}

AnnealFrame *
anneal_frame_of_selection (AnnealSource *picture, AnnealRect rect, int factor,
                           AnnealTask *task, GError **error)
{
  SelectionSource selection
      = { .source = { .bounds = picture->bounds,
                      .format = picture->selection->format,
                      .fetch = fetch_selection },
          .picture = picture };
  AnnealFrame *frame
      = anneal_frame_of_source (&selection.source, rect, factor, task, error);
  anneal_buffer_clear (&selection.memory);
  return frame;
}

/* Takes the result in the picture's own format, so that it is rounded just as
   the final one will be. */
typedef struct
{
  AnnealSink sink;
  AnnealSource *picture;
  gboolean is_mask;
  AnnealFrame *frame;
  AnnealPixels pixels, black;
  AnnealBuffer memory, black_memory;
} FrameSink;

static const AnnealPixels *
open_strip (AnnealSink *sink, AnnealRect strip, GError **error)
{
  FrameSink *self = (FrameSink *)sink;
  return anneal_pixels_reserve (&self->pixels, &self->memory, strip,
                                self->frame->format, error)
             ? &self->pixels
             : NULL;
}

/* What the result is wherever nothing is selected. */
static const AnnealPixels *
fetch_unselected (FrameSink *self, AnnealRect strip, GError **error)
{
  if (!self->is_mask)
    return self->picture->fetch (self->picture, strip, error);
  return reserve_black (&self->black, &self->black_memory, strip,
                        self->frame->format, error)
             ? &self->black
             : NULL;
}

static gboolean
commit_strip (AnnealSink *sink, AnnealRect strip, GError **error)
{
  FrameSink *self = (FrameSink *)sink;
  if (self->picture->selection)
    {
      const AnnealPixels *unselected = fetch_unselected (self, strip, error);
      AnnealPixels mask;
      if (!unselected || !fetch_mask (self->picture, strip, &mask, error)
          || !anneal_blend_selection (&self->pixels, unselected, &mask, strip,
                                      error))
        return FALSE;
    }
  return anneal_frame_add (self->frame, &self->pixels, strip, error);
}

AnnealFrame *
anneal_frame_of_result (AnnealPipeline *pipeline, AnnealSource *picture,
                        gboolean is_mask, AnnealRect rect, int factor,
                        AnnealTask *task, GError **error)
{
  g_autoptr (AnnealFrame) frame
      = anneal_frame_new (rect, factor, picture->format, error);
  FrameSink sink = { .sink = { .open = open_strip, .commit = commit_strip },
                     .picture = picture,
                     .is_mask = is_mask,
                     .frame = frame };
  const gboolean done
      = frame
        && anneal_pipeline_stream (pipeline, rect, &sink.sink, task, error);
  anneal_buffer_clear (&sink.memory);
  anneal_buffer_clear (&sink.black_memory);
  return done ? g_steal_pointer (&frame) : NULL;
}
