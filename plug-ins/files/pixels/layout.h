/* Pixels as a file means them.  Whatever the file does, the samples of a pixel
 * lie side by side here, each in 1, 2, 4 or 8 bytes of the host's order. */
#pragma once

#include <glib.h>

/* GIMP's own limit. */
#define ANNEAL_MAX_SIDE 524288
#define ANNEAL_MAX_CHANNELS 64

typedef enum
{
  ANNEAL_GREY,
  ANNEAL_RGB,
  ANNEAL_CMYK,
  ANNEAL_LAB
} AnnealColourModel;

typedef enum
{
  ANNEAL_UNSIGNED,
  ANNEAL_SIGNED,
  ANNEAL_FLOATING
} AnnealNumberKind;

typedef struct
{
  int width, height;
  AnnealColourModel model;
  int channels; /* The colours, then any others. */
  int alpha;    /* The channel that is alpha; or 0. */
  int bits;
  AnnealNumberKind numbers;
  gboolean premultiplied;
  gboolean inverted;      /* 0 is white, or for CMYK full ink. */
  gboolean signed_chroma; /* Lab's a and b; otherwise they have an offset. */
  double white[2]; /* The x and y of the white that Lab is relative to; 0 for
                      D50. */
} AnnealLayout;

int anneal_layout_colours (const AnnealLayout *layout);
int anneal_layout_sample_bytes (const AnnealLayout *layout);
int anneal_layout_pixel_bytes (const AnnealLayout *layout);
gsize anneal_layout_row_bytes (const AnnealLayout *layout);

/* Whether the same bytes are the same pixel in both. */
gboolean anneal_layout_same_pixels (const AnnealLayout *a,
                                    const AnnealLayout *b);

/* Refuses a picture that is empty or past the limits. */
gboolean anneal_check_sides (gint64 width, gint64 height, GError **error);

/* COUNT pixels as floats, a channel each, from 0 to 1 for integers.  They are
 * neither inverted nor premultiplied, and Lab is in its own units. */
void anneal_layout_to_floats (const AnnealLayout *layout, const guint8 *pixels,
                              int count, float *floats);

/* The inverse.  It changes FLOATS. */
void anneal_layout_from_floats (const AnnealLayout *layout, float *floats,
                                int count, guint8 *pixels);

/* A sample of SIZE bytes, as a whole number. */
guint64 anneal_sample_get (const guint8 *sample, int size);
void anneal_sample_put (guint8 *sample, int size, guint64 value);
