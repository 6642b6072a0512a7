/* A GIMP drawable as a source of pixels for the core. */
#pragma once

#include "core/engine/source.h"
#include "plug-ins/gimp/common/main-thread.h"
#include "plug-ins/gimp/common/versions.h"

typedef struct AnnealDrawable AnnealDrawable;

typedef struct
{
  AnnealDrawable *drawable;
  AnnealPixels pixels;
  AnnealBuffer memory;
  AnnealMainCall call;
  GError *error;
} AnnealInputStrip;

/* Open and close it on the main thread; fetch from any other. */
struct AnnealDrawable
{
  AnnealSource source;
  AnnealItemId id;
  const Babl *stored;   /* As GIMP keeps the pixels. */
  const Babl *transfer; /* The same, or floats for a type the core lacks. */
  GeglBuffer *buffer;
  AnnealInputStrip
      strips[2]; /* One is being filtered while the other is read. */
  int current;
  AnnealDrawable *selection;
};

/* The part of the next that must come before babl starts. */
void anneal_gegl_prepare (void);

/* Starts GEGL, set up for streaming.  Call it once before the others. */
void anneal_gegl_init (void);

/* Fails if it, or its image, has gone since the call began. */
gboolean anneal_drawable_check_present (AnnealItemId id, GError **error);

/* Refuses a drawable that cannot be read as RGB or grey. */
gboolean anneal_drawable_check_readable (AnnealItemId id, GError **error);

/* Also refuses one that GIMP would not let the result be merged into. */
gboolean anneal_drawable_check_writable (AnnealItemId id, GError **error);

AnnealDrawable *anneal_drawable_open (AnnealItemId id);

/* Also gives its source the selection. */
AnnealDrawable *anneal_drawable_open_selected (AnnealItemId id,
                                               GError **error);

/* The part of a drawable that the selection touches; empty if it misses. */
gboolean anneal_selected_part (AnnealItemId drawable, AnnealRect *part,
                               GError **error);

void anneal_drawable_close (AnnealDrawable *drawable);

/* Fails if it was removed, resized or converted since it was opened. */
gboolean anneal_drawable_check_unchanged (const AnnealDrawable *drawable,
                                          GError **error);

/* Takes the PROFILE of pixels in FORMAT, and gives that of the perceptual
   values that the core makes of them. */
GimpColorProfile *anneal_perceptual_profile (GimpColorProfile *profile,
                                             AnnealFormat format);

/* Of the perceptual values that the core sees; NULL for a mask or channel. */
GimpColorProfile *anneal_drawable_profile (const AnnealDrawable *drawable);

/* The IDs of IMAGE's layers from the top down, with groups replaced by what
   they hold. */
GArray *anneal_image_layers (AnnealImageId image, gboolean visible_only);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AnnealDrawable, anneal_drawable_close)
