#include "core/measure/selection.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "core/engine/missing-pixels.h"
#include "core/transform/packing.h"

#include <string.h>

#define STRIP 128

typedef struct
{
  AnnealRect part; /* Of the picture. */
  GArray *runs;
  AnnealImage row;
  int *squares; /* The largest that ends at each pixel of the last row. */
  AnnealSelection totals;
} Reader;

static void
add_row (Reader *reader, int y)
{
  const float *row = reader->row.data;
  AnnealRect run = { .y = y, .height = 1 };
  for (int x = 0, left = 0, corner = 0; x <= reader->part.width; x++)
    {
      const gboolean selected = x < reader->part.width && row[x] > 0;
      const int above = reader->squares[x];
      left = reader->squares[x]
          = selected ? 1 + MIN (MIN (left, above), corner) : 0;
      corner = above;
      reader->totals.thickness = MAX (reader->totals.thickness, left);
      if (selected)
        run.width++;
      else if (run.width > 0)
        {
          run.x = reader->part.x + x - run.width;
          g_array_append_val (reader->runs, run);
          reader->totals.pixels += run.width;
          run.width = 0;
        }
    }
}

static gboolean
read_rows (Reader *reader, AnnealProbe *probe, GError **error)
{
  const AnnealSource *picture = probe->picture;
  const AnnealRect part = reader->part;
  for (int top = part.y; top < anneal_rect_bottom (part); top += STRIP)
    {
      const AnnealRect strip
          = { part.x + picture->offset_x, top + picture->offset_y, part.width,
              MIN (STRIP, anneal_rect_bottom (part) - top) };
      const AnnealPixels *pixels
          = picture->selection->fetch (picture->selection, strip, error);
      if (!pixels || !anneal_task_check (probe->task, error))
        return FALSE;
      for (int y = 0; y < strip.height; y++)
        {
          anneal_pixels_unpack (pixels, strip.x, strip.y + y, &reader->row);
          add_row (reader, top + y);
        }
    }
  return TRUE;
}

/* Filling changes no alpha, so it would do nothing that can be seen. */
static gboolean
check_visible (const Reader *reader, AnnealProbe *probe, GError **error)
{
  for (guint i = 0; i < reader->runs->len; i++)
    {
      const AnnealRect run = g_array_index (reader->runs, AnnealRect, i);
      AnnealImage row = reader->row;
      row.width = run.width;
      row.channels = anneal_format_channels (probe->format);
      if (!probe->read (probe, run.x, run.y, &row, error))
        return FALSE;
      for (int x = 0; x < run.width; x++)
        if (anneal_image_row (&row, probe->format.colours, 0)[x]
            >= ANNEAL_MISSING_ALPHA)
          return TRUE;
    }
  return anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                      _ ("all that is selected is transparent, and would stay "
                         "so: paint the gap in any colour first"));
}

gboolean
anneal_selection_fail_empty (GError **error)
{
  return anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                      _ ("nothing in the picture is selected: select the "
                         "tear, crease or wire that is to be filled"));
}

static gboolean
check_partial (const Reader *reader, AnnealProbe *probe, GError **error)
{
  if (reader->totals.pixels == 0)
    return anneal_selection_fail_empty (error);
  if ((double)reader->totals.pixels == anneal_rect_area (probe->bounds))
    return anneal_fail (
        error, ANNEAL_ERROR_ARGUMENT,
        _ ("the whole picture is selected, which leaves nothing to fill from: "
           "select only the tear, crease or wire"));
  return !probe->format.alpha || check_visible (reader, probe, error);
}

static gpointer
measure (AnnealProbe *probe, GError **error)
{
  const AnnealRect part = probe->picture->selection ? probe->picture->selected
                                                    : (AnnealRect){ 0 };
  g_autoptr (GArray) runs = g_array_new (FALSE, FALSE, sizeof (AnnealRect));
  g_autofree int *squares = g_new0 (int, part.width + 1);
  g_autofree gpointer memory
      = g_malloc0 (anneal_image_bytes (part.width, 1, ANNEAL_MAX_COLOURS + 1));
  Reader reader = {
    part, runs, anneal_image_place (memory, part.width, 1, 1), squares, { 0 }
  };
  if (!read_rows (&reader, probe, error)
      || !check_partial (&reader, probe, error))
    return NULL;
  AnnealSelection *selection
      = g_malloc (sizeof *selection + runs->len * sizeof (AnnealRect));
  *selection = reader.totals;
  selection->count = runs->len;
  memcpy (selection->runs, runs->data, runs->len * sizeof (AnnealRect));
  return selection;
}

const AnnealSelection *
anneal_selection_measure (AnnealProbe *probe, GError **error)
{
  return anneal_probe_measure (probe, "selection", measure, error);
}

gboolean
anneal_selection_cut_out (const AnnealSelection *selection,
                          const AnnealImage *plane, AnnealRect place,
                          AnnealRect part)
{
  guint first = 0;
  for (guint end = selection->count; first < end;)
    {
      const guint middle = first + (end - first) / 2;
      if (selection->runs[middle].y < place.y)
        first = middle + 1;
      else
        end = middle;
    }
  gboolean touches = FALSE;
  for (guint i = first; i < selection->count
                        && selection->runs[i].y < anneal_rect_bottom (place);
       i++)
    {
      const AnnealRect run = anneal_rect_within (
          anneal_rect_intersect (selection->runs[i], place), place);
      if (anneal_rect_is_empty (run))
        continue;
      memset (anneal_image_row (plane, 0, run.y) + run.x, 0,
              sizeof (float) * run.width);
      touches |= !anneal_rect_is_empty (anneal_rect_intersect (run, part));
    }
  return touches;
}
