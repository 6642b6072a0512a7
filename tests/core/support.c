#include "tests/core/support.h"

gsize
picture_count (const Picture *picture)
{
  return (gsize)picture->width * picture->height * picture->channels;
}

float *
picture_at (const Picture *picture, int x, int y)
{
  return (float *)picture->samples
         + ((gsize)y * picture->width + x) * picture->channels;
}

Picture *
picture_new (int width, int height, int channels, float value)
{
  Picture *picture = g_malloc (sizeof (Picture)
                               + sizeof (float) * width * height * channels);
  *picture = (Picture){ width, height, channels };
  for (gsize i = 0; i < picture_count (picture); i++)
    picture->samples[i] = value;
  return picture;
}

Picture *
picture_of_levels (int width, int height, const double *values)
{
  Picture *picture = picture_new (width, height, 1, 0);
  for (int i = 0; i < width * height; i++)
    picture->samples[i] = (float)(values[i] / 255);
  return picture;
}

double
random_normal (GRand *random)
{
  const double radius = sqrt (-2 * log (1 - g_rand_double (random)));
  return radius * cos (2 * G_PI * g_rand_double (random));
}

Picture *
picture_scene (int width, int height, int channels, double sigma, guint32 seed)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  Picture *picture = picture_new (width, height, channels, 1);
  for (int y = 0; y < height; y++)
    for (int x = 0; x < width; x++)
      for (int c = 0; c < (channels >= 3 ? 3 : 1); c++)
        {
          double level = 70 + 40.0 * x / width + 15 * c;
          if (hypot (x - 0.4 * width, y - 0.45 * height)
              < 0.25 * MIN (width, height))
            level = 190 - 35 * c;
          else if (x > 0.75 * width)
            level += 30 * sin (0.5 * x + 0.3 * y);
          picture_at (picture, x, y)[c]
              = (float)((level + sigma * random_normal (random)) / 255);
        }
  return picture;
}

Picture *
picture_transpose (const Picture *picture)
{
  Picture *result
      = picture_new (picture->height, picture->width, picture->channels, 0);
  for (int y = 0; y < picture->height; y++)
    for (int x = 0; x < picture->width; x++)
      memcpy (picture_at (result, y, x), picture_at (picture, x, y),
              sizeof (float) * picture->channels);
  return result;
}

Picture *
picture_crop (const Picture *picture, AnnealRect rect)
{
  Picture *result
      = picture_new (rect.width, rect.height, picture->channels, 0);
  for (int y = 0; y < rect.height; y++)
    memcpy (picture_at (result, 0, y),
            picture_at (picture, rect.x, rect.y + y),
            sizeof (float) * picture->channels * rect.width);
  return result;
}

AnnealPixels
picture_pixels (const Picture *picture)
{
  const AnnealFormat format = { ANNEAL_FLOAT, picture->channels >= 3 ? 3 : 1,
                                picture->channels % 2 == 0, FALSE };
  return (AnnealPixels){ (guint8 *)picture->samples,
                         { 0, 0, picture->width, picture->height },
                         format,
                         (gssize)picture->width * anneal_format_bytes (format),
                         0 };
}

double
picture_mean (const Picture *picture)
{
  double sum = 0;
  for (gsize i = 0; i < picture_count (picture); i++)
    sum += picture->samples[i];
  return 255 * sum / (double)picture_count (picture);
}

static double
difference_at (const Picture *a, const Picture *b, gsize i)
{
  const double difference = 255 * fabs ((double)a->samples[i] - b->samples[i]);
  return isnan (difference) ? INFINITY : difference;
}

double
largest_difference (const Picture *a, const Picture *b)
{
  double largest = picture_count (a) == picture_count (b) ? 0 : INFINITY;
  for (gsize i = 0; isfinite (largest) && i < picture_count (a); i++)
    largest = fmax (largest, difference_at (a, b, i));
  return largest;
}

double
rms_difference (const Picture *a, const Picture *b)
{
  double sum = 0;
  for (gsize i = 0; i < picture_count (a); i++)
    sum += pow (difference_at (a, b, i), 2);
  return sqrt (sum / (double)picture_count (a));
}

gboolean
is_selected (int x, int y)
{
  return (x + y / 2) % 50 < 5;
}

Picture *
try_filter (const char *recipe, const Picture *picture, const AnnealRect *rect,
            const AnnealOptions *options, AnnealTask *task, GError **error)
{
  g_autoptr (AnnealRecipe) parsed = anneal_recipe_parse (recipe, error);
  if (!parsed)
    return NULL;
  const AnnealPixels input = picture_pixels (picture);
  const AnnealRect part = rect ? *rect : input.rect;
  g_autoptr (Picture) result
      = picture_new (part.width, part.height, picture->channels, NAN);
  AnnealPixels output = picture_pixels (result);
  output.rect = part;

  AnnealTask own_task = { 0 };
  AnnealMemorySource source = anneal_memory_source (&input);
  g_autoptr (Picture) mask
      = picture_new (picture->width, picture->height, 1, 0);
  for (int y = 0; y < mask->height; y++)
    for (int x = 0; x < mask->width; x++)
      *picture_at (mask, x, y) = (float)is_selected (x, y);
  const AnnealPixels mask_pixels = picture_pixels (mask);
  AnnealMemorySource selection = anneal_memory_source (&mask_pixels);
  source.source.selection = &selection.source;
  source.source.selected = input.rect;
  g_autoptr (AnnealPipeline) pipeline
      = anneal_pipeline_new (parsed, &source.source, options);
  const gboolean done = anneal_pipeline_render (
      pipeline, &output, task ? task : &own_task, error);
  anneal_source_forget (&source.source);
  return done ? g_steal_pointer (&result) : NULL;
}

Picture *
filter (const char *recipe, const Picture *picture)
{
  g_autoptr (GError) error = NULL;
  Picture *result = try_filter (recipe, picture, NULL, NULL, NULL, &error);
  ck_assert_msg (result, "%s: %s", recipe, error ? error->message : "");
  return result;
}

Picture *
filter_with (const AnnealKernels *kernels, const char *recipe,
             const Picture *picture)
{
  const AnnealKernels *usual = anneal_kernels ();
  anneal_kernels_use (kernels);
  Picture *result = filter (recipe, picture);
  anneal_kernels_use (usual);
  return result;
}

static gpointer
list_recipes (gpointer unused G_GNUC_UNUSED)
{
  static const char *const combinations[] = {
    "perona-malik sigma=1.2 iterations=7 neighbours=eight norm=l1 "
    "conductivity=exponential",
    "perona-malik iterations=30",
    "deblur radius=1.5",
    "descreen period=4",
    "unfade neutral=#a08070",
    "forward-backward sigma=0.7 neighbours=eight",
    "biased iterations=27 prefilter=marginal-median radius=2",
    "biased prefilter=vector-median radius=2",
    "tensor model=curvature iterations=2 step=3 p1=0.2 p2=0",
    "tensor sigma=0 rho=0.5 iterations=5",
    "perona-malik iterations=2 | multiscale p=1.5 | shock | directional "
    "iterations=2 | biased",
    "biased iterations=2 | perona-malik iterations=3 | forward-backward",
  };
  GPtrArray *recipes = g_ptr_array_new ();
  for (const AnnealFilter *const *each = anneal_filters (); *each; each++)
    {
      /* Not every picture has room for a selection: see test-scans.c. */
      if (!(*each)->needs_selection)
        g_ptr_array_add (recipes, (gpointer)(*each)->name);
      for (const AnnealParameter *parameter = (*each)->parameters;
           parameter->name; parameter++)
        for (int value = 0;
             (parameter->type == ANNEAL_CHOICE
              || parameter->type == ANNEAL_BOOLEAN)
             && value <= anneal_parameter_range (parameter).maximum;
             value++)
          if (value != parameter->initial
              && !(parameter->flags & ANNEAL_SELECTS))
            g_ptr_array_add (recipes,
                             g_strdup_printf ("%s %s=%d", (*each)->name,
                                              parameter->name, value));
    }
  for (gsize i = 0; i < G_N_ELEMENTS (combinations); i++)
    g_ptr_array_add (recipes, (gpointer)combinations[i]);
  return recipes;
}

static const GPtrArray *
all_recipes (void)
{
  static GOnce once = G_ONCE_INIT;
  return g_once (&once, list_recipes, NULL);
}

int
count_recipes (void)
{
  return (int)all_recipes ()->len;
}

const char *
nth_recipe (int index)
{
  return all_recipes ()->pdata[index];
}
