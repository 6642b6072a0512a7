/* What a page says about its picture, in the terms that formats share. */
#pragma once

#include "plug-ins/files/metadata/tags.h"
#include "plug-ins/files/pixels/turn.h"

/* Start it zeroed.  Whatever the page lacks is NULL or 0. */
typedef struct
{
  AnnealTags *tags; /* The directory of a TIFF page, or the first of EXIF. */
  GBytes *exif;     /* The block that TAGS were read from, if any. */
  AnnealTags *thumbnail_tags; /* Its second directory. */
  GBytes *thumbnail;          /* A JPEG to replace what they point to. */
  GBytes *profile, *xmp, *iptc, *photoshop;
  GBytes *comment;
  double resolution[2]; /* Pixels an inch, across and down. */
} AnnealMetadata;

void anneal_metadata_clear (AnnealMetadata *metadata);

/* These three take what they are given.  Call them after setting the
 * resolution that the format has a field of its own for. */
void anneal_metadata_take_tiff_tags (AnnealMetadata *metadata,
                                     AnnealTags *tags);
void anneal_metadata_take_exif (AnnealMetadata *metadata, GBytes *block);
void anneal_metadata_take_photoshop (AnnealMetadata *metadata,
                                     GBytes *resources);

/* What its orientation tag asks for. */
AnnealTurn anneal_metadata_orientation (const AnnealMetadata *metadata);

/* Makes it true of the picture that was STORED, once that is turned. */
void anneal_metadata_turn (AnnealMetadata *metadata, AnnealTurn turn,
                           const AnnealLayout *stored);

/* Whether it has a thumbnail that a new JPEG can replace. */
gboolean anneal_metadata_has_thumbnail (const AnnealMetadata *metadata);
void anneal_metadata_set_thumbnail (AnnealMetadata *metadata, GBytes *jpeg,
                                    int width, int height);

/* An EXIF block of at most MOST bytes, from its TIFF header on; or NULL.  Tags
 * that do not fit are left out, the largest first. */
GBytes *anneal_metadata_make_exif (const AnnealMetadata *metadata, gsize most);

/* Photoshop's resources with the IPTC among them; or NULL. */
GBytes *anneal_metadata_make_photoshop (const AnnealMetadata *metadata);

/* Gives TAGS the resolution, unless they have it or there is none. */
void anneal_metadata_put_resolution (const AnnealMetadata *metadata,
                                     AnnealTags *tags);

/* Removes the tags that say where and how pixels are stored. */
void anneal_tags_remove_storage (AnnealTags *tags);

/* The tags that any format can say of a picture. */
AnnealTags *anneal_tags_copy_descriptive (const AnnealTags *tags);

/* Adds a name to the texts KINDS for each kind of thing that it holds. */
void anneal_metadata_list (const AnnealMetadata *metadata, GPtrArray *kinds);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (AnnealMetadata, anneal_metadata_clear)
