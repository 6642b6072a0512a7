#include "plug-ins/batch/drafts.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "plug-ins/batch/jobs.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gio.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

static gboolean
fail_to_write (const char *path, GError **error)
{
  const char *reason = g_strerror (errno);
  g_autofree char *name = g_filename_display_name (path);
  return anneal_fail (error, ANNEAL_ERROR_PICTURE, _ ("cannot write %s: %s"),
                      name, reason);
}

/* The number of the process follows it. */
static char *
own_prefix (void)
{
  return g_strdup_printf (".anneal-%08x-", g_str_hash (g_get_host_name ()));
}

gboolean
anneal_draft_open (AnnealDraft *draft, const char *output, GError **error)
{
  g_autofree char *parent = g_path_get_dirname (output),
                  *name = g_path_get_basename (output),
                  *prefix = own_prefix ();
  g_autofree char *folder = g_strdup_printf (
      "%s" G_DIR_SEPARATOR_S "%s%ld-XXXXXX", parent, prefix, (long)getpid ());
  if (g_mkdir_with_parents (parent, 0777) != 0 || !g_mkdtemp (folder))
    return fail_to_write (parent, error);
  draft->path = g_build_filename (folder, name, NULL);
  draft->folder = g_steal_pointer (&folder);
  return TRUE;
}

gboolean
anneal_draft_copy_date (const AnnealDraft *draft, const char *input,
                        GError **error)
{
  g_autoptr (GFile) from
      = g_vfs_get_file_for_path (g_vfs_get_local (), input),
      to = g_vfs_get_file_for_path (g_vfs_get_local (), draft->path);
  g_autoptr (GFileInfo) date = g_file_query_info (
      from, "time::modified,time::modified-usec,time::modified-nsec",
      G_FILE_QUERY_INFO_NONE, NULL, error);
  return date
         && g_file_set_attributes_from_info (to, date, G_FILE_QUERY_INFO_NONE,
                                             NULL, error);
}

static gboolean
flush_to_disk (const char *path)
{
  const int descriptor = g_open (path, O_RDWR, 0);
  return descriptor >= 0
         && (g_fsync (descriptor) == 0) & g_close (descriptor, NULL);
}

static gboolean
move (const char *draft, const char *path, gboolean force)
{
#ifdef G_OS_UNIX
  /* Unlike renaming, linking fails if another run got there first.  Not every
     file system can do it. */
  if (!force && link (draft, path) == 0)
    return TRUE;
#endif
  GStatBuf status;
  if (!force && g_lstat (path, &status) == 0)
    {
      errno = EEXIST;
      return FALSE;
    }
  return g_rename (draft, path) == 0;
}

gboolean
anneal_draft_publish (const AnnealDraft *draft, const char *output,
                      gboolean force, GError **error)
{
  return (flush_to_disk (draft->path) && move (draft->path, output, force))
         || fail_to_write (output, error);
}

/* A library may have left files of its own beside the draft. */
static void
remove_folder (const char *path)
{
  GDir *folder = g_file_test (path, G_FILE_TEST_IS_SYMLINK)
                     ? NULL
                     : g_dir_open (path, 0, NULL);
  if (!folder)
    return;
  for (const char *name; (name = g_dir_read_name (folder));)
    {
      g_autofree char *file = g_build_filename (path, name, NULL);
      g_unlink (file);
    }
  g_dir_close (folder);
  g_rmdir (path);
}

void
anneal_draft_clear (AnnealDraft *draft)
{
  if (draft->folder)
    remove_folder (draft->folder);
  g_clear_pointer (&draft->folder, g_free);
  g_clear_pointer (&draft->path, g_free);
}

static gboolean
has_ended (const char *number)
{
#ifdef G_OS_UNIX
  const pid_t process = (pid_t)g_ascii_strtoll (number, NULL, 10);
  g_autofree char *path = g_strdup_printf ("/proc/%ld/stat", (long)process),
                  *status = NULL;
  const gboolean is_zombie = g_file_get_contents (path, &status, NULL, NULL)
                             && strstr (status, ") Z ");
  return process > 0
         && (is_zombie || (kill (process, 0) != 0 && errno == ESRCH));
#else
  return FALSE;
#endif
}

void
anneal_drafts_sweep (const GPtrArray *jobs)
{
  g_autoptr (GHashTable) swept
      = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autofree char *prefix = own_prefix ();
  for (guint i = 0; i < jobs->len; i++)
    {
      g_autofree char *parent
          = g_path_get_dirname (((const AnnealJob *)jobs->pdata[i])->output);
      g_autoptr (GDir) folder = g_hash_table_add (swept, g_strdup (parent))
                                    ? g_dir_open (parent, 0, NULL)
                                    : NULL;
      for (const char *name; folder && (name = g_dir_read_name (folder));)
        if (g_str_has_prefix (name, prefix)
            && has_ended (name + strlen (prefix)))
          {
            g_autofree char *path = g_build_filename (parent, name, NULL);
            remove_folder (path);
          }
    }
}
