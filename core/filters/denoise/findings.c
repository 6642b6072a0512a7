#include "core/filters/denoise/findings.h"

#include "core/base/i18n.h"
#include "core/measure/block-spectra.h"
#include "core/transform/opponent.h"

#include <math.h>

#define PATCHES 32

/* What `specks=on' expects where none were counted. */
#define FEW_IMPULSES 0.003

/* In levels. */
#define LEAST_NOISE 0.05

/* The most that the noise times the step between JPEG's blocks can be; and the
   white noise that counts for a step of one level. */
#define DROWNING 40
#define NOISE_A_STEP 2.5

double
anneal_findings_deviation (const AnnealFindings *found)
{
  return hypot (anneal_findings_grain (found),
                anneal_findings_colour_noise (found));
}

double
anneal_findings_grain (const AnnealFindings *found)
{
  return anneal_noise_full_deviation (&found->noise, 0)
         * anneal_opponent_brightness (found->colours);
}

double
anneal_findings_colour_noise (const AnnealFindings *found)
{
  return found->colours == 1
             ? 0
             : hypot (anneal_noise_full_deviation (&found->noise, 1),
                      anneal_noise_full_deviation (&found->noise, 2))
                   * anneal_opponent_brightness (found->colours);
}

static void
doubt_clipping (AnnealFindings *found)
{
  /* Texture can pass for clipped noise, but not for more than there is. */
  const float most
      = (float)(1.6 * anneal_findings_deviation (found) / ANNEAL_LEVELS);
  /* Only noise that was added to the finished picture is known to have been
     cut off there.  A sensor's has been mixed and bent since, and its mean is
     the best guess. */
  const double coarseness
      = anneal_noise_coarseness (&found->noise, found->colours);
  const float white = (float)CLAMP (3 - coarseness, 0, 1);
  found->clipping
      = (AnnealClipping){ white * MIN (found->clipping.black, most),
                          white * MIN (found->clipping.white, most) };
}

/* The blocks' steps are capped, so strong noise would drown them: beside high
   ones it is texture.  The DCT method takes the blocks themselves for white
   noise. */
static void
allow_for_blocks (AnnealFindings *found)
{
  const double step = found->blocks.step,
               excess = step * anneal_findings_deviation (found) / DROWNING;
  AnnealNoise white;
  anneal_noise_white (NOISE_A_STEP * step, &white);
  for (int c = 0; c < found->colours && excess > 1; c++)
    anneal_noise_multiply (&found->noise, c, 1 / excess);
  found->removed = found->noise;
  for (int scale = 0; scale < ANNEAL_NOISE_SCALES && step > 0; scale++)
    for (int c = 0; c < found->colours; c++)
      for (int f = 0; f < ANNEAL_FREQUENCIES; f++)
        {
          float *variance = &found->removed.spectra[scale][c].variances[f];
          *variance = fmaxf (*variance, white.spectra[scale][c].variances[f]);
        }
}

static gpointer
measure (AnnealProbe *probe, AnnealSpecks specks, GError **error)
{
  g_auto (AnnealSample) sample = { 0 };
  if (!anneal_sample_read (&sample, probe, ANNEAL_NOISE_PATCH, PATCHES, error))
    return NULL;
  AnnealFindings *found = g_new0 (AnnealFindings, 1);
  found->colours = probe->format.colours;
  if (specks == ANNEAL_SPECKS_ON
      || (specks == ANNEAL_SPECKS_AUTO
          && !anneal_blocks_are_drawn (probe->task, &sample)))
    found->impulses = anneal_impulses_count (&sample);
  if (specks == ANNEAL_SPECKS_ON)
    found->impulses.share = fmax (found->impulses.share, FEW_IMPULSES);
  found->clipping = anneal_clipping_measure (&sample);
  found->blocks = anneal_jpeg_blocks_find (&sample);
  if (found->impulses.share > 0)
    anneal_impulses_mend_sample (&sample, found->impulses);
  anneal_noise_estimate (probe->task, &sample, ANNEAL_NOISE_SCALES,
                         &found->noise);
  allow_for_blocks (found);
  doubt_clipping (found);
  return found;
}

static gpointer
measure_auto (AnnealProbe *probe, GError **error)
{
  return measure (probe, ANNEAL_SPECKS_AUTO, error);
}

static gpointer
measure_off (AnnealProbe *probe, GError **error)
{
  return measure (probe, ANNEAL_SPECKS_OFF, error);
}

static gpointer
measure_on (AnnealProbe *probe, GError **error)
{
  return measure (probe, ANNEAL_SPECKS_ON, error);
}

gboolean
anneal_findings_measure (AnnealProbe *probe, AnnealSpecks specks,
                         AnnealFindings *found, GError **error)
{
  static const AnnealMeasureFunc measures[]
      = { [ANNEAL_SPECKS_AUTO] = measure_auto,
          [ANNEAL_SPECKS_OFF] = measure_off,
          [ANNEAL_SPECKS_ON] = measure_on };
  g_autofree char *name = g_strdup_printf ("restore specks=%d", specks);
  const AnnealFindings *kept
      = anneal_probe_measure (probe, name, measures[specks], error);
  if (kept)
    *found = *kept;
  return kept != NULL;
}

char *
anneal_findings_describe (const AnnealFindings *found)
{
  const double level = anneal_findings_deviation (found);
  const gboolean noisy = level >= LEAST_NOISE;
  GString *text = g_string_new (!noisy       ? _ ("Found no noise")
                                : level < 2  ? _ ("Found very little noise")
                                : level < 6  ? _ ("Found light noise")
                                : level < 15 ? _ ("Found moderate noise")
                                             : _ ("Found heavy noise"));
  if (noisy && found->colours == 1)
    g_string_append_printf (text, _ (": grain of %.1f levels"),
                            anneal_findings_grain (found));
  else if (noisy)
    g_string_append_printf (
        text, _ (": grain of %.1f levels, and colour noise of %.1f"),
        anneal_findings_grain (found), anneal_findings_colour_noise (found));
  g_string_append (text, ".");
  if (found->blocks.step > 0)
    g_string_append_printf (
        text, _ (" JPEG blocks show, with steps of %.1f levels."),
        found->blocks.step);
  if (found->impulses.share > FEW_IMPULSES)
    g_string_append_printf (text,
                            _ (" About %.1f %% of the pixels are specks."),
                            100 * found->impulses.share);
  return g_string_free (text, FALSE);
}
