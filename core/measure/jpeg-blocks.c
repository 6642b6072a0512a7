#include "core/measure/jpeg-blocks.h"

#include "core/measure/quantile.h"

#include <math.h>

#define PERIOD ANNEAL_JPEG_BLOCK

/* Only every so many lines are read. */
#define LINE_STEP 3

/* In levels.  The picture's own edges would drown the blocks'. */
#define HIGHEST_STEP 12

/* What the blocks' edges must exceed the rest by: in levels, and in standard
   errors. */
#define LEAST_EXCESS 0.4
#define LEAST_CERTAINTY 5

typedef struct
{
  double sums[PERIOD], squares;
  int counts[PERIOD];
} Steps;

/* A step is the difference between two pixels, less the slope around it. */
static void
add_line (Steps *steps, const float *line, gssize stride, int length)
{
  for (int i = 2; i + 1 < length; i++)
    {
      const float *here = line + i * stride;
      const float step = fabsf (3 * (here[0] - here[-stride])
                                - (here[stride] - here[-2 * stride]))
                         * (float)(ANNEAL_LEVELS / 2);
      if (isnan (step))
        continue;
      const float capped = MIN (step, HIGHEST_STEP);
      steps->sums[i % PERIOD] += capped;
      steps->squares += capped * capped;
      steps->counts[i % PERIOD]++;
    }
}

static double
find_excess (const Steps *steps, int *edge)
{
  float means[PERIOD], highest = 0;
  double sum = 0, count = 0;
  for (int phase = 0; phase < PERIOD; phase++)
    {
      if (steps->counts[phase] == 0)
        return 0;
      means[phase] = (float)(steps->sums[phase] / steps->counts[phase]);
      *edge = means[phase] > highest ? phase : *edge;
      highest = MAX (highest, means[phase]);
      sum += steps->sums[phase];
      count += steps->counts[phase];
    }
  const double usual = anneal_quantile (means, PERIOD, 0.5),
               variance = steps->squares / count - pow (sum / count, 2),
               excess = highest - usual;
  /* Squares that are all one colour were drawn so, or enlarged. */
  return usual > 0 && excess > LEAST_EXCESS
                 && excess > LEAST_CERTAINTY * sqrt (variance * PERIOD / count)
             ? excess
             : 0;
}

AnnealJpegBlocks
anneal_jpeg_blocks_find (const AnnealSample *sample)
{
  Steps across = { 0 }, down = { 0 };
  for (int i = 0; i < sample->count; i++)
    {
      const AnnealImage *patch = &sample->patches[i];
      /* Green is most like the luminance. */
      const float *green = anneal_image_row (patch, patch->channels / 2, 0);
      for (int y = 0; y < patch->height; y += LINE_STEP)
        add_line (&across, green + y * patch->stride, 1, patch->width);
      for (int x = 0; x < patch->width; x += LINE_STEP)
        add_line (&down, green + x, patch->stride, patch->height);
    }
  AnnealJpegBlocks blocks = { 0 };
  blocks.step = sqrt (find_excess (&across, &blocks.corner.x)
                      * find_excess (&down, &blocks.corner.y));
  return blocks.step > 0 ? blocks : (AnnealJpegBlocks){ 0 };
}
