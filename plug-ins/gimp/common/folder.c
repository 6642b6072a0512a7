/* Gives Restore a Folder its files, their pictures, and the batch. */
#include "plug-ins/gimp/common/folder.h"

#include "core/base/error.h"
#include "plug-ins/batch/gather.h"
#include "plug-ins/gimp/common/batch.h"
#include "plug-ins/gimp/common/drawable.h"
#include "plug-ins/gimp/common/file-source.h"
#include "plug-ins/gimp/common/interactive.h"
#include "plug-ins/gimp/common/render.h"
#include "ui/gtk/folder-dialog.h"

#include <libgimp/gimpui.h>
#include <string.h>

static gboolean
list_files (const AnnealFolderChoices *choices, GPtrArray *files,
            GError **error)
{
  const AnnealBatchOptions options
      = { .recursive = choices->recursive, .skip_existing = TRUE };
  g_autoptr (GPtrArray) jobs = anneal_jobs_new ();
  anneal_gather_folder (jobs, choices->input, choices->output, &options);
  const gboolean can_run = g_path_is_absolute (choices->output)
                           && anneal_jobs_check (jobs, error);
  for (guint i = 0; i < jobs->len; i++)
    {
      const AnnealJob *job = jobs->pdata[i];
      anneal_folder_files_add (files, job->input, job->output,
                               job->left_out ? ANNEAL_FILE_LEFT_OUT
                               : can_run && anneal_job_is_done (job, &options)
                                   ? ANNEAL_FILE_DONE_BEFORE
                                   : ANNEAL_FILE_WAITING,
                               job->left_out);
    }
  return can_run || !g_path_is_absolute (choices->output);
}

typedef struct
{
  AnnealSubject subject;
  AnnealFileSource *input, *result;
} FileSubject;

static void
close_files (AnnealSubject *subject)
{
  FileSubject *self = (FileSubject *)subject;
  anneal_file_source_close (self->input);
  anneal_file_source_close (self->result);
  g_clear_object (&subject->profile);
  g_free (self);
}

static GimpColorProfile *
profile_of (const AnnealFileSource *file)
{
  const AnnealFormat format = file->source->format;
  gsize size = 0;
  const guint8 *data
      = file->profile ? g_bytes_get_data (file->profile, &size) : NULL;
  GimpColorProfile *profile
      = data ? gimp_color_profile_new_from_icc_profile (data, size, NULL)
             : NULL;
  if (profile && gimp_color_profile_is_rgb (profile) == (format.colours == 3)
      && !gimp_color_profile_is_cmyk (profile))
    return anneal_perceptual_profile (profile, format);
  g_clear_object (&profile);
  return format.colours == 3 ? gimp_color_profile_new_rgb_srgb ()
                             : gimp_color_profile_new_d65_gray_srgb_trc ();
}

static gboolean
check_pair (const AnnealSource *input, const AnnealSource *result,
            GError **error)
{
  return (memcmp (&input->bounds, &result->bounds, sizeof input->bounds) == 0
          && input->format.colours == result->format.colours)
         || anneal_fail (
             error, ANNEAL_ERROR_PICTURE,
             _ ("The file of this name among the results is of "
                "another size or kind, so they cannot be compared."));
}

static AnnealSubject *
open_files (const char *input, const char *result, GError **error)
{
  g_autoptr (AnnealFileSource) before = anneal_file_source_open (input, error);
  g_autoptr (AnnealFileSource) after
      = before && result ? anneal_file_source_open (result, error) : NULL;
  if (!before
      || (result
          && (!after || !check_pair (before->source, after->source, error))))
    return NULL;
  FileSubject *self = g_new (FileSubject, 1);
  self->subject = (AnnealSubject){ .picture = before->source,
                                   .result = after ? after->source : NULL,
                                   .profile = profile_of (before),
                                   .close = close_files };
  self->input = g_steal_pointer (&before);
  self->result = g_steal_pointer (&after);
  return &self->subject;
}

typedef struct
{
  const AnnealFolderWatcher *watcher;
  GHashTable *indices; /* From a job to its place among the files. */
} Relay;

static guint
index_of (const Relay *relay, const AnnealJob *job)
{
  return GPOINTER_TO_UINT (g_hash_table_lookup (relay->indices, job));
}

static void
relay_progress (const AnnealJob *job, double fraction, gpointer data)
{
  const Relay *relay = data;
  relay->watcher->progress (index_of (relay, job), fraction,
                            relay->watcher->data);
}

static void
relay_end (const AnnealJob *job, AnnealStatus status, const char *text,
           const GPtrArray *notes, gpointer data)
{
  const Relay *relay = data;
  g_autoptr (GString) remark
      = g_string_new (status == ANNEAL_RESTORED ? NULL : text);
  for (guint i = 0; notes && i < notes->len; i++)
    g_string_append_printf (remark, "%s%s", remark->len ? "; " : "",
                            (const char *)notes->pdata[i]);
  relay->watcher->ended (index_of (relay, job),
                         status == ANNEAL_RESTORED ? ANNEAL_FILE_RESTORED
                         : status == ANNEAL_FAILED ? ANNEAL_FILE_FAILED
                         : text                    ? ANNEAL_FILE_LEFT_OUT
                                                   : ANNEAL_FILE_DONE_BEFORE,
                         remark->len ? remark->str : NULL,
                         relay->watcher->data);
}

static gboolean
run_files (const GPtrArray *files, const AnnealRecipe *recipe,
           const AnnealFolderWatcher *watcher, GError **error)
{
  g_autoptr (GPtrArray) jobs = anneal_jobs_new ();
  g_autoptr (GHashTable) indices = g_hash_table_new (NULL, NULL);
  for (guint i = 0; i < files->len; i++)
    {
      const AnnealFolderFile *file = files->pdata[i];
      if (file->state == ANNEAL_FILE_WAITING)
        g_hash_table_insert (indices,
                             anneal_jobs_add (jobs, file->input, file->output),
                             GUINT_TO_POINTER (i));
    }
  return jobs->len == 0
         || anneal_batch_run (
             jobs, recipe, &(AnnealBatchOptions){ .skip_existing = TRUE },
             &(AnnealBatchWatcher){ relay_progress, relay_end,
                                    &(Relay){ watcher, indices },
                                    watcher->stop },
             error);
}

gboolean
anneal_run_folder_dialog (GError **error)
{
  g_autofree char *icon = anneal_icon_path ("batch");
  anneal_inherit_presets ();
  anneal_init_ui ();
  return anneal_folder_dialog_run (
      &(AnnealFolderHost){ icon, anneal_gimp_threads (), list_files,
                           open_files, run_files },
      error);
}
