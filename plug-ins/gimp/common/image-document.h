/* A file that GIMP loads, as a document with a page for each layer.  Its
 * pixels can only be decoded on the main thread. */
#pragma once

#include "plug-ins/files/document.h"
#include "plug-ins/gimp/common/versions.h"

/* Unless it KEEPS_LAYERS, a single layer is laid out on the canvas, and
 * several are refused.  FOLDER is for scratch files. */
AnnealDocument *anneal_image_document_open (const char *path,
                                            const char *folder,
                                            gboolean keeps_layers,
                                            GError **error);

AnnealImageId anneal_image_document_id (const AnnealDocument *document);

/* Deletes the image before its time.  Nothing can be decoded afterwards. */
void anneal_image_document_unload (AnnealDocument *document);
