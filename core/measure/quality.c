#include "core/measure/quality.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "core/engine/missing-pixels.h"
#include "core/kernels/kernels.h"
#include "core/transform/packing.h"
#include "core/transform/parallel-rows.h"

#include <math.h>

#define STRIP 128
#define SSIM_RADIUS 5
#define SSIM_C1 (0.01 * 0.01)
#define SSIM_C2 (0.03 * 0.03)

enum
{
  MEAN_A,
  MEAN_B,
  SQUARE_A,
  SQUARE_B,
  PRODUCT,
  MOMENTS
};

typedef struct
{
  double squared_error, absolute_error, similarity, colour_error, colour_norm;
} Sums;

static double
lab_curve (double value)
{
  return value > 0.008856 ? cbrt (value) : 7.787 * value + 16.0 / 116;
}

/* From linear sRGB, for the D65 white. */
static void
to_lab (const float *light, int colours, double *lab)
{
  const double red = light[0], green = light[colours / 2],
               blue = light[colours - 1];
  const double x = lab_curve (
      (0.412453 * red + 0.357580 * green + 0.180423 * blue) / 0.95047);
  const double y
      = lab_curve (0.212671 * red + 0.715160 * green + 0.072169 * blue);
  const double z = lab_curve (
      (0.019334 * red + 0.119193 * green + 0.950227 * blue) / 1.08883);
  lab[0] = 116 * y - 16;
  lab[1] = 500 * (x - y);
  lab[2] = 200 * (y - z);
}

static double
norm (double x, double y, double z)
{
  return sqrt (x * x + y * y + z * z);
}

static void
add_differences (const AnnealImage *pair, int y, Sums *sums)
{
  const int colours = pair[0].channels, width = pair[0].width;
  g_autofree float *light = g_new0 (float, 2 * (gsize)width * colours);
  for (int i = 0; i < 2; i++)
    {
      const AnnealImage row
          = anneal_image_crop (&pair[i], (AnnealRect){ 0, y, width, 1 });
      anneal_kernels ()->pack (
          &row, (AnnealFormat){ ANNEAL_FLOAT, colours, FALSE, TRUE },
          (guint8 *)(light + i * width * colours), 0);
    }
  for (int x = 0; x < width; x++)
    {
      for (int c = 0; c < colours; c++)
        {
          const double difference
              = (double)anneal_image_row (&pair[0], c, y)[x]
                - anneal_image_row (&pair[1], c, y)[x];
          sums->squared_error += difference * difference;
          sums->absolute_error += fabs (difference);
        }
      double a[3], b[3];
      to_lab (light + x * colours, colours, a);
      to_lab (light + (width + x) * colours, colours, b);
      sums->colour_error += norm (a[0] - b[0], a[1] - b[1], a[2] - b[2]);
      sums->colour_norm += norm (a[0], a[1], a[2]);
    }
}

/* Wang's eq. 19, with the covariance that it misprints, summed over PART. */
static double
sum_similarity (const AnnealImage *pair, int c, const AnnealImage *scratch,
                AnnealRect part)
{
  const AnnealImage moments = anneal_image_channels (scratch, 0, MOMENTS),
                    local = anneal_image_channels (scratch, MOMENTS, MOMENTS);
  for (int y = 0; y < moments.height; y++)
    for (int x = 0; x < moments.width; x++)
      {
        const float a = anneal_image_row (&pair[0], c, y)[x],
                    b = anneal_image_row (&pair[1], c, y)[x];
        const float values[MOMENTS] = { a, b, a * a, b * b, a * b };
        for (int i = 0; i < MOMENTS; i++)
          anneal_image_row (&moments, i, y)[x] = values[i];
      }
  const AnnealTaps window = anneal_gaussian_within (1.5, SSIM_RADIUS);
  anneal_blur (NULL, &moments, &local, &window);

  double sum = 0;
  for (int y = part.y; y < anneal_rect_bottom (part); y++)
    for (int x = part.x; x < anneal_rect_right (part); x++)
      {
        double m[MOMENTS];
        for (int i = 0; i < MOMENTS; i++)
          m[i] = anneal_image_row (&local, i, y)[x];
        const double product = m[MEAN_A] * m[MEAN_B],
                     squares = m[MEAN_A] * m[MEAN_A] + m[MEAN_B] * m[MEAN_B];
        sum += (2 * product + SSIM_C1) * (2 * (m[PRODUCT] - product) + SSIM_C2)
               / ((squares + SSIM_C1)
                  * (m[SQUARE_A] + m[SQUARE_B] - squares + SSIM_C2));
      }
  return sum;
}

static gboolean
add_strip (AnnealSource *const *sources, AnnealRect strip, AnnealRect inner,
           AnnealBuffer *memory, Sums *sums, GError **error)
{
  const AnnealRect place
      = anneal_rect_grow (strip, SSIM_RADIUS, sources[0]->bounds);
  const int colours = sources[0]->format.colours;
  AnnealImage planes, pair[2];
  if (!anneal_image_reserve (&planes, memory, place.width, place.height,
                             2 * colours + 2 * MOMENTS, error))
    return FALSE;
  for (int i = 0; i < 2; i++)
    {
      /* Any alpha lands in the next plane, which is written later. */
      const AnnealPixels *pixels
          = sources[i]->fetch (sources[i], place, error);
      pair[i] = anneal_image_channels (&planes, i * colours, colours);
      if (!pixels)
        return FALSE;
      anneal_pixels_unpack (pixels, place.x, place.y, &pair[i]);
      if (!anneal_kernels ()->all_within (&pair[i], -ANNEAL_MISSING_VALUE,
                                          ANNEAL_MISSING_VALUE))
        return anneal_fail (error, ANNEAL_ERROR_PICTURE,
                            _ ("a picture holds NaN or infinity"));
    }
  const AnnealImage scratch
      = anneal_image_channels (&planes, 2 * colours, 2 * MOMENTS);
  for (int y = strip.y; y < anneal_rect_bottom (strip); y++)
    add_differences (pair, y - place.y, sums);
  for (int c = 0; c < colours; c++)
    sums->similarity += sum_similarity (
        pair, c, &scratch,
        anneal_rect_within (anneal_rect_intersect (strip, inner), place));
  return TRUE;
}

gboolean
anneal_compare (AnnealSource *reference, AnnealSource *picture,
                AnnealMeasures *measures, GError **error)
{
  const AnnealRect bounds = reference->bounds;
  if (bounds.width != picture->bounds.width
      || bounds.height != picture->bounds.height)
    return anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                        _ ("the pictures differ in size"));
  if (reference->format.colours != picture->format.colours)
    return anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                        _ ("one picture is grey and the other is in colour"));

  /* SSIM leaves out the border, where its window does not fit. */
  const AnnealRect inner = anneal_rect_grow (
      bounds,
      MIN (bounds.width, bounds.height) > 2 * SSIM_RADIUS ? -SSIM_RADIUS : 0,
      bounds);
  AnnealBuffer memory = { 0 };
  Sums sums = { 0 };
  gboolean done = TRUE;
  for (int y = 0; done && y < bounds.height; y += STRIP)
    done = add_strip ((AnnealSource *[]){ reference, picture },
                      anneal_rect_intersect (
                          (AnnealRect){ 0, y, bounds.width, STRIP }, bounds),
                      inner, &memory, &sums, error);
  anneal_buffer_clear (&memory);

  const double samples = anneal_rect_area (bounds) * reference->format.colours;
  *measures = (AnnealMeasures){
    .psnr
    = fmin (-10 * log10 (sums.squared_error / samples), ANNEAL_HIGHEST_PSNR),
    .ssim
    = sums.similarity / (anneal_rect_area (inner) * reference->format.colours),
    .mae = ANNEAL_LEVELS * sums.absolute_error / samples,
    .ncd = sums.colour_error / fmax (sums.colour_norm, 1e-9),
  };
  return done;
}
