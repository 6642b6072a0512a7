/* The directories of tags that TIFF files and EXIF blocks consist of.

   Libtiff and Exiv2 give back the tags that they understand, in the form that
   they prefer.  Here a tag stays the bytes that it was, so none is lost. */
#pragma once

#include "plug-ins/files/io/output.h"

#define ANNEAL_MAX_PAGES 10000

enum
{
  ANNEAL_TAG_BYTE = 1,
  ANNEAL_TAG_ASCII = 2,
  ANNEAL_TAG_SHORT = 3,
  ANNEAL_TAG_LONG = 4,
  ANNEAL_TAG_RATIONAL = 5,
  ANNEAL_TAG_UNDEFINED = 7,
  ANNEAL_TAG_IFD = 13,
  ANNEAL_TAG_LONG8 = 16,
  ANNEAL_TAG_IFD8 = 18
};

typedef struct
{
  guint16 id, type;
  guint64 count;
  GBytes *value;       /* In the directory's byte order. */
  guint64 position;    /* Where the value was read; or 0. */
  GPtrArray *children; /* The directories that it points to; or NULL. */
  gboolean is_pinned;  /* It is written at POSITION. */
} AnnealTag;

/* One directory.  It is counted by reference. */
typedef struct
{
  gboolean big_endian;
  guint64 position;      /* Where it was read, */
  guint64 link_position; /* and where its link to the next one was. */
  GPtrArray *entries;    /* AnnealTag, in order of their IDs. */
  GArray *unreadable;    /* The IDs, as guint16, of tags that lead nowhere. */
} AnnealTags;

typedef struct
{
  gboolean big_endian;
  gboolean is_big;  /* BigTIFF. */
  GPtrArray *chain; /* AnnealTags. */
} AnnealTagFile;

/* If the chain breaks off, this fails, but leaves its start in FILE. */
gboolean anneal_tag_file_read (AnnealTagFile *file, GBytes *bytes,
                               GError **error);
void anneal_tag_file_clear (AnnealTagFile *file);

/* Leaves room for the header, and for the camera maker's note under TAGS if
 * that was read before LIMIT.  Such a note has offsets of its own, and so can
 * only be read at its old place. */
void anneal_tag_file_begin (AnnealOutput *output, gboolean may_be_big,
                            const AnnealTags *tags, guint64 limit);

/* Appends the directories, and fills in the header. */
void anneal_tag_file_finish (AnnealOutput *output, const AnnealTagFile *file);

AnnealTags *anneal_tags_new (gboolean big_endian);
AnnealTags *anneal_tags_ref (AnnealTags *tags);
void anneal_tags_unref (AnnealTags *tags);
GPtrArray *anneal_tags_array_new (void);

/* The copy shares the directories below TAGS. */
AnnealTags *anneal_tags_copy (const AnnealTags *tags);

/* These take a NULL for TAGS, as a directory with nothing in it. */
AnnealTag *anneal_tags_find (const AnnealTags *tags, int id);
AnnealTags *anneal_tags_child (const AnnealTags *tags, int id);
GBytes *anneal_tags_value (const AnnealTags *tags, int id);
guint64 anneal_tags_number (const AnnealTags *tags, int id, guint64 index,
                            guint64 fallback);
double anneal_tags_real (const AnnealTags *tags, int id, guint64 index);

/* How many numbers the tag has: none, if its type is not known. */
guint64 anneal_tags_count (const AnnealTags *tags, int id);

/* Changes a number within a tag, if it has one at INDEX. */
void anneal_tags_change (AnnealTags *tags, int id, guint64 index,
                         guint64 number);

/* These add a tag or replace it.  The first takes VALUE, and for NULL removes
 * the tag. */
void anneal_tags_set (AnnealTags *tags, int id, int type, GBytes *value);
void anneal_tags_set_numbers (AnnealTags *tags, int id, int type,
                              const guint64 *numbers, gsize count);
void anneal_tags_set_number (AnnealTags *tags, int id, int type,
                             guint64 number);
void anneal_tags_set_real (AnnealTags *tags, int id, double value);
void anneal_tags_remove (AnnealTags *tags, int id);

/* Of one value; 0 for a type that is not known. */
int anneal_tag_type_bytes (int type);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AnnealTags, anneal_tags_unref)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (AnnealTagFile, anneal_tag_file_clear)
