#include "core/filters/repair/dust-marks.h"

#include <math.h>
#include <string.h>

static guint32
find_root (AnnealTrace *traces, guint32 index)
{
  while (traces[index].mark != index)
    index = traces[index].mark = traces[traces[index].mark].mark;
  return index;
}

static void
unite (AnnealTrace *traces, guint32 first, guint32 second)
{
  first = find_root (traces, first);
  second = find_root (traces, second);
  traces[MAX (first, second)].mark = MIN (first, second);
}

/* Numbers the connected groups from COUNT on, and returns the next number.
   Until then, each trace's mark is an earlier trace of its group. */
static guint
label (const AnnealTraces *all, guint count)
{
  AnnealTrace *traces = all->traces;
  for (int y = 0; y < all->height; y++)
    {
      guint32 above = all->rows[MAX (y - 1, 0)];
      for (guint32 i = all->rows[y]; i < all->rows[y + 1]; i++)
        {
          traces[i].mark = i;
          if (i > all->rows[y] && traces[i - 1].x == traces[i].x - 1)
            unite (traces, i, i - 1);
          while (above < all->rows[y] && traces[above].x < traces[i].x)
            above++;
          if (above < all->rows[y] && traces[above].x == traces[i].x)
            unite (traces, i, above);
        }
    }
  for (guint32 i = 0; i < all->rows[all->height]; i++)
    traces[i].mark
        = traces[i].mark == i ? count++ : traces[traces[i].mark].mark;
  return count;
}

static float
chance_of (gint8 logit)
{
  return 1 / (1 + expf ((float)-logit / ANNEAL_TRACE_LOGIT));
}

/* Over a mark's pixels, each as far as it is damaged. */
typedef struct
{
  float lightening, change, logit, long_logit, thickness, ground, plainness,
      among_ink;
} Sums;

static void
add_trace (const AnnealMarks *marks, int scale, const AnnealTrace *trace,
           int y, Sums *sums)
{
  AnnealMark *mark = &marks->marks[trace->mark];
  const int side = 1 << scale;
  const float logit = (float)trace->logit / ANNEAL_TRACE_LOGIT,
              chance = trace->distance == 0 ? chance_of (trace->logit) : 0,
              lightening = anneal_trace_lightening (trace);
  if (anneal_rect_is_empty (mark->bounds) || logit > mark->peak)
    {
      mark->peak = logit;
      mark->heart
          = (AnnealPoint){ trace->x * side + side / 2, y * side + side / 2 };
    }
  mark->scale = scale;
  mark->bounds = anneal_rect_join (
      mark->bounds, (AnnealRect){ trace->x * side, y * side, side, side });
  mark->width = MAX (mark->width, (float)(trace->thickness * side));
  mark->contrast = MAX (mark->contrast, fabsf (lightening));
  mark->visibility += fabsf (lightening) * (float)(side * side);
  mark->evidence += chance;

  sums->lightening += chance * lightening;
  sums->change += chance * fabsf (lightening);
  sums->logit += chance * fabsf (lightening) * logit;
  sums->among_ink += chance * fabsf (lightening) * (float)trace->among_ink;
  sums->long_logit += chance * (float)trace->long_logit;
  sums->thickness += chance * (float)(trace->thickness * side);
  sums->ground += chance * (float)trace->ground;
  sums->plainness += chance / (float)(trace->clutter + 1);
}

static void
measure_marks (const AnnealMarks *marks)
{
  g_autofree Sums *sums = g_new0 (Sums, marks->count + 1);
  for (int scale = 0; scale < ANNEAL_DUST_SCALES; scale++)
    {
      const AnnealTraces *traces = &marks->traces[scale];
      for (int y = 0; y < traces->height; y++)
        for (const AnnealTrace *trace = traces->traces + traces->rows[y];
             trace < anneal_traces_row_end (traces, y); trace++)
          add_trace (marks, scale, trace, y, &sums[trace->mark]);
    }
  for (guint i = 0; i < marks->count; i++)
    {
      AnnealMark *mark = &marks->marks[i];
      mark->dark = sums[i].lightening > 0;
      mark->line = sums[i].long_logit > 0;
      mark->among_ink = sums[i].among_ink > 0.4f * sums[i].change;
      /* A crack is widest where it forks, which says little. */
      if (mark->line)
        mark->width = sums[i].thickness / (mark->evidence + 1e-9f);
      mark->mean = sums[i].logit / (sums[i].change + 1e-9f);
      mark->ground
          = sums[i].ground / (mark->evidence + 1e-9f) / (float)ANNEAL_LEVELS;
      /* The harmonic mean: a line that crosses plain ground anywhere is
         plain to see. */
      mark->clutter = (mark->evidence / (sums[i].plainness + 1e-9f) - 1)
                      / (float)ANNEAL_LEVELS;
    }
}

static gpointer
take (guint8 **spare, gconstpointer values, gsize size)
{
  gpointer taken = *spare;
  if (values)
    memcpy (taken, values, size);
  *spare += size;
  return taken;
}

static gsize
size_of_rows (const AnnealTraces *traces)
{
  return sizeof *traces->rows * (traces->height + 1);
}

static gsize
size_of_traces (const AnnealTraces *traces)
{
  return sizeof *traces->traces * traces->rows[traces->height];
}

AnnealMarks *
anneal_marks_new (AnnealDustSweep *sweep, GError **error)
{
  guint count = 0;
  gsize size = sizeof (AnnealMarks);
  for (int i = 0; i < ANNEAL_DUST_SCALES; i++)
    {
      count = label (&sweep->traces[i], count);
      size += size_of_rows (&sweep->traces[i])
              + size_of_traces (&sweep->traces[i]);
    }
  size += sizeof (AnnealMark) * count;
  const gsize largest = size_of_traces (sweep->traces);
  if (!anneal_memory_check (size - largest, error))
    return NULL;

  /* The block grows out of the full size's traces, which on a large and dirty
     picture are too many to hold twice. */
  AnnealMarks *marks
      = g_realloc (g_steal_pointer (&sweep->traces->traces), size);
  memmove (marks + 1, marks, largest);
  *marks = (AnnealMarks){ .count = count,
                          .traces[0].traces = (AnnealTrace *)(marks + 1) };
  guint8 *spare = (guint8 *)(marks + 1) + largest;
  memset (spare, 0, size - sizeof *marks - largest);
  marks->marks = take (&spare, NULL, sizeof (AnnealMark) * count);
  for (int i = 0; i < ANNEAL_DUST_SCALES; i++)
    {
      AnnealTraces *from = &sweep->traces[i], *to = &marks->traces[i];
      to->height = from->height;
      to->rows = take (&spare, from->rows, size_of_rows (from));
      if (i > 0)
        to->traces = take (&spare, from->traces, size_of_traces (from));
      anneal_traces_clear (from);
    }
  memcpy (marks->roughness, sweep->roughness, sizeof marks->roughness);
  measure_marks (marks);
  return marks;
}
