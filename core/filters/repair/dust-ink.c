#include "core/filters/repair/dust-ink.h"

#include "core/measure/quantile.h"

#include <math.h>

#define RADIUS 24
#define STEP 3
#define SAMPLES (2 * RADIUS / STEP + 1)

/* Nearer than this, a sample may be of the mark itself. */
#define OWN_RADIUS 6

/* Ink differs from its paper by at least this.  As shares of that difference,
   paper is even to within the second, and strokes reach the third. */
#define FAINTEST_INK 0.25f
#define EVEN_PAPER 0.15f
#define STROKE 0.6f

/* Beside a letter, at least these shares are paper and strokes. */
#define LEAST_PAPER 0.45
#define LEAST_STROKES 0.015

/* In a block of text, this share of the bold marks in three squares by three
   are among ink. */
#define SQUARE 192
#define PRINTED_SHARE 0.5f

static int
sample_around (const AnnealImage *tones, int x, int y, float *samples)
{
  int count = 0;
  for (int j = -RADIUS; j <= RADIUS; j += STEP)
    for (int i = -RADIUS; i <= RADIUS; i += STEP)
      if (MAX (ABS (i), ABS (j)) > OWN_RADIUS)
        samples[count++] = anneal_image_sample (tones, 0, x + i, y + j);
  return count;
}

/* Whether strokes would be too few even on the most distant paper.  This
   spares a speck on plain ground the quantile. */
static gboolean
lacks_strokes (const float *samples, int count, float ink, float sign)
{
  float farthest = 0;
  for (int i = 0; i < count; i++)
    farthest = MAX (farthest, sign * (samples[i] - ink));
  int strokes = 0;
  for (int i = 0; i < count; i++)
    strokes += sign * (samples[i] - ink) <= (1 - STROKE) * farthest;
  return farthest < FAINTEST_INK || strokes <= LEAST_STROKES * count;
}

gboolean
anneal_is_among_ink (const AnnealImage *tones, int x, int y, float change)
{
  if (fabsf (change) < FAINTEST_INK / 2)
    return FALSE;
  float samples[SAMPLES * SAMPLES];
  const int count = sample_around (tones, x, y, samples);
  const float ink = anneal_image_row (tones, 0, y)[x],
              sign = copysignf (1, change);
  if (lacks_strokes (samples, count, ink, sign))
    return FALSE;
  const float paper = anneal_quantile (samples, count, change > 0 ? 0.7 : 0.3);
  if ((paper - ink) * sign < FAINTEST_INK)
    return FALSE;
  int bare = 0, strokes = 0, beyond = 0;
  for (int i = 0; i < count; i++)
    {
      const float cover = (samples[i] - paper) / (ink - paper);
      bare += fabsf (cover) < EVEN_PAPER;
      strokes += cover > STROKE;
      beyond += cover <= -EVEN_PAPER;
    }
  /* The soft edges of strokes lie between the two. */
  const int edges = count - bare - strokes - beyond;
  return bare > LEAST_PAPER * count && strokes > LEAST_STROKES * count
         && edges + 4 * beyond <= 2 * strokes;
}

void
anneal_confirm_ink (const AnnealMarks *marks, AnnealRect picture)
{
  /* With an empty square on each side. */
  const int columns = picture.width / SQUARE + 4,
            rows = picture.height / SQUARE + 4;
  g_autofree float *leads = g_new0 (float, (gsize)columns *rows);
  AnnealMark *const end = marks->marks + marks->count;
#define LEAD(mark, i, j)                                                      \
  leads[((mark)->heart.y / SQUARE + (j)) * columns + (mark)->heart.x / SQUARE \
        + (i)]
  for (const AnnealMark *mark = marks->marks; mark < end; mark++)
    if (mark->contrast >= FAINTEST_INK)
      LEAD (mark, 1, 1) += (float)mark->among_ink - PRINTED_SHARE;
  for (AnnealMark *mark = marks->marks; mark < end; mark++)
    {
      float lead = 0;
      for (int i = 0; i < 9; i++)
        lead += LEAD (mark, i % 3, i / 3);
      mark->among_ink &= lead > 0;
    }
}
