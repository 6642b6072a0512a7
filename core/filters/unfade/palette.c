#include "core/filters/unfade/palette.h"

#include "core/filters/unfade/dyes.h"
#include "core/filters/unfade/thumbnail.h"
#include "core/measure/quantile.h"

#define FEWEST_SPOTS 200

/* The least range of densities that is a picture, and not a plain surface. */
#define LEAST_RANGE 0.12

/* The share of the picture that lies beyond its white, and its black. */
#define EXTREME 0.002

/* How far a change may stray from the shading's direction, squared. */
#define SHADING_TOLERANCE 0.02
#define SHADING_ROUNDS 4

/* Once each channel spans the same range, a colour this far from grey has half
   the weight, so that a red dress does not pass for a cast. */
#define NEARLY_GREY 0.1

/* Groups of equal size, by brightness, that each have a tone of their own. */
#define TONE_GROUPS 16

typedef struct
{
  float density[3];
  float changes[2][3]; /* From the cell above, and from that to the left. */
  float depth;         /* Its darkness, with an equal say for each channel. */
  float weight;        /* Detail counts for more than a sky or a lawn. */
} Spot;

static GArray *
list_spots (const AnnealThumbnail *thumbnail)
{
  GArray *spots = g_array_new (FALSE, FALSE, sizeof (Spot));
  for (int y = 1; y < thumbnail->height; y++)
    for (int x = 1; x < thumbnail->width; x++)
      {
        const AnnealCell *cell = &thumbnail->cells[y * thumbnail->width + x],
                         *before[] = { cell - thumbnail->width, cell - 1 };
        if (!cell->counts)
          continue;
        Spot spot = { 0 };
        for (int c = 0; c < 3; c++)
          {
            spot.density[c] = (float)anneal_density (cell->colour[c]);
            for (int i = 0; i < 2; i++)
              if (before[i]->counts)
                spot.changes[i][c]
                    = spot.density[c]
                      - (float)anneal_density (before[i]->colour[c]);
          }
        g_array_append_val (spots, spot);
      }
  return spots;
}

/* The mean of a change over the channels, each in its own UNIT. */
static double
size_of (const float *change, const double *units)
{
  return (change[0] / units[0] + change[1] / units[1] + change[2] / units[2])
         / 3;
}

/* Turns UNITS to the commonest direction of change, by reweighting. */
static void
find_shading (const Spot *spots, int count, double *units)
{
  for (int round = 0; round < SHADING_ROUNDS; round++)
    {
      double sums[3] = { 0 };
      for (int i = 0; i < 2 * count; i++)
        {
          const float *change = spots[i / 2].changes[i % 2];
          const double size = size_of (change, units);
          double stray = 0;
          for (int c = 0; c < 3; c++)
            stray += pow (change[c] / units[c] - size, 2);
          stray /= SHADING_TOLERANCE * (size * size + 0.05);
          const double weight
              = copysign (1, size)
                / (pow (1 + stray, 2) * sqrt (fabs (size) + 0.3));
          for (int c = 0; c < 3; c++)
            sums[c] += weight * change[c];
        }
      const double scale = (units[0] + units[1] + units[2])
                           / fmax (sums[0] + sums[1] + sums[2], 1e-9);
      for (int c = 0; c < 3; c++)
        units[c] = fmax (sums[c] * scale, 1e-5);
    }
}

static int
lightest_first (gconstpointer a, gconstpointer b)
{
  const float first = ((const Spot *)a)->depth,
              second = ((const Spot *)b)->depth;
  return (first > second) - (first < second);
}

/* The mean of the sorted SPOTS between two shares of their weight. */
static void
average (const Spot *spots, int count, double from, double to, double *tone)
{
  double total = 0, passed = 0, taken = 0;
  for (int i = 0; i < count; i++)
    total += spots[i].weight;
  for (const Spot *spot = spots; spot < spots + count; spot++)
    {
      const double part = fmin (passed + spot->weight, to * total)
                          - fmax (passed, from * total);
      passed += spot->weight;
      if (part <= 0)
        continue;
      taken += part;
      for (int c = 0; c < 3; c++)
        tone[c] += (spot->density[c] - tone[c]) * part / taken;
    }
}

static double
measure_variety (const Spot *spots, int count)
{
  double colour = 0, sum = 0, squares = 0;
  for (int group = 0; group < TONE_GROUPS; group++)
    {
      const int first = count * group / TONE_GROUPS,
                size = count * (group + 1) / TONE_GROUPS - first;
      double means[2] = { 0 };
      for (const Spot *spot = spots + first; spot < spots + first + size;
           spot++)
        {
          const double red = anneal_density_value (spot->density[0]),
                       green = anneal_density_value (spot->density[1]),
                       blue = anneal_density_value (spot->density[2]),
                       grey = (red + green + blue) / 3,
                       differences[] = { red - green, blue - green };
          sum += grey;
          squares += grey * grey;
          for (int i = 0; i < 2; i++)
            {
              means[i] += differences[i] / size;
              colour += differences[i] * differences[i];
            }
        }
      colour -= size * (means[0] * means[0] + means[1] * means[1]);
    }
  return sqrt (fmax (colour, 0) / fmax (squares - sum * sum / count, 1e-9));
}

static void
weigh (Spot *spot, const double *white, const double *ranges,
       const double *units)
{
  double shares[3], colour = 0;
  for (int c = 0; c < 3; c++)
    shares[c] = (spot->density[c] - white[c]) / ranges[c];
  spot->depth = (float)((shares[0] + shares[1] + shares[2]) / 3);
  for (int c = 0; c < 3; c++)
    colour += pow ((shares[c] - spot->depth) / NEARLY_GREY, 2);
  spot->weight
      = (float)((sqrt (fabs (size_of (spot->changes[0], units)))
                 + sqrt (fabs (size_of (spot->changes[1], units))) + 1e-3)
                / (1 + colour));
}

static void
summarise (GArray *list, AnnealPalette *palette)
{
  Spot *spots = (Spot *)list->data;
  const int count = (int)list->len;
  g_autofree float *values = g_new (float, count);
  double *white = palette->tones[ANNEAL_TONE_WHITE],
         *black = palette->tones[ANNEAL_TONE_BLACK];
  double ranges[3], units[3] = { 1e-5, 1e-5, 1e-5 };
  for (int c = 0; c < 3; c++)
    {
      for (int i = 0; i < count; i++)
        {
          values[i] = spots[i].density[c];
          units[c] += (fabsf (spots[i].changes[0][c])
                       + fabsf (spots[i].changes[1][c]))
                      / (2.0 * count);
        }
      white[c] = anneal_quantile (values, count, EXTREME);
      black[c] = anneal_quantile (values, count, 1 - EXTREME);
      ranges[c] = fmax (black[c] - white[c], 1e-3);
    }
  palette->blank = fmax (ranges[0], fmax (ranges[1], ranges[2])) < LEAST_RANGE;

  for (int i = 0; i < count; i++)
    weigh (&spots[i], white, ranges, units);
  g_array_sort (list, lightest_first);
  average (spots, count, 0, 0.03, palette->tones[ANNEAL_TONE_LIGHT]);
  average (spots, count, 0.25, 0.75, palette->tones[ANNEAL_TONE_MIDDLE]);
  average (spots, count, 0.97, 1, palette->tones[ANNEAL_TONE_DARK]);
  palette->detail
      = (units[0] + units[1] + units[2]) / (ranges[0] + ranges[1] + ranges[2]);
  palette->variety = measure_variety (spots, count);
  find_shading (spots, count, units);
  for (int c = 0; c < 3; c++)
    palette->shading[c] = 3 * units[c] / (units[0] + units[1] + units[2]);
}

static gpointer
measure (AnnealProbe *probe, GError **error)
{
  g_autofree AnnealThumbnail *thumbnail = anneal_thumbnail_read (probe, error);
  if (!thumbnail)
    return NULL;
  g_autoptr (GArray) spots = list_spots (thumbnail);
  AnnealPalette *palette = g_new0 (AnnealPalette, 1);
  palette->blank = spots->len < FEWEST_SPOTS;
  if (!palette->blank)
    summarise (spots, palette);
  return palette;
}

const AnnealPalette *
anneal_palette_measure (AnnealProbe *probe, GError **error)
{
  return anneal_probe_measure (probe, "palette", measure, error);
}
