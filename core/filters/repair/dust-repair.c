/* Through thin or faint dirt in a busy place, the picture still shows: there
   the network's change is added.  What is wide, or stands alone on plain
   ground where any remnant would be seen, becomes a hole.  That is filled from
   around it, and given grain. */
#include "core/filters/repair/dust-repair.h"

#include "core/filters/repair/dust-doubt.h"
#include "core/filters/repair/dust-snap.h"
#include "core/filters/repair/fill.h"

#include <math.h>

#define FILL_ITERATIONS 6
#define FILL_GRAIN 1

/* A halo that needs less than this is left alone. */
#define FAINTEST_HALO (1.5 / ANNEAL_LEVELS)

/* A mark is filled from this width on, or from this salience. */
#define FILLED_WIDTH 4
#define FILLED_SALIENCE 6

/* A fill that started from a halo would leave a ghost.  The hole takes in the
   whole halo from this salience on; otherwise the nearest pixels, and those
   that need this share of the mark's contrast. */
#define HALO_SALIENCE 10
#define HALO_SHARE 0.1f

/* From this contrast on, the halo still shows a pixel further out. */
#define WIDE_HALO_CONTRAST 0.35f

/* Wider damage under a stroke is for Mend a Tear. */
#define WIDEST_SNAPPED 48

typedef struct
{
  const AnnealVerdicts *verdicts;
  AnnealTile *tile;
  /* The last stroke over each pixel, from 1; negative if it keeps. */
  AnnealImage brush;
  AnnealImage known, touched;
  float number; /* Of the stroke being painted. */
} Repair;

static void
paint_run (int y, int left, int right, gpointer data)
{
  const Repair *repair = data;
  const AnnealRect place = repair->tile->place;
  float *row = anneal_image_row (&repair->brush, 0, y - place.y);
  for (int x = left; x < right; x++)
    row[x - place.x] = repair->number;
}

static void
paint_strokes (Repair *repair)
{
  anneal_image_fill (&repair->brush, 0);
  for (guint i = 0; i < repair->verdicts->stroke_count; i++)
    {
      const AnnealStroke *stroke = repair->verdicts->strokes[i];
      if (!stroke)
        continue;
      repair->number
          = (float)(i + 1) * (stroke->kind == ANNEAL_STROKE_KEEP ? -1.f : 1.f);
      anneal_stroke_visit (stroke, repair->tile->place, paint_run, repair);
    }
}

static gboolean
is_hole (const AnnealMark *mark, const AnnealTrace *trace)
{
  const double salience = anneal_mark_salience (mark);
  return (mark->scale > 0 || mark->width >= FILLED_WIDTH
          || salience > FILLED_SALIENCE)
         && (trace->distance <= 1 || salience > HALO_SALIENCE
             || fabsf (anneal_trace_lightening (trace))
                    > HALO_SHARE * mark->contrast);
}

static void
cut_out (const Repair *repair, int x, int y, gboolean with_neighbours)
{
  static const AnnealPoint offsets[]
      = { { 0, 0 }, { 1, 0 }, { -1, 0 }, { 0, 1 }, { 0, -1 } };
  for (guint i = 0; i < (with_neighbours ? G_N_ELEMENTS (offsets) : 1); i++)
    {
      const int u = CLAMP (x + offsets[i].x, 0, repair->known.width - 1),
                v = CLAMP (y + offsets[i].y, 0, repair->known.height - 1);
      if (i > 0 && anneal_image_row (&repair->brush, 0, v)[u] < 0)
        continue;
      anneal_image_row (&repair->touched, 0, v)[u] = 1;
      anneal_image_row (&repair->known, 0, v)[u] = 0;
    }
}

static void
repair_pixel (const Repair *repair, const AnnealTrace *trace, int x, int y)
{
  const AnnealMark *mark = &repair->verdicts->marks->marks[trace->mark];
  const AnnealVerdict *verdict = &repair->verdicts->of_marks[trace->mark];
  float *brush = &anneal_image_row (&repair->brush, 0, y)[x];
  if (fabsf (*brush) > (float)verdict->stroke)
    {
      if (*brush < 0 || !(verdict->found || anneal_mark_is_suspect (mark)))
        return;
    }
  else if (!verdict->repaired)
    {
      /* No earlier stroke is to snap to what a later one spared. */
      *brush = verdict->stroke ? -(float)verdict->stroke : *brush;
      return;
    }

  gboolean hole = is_hole (mark, trace);
  if (!hole
      && (mark->scale > 0
          || (trace->distance > 0
              && fabsf (anneal_trace_lightening (trace)) < FAINTEST_HALO)))
    return;
  const AnnealImage *image = &repair->tile->image;
  for (int c = 0; c < image->channels && mark->scale == 0; c++)
    {
      float *value = &anneal_image_row (image, c, y)[x];
      /* The network sees nothing beyond black and white. */
      hole |= *value < 0 || *value > 1;
      *value += image->channels == 1
                    ? anneal_trace_lightening (trace)
                    : (float)trace->change[c] / ANNEAL_TRACE_CHANGE;
      *value = CLAMP (*value, 0, 1);
    }
  anneal_image_row (&repair->touched, 0, y)[x] = 1;
  if (hole)
    cut_out (repair, x, y,
             mark->scale == 0 && anneal_mark_salience (mark) > HALO_SALIENCE
                 && mark->contrast > WIDE_HALO_CONTRAST);
}

static void
repair_scale (const Repair *repair, int scale)
{
  const AnnealMarks *marks = repair->verdicts->marks;
  const AnnealTraces *traces = &marks->traces[scale];
  const AnnealRect place = repair->tile->place;
  for (int y = place.y; y < anneal_rect_bottom (place); y++)
    for (const AnnealTrace *trace
         = anneal_traces_seek (traces, place.x >> scale, y >> scale);
         trace < anneal_traces_row_end (traces, y >> scale)
         && trace->x << scale < anneal_rect_right (place);
         trace++)
      for (int x = MAX (trace->x << scale, place.x);
           x < MIN ((trace->x + 1) << scale, anneal_rect_right (place)); x++)
        repair_pixel (repair, trace, x - place.x, y - place.y);
}

static void
snap_strokes (const Repair *repair)
{
  const AnnealDustWanted wanted = repair->verdicts->wanted;
  const AnnealRect place = repair->tile->place;
  for (guint i = 0; i < repair->verdicts->stroke_count && !repair->tile->error
                    && !anneal_task_is_cancelled (repair->tile->task);
       i++)
    {
      const AnnealStroke *stroke = repair->verdicts->strokes[i];
      if (!stroke || stroke->kind != ANNEAL_STROKE_REPAIR)
        continue;
      const AnnealSnap snap
          = { &repair->brush,
              anneal_rect_within (
                  anneal_rect_intersect (anneal_stroke_bounds (stroke), place),
                  place),
              (float)(i + 1),
              (int)CLAMP (2 * stroke->radius, ANNEAL_DUST_SIZE,
                          WIDEST_SNAPPED),
              wanted.light,
              wanted.dark };
      if (!anneal_rect_is_empty (snap.area))
        anneal_dust_snap (repair->tile, &snap, &repair->known);
    }
  for (int y = 0; y < place.height; y++)
    {
      const float *brush = anneal_image_row (&repair->brush, 0, y);
      float *known = anneal_image_row (&repair->known, 0, y),
            *touched = anneal_image_row (&repair->touched, 0, y);
      for (int x = 0; x < place.width; x++)
        if (known[x] == 0 && touched[x] == 0)
          {
            known[x] = brush[x] < 0 ? 1 : 0;
            touched[x] = 1 - known[x];
          }
    }
}

AnnealImage
anneal_dust_repair (const AnnealVerdicts *verdicts, AnnealTile *tile,
                    gboolean fills)
{
  Repair repair = { .verdicts = verdicts, .tile = tile };
  repair.brush = anneal_tile_take (tile, 1);
  repair.known = anneal_tile_take (tile, 1);
  repair.touched = anneal_tile_take (tile, 1);
  anneal_image_fill (&repair.known, 1);
  anneal_image_fill (&repair.touched, 0);
  paint_strokes (&repair);
  for (int scale = 0; scale < ANNEAL_DUST_SCALES; scale++)
    repair_scale (&repair, scale);
  if (verdicts->stroke_count > 0)
    snap_strokes (&repair);
  if (fills && !tile->error)
    anneal_fill (
        tile, &repair.known,
        (AnnealFilling){ FILL_ITERATIONS, FILL_GRAIN, ANNEAL_DUST_CELL });
  return repair.touched;
}
