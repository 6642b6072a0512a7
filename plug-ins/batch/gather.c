#include "plug-ins/batch/gather.h"

#include "core/base/i18n.h"
#include "plug-ins/files/formats.h"

#include <string.h>

static int
compare_paths (gconstpointer a, gconstpointer b)
{
  return strcmp (*(char *const *)a, *(char *const *)b);
}

static void
add_matches (GPtrArray *found, const char *pattern, GFileTest kind)
{
  /* A name that exists is that name, whatever characters it holds. */
  if (g_file_test (pattern, kind) || !strpbrk (pattern, "*?"))
    {
      if (g_file_test (pattern, kind))
        g_ptr_array_add (found, g_strdup (pattern));
      return;
    }
  g_autofree char *parent = g_path_get_dirname (pattern);
  g_autofree char *wanted = g_path_get_basename (pattern);
  g_autofree char *shown = g_filename_display_name (wanted);
  g_autofree char *folded_pattern = g_utf8_casefold (shown, -1);
  g_autoptr (GPtrArray) folders = g_ptr_array_new_with_free_func (g_free);
  add_matches (folders, parent, G_FILE_TEST_IS_DIR);
  for (guint i = 0; i < folders->len; i++)
    {
      g_autoptr (GDir) folder = g_dir_open (folders->pdata[i], 0, NULL);
      for (const char *name; folder && (name = g_dir_read_name (folder));)
        {
          /* Cameras write .JPG, and people type *.jpg. */
          g_autofree char *readable = g_filename_display_name (name);
          g_autofree char *folded = g_utf8_casefold (readable, -1);
          g_autofree char *path
              = g_build_filename (folders->pdata[i], name, NULL);
          if ((name[0] != '.' || wanted[0] == '.')
              && g_pattern_match_simple (folded_pattern, folded)
              && g_file_test (path, kind))
            g_ptr_array_add (found, g_steal_pointer (&path));
        }
    }
}

GPtrArray *
anneal_glob (const char *pattern)
{
  GPtrArray *found = g_ptr_array_new_with_free_func (g_free);
  add_matches (found, pattern, G_FILE_TEST_IS_REGULAR);
  g_ptr_array_sort (found, compare_paths);
  return found;
}

typedef struct
{
  GPtrArray *jobs;
  const AnnealBatchOptions *options;
  GHashTable *
      visited; /* Folders, the output among them; links may lead in circles. */
} Walk;

static gboolean
is_new (const Walk *walk, const char *folder)
{
  char *identity = anneal_path_identity (folder);
  return !identity || g_hash_table_add (walk->visited, identity);
}

static void
walk_folder (const Walk *walk, const char *input, const char *output)
{
  g_autoptr (GDir) folder = g_dir_open (input, 0, NULL);
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);
  /* As a job, a folder that cannot be read fails with the reason. */
  if (!folder)
    anneal_jobs_add (walk->jobs, input, output);
  for (const char *name; folder && (name = g_dir_read_name (folder));)
    if (name[0] != '.')
      g_ptr_array_add (names, g_strdup (name));
  g_ptr_array_sort (names, compare_paths);

  for (guint i = 0; i < names->len; i++)
    {
      g_autofree char *path = g_build_filename (input, names->pdata[i], NULL),
                      *mirrored
                      = g_build_filename (output, names->pdata[i], NULL);
      if (!g_file_test (path, G_FILE_TEST_IS_DIR))
        anneal_jobs_add_into (walk->jobs, path, output, walk->options)
            ->left_out
            = anneal_path_is_picture (path)
                  ? NULL
                  : _ ("left out: it is not a picture");
      else if (!is_new (walk, path))
        continue;
      else if (walk->options->recursive)
        walk_folder (walk, path, mirrored);
      else
        anneal_jobs_add (walk->jobs, path, mirrored)->left_out
            = _ ("left out: it is a folder within the folder");
    }
}

void
anneal_gather_folder (GPtrArray *jobs, const char *input, const char *output,
                      const AnnealBatchOptions *options)
{
  g_autoptr (GHashTable) visited
      = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  const Walk walk = { jobs, options, visited };
  is_new (&walk, input);
  is_new (&walk, output);
  walk_folder (&walk, input, output);
}
