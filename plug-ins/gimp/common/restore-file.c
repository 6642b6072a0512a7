#include "plug-ins/gimp/common/restore-file.h"

#include "core/base/i18n.h"
#include "plug-ins/files/facts.h"
#include "plug-ins/files/io/texts.h"
#include "plug-ins/gimp/common/apply.h"
#include "plug-ins/gimp/common/drawable.h"
#include "plug-ins/gimp/common/image-document.h"
#include "plug-ins/gimp/common/image-writer.h"

static AnnealDocument *
reopen (const AnnealTarget *target, GError **error)
{
  return anneal_image_document_open (target->path, target->folder, TRUE,
                                     error);
}

static const AnnealRoute gimp_route
    = { anneal_image_writer_new, reopen, TRUE };

typedef struct
{
  const AnnealRestoring *restoring;
  guint done, count;
} Position;

static gboolean
tell_progress (const AnnealProgress *progress, gpointer data)
{
  const Position *position = data;
  return position->restoring->progress ((position->done + progress->fraction)
                                        / position->count);
}

static gboolean
filter_layers (AnnealImageId image, const AnnealRestoring *restoring,
               AnnealOutcome *outcome, GError **error)
{
  g_autoptr (GArray) layers = anneal_image_layers (image, FALSE);
  for (guint i = 0; i < layers->len; i++)
    {
      g_autoptr (AnnealRecipe) resolved = NULL;
      const AnnealApplyOptions options
          = { .progress = tell_progress,
              .progress_data = &(Position){ restoring, i, layers->len },
              .quiet = TRUE,
              .resolved = &resolved };
      if (!anneal_apply (restoring->recipe,
                         g_array_index (layers, AnnealItemId, i), &options,
                         error))
        return FALSE;
      anneal_outcome_add (outcome, restoring->recipe, resolved,
                          (int)layers->len);
    }
  return TRUE;
}

/* Layers have places, modes, masks and more, which only their own image keeps.
 * It may also have a selection; the batch is for all of it. */
static gboolean
restore_in_place (const AnnealTarget *target, const AnnealRestoring *restoring,
                  AnnealOutcome *outcome, GError **error)
{
  g_autoptr (GArray) facts = anneal_facts_gather (target->document);
  const AnnealImageId image = anneal_image_document_id (target->document);
  const AnnealItemId selection = gimp_selection_is_empty (image)
                                     ? ANNEAL_NO_ID
                                     : gimp_selection_save (image);
  gimp_selection_none (image);
  if (!filter_layers (image, restoring, outcome, error))
    return FALSE;
  if (selection != ANNEAL_NO_ID)
    {
      gimp_image_select_item (image, GIMP_CHANNEL_OP_REPLACE, selection);
      gimp_image_remove_channel (image, selection);
    }
  return anneal_image_save (image, target, error)
         && anneal_verify_output (target, &gimp_route, facts, (int)facts->len,
                                  outcome, error);
}

/* The profile of a format that is only read comes through GIMP, which may
 * convert it while loading, before anything can be compared. */
static gboolean
may_be_converted (const char *input)
{
  g_autofree char *policy = gimp_gimprc_query ("color-profile-policy");
  return !anneal_output_format (input, NULL)
         && g_strcmp0 (policy, "convert") == 0;
}

gboolean
anneal_restore_with_gimp (const char *input, AnnealTarget target,
                          const AnnealRestoring *restoring,
                          AnnealOutcome *outcome, GError **error)
{
  const gboolean keeps_layers = target.format->kind == ANNEAL_XCF_FILE,
                 is_native = anneal_file_is_native (input);
  g_autoptr (AnnealDocument) document = target.document
      = is_native ? anneal_document_open (input, error)
                  : anneal_image_document_open (input, target.folder,
                                                keeps_layers, error);
  if (!document)
    return FALSE;
  if (!is_native && may_be_converted (input))
    anneal_texts_add (
        outcome->notes, "%s",
        _ ("GIMP's preferences convert any colour profile to its own."));
  if (!is_native && keeps_layers
      && (document->kind == ANNEAL_XCF_FILE || document->pages->len > 1))
    return restore_in_place (&target, restoring, outcome, error);
  AnnealRoute route = anneal_kind_is_native (target.format->kind)
                          ? anneal_native_route
                          : gimp_route;
  route.is_sequential = TRUE;
  return anneal_restore_document (&target, &route, restoring, outcome, error);
}
