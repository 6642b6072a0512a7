/* Specks are mended first.  The DCT method then removes any multiple of the
   noise.  The network removes the noise once: less is a mixture with the
   original, and more is the DCT method again. */
#include "core/filters/denoise/refine.h"
#include "core/filters/denoise/restore.h"
#include "core/kernels/kernels.h"
#include "core/transform/opponent.h"

#include <math.h>

/* In levels.  The network was trained on 8 bits, whose rounding hides less. */
#define FAINTEST_NOISE 0.4

typedef AnnealRestoreSettings Settings;

static double
multiple (const Settings *settings, int opponent_channel)
{
  return settings->strength
         * (opponent_channel ? settings->chroma : settings->luma);
}

static double
seen_deviation (const Settings *settings)
{
  return fmax (anneal_findings_deviation (&settings->found), FAINTEST_NOISE);
}

/* The network removes the noise that it sees, whatever it is told.  So to it,
   `noise' is one more multiple. */
static double
network_multiple (const Settings *settings, int opponent_channel)
{
  return multiple (settings, opponent_channel)
         * (settings->noise > 0 ? settings->noise / seen_deviation (settings)
                                : 1);
}

static double
greatest_multiple (const Settings *settings, int colours)
{
  return fmax (network_multiple (settings, 0),
               network_multiple (settings, colours - 1));
}

static gboolean
mends_specks (const Settings *settings)
{
  return settings->found.impulses.share > 0;
}

static void
run_impulses (gconstpointer data, const AnnealPass *pass G_GNUC_UNUSED,
              AnnealTile *tile)
{
  const Settings *settings = data;
  const AnnealImage scratch
      = anneal_tile_take (tile, ANNEAL_IMPULSE_PLANES (tile->image.channels)),
      trust = anneal_image_channels (&tile->state, 0, 1);
  anneal_to_opponent (&tile->image);
  anneal_impulses_mend (&tile->image, settings->found.impulses, &trust,
                        &scratch);
  anneal_from_opponent (&tile->image, tile->wanted);
}

/* GRAINY is the luminance that `detail' goes back to. */
static void
denoise (const Settings *settings, const AnnealDenoiser *denoiser,
         const AnnealImage *grainy, AnnealTile *tile)
{
  anneal_to_opponent (&tile->image);
  const AnnealImage result = anneal_denoise (denoiser, tile),
                    luminance = anneal_image_channels (&result, 0, 1);
  if (settings->detail > 0)
    anneal_kernels ()->mix (&luminance, (float)(1 - settings->detail), grainy,
                            (float)settings->detail, &luminance, tile->wanted);
  anneal_from_opponent (&result, tile->wanted);
  tile->image = result;
}

static void
run_fast (gconstpointer data, const AnnealPass *pass G_GNUC_UNUSED,
          AnnealTile *tile)
{
  const Settings *settings = data;
  AnnealDenoiser denoiser = { settings->found.removed,
                              mends_specks (settings) ? &tile->state : NULL };
  if (settings->noise > 0)
    anneal_noise_white (settings->noise, &denoiser.noise);
  for (int c = 0; c < ANNEAL_MAX_COLOURS; c++)
    anneal_noise_multiply (&denoiser.noise, c, multiple (settings, c));
  denoise (settings, &denoiser, &tile->image, tile);

  /* Noise that stays in the picture would be stretched, not unclipped. */
  const float removed
      = (float)(fmin (multiple (settings, 0), 1) * (1 - settings->detail));
  anneal_clipping_undo (
      (AnnealClipping){ settings->found.clipping.black * removed,
                        settings->found.clipping.white * removed },
      &tile->image, tile->wanted);
  anneal_tile_tick (tile);
}

/* Turns REFINED into NOISY plus a share of its change in luminance, and a
   share of that in colour. */
static void
take_shares (const AnnealImage *noisy, const AnnealImage *refined, float luma,
             float chroma)
{
  const AnnealKernels *kernels = anneal_kernels ();
  const AnnealRect all = anneal_image_bounds (noisy);
  if (noisy->channels == 1 || luma == chroma)
    {
      if (luma < 1)
        kernels->mix (noisy, 1 - luma, refined, luma, refined, all);
      return;
    }
  AnnealMatrix shares;
  for (int i = 0; i < 9; i++)
    shares.rows[i / 3][i % 3] = (luma - chroma) / 3 + (i % 4 ? 0 : chroma);
  kernels->mix (refined, 1, noisy, -1, refined, all);
  kernels->recolour (refined, &shares, refined, all);
  kernels->mix (refined, 1, noisy, 1, refined, all);
}

/* NOISY and REFINED are the tile's wanted part. */
static void
mix (const Settings *settings, const AnnealPass *pass,
     const AnnealImage *noisy, const AnnealImage *refined)
{
  take_shares (noisy, refined,
               (float)(fmin (network_multiple (settings, 0), 1)
                       * (pass->last ? 1 - settings->detail : 1)),
               (float)fmin (network_multiple (settings, 1), 1));
  if (!pass->last && settings->detail > 0)
    anneal_to_opponent (noisy);
}

static void
run_network (gconstpointer data, const AnnealPass *pass, AnnealTile *tile)
{
  const Settings *settings = data;
  const AnnealImage trust = anneal_image_channels (&tile->state, 0, 1);
  AnnealImage noisy, refined;
  if (!anneal_refine (&settings->found,
                      mends_specks (settings) ? &trust : NULL, tile, &noisy,
                      &refined))
    return;
  if (!pass->kept_as)
    mix (settings, pass, &noisy, &refined);
  const AnnealImage wanted = anneal_image_crop (&tile->image, tile->wanted),
                    state = anneal_image_crop (&tile->state, tile->wanted);
  anneal_image_copy (&refined, &wanted);
  noisy.channels = pass->last ? 0 : state.channels;
  anneal_image_copy (&noisy, &state);
  anneal_tile_tick (tile);
}

static void
run_mix (gconstpointer settings, const AnnealPass *pass, AnnealTile *tile)
{
  mix (settings, pass, &tile->state, &tile->image);
}

/* A multiple m leaves m − 1/m times the noise to remove.  That tends to the
 * √(m² − 1) of adding variances, but starts gently. */
static void
run_further (gconstpointer data, const AnnealPass *pass G_GNUC_UNUSED,
             AnnealTile *tile)
{
  const Settings *settings = data;
  AnnealDenoiser denoiser = { settings->found.removed, NULL };
  if (settings->noise > 0)
    anneal_noise_white (seen_deviation (settings), &denoiser.noise);
  for (int c = 0; c < ANNEAL_MAX_COLOURS; c++)
    {
      const double m = fmax (network_multiple (settings, c), 1);
      anneal_noise_multiply (&denoiser.noise, c, m - 1 / m);
    }
  denoise (settings, &denoiser, &tile->state, tile);
}

static gboolean
uses_network (const Settings *settings, int colours)
{
  return settings->quality == ANNEAL_BEST && !settings->drafts_only
         && greatest_multiple (settings, colours) > 0
         && (settings->found.blocks.step > 0
             || anneal_findings_deviation (&settings->found) > FAINTEST_NOISE);
}

gboolean
anneal_restore_goes_further (const Settings *settings, int colours)
{
  return uses_network (settings, colours)
         && greatest_multiple (settings, colours) > 1;
}

void
anneal_restore_plan (gconstpointer data, int colours, AnnealPlan *passes)
{
  const Settings *settings = data;
  if (settings->strength == 0)
    {
      anneal_plan_add_idle (passes);
      return;
    }
  const gboolean specks = mends_specks (settings),
                 network = uses_network (settings, colours),
                 further = anneal_restore_goes_further (settings, colours);
  const char *kept_as = network ? settings->kept_as : NULL;
  /* First each pixel's trust, then any noisy colours for the mixing pass, and
     then the noisy luminance. */
  const int state_planes
      = kept_as ? colours : specks || (further && settings->detail > 0);
  if (specks)
    anneal_plan_add (passes, (AnnealPass){ .run = run_impulses,
                                           .margin = ANNEAL_IMPULSE_REACH,
                                           .scratch_planes
                                           = ANNEAL_IMPULSE_PLANES (colours),
                                           .state_planes = state_planes });
  AnnealPass pass = network ? anneal_refine_pass (run_network)
                            : anneal_denoise_pass (run_fast);
  pass.margin += specks ? ANNEAL_BLOCK : 0;
  pass.state_planes = state_planes;
  pass.kept_as = kept_as;
  anneal_plan_add (passes, pass);
  if (kept_as)
    anneal_plan_add (passes, (AnnealPass){ .run = run_mix,
                                           .state_planes = state_planes,
                                           .sees_missing = TRUE });
  if (further)
    {
      pass = anneal_denoise_pass (run_further);
      /* A margin would wait for the network on cells that are out of view. */
      pass.margin = settings->stands_in ? 0 : pass.margin;
      pass.approximate = settings->stands_in;
      pass.iterations = 0;
      pass.state_planes = state_planes;
      anneal_plan_add (passes, pass);
    }
}
