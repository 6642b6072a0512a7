/* GIMP does the pixels of a WebP or a BMP, but would drop or act on what is
 * wrapped around them.  So that is read and written here. */
#pragma once

#include "plug-ins/files/document.h"

/* Gives PAGE the metadata of its WebP, and returns the file without it. */
GBytes *anneal_webp_unwrap (AnnealPage *page);

/* Whether any pixel of FILE can be transparent. */
gboolean anneal_webp_has_alpha (GBytes *file);

/* Writes BARE, a WebP of PAGE's new pixels, with PAGE's metadata. */
void anneal_webp_wrap (const AnnealPage *page, GBytes *bare,
                       AnnealOutput *output);

/* The same for a BMP, whose profile GIMP passes over. */
void anneal_bmp_unwrap (AnnealPage *page);
void anneal_bmp_wrap (const AnnealPage *page, GBytes *bare,
                      AnnealOutput *output);
