/* Writes a format that only GIMP knows, by way of a new image.  It must be
 * used on the main thread. */
#pragma once

#include "plug-ins/files/document.h"
#include "plug-ins/gimp/common/versions.h"

AnnealWriter *anneal_image_writer_new (const AnnealTarget *target,
                                       GError **error);

/* Has GIMP save IMAGE as it is. */
gboolean anneal_image_save (AnnealImageId image, const AnnealTarget *target,
                            GError **error);
