#include "plug-ins/files/pixels/raster.h"

#include <string.h>

/* In bytes.  A larger picture goes into a scratch file. */
#define LARGEST_IN_MEMORY 160e6

/* So many stored rows are turned at once, to stay within the cache. */
#define TURNED_ROWS 32

struct AnnealRaster
{
  AnnealLayout stored;
  AnnealTurn turn;
  gsize row_bytes;

  /* One of these three has the rows.  With a scratch file, the memory has
   * those that are on their way there. */
  AnnealBuffer memory;
  AnnealOutput *scratch;
  const AnnealInput *input;
  AnnealStrips strips;

  GSourceFunc watcher;
  gpointer watcher_data;
  GMutex lock; /* For what follows. */
  GCond changed;
  int decoded;
  GError *error;
};

static AnnealRaster *
new_raster (const AnnealLayout *stored, AnnealTurn turn)
{
  AnnealRaster *raster = g_new (AnnealRaster, 1);
  *raster = (AnnealRaster){ *stored, turn,
                            .row_bytes = anneal_layout_row_bytes (stored) };
  g_mutex_init (&raster->lock);
  g_cond_init (&raster->changed);
  return raster;
}

AnnealRaster *
anneal_raster_new (const AnnealLayout *stored, AnnealTurn turn,
                   const char *folder, GError **error)
{
  g_autoptr (AnnealRaster) raster = new_raster (stored, turn);
  const double size = (double)raster->row_bytes * stored->height;
  if (size > LARGEST_IN_MEMORY)
    {
      raster->scratch = anneal_output_new_scratch (folder, error);
      return raster->scratch ? g_steal_pointer (&raster) : NULL;
    }
  return anneal_buffer_reserve (&raster->memory, (gsize)size, error)
             ? g_steal_pointer (&raster)
             : NULL;
}

AnnealRaster *
anneal_raster_new_in_file (const AnnealLayout *stored, AnnealTurn turn,
                           const AnnealInput *input,
                           const AnnealStrips *strips)
{
  AnnealRaster *raster = new_raster (stored, turn);
  raster->input = input;
  raster->strips = *strips;
  raster->decoded = stored->height;
  return raster;
}

void
anneal_raster_free (AnnealRaster *raster)
{
  if (!raster)
    return;
  anneal_buffer_clear (&raster->memory);
  anneal_output_free (raster->scratch);
  g_clear_error (&raster->error);
  g_mutex_clear (&raster->lock);
  g_cond_clear (&raster->changed);
  g_free (raster);
}

guint8 *
anneal_raster_open_rows (AnnealRaster *raster, int count, GError **error)
{
  g_assert (count > 0 && count <= raster->stored.height - raster->decoded);
  if (!raster->scratch)
    return raster->memory.data + raster->decoded * raster->row_bytes;
  return anneal_buffer_reserve (&raster->memory, count * raster->row_bytes,
                                error)
             ? raster->memory.data
             : NULL;
}

/* With the lock held. */
static gboolean
check (const AnnealRaster *raster, GError **error)
{
  if (raster->error)
    g_propagate_error (error, g_error_copy (raster->error));
  return !raster->error;
}

gboolean
anneal_raster_commit_rows (AnnealRaster *raster, int count, GError **error)
{
  if (raster->scratch)
    {
      anneal_output_append (raster->scratch, raster->memory.data,
                            count * raster->row_bytes);
      if (!anneal_output_check (raster->scratch, error))
        return FALSE;
    }
  g_mutex_lock (&raster->lock);
  raster->decoded += count;
  const gboolean is_wanted = check (raster, error);
  g_cond_broadcast (&raster->changed);
  g_mutex_unlock (&raster->lock);
  return is_wanted;
}

void
anneal_raster_abandon (AnnealRaster *raster, GError *error)
{
  g_mutex_lock (&raster->lock);
  if (raster->error)
    g_error_free (error);
  else
    raster->error = error;
  g_cond_broadcast (&raster->changed);
  g_mutex_unlock (&raster->lock);
}

void
anneal_raster_watch (AnnealRaster *raster, GSourceFunc func, gpointer data)
{
  raster->watcher = func;
  raster->watcher_data = data;
}

static gboolean
wait_for_rows (AnnealRaster *raster, int count, GError **error)
{
  g_mutex_lock (&raster->lock);
  while (raster->decoded < count && !raster->error)
    {
      g_cond_wait (&raster->changed, &raster->lock);
      if (raster->watcher)
        raster->watcher (raster->watcher_data);
    }
  const gboolean is_sound = check (raster, error);
  g_mutex_unlock (&raster->lock);
  return is_sound;
}

void
anneal_swap_bytes (guint8 *data, gsize length, int size)
{
  gsize at = 0;
  /* The usual case, four samples at a time. */
  for (guint64 four; size == 2 && at + sizeof four <= length;
       at += sizeof four)
    {
      const guint64 low = 0x00ff00ff00ff00ff;
      memcpy (&four, data + at, sizeof four);
      four = (four & low) << 8 | (four >> 8 & low);
      memcpy (data + at, &four, sizeof four);
    }
  for (; at + size <= length; at += size)
    for (int i = 0; i < size / 2; i++)
      {
        const guint8 first = data[at + i];
        data[at + i] = data[at + size - 1 - i];
        data[at + size - 1 - i] = first;
      }
}

static guint64
row_offset (const AnnealRaster *raster, int y)
{
  const AnnealStrips *strips = &raster->strips;
  return raster->scratch ? y * (guint64)raster->row_bytes
                         : strips->offsets[y / strips->rows]
                               + y % strips->rows * (guint64)raster->row_bytes;
}

/* Whether whole rows lie in the input's mapping as they would in memory. Using
 * them there saves copying the file once. */
static gboolean
can_borrow (const AnnealRaster *raster, AnnealRect rect)
{
  if (!raster->input || raster->strips.swapped
      || rect.width < raster->stored.width)
    return FALSE;
  const guint64 start = row_offset (raster, rect.y);
  for (int y = 1; y < rect.height; y++)
    if (row_offset (raster, rect.y + y) != start + y * raster->row_bytes)
      return FALSE;
  return start % anneal_layout_sample_bytes (&raster->stored) == 0;
}

static gboolean
read_stored (const AnnealRaster *raster, AnnealRect rect, AnnealBuffer *buffer,
             AnnealPixels *pixels, GError **error)
{
  const gsize size = anneal_layout_pixel_bytes (&raster->stored),
              length = rect.width * size;
  if (!raster->scratch && !raster->input)
    {
      *pixels
          = (AnnealPixels){ raster->memory.data + rect.y * raster->row_bytes
                                + rect.x * size,
                            rect, .stride = (gssize)raster->row_bytes };
      return TRUE;
    }
  if (can_borrow (raster, rect))
    {
      anneal_input_release (raster->input);
      *pixels
          = (AnnealPixels){ (guint8 *)anneal_bytes_data (raster->input->bytes)
                                + row_offset (raster, rect.y),
                            rect, .stride = (gssize)length };
      return TRUE;
    }
  if (!anneal_buffer_reserve (buffer, length * rect.height, error))
    return FALSE;
  *pixels = (AnnealPixels){ buffer->data, rect, .stride = (gssize)length };
  for (int y = 0, run; y < rect.height; y += run)
    {
      /* Rows that follow each other in the file are read at once. */
      const guint64 start = row_offset (raster, rect.y + y);
      for (run = 1;
           y + run < rect.height
           && row_offset (raster, rect.y + y + run) == start + run * length;)
        run++;
      if (!anneal_read_at (raster->scratch ? raster->scratch->descriptor
                                           : raster->input->descriptor,
                           start + rect.x * size, buffer->data + y * length,
                           run * length, error))
        return FALSE;
    }
  if (raster->strips.swapped)
    anneal_swap_bytes (buffer->data, length * rect.height,
                       anneal_layout_sample_bytes (&raster->stored));
  return TRUE;
}

/* Copies FROM so that a step right in it is ACROSS bytes at TO, and a step
 * down is DOWN. */
static inline __attribute__ ((always_inline)) void
scatter (const AnnealPixels *from, guint8 *to, gssize across, gssize down,
         gssize size)
{
  const guint8 *const data = from->data;
  const gssize width = from->rect.width, height = from->rect.height,
               stride = from->stride;
  if (ABS (down) == size)
    for (gssize x = 0; x < width; x++)
      for (gssize y = 0; y < height; y++)
        memcpy (to + x * across + y * down, data + y * stride + x * size,
                size);
  else
    for (gssize y = 0; y < height; y++)
      for (gssize x = 0; x < width; x++)
        memcpy (to + x * across + y * down, data + y * stride + x * size,
                size);
}

static gboolean
read_turned (const AnnealRaster *raster, AnnealRect stored,
             const AnnealPixels *upright, GError **error)
{
  const AnnealTurn turn = raster->turn;
  const gssize size = anneal_layout_pixel_bytes (&raster->stored);
  const gssize x_step = turn.transposes ? upright->stride : size,
               y_step = turn.transposes ? size : upright->stride;
  const gssize across = turn.mirrors_x ? -x_step : x_step,
               down = turn.mirrors_y ? -y_step : y_step;
  guint8 *const corner = upright->data
                         + (turn.mirrors_x ? (stored.width - 1) * x_step : 0)
                         + (turn.mirrors_y ? (stored.height - 1) * y_step : 0);
  AnnealBuffer buffer = { 0 };
  gboolean done = TRUE;
  for (int y = 0; done && y < stored.height; y += TURNED_ROWS)
    {
      AnnealPixels part;
      done = read_stored (raster,
                          (AnnealRect){ stored.x, stored.y + y, stored.width,
                                        MIN (TURNED_ROWS, stored.height - y) },
                          &buffer, &part, error);
      /* A size that the compiler knows makes each copy one or two moves. */
      if (done && size == 3)
        scatter (&part, corner + y * down, across, down, 3);
      else if (done && size == 6)
        scatter (&part, corner + y * down, across, down, 6);
      else if (done)
        scatter (&part, corner + y * down, across, down, size);
    }
  anneal_buffer_clear (&buffer);
  return done;
}

gboolean
anneal_raster_read (AnnealRaster *raster, AnnealRect rect,
                    AnnealBuffer *buffer, AnnealPixels *pixels, GError **error)
{
  const AnnealTurn turn = raster->turn;
  AnnealRect stored = turn.transposes ? (AnnealRect){ rect.y, rect.x,
                                                      rect.height, rect.width }
                                      : rect;
  if (turn.mirrors_x)
    stored.x = raster->stored.width - anneal_rect_right (stored);
  if (turn.mirrors_y)
    stored.y = raster->stored.height - anneal_rect_bottom (stored);
  if (!wait_for_rows (raster, anneal_rect_bottom (stored), error))
    return FALSE;
  if (!anneal_turn_is_needed (turn))
    return read_stored (raster, stored, buffer, pixels, error);

  const gsize length
      = (gsize)rect.width * anneal_layout_pixel_bytes (&raster->stored);
  if (!anneal_buffer_reserve (buffer, length * rect.height, error))
    return FALSE;
  *pixels = (AnnealPixels){ buffer->data, rect, .stride = (gssize)length };
  return read_turned (raster, stored, pixels, error);
}
