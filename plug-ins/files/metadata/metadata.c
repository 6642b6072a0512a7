#include "plug-ins/files/metadata/metadata.h"

#include "core/base/i18n.h"
#include "plug-ins/files/io/texts.h"
#include "plug-ins/files/metadata/photoshop.h"
#include "plug-ins/files/metadata/xmp.h"

#include <math.h>
#include <string.h>
#include <tiff.h>

/* Up to this, a stated resolution may be a program's default. */
#define USUAL_RESOLUTION 73

static const guint16 storage_tags[] = { TIFFTAG_IMAGEWIDTH,
                                        TIFFTAG_IMAGELENGTH,
                                        TIFFTAG_BITSPERSAMPLE,
                                        TIFFTAG_COMPRESSION,
                                        TIFFTAG_PHOTOMETRIC,
                                        TIFFTAG_FILLORDER,
                                        TIFFTAG_STRIPOFFSETS,
                                        TIFFTAG_SAMPLESPERPIXEL,
                                        TIFFTAG_ROWSPERSTRIP,
                                        TIFFTAG_STRIPBYTECOUNTS,
                                        TIFFTAG_PLANARCONFIG,
                                        TIFFTAG_FREEOFFSETS,
                                        TIFFTAG_FREEBYTECOUNTS,
                                        TIFFTAG_GROUP3OPTIONS,
                                        TIFFTAG_GROUP4OPTIONS,
                                        TIFFTAG_PREDICTOR,
                                        TIFFTAG_COLORMAP,
                                        TIFFTAG_TILEWIDTH,
                                        TIFFTAG_TILELENGTH,
                                        TIFFTAG_TILEOFFSETS,
                                        TIFFTAG_TILEBYTECOUNTS,
                                        TIFFTAG_EXTRASAMPLES,
                                        TIFFTAG_SAMPLEFORMAT,
                                        TIFFTAG_JPEGTABLES,
                                        TIFFTAG_JPEGPROC,
                                        TIFFTAG_JPEGIFOFFSET,
                                        TIFFTAG_JPEGIFBYTECOUNT,
                                        TIFFTAG_JPEGRESTARTINTERVAL,
                                        TIFFTAG_JPEGLOSSLESSPREDICTORS,
                                        TIFFTAG_JPEGPOINTTRANSFORM,
                                        TIFFTAG_JPEGQTABLES,
                                        TIFFTAG_JPEGDCTABLES,
                                        TIFFTAG_JPEGACTABLES,
                                        TIFFTAG_YCBCRCOEFFICIENTS,
                                        TIFFTAG_YCBCRSUBSAMPLING,
                                        TIFFTAG_YCBCRPOSITIONING,
                                        TIFFTAG_IMAGESOURCEDATA };

/* These mean nothing outside a TIFF, or are metadata of their own kind. */
static const guint16 tiff_only_tags[] = { TIFFTAG_SUBFILETYPE,
                                          TIFFTAG_OSUBFILETYPE,
                                          TIFFTAG_MINSAMPLEVALUE,
                                          TIFFTAG_MAXSAMPLEVALUE,
                                          TIFFTAG_SMINSAMPLEVALUE,
                                          TIFFTAG_SMAXSAMPLEVALUE,
                                          TIFFTAG_REFERENCEBLACKWHITE,
                                          TIFFTAG_SUBIFD,
                                          TIFFTAG_INKSET,
                                          TIFFTAG_NUMBEROFINKS,
                                          TIFFTAG_XMLPACKET,
                                          TIFFTAG_RICHTIFFIPTC,
                                          TIFFTAG_PHOTOSHOP,
                                          TIFFTAG_ICCPROFILE };

void
anneal_tags_remove_storage (AnnealTags *tags)
{
  for (gsize i = 0; i < G_N_ELEMENTS (storage_tags); i++)
    anneal_tags_remove (tags, storage_tags[i]);
}

AnnealTags *
anneal_tags_copy_descriptive (const AnnealTags *tags)
{
  AnnealTags *copy = anneal_tags_copy (tags);
  anneal_tags_remove_storage (copy);
  for (gsize i = 0; i < G_N_ELEMENTS (tiff_only_tags); i++)
    anneal_tags_remove (copy, tiff_only_tags[i]);
  return copy;
}

void
anneal_metadata_clear (AnnealMetadata *metadata)
{
  GBytes *const all[]
      = { metadata->exif,   metadata->thumbnail, metadata->profile,
          metadata->xmp,    metadata->iptc,      metadata->photoshop,
          metadata->comment };
  for (gsize i = 0; i < G_N_ELEMENTS (all); i++)
    g_bytes_unref (all[i]);
  g_clear_pointer (&metadata->tags, anneal_tags_unref);
  g_clear_pointer (&metadata->thumbnail_tags, anneal_tags_unref);
  *metadata = (AnnealMetadata){ 0 };
}

static double
resolution_by (const AnnealTags *tags, int axis)
{
  const guint64 unit
      = anneal_tags_number (tags, TIFFTAG_RESOLUTIONUNIT, 0, RESUNIT_INCH);
  return anneal_tags_real (tags, TIFFTAG_XRESOLUTION + axis, 0)
         * (unit == RESUNIT_INCH         ? 1
            : unit == RESUNIT_CENTIMETER ? 2.54
                                         : 0);
}

/* Tagging programs put 72 into EXIF, and JPEG writers into JFIF. */
static void
take_tags (AnnealMetadata *metadata, AnnealTags *tags)
{
  metadata->tags = tags;
  if (metadata->resolution[0] <= USUAL_RESOLUTION
      && resolution_by (tags, 0) > 0 && resolution_by (tags, 1) > 0)
    for (int axis = 0; axis < 2; axis++)
      metadata->resolution[axis] = resolution_by (tags, axis);
}

static GBytes *
share_value (const AnnealTags *tags, int id)
{
  return anneal_bytes_share (anneal_tags_value (tags, id));
}

void
anneal_metadata_take_tiff_tags (AnnealMetadata *metadata, AnnealTags *tags)
{
  take_tags (metadata, tags);
  metadata->profile = share_value (tags, TIFFTAG_ICCPROFILE);
  metadata->xmp = share_value (tags, TIFFTAG_XMLPACKET);
  metadata->iptc = share_value (tags, TIFFTAG_RICHTIFFIPTC);
  anneal_metadata_take_photoshop (metadata,
                                  share_value (tags, TIFFTAG_PHOTOSHOP));
}

void
anneal_metadata_take_exif (AnnealMetadata *metadata, GBytes *block)
{
  /* Some writers keep JPEG's heading in other formats too. */
  if (anneal_bytes_match (block, 0, "Exif\0", 6))
    anneal_bytes_replace (&block, anneal_bytes_from (block, 6));
  g_auto (AnnealTagFile) file = { 0 };
  metadata->exif = block;
  anneal_tag_file_read (&file, block, NULL);
  if (file.chain->len > 0 && !file.is_big)
    take_tags (metadata, anneal_tags_ref (file.chain->pdata[0]));
  if (file.chain->len > 1 && !file.is_big)
    metadata->thumbnail_tags = anneal_tags_ref (file.chain->pdata[1]);
}

void
anneal_metadata_take_photoshop (AnnealMetadata *metadata, GBytes *resources)
{
  anneal_bytes_replace (&metadata->photoshop, resources);
  if (!metadata->iptc)
    metadata->iptc = anneal_photoshop_find (resources, ANNEAL_RESOURCE_IPTC);
}

AnnealTurn
anneal_metadata_orientation (const AnnealMetadata *metadata)
{
  return anneal_turn_for (anneal_tags_number (
      metadata->tags, TIFFTAG_ORIENTATION, 0, ORIENTATION_TOPLEFT));
}

/* Swaps the values of the tag ID and the next, each keeping its type. */
static void
swap_pair (AnnealTags *tags, int id)
{
  const AnnealTag *x = anneal_tags_find (tags, id),
                  *y = anneal_tags_find (tags, id + 1);
  if (!x || !y
      || (x->type == ANNEAL_TAG_RATIONAL) != (y->type == ANNEAL_TAG_RATIONAL))
    return;
  const guint64 first = anneal_tags_number (tags, id, 0, 0);
  anneal_tags_change (tags, id, 0, anneal_tags_number (tags, id + 1, 0, 0));
  anneal_tags_change (tags, id + 1, 0, first);
}

/* A centre in pixels, and then a diameter, or a width and a height. */
static void
turn_subject (AnnealTags *tags, int id, AnnealTurn turn,
              const AnnealLayout *stored)
{
  double old[4];
  for (int i = 0; i < 4; i++)
    old[i] = (guint16)anneal_tags_number (tags, id, i, 0);
  const AnnealArea centre
      = anneal_turn_area (turn, (AnnealArea){ old[0], old[1], 1, 1 },
                          stored->width, stored->height);
  anneal_tags_change (tags, id, 0, (guint64)MAX (centre.x, 0));
  anneal_tags_change (tags, id, 1, (guint64)MAX (centre.y, 0));
  for (int i = 2; i < 4 && turn.transposes && old[3] > 0; i++)
    anneal_tags_change (tags, id, i, (guint64)old[5 - i]);
}

void
anneal_metadata_turn (AnnealMetadata *metadata, AnnealTurn turn,
                      const AnnealLayout *stored)
{
  anneal_tags_change (metadata->tags, TIFFTAG_ORIENTATION, 0,
                      ORIENTATION_TOPLEFT);
  anneal_tags_change (metadata->thumbnail_tags, TIFFTAG_ORIENTATION, 0,
                      ORIENTATION_TOPLEFT);
  if (!anneal_turn_is_needed (turn))
    return;
  AnnealTags *photo = anneal_tags_child (metadata->tags, TIFFTAG_EXIFIFD);
  turn_subject (photo, EXIFTAG_SUBJECTAREA, turn, stored);
  turn_subject (photo, EXIFTAG_SUBJECTLOCATION, turn, stored);
  if (turn.transposes)
    {
      const double across = metadata->resolution[0];
      metadata->resolution[0] = metadata->resolution[1];
      metadata->resolution[1] = across;
      swap_pair (metadata->tags, TIFFTAG_IMAGEWIDTH);
      swap_pair (metadata->tags, TIFFTAG_XRESOLUTION);
      swap_pair (photo, EXIFTAG_PIXELXDIMENSION);
      swap_pair (photo, EXIFTAG_FOCALPLANEXRESOLUTION);
    }
  GBytes *xmp = metadata->xmp ? anneal_xmp_turn (metadata->xmp, turn,
                                                 stored->width, stored->height)
                              : NULL;
  if (xmp)
    anneal_bytes_replace (&metadata->xmp, xmp);
  anneal_bytes_replace (&metadata->photoshop,
                        anneal_photoshop_turn (metadata->photoshop, turn));
}

static gboolean
has_resource (const AnnealMetadata *metadata, int id)
{
  g_autoptr (GBytes) data = anneal_photoshop_find (metadata->photoshop, id);
  return data != NULL;
}

static gboolean
has_photoshop_thumbnail (const AnnealMetadata *metadata)
{
  return has_resource (metadata, ANNEAL_RESOURCE_THUMBNAIL)
         || has_resource (metadata, ANNEAL_RESOURCE_OLD_THUMBNAIL);
}

static gboolean
has_exif_jpeg (const AnnealMetadata *metadata)
{
  return anneal_tags_find (metadata->thumbnail_tags, TIFFTAG_JPEGIFOFFSET)
         && anneal_tags_find (metadata->thumbnail_tags,
                              TIFFTAG_JPEGIFBYTECOUNT);
}

gboolean
anneal_metadata_has_thumbnail (const AnnealMetadata *metadata)
{
  return has_exif_jpeg (metadata) || has_photoshop_thumbnail (metadata);
}

void
anneal_metadata_set_thumbnail (AnnealMetadata *metadata, GBytes *jpeg,
                               int width, int height)
{
  if (has_exif_jpeg (metadata))
    {
      anneal_bytes_replace (&metadata->thumbnail, g_bytes_ref (jpeg));
      anneal_tags_change (metadata->thumbnail_tags, TIFFTAG_IMAGEWIDTH, 0,
                          width);
      anneal_tags_change (metadata->thumbnail_tags, TIFFTAG_IMAGELENGTH, 0,
                          height);
    }
  if (has_photoshop_thumbnail (metadata))
    {
      g_autoptr (GBytes) data
          = anneal_photoshop_thumbnail (jpeg, width, height),
          others = anneal_photoshop_set (metadata->photoshop,
                                         ANNEAL_RESOURCE_OLD_THUMBNAIL, NULL);
      anneal_bytes_replace (
          &metadata->photoshop,
          anneal_photoshop_set (others, ANNEAL_RESOURCE_THUMBNAIL, data));
    }
}

GBytes *
anneal_metadata_make_photoshop (const AnnealMetadata *metadata)
{
  if (metadata->iptc && !has_resource (metadata, ANNEAL_RESOURCE_IPTC))
    return anneal_photoshop_set (metadata->photoshop, ANNEAL_RESOURCE_IPTC,
                                 metadata->iptc);
  return metadata->photoshop ? g_bytes_ref (metadata->photoshop) : NULL;
}

void
anneal_metadata_put_resolution (const AnnealMetadata *metadata,
                                AnnealTags *tags)
{
  const double *resolution = metadata->resolution;
  if (resolution[0] <= 0
      || fabs (resolution_by (tags, 0) - resolution[0])
                 + fabs (resolution_by (tags, 1) - resolution[1])
             < 0.05)
    return;
  for (int axis = 0; axis < 2; axis++)
    anneal_tags_set_real (tags, TIFFTAG_XRESOLUTION + axis, resolution[axis]);
  anneal_tags_set_number (tags, TIFFTAG_RESOLUTIONUNIT, ANNEAL_TAG_SHORT,
                          RESUNIT_INCH);
}

/* GROUP is the start of the names. */
static void
list_tags (const AnnealTags *tags, const char *group, GPtrArray *kinds)
{
  for (guint i = 0; i < tags->unreadable->len; i++)
    anneal_texts_add (kinds, "%s %d", group,
                      g_array_index (tags->unreadable, guint16, i));
  for (guint i = 0; i < tags->entries->len; i++)
    {
      const AnnealTag *tag = tags->entries->pdata[i];
      /* The resolution is compared by its value. */
      if (tag->id == TIFFTAG_XRESOLUTION || tag->id == TIFFTAG_YRESOLUTION
          || tag->id == TIFFTAG_RESOLUTIONUNIT
          || tag->id == TIFFTAG_ORIENTATION)
        continue;
      g_autofree char *name = g_strdup_printf ("%s %d", group, tag->id);
      anneal_texts_add (kinds, "EXIF");
      anneal_texts_add (kinds, "%s", name);
      for (guint c = 0; tag->children && c < tag->children->len; c++)
        list_tags (tag->children->pdata[c], name, kinds);
    }
}

void
anneal_metadata_list (const AnnealMetadata *metadata, GPtrArray *kinds)
{
  const struct
  {
    gboolean is_there;
    const char *name;
  } others[] = {
    { metadata->exif && !metadata->tags, "EXIF" },
    { metadata->xmp != NULL, "XMP" },
    { metadata->iptc != NULL, "IPTC" },
    { anneal_photoshop_has_more (metadata->photoshop),
      _ ("Photoshop's resources") },
    { metadata->thumbnail_tags != NULL, _ ("the thumbnail in EXIF") },
    { anneal_xmp_has_thumbnail (metadata->xmp), _ ("the thumbnail in XMP") },
    { anneal_tags_find (metadata->tags, TIFFTAG_IMAGESOURCEDATA) != NULL,
      _ ("Photoshop's layers, which hold the old pixels") },
  };
  if (metadata->tags)
    {
      g_autoptr (AnnealTags) tags
          = anneal_tags_copy_descriptive (metadata->tags);
      g_array_append_vals (tags->unreadable, metadata->tags->unreadable->data,
                           metadata->tags->unreadable->len);
      list_tags (tags, "EXIF", kinds);
    }
  for (gsize i = 0; i < G_N_ELEMENTS (others); i++)
    if (others[i].is_there)
      anneal_texts_add (kinds, "%s", others[i].name);
}
