#include "core/filters/repair/dust-verdicts.h"

#include "core/filters/repair/dust-doubt.h"

#include <math.h>

/* A mark this many times as long as the widest speck can be kept or repaired
   in part. */
#define LONG_MARK 2

/* A coarse mark adds nothing if finer ones give this much of its repair. */
#define SEEN_ENOUGH 0.75f

static gboolean
is_wanted (const AnnealMark *mark, AnnealDustWanted wanted)
{
  /* The network includes a mark's soft rim, about a pixel of its scale. */
  return (mark->scale == 0
          || wanted.widest > (float)(ANNEAL_DUST_SIZE << (mark->scale - 1)))
         && mark->score > wanted.least_score
         && mark->width <= wanted.widest + (float)(1 << mark->scale)
         && (mark->dark ? wanted.dark : wanted.light)
         && (wanted.lines || !mark->line);
}

/* The mean change that the finds of scale FINE give to the pixel at PLACE of
   scale COARSE. */
static float
finer_change (const AnnealVerdicts *verdicts, int fine, int coarse,
              AnnealPoint place)
{
  const AnnealTraces *traces = &verdicts->marks->traces[fine];
  const int side = 1 << (coarse - fine);
  float sum = 0;
  for (int y = place.y * side; y < MIN ((place.y + 1) * side, traces->height);
       y++)
    for (const AnnealTrace *trace
         = anneal_traces_seek (traces, place.x * side, y);
         trace < anneal_traces_row_end (traces, y)
         && trace->x < (place.x + 1) * side;
         trace++)
      if (verdicts->of_marks[trace->mark].found)
        sum += anneal_trace_lightening (trace);
  return fabsf (sum) / (float)(side * side);
}

static void
drop_coarse_doubles (AnnealVerdicts *verdicts, int scale)
{
  const AnnealTraces *traces = &verdicts->marks->traces[scale];
  g_autofree float *surplus = g_new0 (float, verdicts->marks->count + 1);
  for (int y = 0; y < traces->height; y++)
    for (const AnnealTrace *trace = traces->traces + traces->rows[y];
         trace < anneal_traces_row_end (traces, y); trace++)
      if (trace->distance == 0 && verdicts->of_marks[trace->mark].found)
        {
          const float change = fabsf (anneal_trace_lightening (trace));
          float seen = 0;
          for (int fine = 0; fine < scale; fine++)
            seen += finer_change (verdicts, fine, scale,
                                  (AnnealPoint){ trace->x, y });
          surplus[trace->mark] += fminf (seen, change) - SEEN_ENOUGH * change;
        }
  for (guint i = 0; i < verdicts->marks->count; i++)
    if (surplus[i] > 0)
      verdicts->of_marks[i].found = FALSE;
}

/* Whether a find of SCALE holds the whole of the finer MARK. */
static gboolean
is_fragment (const AnnealVerdicts *verdicts, const AnnealMark *mark, int scale)
{
  const AnnealTraces *traces = &verdicts->marks->traces[scale];
  const int x = mark->heart.x >> scale, y = mark->heart.y >> scale;
  if (y >= traces->height)
    return FALSE;
  const AnnealTrace *trace = anneal_traces_seek (traces, x, y);
  return trace < anneal_traces_row_end (traces, y) && trace->x == x
         && verdicts->of_marks[trace->mark].found
         && anneal_rect_contains (verdicts->marks->marks[trace->mark].bounds,
                                  mark->bounds);
}

/* Damage that shows at several scales is taken from the finest that sees it
   whole. */
static void
find_wanted (AnnealVerdicts *verdicts)
{
  const AnnealMarks *marks = verdicts->marks;
  for (guint i = 0; i < marks->count; i++)
    verdicts->of_marks[i].found
        = is_wanted (&marks->marks[i], verdicts->wanted);
  for (int scale = 1; scale < ANNEAL_DUST_SCALES; scale++)
    drop_coarse_doubles (verdicts, scale);
  for (guint i = 0; i < marks->count; i++)
    {
      AnnealVerdict *verdict = &verdicts->of_marks[i];
      for (int scale = marks->marks[i].scale + 1;
           scale < ANNEAL_DUST_SCALES && verdict->found; scale++)
        verdict->found = !is_fragment (verdicts, &marks->marks[i], scale);
      verdict->repaired = verdict->found;
    }
}

typedef struct
{
  const AnnealMarks *marks;
  GHashTable *touched;
} Touching;

static void
touch_run (int y, int left, int right, gpointer data)
{
  const Touching *touching = data;
  for (int scale = 0; scale < ANNEAL_DUST_SCALES; scale++)
    {
      const AnnealTraces *traces = &touching->marks->traces[scale];
      for (const AnnealTrace *trace
           = anneal_traces_seek (traces, left >> scale, y >> scale);
           trace < anneal_traces_row_end (traces, y >> scale)
           && trace->x << scale < right;
           trace++)
        g_hash_table_add (touching->touched,
                          &touching->marks->marks[trace->mark]);
    }
}

/* The set of the marks under STROKE. */
static GHashTable *
find_touched (const AnnealMarks *marks, const AnnealStroke *stroke)
{
  Touching touching = { marks, g_hash_table_new (NULL, NULL) };
  anneal_stroke_visit (stroke,
                       (AnnealRect){ 0, 0, G_MAXINT, marks->traces->height },
                       touch_run, &touching);
  return touching.touched;
}

static gboolean
is_long (const AnnealMark *mark, AnnealDustWanted wanted)
{
  return (float)MAX (mark->bounds.width, mark->bounds.height)
         > LONG_MARK * fmaxf (wanted.widest, ANNEAL_DUST_SIZE);
}

static AnnealVerdict *
verdict_on (AnnealVerdicts *verdicts, const AnnealMark *mark)
{
  return &verdicts->of_marks[mark - verdicts->marks->marks];
}

/* A click on finds rules on the whole of them, and does nothing else.  Other
   strokes rule on each small mark that they touch, and are then painted. */
static void
follow_stroke (AnnealVerdicts *verdicts, const AnnealStroke *stroke)
{
  const AnnealVerdict ruling = { TRUE, stroke->kind == ANNEAL_STROKE_REPAIR,
                                 ++verdicts->stroke_count };
  g_autoptr (GHashTable) touched = find_touched (verdicts->marks, stroke);
  g_autoptr (GList) marks = g_hash_table_get_keys (touched);
  gboolean clicks_find = FALSE;
  for (const GList *each = marks; each && stroke->points->len == 1;
       each = each->next)
    clicks_find |= verdict_on (verdicts, each->data)->found;
  for (const GList *each = marks; each; each = each->next)
    {
      const AnnealMark *mark = each->data;
      AnnealVerdict *verdict = verdict_on (verdicts, mark);
      if (clicks_find
              ? verdict->found
              : !is_long (mark, verdicts->wanted)
                    && (verdict->found
                        || (ruling.repaired && anneal_mark_is_suspect (mark))))
        *verdict = ruling;
    }
  verdicts->strokes[ruling.stroke - 1] = clicks_find ? NULL : stroke;
}

const AnnealVerdicts *
anneal_verdicts_reach (AnnealProbe *probe, const AnnealMarks *marks,
                       AnnealDustWanted wanted)
{
  const guint strokes = probe->strokes ? probe->strokes->len : 0;
  AnnealVerdicts *verdicts = anneal_probe_allocate (
      probe, sizeof *verdicts + marks->count * sizeof (AnnealVerdict));
  verdicts->marks = marks;
  verdicts->wanted = wanted;
  verdicts->strokes
      = anneal_probe_allocate (probe, strokes * sizeof (gpointer));
  find_wanted (verdicts);
  for (guint i = 0; i < strokes; i++)
    follow_stroke (verdicts, &g_array_index (probe->strokes, AnnealStroke, i));
  return verdicts;
}

guint
anneal_verdicts_count_repaired (const AnnealVerdicts *verdicts)
{
  guint count = 0;
  for (guint i = 0; i < verdicts->marks->count; i++)
    count += verdicts->of_marks[i].repaired;
  return count;
}

void
anneal_verdicts_list (const AnnealVerdicts *verdicts,
                      const AnnealStroke *under, GArray *finds)
{
  g_autoptr (GHashTable) touched
      = under ? find_touched (verdicts->marks, under) : NULL;
  for (guint i = 0; i < verdicts->marks->count; i++)
    {
      const AnnealMark *mark = &verdicts->marks->marks[i];
      if (!verdicts->of_marks[i].found
          || (touched && !g_hash_table_contains (touched, mark)))
        continue;
      const AnnealFind find
          = { mark->bounds,
              { (float)mark->heart.x + 0.5f, (float)mark->heart.y + 0.5f },
              1 / (1 + expf (-mark->score)),
              mark->visibility,
              verdicts->of_marks[i].repaired };
      g_array_append_val (finds, find);
    }
}
