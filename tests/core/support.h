/* Pictures and comparisons for the core's tests. */
#pragma once

#include "core/base/error.h"
#include "core/kernels/kernels.h"
#include "core/recipe/pipeline.h"

#include <check.h>
#include <math.h>
#include <string.h>

/* Packed floats, from 0 to 1. */
typedef struct
{
  int width, height, channels;
  float samples[];
} Picture;

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Picture, g_free)

Picture *picture_new (int width, int height, int channels, float value);

/* Grey, from VALUES in levels. */
Picture *picture_of_levels (int width, int height, const double *values);

/* A ramp, a disc and stripes, with Gaussian noise of SIGMA levels.  Any alpha
   is opaque. */
Picture *picture_scene (int width, int height, int channels, double sigma,
                        guint32 seed);

Picture *picture_transpose (const Picture *picture);
Picture *picture_crop (const Picture *picture, AnnealRect rect);
float *picture_at (const Picture *picture, int x, int y);
gsize picture_count (const Picture *picture);
AnnealPixels picture_pixels (const Picture *picture);
double random_normal (GRand *random);

/* These are in levels.  The differences are infinite if a sample is NaN. */
double picture_mean (const Picture *picture);
double largest_difference (const Picture *a, const Picture *b);
double rms_difference (const Picture *a, const Picture *b);

/* Any of OPTIONS, TASK and ERROR may be NULL; so may RECT, for everything. */
Picture *try_filter (const char *recipe, const Picture *picture,
                     const AnnealRect *rect, const AnnealOptions *options,
                     AnnealTask *task, GError **error);
Picture *filter (const char *recipe, const Picture *picture);
Picture *filter_with (const AnnealKernels *kernels, const char *recipe,
                      const Picture *picture);

/* The slanting bands that these have selected. */
gboolean is_selected (int x, int y);

/* Recipes that reach every choice of every filter, for the tests of what all
   filters must do. */
int count_recipes (void);
const char *nth_recipe (int index);

#define assert_close(a, b, levels, recipe)              \
  ck_assert_msg (largest_difference (a, b) <= (levels), \
                 "%s: off by %g levels", recipe, largest_difference (a, b))

#define FOR_EACH_SUITE(X) \
  X (memory)              \
  X (recipe)              \
  X (kernels)             \
  X (network)             \
  X (pipeline)            \
  X (memo)                \
  X (invariants)          \
  X (diffusion) X (noise) X (store) X (scans) X (strokes) X (threads)

#define FOR_EACH_MODEL_SUITE(X) \
  X (viewport) X (controls) X (rendering) X (forms) X (brush)

#define DECLARE_SUITE(name) void add_##name##_tests (TCase *tests);
FOR_EACH_SUITE (DECLARE_SUITE)
FOR_EACH_MODEL_SUITE (DECLARE_SUITE)
