#include "plug-ins/files/facts.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "plug-ins/files/io/texts.h"

#include <math.h>
#include <string.h>
#include <tiff.h>

/* A format may round a resolution to whole pixels an inch. */
#define RESOLUTION_ROUNDING 0.51

#define MOST_NAMED 20

typedef struct
{
  AnnealLayout layout; /* Upright. */
  gboolean is_expanded;
  double resolution[2];
  GBytes *profile, *comment, *description;
  GPtrArray *kinds;
  int reduced, companions; /* Pages that belong to it. */
} Facts;

static void
clear_facts (gpointer data)
{
  Facts *facts = data;
  g_bytes_unref (facts->profile);
  g_bytes_unref (facts->comment);
  g_bytes_unref (facts->description);
  g_ptr_array_unref (facts->kinds);
}

static Facts
describe (const AnnealPage *picture)
{
  const AnnealMetadata *metadata = &picture->metadata;
  const gboolean transposes = picture->turn.transposes;
  Facts facts = { anneal_page_upright (picture),
                  picture->is_expanded,
                  { metadata->resolution[transposes],
                    metadata->resolution[!transposes] },
                  anneal_bytes_share (metadata->profile),
                  anneal_bytes_share (metadata->comment),
                  anneal_bytes_share (anneal_tags_value (
                      metadata->tags, TIFFTAG_IMAGEDESCRIPTION)),
                  .kinds = anneal_texts_new () };
  anneal_metadata_list (metadata, facts.kinds);
  for (guint i = 0; i < picture->extras->len; i++)
    anneal_texts_add (facts.kinds, "%s", (char *)picture->extras->pdata[i]);
  for (guint i = 0; i < picture->document->pages->len; i++)
    {
      const AnnealPage *page = picture->document->pages->pdata[i];
      if (page->parent == picture && page->role != ANNEAL_PICTURE)
        ++*(page->role == ANNEAL_COMPANION ? &facts.companions
                                           : &facts.reduced);
    }
  return facts;
}

GArray *
anneal_facts_gather (const AnnealDocument *document)
{
  GArray *all = g_array_new (FALSE, FALSE, sizeof (Facts));
  g_array_set_clear_func (all, clear_facts);
  for (guint i = 0; i < document->pages->len; i++)
    if (((AnnealPage *)document->pages->pdata[i])->role == ANNEAL_PICTURE)
      {
        const Facts facts = describe (document->pages->pdata[i]);
        g_array_append_val (all, facts);
      }
  return all;
}

static void
add_if (GPtrArray *texts, gboolean applies, const char *text)
{
  if (applies)
    anneal_texts_add (texts, "%s", text);
}

static int
count_others (const AnnealLayout *layout)
{
  return layout->channels - anneal_layout_colours (layout)
         - (layout->alpha > 0);
}

static void
compare_pixels (const Facts *before, const Facts *after,
                const AnnealFileFormat *format, GPtrArray *notes,
                GPtrArray *lost)
{
  const AnnealLayout *old = &before->layout, *new = &after->layout;
  const gboolean holds_alpha = format->holds & ANNEAL_HOLDS_ALPHA;
  add_if (notes, before->is_expanded && !after->is_expanded,
          _ ("Its palette or its few levels could not hold the result, which "
             "is full grey or RGB."));
  add_if (
      notes, new->bits < old->bits,
      _ ("The output's format holds fewer bits, so the tones are rounded."));
  add_if (
      notes, old->alpha && !holds_alpha,
      _ ("The output's format holds no transparency, so that is now white."));
  add_if (notes, !old->alpha && new->alpha,
          _ ("The output has gained an alpha channel."));
  if (new->model != old->model &&new->model == ANNEAL_GREY)
    add_if (notes, TRUE, _ ("The output's format holds no colour."));
  else if (new->model != old->model)
    anneal_texts_add (notes,
                      _ ("The output's format holds no %s, so it is RGB."),
                      old->model == ANNEAL_CMYK  ? "CMYK"
                      : old->model == ANNEAL_LAB ? "Lab"
                                                 : _ ("plain grey"));
  add_if (lost, old->alpha && !new->alpha &&holds_alpha,
          _ ("the alpha channel"));
  add_if (lost, count_others (new) < count_others (old),
          _ ("an infrared or other extra channel"));
  add_if (lost, after->companions < before->companions,
          _ ("an infrared or other extra page"));
  add_if (lost, after->reduced < before->reduced,
          _ ("a thumbnail or smaller copy"));
  add_if (lost,
          before->profile
              && !(after->profile
                   && g_bytes_equal (before->profile, after->profile)),
          _ ("the colour profile"));
}

static gboolean
starts_with (GBytes *text, GBytes *start)
{
  return text
         && anneal_bytes_match (text, 0,
                                (const char *)anneal_bytes_data (start),
                                g_bytes_get_size (start));
}

/* Once "EXIF" is lost, "EXIF 271" need not be named. */
static gboolean
is_part_of_any (const char *name, const GPtrArray *names)
{
  for (guint i = 0; i < names->len; i++)
    if (g_str_has_prefix (name, names->pdata[i])
        && name[strlen (names->pdata[i])] == ' ')
      return TRUE;
  return FALSE;
}

static void
compare_metadata (const Facts *before, const Facts *after,
                  const AnnealFileFormat *format, GPtrArray *notes,
                  GPtrArray *lost)
{
  const gboolean differs
      = fmax (fabs (before->resolution[0] - after->resolution[0]),
              fabs (before->resolution[1] - after->resolution[1]))
        > RESOLUTION_ROUNDING;
  add_if (lost, differs && before->resolution[0] > 0, _ ("the resolution"));
  add_if (notes,
          differs && before->resolution[0] == 0
              && format->kind != ANNEAL_XCF_FILE,
          _ ("The output states a resolution, which the input does not."));
  add_if (lost,
          before->comment && !starts_with (after->comment, before->comment)
              && !starts_with (after->description, before->comment),
          _ ("the comment"));
  for (guint i = 0; i < before->kinds->len && lost->len <= MOST_NAMED; i++)
    {
      const char *name = before->kinds->pdata[i];
      add_if (lost,
              !anneal_texts_have (after->kinds, name)
                  && !is_part_of_any (name, lost),
              lost->len < MOST_NAMED ? name : "...");
    }
}

gboolean
anneal_facts_compare (const GArray *input, const GArray *output, int pictures,
                      const AnnealFileFormat *format, GPtrArray *notes,
                      GError **error)
{
  g_autoptr (GPtrArray) lost = anneal_texts_new ();
  gboolean is_alike = (int)output->len == pictures;
  for (guint i = 0; is_alike && i < output->len; i++)
    {
      const Facts *before = &g_array_index (input, Facts, i),
                  *after = &g_array_index (output, Facts, i);
      is_alike = before->layout.width == after->layout.width
                 && before->layout.height == after->layout.height;
      compare_pixels (before, after, format, notes, lost);
      compare_metadata (before, after, format, notes, lost);
    }
  add_if (lost, output->len < input->len, _ ("the further frames"));
  g_autofree char *list = anneal_texts_join (lost);
  if (lost->len > 0)
    anneal_texts_add (
        notes,
        format->holds & ANNEAL_HOLDS_METADATA
            ? _ ("Not kept: %s.")
            : _ ("The output's format holds no metadata. Not kept: %s."),
        list);
  return is_alike
         || anneal_fail (error, ANNEAL_ERROR_PICTURE,
                         _ ("the result has another size or number of pages "
                            "than the input, and was discarded"));
}
