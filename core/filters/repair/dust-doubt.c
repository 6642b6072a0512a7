/* The network sees only a mark's neighbourhood.  Two things beyond it count.
   In a busy place a highlight is likely, and a speck hardly shows.  And a
   picture has its own kinds of dirt, which its sure finds tell: a slide with
   dark hairs and no sure light speck probably has no light dirt at all.

   Scores, and what is added to them, are logits. */
#include "core/filters/repair/dust-doubt.h"

#include "core/filters/repair/dust-ink.h"

#include <math.h>

/* Ground is plain up to this clutter, in levels, and busy from this on. */
#define PLAIN_CLUTTER 8.0
#define BUSY_CLUTTER 24.0

/* A mark is plain to see from this many times the clutter around it. */
#define SALIENT 5.0

/* A line counts as one mark for each stretch of this many pixels.  The thin
   highlights of an object are seldom longer than a few. */
#define STRETCH 24
#define FEW_STRETCHES 2.5
#define THIN 4

#define SURE_SCORE 2.0

/* In a megapixel, so many sure finds make a kind of dirt as likely as not. */
#define ENOUGH_COMPANY 3.0
#define COMPANY_BONUS 3.0

/* How much a sure find of another shape counts. */
#define OTHER_SHAPE 0.05

/* Weights are told apart in this many steps to an octave. */
#define STEPS_AN_OCTAVE 4
#define WEIGHT_STEPS (12 * STEPS_AN_OCTAVE)

/* On ground this dark, a round spot of light may be a lamp, and any spot a
   star. */
#define NIGHT 0.15
#define BLACK_SKY 0.08
#define LIGHT_PENALTY 1.5

/* What may be punctuation scores no more: only a high sensitivity takes it. */
#define PUNCTUATION_SCORE (-2.0f)

/* The width of the largest ordinary speck, in inches. */
#define PHYSICAL_SIZE 0.01

/* So many sure ones show that there are wider specks. */
#define ENOUGH_WIDE_SPECKS 3

typedef enum
{
  SPECK,
  LEVEL_LINE,
  UPRIGHT_LINE,
  OTHER_LINE,
  SHAPES
} Shape;

/* The sure finds of each kind. */
typedef struct
{
  double counts[ANNEAL_DUST_SCALES][2 /* dark */][SHAPES][WEIGHT_STEPS];
} Census;

static Shape
shape_of (const AnnealMark *mark)
{
  const int wide = mark->bounds.width >> mark->scale,
            high = mark->bounds.height >> mark->scale;
  if (!mark->line)
    return SPECK;
  if (wide > high)
    return high < 10 + wide / 10 ? LEVEL_LINE : OTHER_LINE;
  return wide < 10 + high / 10 ? UPRIGHT_LINE : OTHER_LINE;
}

static double
count_stretches (const AnnealMark *mark)
{
  return fmax (hypot (mark->bounds.width, mark->bounds.height)
                   / (STRETCH << mark->scale),
               1);
}

/* How much its repair changes, in a stretch and at its own scale. */
static double
weight_of (const AnnealMark *mark)
{
  return ldexp (mark->visibility, -2 * mark->scale) / count_stretches (mark);
}

static int
weight_step (const AnnealMark *mark)
{
  const double step = STEPS_AN_OCTAVE * (3 + log2 (weight_of (mark)));
  return (int)CLAMP (step, 0, WEIGHT_STEPS - 1);
}

/* From 0 to 1. */
static double
busyness (const AnnealMark *mark)
{
  const double clutter
      = CLAMP (mark->clutter * ANNEAL_LEVELS, PLAIN_CLUTTER, BUSY_CLUTTER);
  return log (clutter / PLAIN_CLUTTER) / log (BUSY_CLUTTER / PLAIN_CLUTTER);
}

/* A frame's edge, or the scanner's, is no scratch. */
static gboolean
hugs_a_side (const AnnealMark *mark, AnnealRect picture)
{
  return mark->line
         && anneal_rect_is_empty (anneal_rect_intersect (
             mark->bounds,
             anneal_rect_grow (picture, -(4 << mark->scale), picture)));
}

static double
score_alone (const AnnealMark *mark)
{
  const double salience = log (anneal_mark_salience (mark) / SALIENT),
               lacking = CLAMP (-salience, 0, 2.5);
  const gboolean thin_line
      = mark->line && mark->width < (float)(THIN << mark->scale);
  return (mark->peak + 2 * mark->mean) / 3 + CLAMP (salience, -2.5, 1) / 2
         - lacking * lacking
         + 2.5 * thin_line
               * log (fmax (count_stretches (mark) / FEW_STRETCHES, 1));
}

/* The rims and glints of one object would vouch for each other, so a line is
   sure only on plain ground. */
static double
sureness (const AnnealMark *mark)
{
  return (1 - mark->line * busyness (mark))
         / (1 + exp (3 * (SURE_SCORE - mark->score)));
}

/* How many sure finds are like MARK, not counting itself once.  Heavy dirt
   vouches for lighter dirt, but hardly for heavier. */
static double
count_company (const Census *census, const AnnealMark *mark)
{
  const int own_step = weight_step (mark);
  const Shape own_shape = shape_of (mark);
  double count = -sureness (mark);
  for (int step = 0; step < WEIGHT_STEPS; step++)
    {
      const double distance = (double)(step - own_step) / STEPS_AN_OCTAVE
                              * (step > own_step ? 0.5 : 2);
      double alike = 0;
      for (Shape shape = 0; shape < SHAPES; shape++)
        alike += census->counts[mark->scale][mark->dark][shape][step]
                 * (shape == own_shape ? 1 : OTHER_SHAPE);
      count += alike > 0 ? alike * exp (-distance * distance / 2) : 0;
    }
  return fmax (count, 0);
}

static gboolean
could_be_a_light (const AnnealMark *mark)
{
  const int wide = mark->bounds.width >> mark->scale,
            high = mark->bounds.height >> mark->scale;
  const gboolean round = ABS (wide - high) <= 1 + wide / 10;
  return !mark->dark && !mark->line
         && mark->ground < (round ? NIGHT : BLACK_SKY);
}

static gboolean
could_be_punctuation (const AnnealMark *mark)
{
  return mark->among_ink && count_stretches (mark) < 2;
}

/* Without company, a heavy mark in a busy place is the likeliest mistake, and
   the worst.  And no company makes dirt of what the network all but rejects.
 */
static double
score_in_company (const AnnealMark *mark, double company)
{
  const double risk
      = (mark->line ? 2 * busyness (mark) : busyness (mark) + 0.25)
        * log1p (weight_of (mark) / 5);
  const double score = mark->score
                       + COMPANY_BONUS * company * CLAMP (1 + mark->peak, 0, 1)
                       - (1 - company) * (1 + risk);
  return could_be_a_light (mark) ? fmin (score, mark->mean - LIGHT_PENALTY)
                                 : score;
}

/* The coarsest scale that loses little of the picture.  Halving a smooth one
   makes its second differences four times as large; those of a sharp one grow
   by about half. */
static int
coarsest_faithful_scale (const AnnealMarks *marks)
{
  const double *roughness = marks->roughness;
  if (roughness[2] > 1.85 * roughness[1])
    return 2;
  return roughness[1] > 2.3 * roughness[0] ? 1 : 0;
}

static void
score_marks (const AnnealMarks *marks, AnnealRect picture)
{
  g_autofree Census *census = g_new0 (Census, 1);
  const int faithful = coarsest_faithful_scale (marks);
  const AnnealMark *end = marks->marks + marks->count;
  anneal_confirm_ink (marks, picture);
  for (AnnealMark *mark = marks->marks; mark < end; mark++)
    {
      /* Reduced further than that, real things come to look like specks. */
      mark->score = hugs_a_side (mark, picture)
                        ? -INFINITY
                        : (float)score_alone (mark)
                              - (float)MAX (mark->scale - faithful, 0);
      if (could_be_punctuation (mark))
        continue;
      census->counts[mark->scale][mark->dark][shape_of (mark)]
                    [weight_step (mark)]
          += sureness (mark) * count_stretches (mark);
    }
  const double enough
      = ENOUGH_COMPANY * fmax (sqrt (anneal_rect_area (picture) / 1e6), 0.5);
  for (AnnealMark *mark = marks->marks; mark < end; mark++)
    {
      const double count = count_company (census, mark);
      mark->score = (float)score_in_company (mark, count / (count + enough));
      if (could_be_punctuation (mark))
        mark->score = fminf (mark->score, PUNCTUATION_SCORE);
    }
}

static gpointer
measure (AnnealProbe *probe, GError **error)
{
  g_auto (AnnealDustSweep) sweep = { 0 };
  AnnealMarks *marks = anneal_dust_sweep (probe, &sweep, error)
                           ? anneal_marks_new (&sweep, error)
                           : NULL;
  if (marks)
    score_marks (marks, probe->bounds);
  return marks;
}

const AnnealMarks *
anneal_dust_survey (AnnealProbe *probe, GError **error)
{
  return anneal_probe_measure (probe, "dust marks", measure, error);
}

/* At a coarse scale, a false find would wipe out something large.  So one is
   used only if the picture is that soft, if its resolution makes dust that
   large, or if there are sure specks too wide for the finer scale. */
int
anneal_dust_size (const AnnealMarks *marks, double resolution)
{
  int wide[ANNEAL_DUST_SCALES] = { 0 },
      scale = coarsest_faithful_scale (marks);
  for (const AnnealMark *mark = marks->marks;
       mark < marks->marks + marks->count; mark++)
    wide[mark->scale]
        += !mark->line && mark->score > SURE_SCORE
           && 2 * mark->width > (float)(ANNEAL_DUST_SIZE << mark->scale);
  for (int coarser = scale + 1; coarser < ANNEAL_DUST_SCALES; coarser++)
    if (wide[coarser] >= ENOUGH_WIDE_SPECKS
        || 2 * resolution * PHYSICAL_SIZE > ANNEAL_DUST_SIZE << coarser)
      scale = coarser;
  return ANNEAL_DUST_SIZE << scale;
}
