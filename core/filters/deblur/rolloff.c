/* A photograph's power falls at least as 1 / f², and blur multiplies it by
   exp (−4π² σ² f²). */
#include "core/filters/deblur/rolloff.h"

#include "core/transform/fourier.h"

#include <math.h>

/* In pixels: what the spectrum of a sharp photograph shows; and of one that
   was compressed or enlarged, and has no more detail to give. */
#define USUAL_BLUR 0.5
#define PROCESSED_BLUR 1.2

#define BINS_A_RING 3
#define RINGS (ANNEAL_FOURIER_SIDE / 2 / BINS_A_RING)

/* The first ring that the window does not smear. */
#define FIRST_RING 2

/* A ring with this many times the power of the last is more than noise. */
#define ABOVE_NOISE 4

/* Blur makes the power fall faster than this power of the frequency.  The knee
   is where it stops doing so, once it is KNEE_DEPTH below a photograph's, and
   if it then stays KNEE_RISE above that slope; both are natural logarithms. */
#define STEEP_FALL 4.5
#define KNEE_DEPTH 2.0
#define KNEE_RISE 0.4

/* Times the σ of the sharpest edges.  A knee below this is that of a blurred
   background. */
#define EARLIEST_KNEE 0.18

/* A spectrum that still falls at this frequency has no floor of white noise.
 */
#define LATEST_KNEE 0.46

/* At a knee that white noise makes, the power is up to this many times its. */
#define WHITE_KNEE 2.2

/* Plain places show at least this share of its deviation. */
#define EVEN_NOISE 0.8

/* Beyond the knee, a lens out of focus makes the power rise by this factor. */
#define SIDE_LOBE 1.25

/* In levels.  An enlargement has no more than its rounding at the finest
   scale, though its plain places are not as smooth as that.  It was mostly
   sharpened before, so only this share of its edges' width is blur. */
#define ROUNDING_NOISE 0.75
#define ENLARGED_SHARE 0.65

/* The window smears the spectrum of a narrower patch. */
#define NARROWEST 64

static void
average_rings (const float *powers, double *rings)
{
  int counts[RINGS] = { 0 };
  for (int y = 0; y < ANNEAL_FOURIER_SIDE; y++)
    for (int x = 0; x <= ANNEAL_FOURIER_SIDE / 2; x++)
      {
        const int down = MIN (y, ANNEAL_FOURIER_SIDE - y),
                  ring
                  = (int)sqrtf ((float)(x * x + down * down)) / BINS_A_RING;
        if (ring < RINGS)
          rings[ring] += (powers[y * ANNEAL_FOURIER_COLUMNS + x] - rings[ring])
                         / ++counts[ring];
      }
}

static double
frequency_of (int ring)
{
  return (ring + 0.5) * BINS_A_RING / ANNEAL_FOURIER_SIDE;
}

/* The σ that explains the fall to the ring LAST. */
static double
fit_blur (const double *rings, int last, double noise, double usual)
{
  double most = 0;
  for (int ring = FIRST_RING; ring <= last / 2; ring++)
    {
      const double fall = (rings[ring] - noise) / (rings[last] - noise)
                          * pow (frequency_of (ring) / frequency_of (last), 2);
      most = fmax (most, log (fall)
                             / (pow (frequency_of (last), 2)
                                - pow (frequency_of (ring), 2)));
    }
  return sqrt (fmax (most / (4 * G_PI * G_PI) - usual * usual, 0));
}

static int
find_knee (const double *logarithms, double edge_blur)
{
  double highest = -INFINITY, before = INFINITY, lowest = INFINITY;
  int knee = RINGS - 1;
  for (int ring = FIRST_RING; ring < RINGS; ring++)
    {
      const double octaves = log (frequency_of (ring)),
                   whitened = logarithms[ring] + 2 * octaves,
                   tilted = logarithms[ring] + STEEP_FALL * octaves;
      highest = fmax (highest, whitened);
      if (tilted > lowest + KNEE_RISE)
        break;
      if (frequency_of (ring) * edge_blur > EARLIEST_KNEE
          && whitened < highest - KNEE_DEPTH && tilted < fmin (before, lowest))
        {
          lowest = tilted;
          knee = ring;
        }
      before = tilted;
    }
  return knee;
}

/* White NOISE is level from the knee on, and is in plain places too.  Returns
   how far what lies there is from that. */
static double
judge_floor (const double *logarithms, int knee, double noise,
             double share_in_plain)
{
  double highest = logarithms[knee];
  for (int ring = knee; ring < RINGS; ring++)
    highest = fmax (highest, logarithms[ring]);
  if (frequency_of (knee) > LATEST_KNEE
      || highest > logarithms[knee] + log (SIDE_LOBE))
    return 1;
  const double unlevel = 1.5 * (1 - WHITE_KNEE * noise / exp (highest)),
               uneven = 4 * (EVEN_NOISE - share_in_plain);
  return CLAMP (fmax (unlevel, uneven), 0, 1);
}

static AnnealRolloff
fit (const double *rings, double edge_blur, double plain_noise)
{
  double logarithms[RINGS], noise = INFINITY;
  for (int ring = 0; ring < RINGS; ring++)
    {
      logarithms[ring]
          = (log (rings[MAX (ring - 1, 0)]) + 2 * log (rings[ring])
             + log (rings[MIN (ring + 1, RINGS - 1)]))
            / 4;
      noise = fmin (noise, exp (logarithms[ring]));
    }
  const int knee = find_knee (logarithms, edge_blur);
  const double at_knee = exp (logarithms[knee]),
               white_noise = ANNEAL_LEVELS * sqrt (noise);
  const gboolean is_enlarged
      = white_noise < ROUNDING_NOISE && plain_noise > 2 * white_noise;
  const double artefacts
      = is_enlarged
            ? 1
            : judge_floor (logarithms, knee, noise, plain_noise / white_noise);
  int last = RINGS - 1;
  while (last > FIRST_RING && !(rings[last] > ABOVE_NOISE * noise))
    last--;
  const double blur
      = (1 - artefacts) * fit_blur (rings, last, noise, USUAL_BLUR)
        + artefacts * 1.1
              * fit_blur (rings, MIN (last, knee * 4 / 5), noise,
                          PROCESSED_BLUR);
  return (AnnealRolloff){
    .most_blur
    = is_enlarged ? fmin (0.92 * blur, ENLARGED_SHARE * edge_blur) : blur,
    .knee = frequency_of (knee),
    .artefacts = artefacts,
    .white_noise = white_noise,
    .knee_noise = ANNEAL_LEVELS * sqrt (at_knee),
  };
}

static int
narrowness (const AnnealImage *patch)
{
  return MIN (MIN (patch->width, patch->height), NARROWEST);
}

gboolean
anneal_rolloff_measure (const AnnealSample *sample, double edge_blur,
                        double plain_noise, AnnealRolloff *rolloff,
                        GError **error)
{
  AnnealBuffer block = { 0 };
  const gsize bytes
      = ANNEAL_FOURIER_BINS * (sizeof (AnnealComplex) + sizeof (float));
  if (!anneal_buffer_reserve (&block,
                              bytes
                                  + anneal_image_bytes (ANNEAL_FOURIER_SIDE,
                                                        ANNEAL_FOURIER_SIDE,
                                                        1),
                              error))
    return FALSE;
  AnnealComplex *spectrum = (AnnealComplex *)block.data;
  float *powers = (float *)(spectrum + ANNEAL_FOURIER_BINS);
  const AnnealImage square = anneal_image_place (
      block.data + bytes, ANNEAL_FOURIER_SIDE, ANNEAL_FOURIER_SIDE, 1);
  int widest = 0;
  for (int i = 0; i < sample->count; i++)
    widest = MAX (widest, narrowness (&sample->patches[i]));
  double window_energy = 1e-6;
  for (const AnnealImage *patch = sample->patches;
       patch < sample->patches + sample->count; patch++)
    {
      if (narrowness (patch) < widest)
        continue;
      window_energy += pow (3.0 / 8, 2) * patch->width * patch->height;
      anneal_fourier_windowed (patch, 0, &square, spectrum);
      for (int i = 0; i < ANNEAL_FOURIER_BINS; i++)
        powers[i] += spectrum[i].re * spectrum[i].re
                     + spectrum[i].im * spectrum[i].im;
    }
  double rings[RINGS] = { 0 };
  average_rings (powers, rings);
  for (int ring = 0; ring < RINGS; ring++)
    rings[ring] = rings[ring] / window_energy + 1e-14;
  *rolloff = fit (rings, edge_blur, plain_noise);
  anneal_buffer_clear (&block);
  return TRUE;
}
