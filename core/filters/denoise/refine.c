#include "core/filters/denoise/refine.h"

#include "core/kernels/kernels.h"
#include "core/network/built-in.h"
#include "core/transform/opponent.h"

#include <math.h>
#include <string.h>

#define CELL 512

/* What lies further from a cell changes it too little to leave a seam. */
#define MARGIN 48

/* In levels. */
#define PLAIN_NOISE 4

/* JPEG's ripples beside an edge, as a share of the activity there. */
#define RINGING 0.1f

#define SMOOTH_SIGMA 4
#define SMOOTH_RADIUS 8
#define ACTIVITY_SIGMA 2
#define ACTIVITY_RADIUS 3

extern AnnealBuiltInNetwork anneal_restore_network;

/* The network sees PART of the tile, with a mirror image around it: LEAD
   pixels before it, and after it up to whole squares of the network's grid. */
typedef struct
{
  AnnealRect part;
  AnnealPoint lead;
} Frame;

/* The network knows JPEG's blocks best where they start at its corner. */
static Frame
frame_cell (const AnnealTile *tile, AnnealRect cell, AnnealPoint blocks)
{
  return (Frame){ anneal_rect_grow (cell, MARGIN,
                                    anneal_image_bounds (&tile->image)),
                  { (ANNEAL_JPEG_BLOCK - blocks.x) % ANNEAL_JPEG_BLOCK,
                    (ANNEAL_JPEG_BLOCK - blocks.y) % ANNEAL_JPEG_BLOCK } };
}

static AnnealRect
within_frame (AnnealRect rect, Frame frame)
{
  rect.x += frame.lead.x;
  rect.y += frame.lead.y;
  return anneal_rect_within (rect, frame.part);
}

static void
fill_frame (const AnnealImage *from, Frame frame, const AnnealImage *to)
{
  const AnnealImage crop = anneal_image_crop (from, frame.part);
  for (int c = 0; c < to->channels; c++)
    for (int y = 0; y < to->height; y++)
      {
        float *row = anneal_image_row (to, c, y) + frame.lead.x;
        memcpy (row,
                anneal_image_row (
                    &crop, c, anneal_mirror (y - frame.lead.y, crop.height)),
                sizeof (float) * crop.width);
        for (int x = -frame.lead.x; x < 0; x++)
          row[x] = row[anneal_mirror (x, crop.width)];
        for (int x = crop.width; x < to->width - frame.lead.x; x++)
          row[x] = row[anneal_mirror (x, crop.width)];
      }
}

static gboolean
borrow_like (AnnealTile *tile, AnnealImage *image, const AnnealImage *model,
             int channels)
{
  return anneal_tile_borrow (tile, image, model->width, model->height,
                             channels);
}

/* The network later takes the memory that the draft is made in. */
static gboolean
make_draft (const AnnealFindings *found, const AnnealImage *trust,
            AnnealTile *tile, Frame frame, const AnnealImage *to)
{
  const AnnealRect wanted = tile->wanted;
  tile->wanted = frame.part;
  anneal_to_opponent (&tile->image);
  const AnnealImage draft
      = anneal_denoise (&(AnnealDenoiser){ found->removed, trust }, tile);
  tile->wanted = wanted;
  anneal_from_opponent (&draft, frame.part);
  anneal_clipping_undo (found->clipping, &draft, frame.part);
  fill_frame (&draft, frame, to);
  return !tile->error;
}

static gboolean
refine_cell (const AnnealNetwork *network, const AnnealRefinement *whole,
             const AnnealImage *inputs, AnnealRect cell, AnnealTile *tile)
{
  const AnnealKernels *kernels = anneal_kernels ();
  const AnnealTaps smoothing
      = anneal_gaussian_within (SMOOTH_SIGMA, SMOOTH_RADIUS),
      spreading = anneal_gaussian_within (ACTIVITY_SIGMA, ACTIVITY_RADIUS);
  kernels->blur (&whole->noisy, &whole->smooth, &smoothing,
                 anneal_image_bounds (inputs));
  kernels->refine_inputs (whole, inputs);

  AnnealImage planes[ANNEAL_REFINE_INPUTS];
  for (int i = 0; i < ANNEAL_REFINE_INPUTS; i++)
    planes[i] = anneal_image_channels (inputs, i, 1);
  AnnealImage outputs = anneal_image_crop (inputs, cell);
  outputs.channels = ANNEAL_REFINE_OUTPUTS;
  if (!anneal_network_run (network, planes, cell, &outputs, tile->arena,
                           tile->task, &tile->error))
    return FALSE;

  const AnnealImage *activity = &planes[ANNEAL_REFINE_OUTPUTS];
  kernels->blur (&whole->activity, activity, &spreading, cell);
  kernels->refine_draft (
      &(AnnealRefinement){ anneal_image_crop (&whole->noisy, cell),
                           anneal_image_crop (&whole->draft, cell),
                           anneal_image_crop (&whole->smooth, cell),
                           anneal_image_crop (activity, cell), whole->unit,
                           whole->limit, whole->edge_share },
      &outputs);
  return TRUE;
}

/* In deviations of faint noise, and more and more of them as NOISE becomes
   plain to see. */
static double
leeway (const AnnealNoise *noise, int colours, double deviations)
{
  const double deviation = anneal_noise_mean_deviation (noise, colours);
  return deviations * deviation * fmax (1, deviation / PLAIN_NOISE);
}

/* In a clean picture the network would still take some texture for noise.  The
   noise that stands for JPEG's blocks counts for less: their large errors lie
   beside edges, where RINGING allows for them. */
static float
find_limit (const AnnealFindings *found)
{
  return (float)(fmax (leeway (&found->noise, found->colours, 2),
                       leeway (&found->removed, found->colours, 0.5))
                 / ANNEAL_LEVELS);
}

gboolean
anneal_refine (const AnnealFindings *found, const AnnealImage *trust,
               AnnealTile *tile, AnnealImage *noisy, AnnealImage *refined)
{
  const AnnealNetwork *network
      = anneal_network_built_in (&anneal_restore_network, &tile->error);
  if (!network)
    return FALSE;
  const AnnealRect cell = anneal_tile_cell (tile, CELL);
  const Frame frame = frame_cell (tile, cell, found->blocks.corner);
  const double deviation = anneal_findings_deviation (found) / ANNEAL_LEVELS;
  const int grid = anneal_network_grid (network),
            colours = tile->image.channels;
  AnnealRefinement whole
      = { .unit = (float)hypot (deviation, ANNEAL_LEAST_UNIT),
          .limit = find_limit (found),
          .edge_share = found->blocks.step > 0 ? RINGING : 0 };
  AnnealImage inputs;
  if (!anneal_tile_borrow (
          tile, &whole.noisy,
          anneal_round_up (frame.lead.x + frame.part.width, grid),
          anneal_round_up (frame.lead.y + frame.part.height, grid), colours)
      || !borrow_like (tile, &whole.draft, &whole.noisy, colours)
      || !borrow_like (tile, &whole.smooth, &whole.noisy, colours)
      || !borrow_like (tile, &whole.activity, &whole.noisy, 1)
      || !borrow_like (tile, &inputs, &whole.noisy, ANNEAL_REFINE_INPUTS))
    return FALSE;
  fill_frame (&tile->image, frame, &whole.noisy);
  if (!make_draft (found, trust, tile, frame, &whole.draft)
      || !refine_cell (network, &whole, &inputs, within_frame (cell, frame),
                       tile))
    return FALSE;
  const AnnealRect wanted = within_frame (tile->wanted, frame);
  *noisy = anneal_image_crop (&whole.noisy, wanted);
  *refined = anneal_image_crop (&whole.draft, wanted);
  return TRUE;
}

AnnealPass
anneal_refine_pass (AnnealPassFunc run)
{
  return (AnnealPass){ .run = run,
                       .margin = anneal_denoise_pass (run).margin + MARGIN,
                       .iterations = 1,
                       .cell = CELL };
}
