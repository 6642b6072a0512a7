#include "plug-ins/batch/jobs.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "plug-ins/files/formats.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

static void
free_job (gpointer data)
{
  AnnealJob *job = data;
  g_free (job->input);
  g_free (job->output);
  g_free (job);
}

GPtrArray *
anneal_jobs_new (void)
{
  return g_ptr_array_new_with_free_func (free_job);
}

/* Leaves ".." alone: after a symbolic link, only the system knows where it
   leads. */
static char *
make_absolute (const char *path)
{
  g_autofree char *here = g_get_current_dir ();
  return g_path_is_absolute (path) ? g_strdup (path)
                                   : g_build_filename (here, path, NULL);
}

AnnealJob *
anneal_jobs_add (GPtrArray *jobs, const char *input, const char *output)
{
  AnnealJob *job = g_new (AnnealJob, 1);
  *job = (AnnealJob){ make_absolute (input), make_absolute (output), NULL };
  g_ptr_array_add (jobs, job);
  return job;
}

AnnealJob *
anneal_jobs_add_into (GPtrArray *jobs, const char *input, const char *folder,
                      const AnnealBatchOptions *options)
{
  g_autofree char *name = g_path_get_basename (input),
                  *extension = anneal_path_extension (input);
  if (options->format && *extension)
    name[strlen (name) - strlen (extension) - 1] = 0;
  g_autofree char *renamed = g_strjoin (".", name, options->format, NULL),
                  *output = g_build_filename (folder, renamed, NULL);
  return anneal_jobs_add (jobs, input, output);
}

char *
anneal_path_identity (const char *path)
{
  GStatBuf status;
  if (g_stat (path, &status) != 0)
    return NULL;
  /* Windows has no inode numbers. */
  if (status.st_ino == 0)
    return g_canonicalize_filename (path, NULL);
  return g_strdup_printf ("%" G_GUINT64_FORMAT ":%" G_GUINT64_FORMAT,
                          (guint64)status.st_dev, (guint64)status.st_ino);
}

gboolean
anneal_jobs_check (const GPtrArray *jobs, GError **error)
{
  g_autoptr (GHashTable) inputs
      = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) outputs = g_hash_table_new (g_str_hash, g_str_equal);
  for (guint i = 0; i < jobs->len; i++)
    {
      const AnnealJob *job = jobs->pdata[i];
      char *identity = anneal_path_identity (job->input);
      if (identity)
        g_hash_table_insert (inputs, identity, job->input);
    }
  for (guint i = 0; i < jobs->len; i++)
    {
      const AnnealJob *job = jobs->pdata[i];
      if (job->left_out)
        continue;
      g_autofree char *identity = anneal_path_identity (job->output);
      g_autofree char *output = g_filename_display_name (job->output);
      const char *victim
          = identity ? g_hash_table_lookup (inputs, identity) : NULL;
      const char *rival = g_hash_table_lookup (outputs, job->output);
      if (victim)
        {
          g_autofree char *input = g_filename_display_name (victim);
          return anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                              _ ("the output %s would overwrite the input %s"),
                              output, input);
        }
      if (rival)
        {
          g_autofree char *first = g_filename_display_name (rival);
          g_autofree char *second = g_filename_display_name (job->input);
          return anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                              _ ("%s and %s would both be saved as %s"), first,
                              second, output);
        }
      g_hash_table_insert (outputs, job->output, job->input);
    }
  return g_hash_table_size (outputs) > 0
         || anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                         _ ("there are no pictures to restore"));
}

gboolean
anneal_job_is_done (const AnnealJob *job, const AnnealBatchOptions *options)
{
  return options->skip_existing
         && g_file_test (job->output, G_FILE_TEST_IS_REGULAR);
}

char *
anneal_summarise (guint restored, guint failed, guint skipped)
{
  return skipped > 0
             ? g_strdup_printf (_ ("%u restored, %u failed, %u skipped"),
                                restored, failed, skipped)
             : g_strdup_printf (_ ("%u restored, %u failed"), restored,
                                failed);
}

gboolean
anneal_job_check (const AnnealJob *job, const AnnealBatchOptions *options,
                  GError **error)
{
  GStatBuf status;
  if (g_stat (job->input, &status) != 0 || g_access (job->input, R_OK) != 0)
    return anneal_fail (error, ANNEAL_ERROR_PICTURE, "%s", g_strerror (errno));
  if (!S_ISREG (status.st_mode))
    return anneal_fail (error, ANNEAL_ERROR_PICTURE,
                        S_ISDIR (status.st_mode)
                            ? _ ("it is a folder")
                            : _ ("it is not a regular file"));
  if (status.st_size == 0)
    return anneal_fail (error, ANNEAL_ERROR_PICTURE, _ ("the file is empty"));
  if (!options->force && g_lstat (job->output, &status) == 0)
    {
      g_autofree char *output = g_filename_display_name (job->output);
      return anneal_fail (error, ANNEAL_ERROR_PICTURE,
                          _ ("the output %s already exists"), output);
    }
  return anneal_output_format (job->output, error) != NULL;
}
