/* What GIMP 2.10 and GIMP 3 do differently.  The folders 2 and 3 each
   implement this, and the build puts one of them on the include path. */
#pragma once

/* It gives the types AnnealImageId and AnnealItemId, ANNEAL_NO_ID, and GIMP
   3's names for the calls that were only renamed. */
#include "libgimp-names.h"

/* Arrays of AnnealItemId, from the top down. */
GArray *anneal_top_layers (AnnealImageId image);
GArray *anneal_group_members (AnnealItemId group);

gboolean anneal_palette_is_grey (AnnealImageId image);

/* Whether filters that are not merged change how it looks. */
gboolean anneal_has_live_filters (AnnealItemId layer);

/* The EXIF, XMP and IPTC that came from its file; NULL if there were none. */
GimpMetadata *anneal_loaded_tags (AnnealImageId image);

/* Takes the largest size, and gives the true one.  The values are the stored
   ones, in bytes or at their own precision.  NULL on failure. */
GBytes *anneal_thumbnail_data (AnnealItemId drawable, int *width, int *height,
                               int *pixel_bytes);

/* These ask nothing of the user.  The cause of a failure is GIMP's last error.
   Messages call the file NAME. */
AnnealImageId anneal_gimp_load (const char *path, const char *name);
gboolean anneal_gimp_save (AnnealImageId image, const char *path);

/* Without metadata.  If it is LOSSLESS, QUALITY is the effort. */
gboolean anneal_gimp_save_webp (AnnealImageId image, const char *path,
                                gboolean lossless, double quality);

/* Takes over the presets of an older GIMP, for dialogs that have none yet. */
void anneal_inherit_presets (void);
