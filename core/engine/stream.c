/* The passes advance down the picture together, each a margin behind the one
   before it.  Each keeps the last rows of its input for the next strip, so no
   row is computed twice however many passes there are.  Where those rows would
   take too much memory, a wide picture is done in panels, side by side. */
#include "core/engine/stream.h"

/* Strips end on multiples of this, as GIMP's and GEGL's tiles do. */
#define STRIP_UNIT 128

/* In pixels. */
#define LARGEST_STRIP 3000000

/* In bytes: the strips and kept rows from which a picture is cut in panels,
   and what those of a panel should then stay under. */
#define UNCUT_MEMORY 250e6
#define PANEL_MEMORY 110e6

/* Panels end on multiples of this, as cells do. */
#define PANEL_UNIT 512

typedef struct
{
  const AnnealPass *pass;
  AnnealRect total; /* All that the pass will write. */
  AnnealRect rows;  /* What it writes for this strip. */
  AnnealBuffer kept_memory;
  AnnealImage kept; /* The input that it read last, down to its end. */
} Stage;

static AnnealRect
rows_between (AnnealRect rect, int top, int bottom)
{
  return (AnnealRect){ rect.x, top, rect.width, bottom - top };
}

static AnnealRect
input_of (const AnnealStream *stream, const Stage *stage, AnnealRect rows)
{
  return anneal_pass_input (stage->pass, stream->format, rows,
                            stream->source->bounds);
}

/* Moves each stage on to the rows it must write for a strip ending at BOTTOM.
   A stage with cells finishes those that it starts, so it may run ahead of
   the next, and then have nothing to do for a strip. */
static void
advance_stages (const AnnealStream *stream, Stage *stages, int count,
                int bottom)
{
  for (int i = count - 1; i >= 0; i--)
    {
      Stage *stage = &stages[i];
      const int top = anneal_rect_bottom (stage->rows);
      if (stage->pass->cell && i < count - 1)
        bottom = anneal_round_up (bottom, stage->pass->cell);
      stage->rows = rows_between (
          stage->total, top,
          CLAMP (bottom, top, anneal_rect_bottom (stage->total)));
      bottom
          = anneal_rect_is_empty (stage->rows)
                ? 0
                : anneal_rect_bottom (input_of (stream, stage, stage->rows));
    }
}

/* Makes room for STAGE's input, starts it with the rows kept from the last
   strip, and leaves the rest to the stage before. */
static gboolean
open_input (AnnealStream *stream, const Stage *stage, AnnealBuffer *memory,
            AnnealImage *image, AnnealPixels *pixels, GError **error)
{
  AnnealRect rect = input_of (stream, stage, stage->rows);
  rect.height = anneal_rect_bottom (stage[-1].rows) - rect.y;
  if (!anneal_image_reserve (
          image, memory, rect.width, rect.height,
          anneal_pass_input_planes (stage->pass, stream->format), error))
    return FALSE;
  anneal_image_copy (&stage->kept, image);
  *pixels = anneal_pixels_of_image (image, rect, stream->format);
  return TRUE;
}

static gboolean
keep_input (const AnnealStream *stream, Stage *stage, const AnnealImage *image,
            AnnealRect rect, GError **error)
{
  const int bottom = anneal_rect_bottom (stage->rows);
  if (bottom == anneal_rect_bottom (stage->total))
    return TRUE;
  const int top = input_of (stream, stage,
                            rows_between (stage->total, bottom, bottom + 1))
                      .y
                  - rect.y;
  stage->kept.height = 0;
  if (top == rect.height)
    return TRUE;
  const AnnealImage last = anneal_image_crop (
      image, rows_between (anneal_image_bounds (image), top, rect.height));
  if (!anneal_image_reserve (&stage->kept, &stage->kept_memory, last.width,
                             last.height, last.channels, error))
    return FALSE;
  anneal_image_copy (&last, &stage->kept);
  return TRUE;
}

static gboolean
run_strip (AnnealStream *stream, Stage *stages, int count,
           const AnnealPixels *result, int next_height, double share,
           GError **error)
{
  AnnealSource *source = stream->source;
  AnnealImage images[2] = { 0 };
  AnnealPixels between[2] = { 0 };
  const AnnealPixels *input = NULL;

  /* The early stages may be far enough already. */
  int i = 0;
  while (anneal_rect_is_empty (stages[i].rows))
    i++;
  if (i > 0)
    {
      if (!open_input (stream, &stages[i], &stream->between[i % 2],
                       &images[i % 2], &between[i % 2], error))
        return FALSE;
      input = &between[i % 2];
    }
  else
    {
      input = source->fetch (
          source, input_of (stream, &stages[0], stages[0].rows), error);
      if (!input)
        return FALSE;
      const int top = anneal_rect_bottom (stages[0].rows);
      const AnnealRect next = anneal_rect_intersect (
          rows_between (stages[0].total, top, top + next_height),
          stages[0].total);
      if (source->prefetch && !anneal_rect_is_empty (next))
        source->prefetch (source, input_of (stream, &stages[0], next));
    }

  for (; i < count; i++)
    {
      const int side = (i + 1) % 2;
      const gboolean last = i == count - 1;
      const AnnealPassRun run
          = { stages[i].pass,     source->bounds,
              stream->format,     stream->task,
              stream->workspaces, share / anneal_rect_area (stages[i].total),
              stream->tile_size,  1 };
      if ((!last
           && !open_input (stream, &stages[i + 1], &stream->between[side],
                           &images[side], &between[side], error))
          || !anneal_pass_run (&run, input, last ? result : &between[side],
                               stages[i].rows, error)
          || (i > 0
              && !keep_input (stream, &stages[i], &images[i % 2], input->rect,
                              error)))
        return FALSE;
      input = &between[side];
    }
  return TRUE;
}

static int
strip_unit (const AnnealPass *last)
{
  return MAX (last->cell, STRIP_UNIT);
}

static int
choose_strip_height (const AnnealStream *stream, const AnnealPass *passes,
                     int count, AnnealRect rect, const AnnealSink *sink)
{
  /* Strips only save memory, and threads wait at the end of each. */
  if (count == 1 && !stream->strip_height && !sink->commit
      && anneal_source_is_in_memory (stream->source))
    return anneal_rect_bottom (rect);
  /* A narrow strip must still hold a few tiles for every thread. */
  const int threads = anneal_task_threads (stream->task);
  int height = anneal_divide_up (threads * 2048, rect.width) * STRIP_UNIT;
  for (int i = 0; i < count; i++)
    {
      if (passes[i].approximate)
        return anneal_rect_bottom (rect);
      height = MAX (height, passes[i].cell ? passes[i].cell
                                           : MAX (passes[i].tile_size,
                                                  4 * passes[i].margin));
    }
  /* Between passes, strips are floats.  Lower ones cost a little time. */
  if (count > 1 && (gint64)rect.width * height > LARGEST_STRIP)
    height = MAX (height / 2, anneal_divide_up (LARGEST_STRIP, rect.width));
  return stream->strip_height
             ? stream->strip_height
             : anneal_round_up (height, strip_unit (&passes[count - 1]));
}

static int
choose_panel_width (const AnnealStream *stream, const AnnealPass *passes,
                    int count, AnnealRect rect, int height)
{
  int reach = 0, lead = 0, state_planes = 0;
  for (int i = 0; i < count; i++)
    {
      if (passes[i].approximate)
        return anneal_rect_right (rect);
      reach += passes[i].margin;
      state_planes = MAX (state_planes, passes[i].state_planes);
      lead += passes[i].margin + passes[i].cell;
    }
  /* The first strip is taller by the first pass's lead over the last.  Two
   * strips are held, and the kept rows are about twice the lead. */
  const double bytes
      = (2.0 * height + 4.0 * lead) * rect.width
        * (anneal_format_channels (stream->format) + state_planes)
        * sizeof (float);
  /* Neighbours both compute their overlap, which must stay the smaller part.
   */
  const int panels
      = bytes < UNCUT_MEMORY || (count == 1 && !passes->cell)
            ? 1
            : (int)MIN (1 + bytes / PANEL_MEMORY,
                        1 + rect.width / (2.0 * reach + PANEL_UNIT));
  return stream->panel_width ? stream->panel_width
         : panels == 1       ? anneal_rect_right (rect)
                             : anneal_round_up (
                                 anneal_divide_up (rect.width, panels), PANEL_UNIT);
}

static gboolean
has_cells (const AnnealPass *passes, int count)
{
  for (int i = 0; i < count; i++)
    if (passes[i].cell)
      return TRUE;
  return FALSE;
}

/* SHARE is how much of each iteration RECT counts for. */
static gboolean
run_panel (AnnealStream *stream, const AnnealPass *passes, int count,
           AnnealRect rect, int height, AnnealSink *sink, double share,
           GError **error)
{
  g_autofree Stage *stages = g_new0 (Stage, count);
  AnnealRect total = rect;
  for (int i = count - 1; i >= 0; i--)
    {
      stages[i] = (Stage){ .pass = &passes[i],
                           .total = total,
                           .rows = rows_between (total, total.y, total.y) };
      total = input_of (stream, &stages[i], total);
    }

  const AnnealRect *strip = &stages[count - 1].rows;
  gboolean done = TRUE;
  const int unit = MIN (height, strip_unit (&passes[count - 1]));
  int bottom = rect.y - rect.y % unit;
  /* After a full first strip, a stage with cells would have done two rows of
     them, and the strips' memory would stay that large. */
  if (has_cells (passes, count - 1) && height < anneal_rect_bottom (rect))
    bottom += unit - height;
  while (done && bottom < anneal_rect_bottom (rect))
    {
      bottom += height;
      advance_stages (stream, stages, count, bottom);
      const AnnealPixels *result = sink->open (sink, *strip, error);
      done
          = result
            && run_strip (stream, stages, count, result, height, share, error);
      if (done && sink->commit)
        done = sink->commit (sink, *strip, error);
    }

  for (int i = 0; i < count; i++)
    anneal_buffer_clear (&stages[i].kept_memory);
  return done;
}

gboolean
anneal_stream_run (AnnealStream *stream, const AnnealPass *passes, int count,
                   AnnealRect rect, AnnealSink *sink, double share,
                   GError **error)
{
  static const AnnealPass convert_only = { .first = TRUE, .last = TRUE };
  if (count == 0)
    {
      passes = &convert_only;
      count = 1;
    }

  const int height = choose_strip_height (stream, passes, count, rect, sink);
  const int width
      = sink->takes_panels
            ? choose_panel_width (stream, passes, count, rect, height)
            : anneal_rect_right (rect);
  g_assert (height > 0 && width > 0);
  gboolean done = TRUE;
  for (int x = rect.x - rect.x % width; done && x < anneal_rect_right (rect);
       x += width)
    {
      const AnnealRect panel = anneal_rect_intersect (
          (AnnealRect){ x, rect.y, width, rect.height }, rect);
      done = run_panel (stream, passes, count, panel, height, sink,
                        share * panel.width / rect.width, error);
    }
  return done;
}

void
anneal_stream_clear (AnnealStream *stream)
{
  for (int i = 0; i < ANNEAL_MAX_THREADS; i++)
    anneal_workspace_clear (&stream->workspaces[i]);
  anneal_buffer_clear (&stream->between[0]);
  anneal_buffer_clear (&stream->between[1]);
}
