#include "ui/model/folder-files.h"

#include "core/base/i18n.h"

static void
free_file (gpointer data)
{
  AnnealFolderFile *file = data;
  g_free (file->input);
  g_free (file->output);
  g_free (file->remark);
  g_free (file);
}

GPtrArray *
anneal_folder_files_new (void)
{
  return g_ptr_array_new_with_free_func (free_file);
}

void
anneal_folder_files_add (GPtrArray *files, const char *input,
                         const char *output, AnnealFileState state,
                         const char *remark)
{
  AnnealFolderFile *file = g_new (AnnealFolderFile, 1);
  *file = (AnnealFolderFile){ g_strdup (input), g_strdup (output), state,
                              g_strdup (remark) };
  g_ptr_array_add (files, file);
}

char *
anneal_folder_file_describe (const AnnealFolderFile *file)
{
  g_autofree char *remark
      = file->remark ? g_utf8_make_valid (file->remark, -1) : NULL;
  switch (file->state)
    {
    case ANNEAL_FILE_RESTORED:
      return remark ? g_strdup_printf (_ ("restored; %s"), remark)
                    : g_strdup (_ ("restored"));
    case ANNEAL_FILE_FAILED:
      return g_strdup_printf (_ ("failed: %s"), remark);
    case ANNEAL_FILE_DONE_BEFORE:
      return g_strdup (_ ("skipped: its result exists already"));
    default:
      return g_strdup (remark ? remark : "");
    }
}

static char *
describe_count (AnnealFileState state, guint count)
{
  switch (state)
    {
    case ANNEAL_FILE_WAITING:
      return g_strdup_printf (g_dngettext (GETTEXT_PACKAGE,
                                           "%u picture to restore.",
                                           "%u pictures to restore.", count),
                              count);
    case ANNEAL_FILE_RESTORED:
      return g_strdup_printf (g_dngettext (GETTEXT_PACKAGE,
                                           "%u picture restored.",
                                           "%u pictures restored.", count),
                              count);
    case ANNEAL_FILE_FAILED:
      return g_strdup_printf (
          g_dngettext (GETTEXT_PACKAGE, "%u failed; the list says why.",
                       "%u failed; the list says why for each.", count),
          count);
    case ANNEAL_FILE_DONE_BEFORE:
      return g_strdup_printf (
          g_dngettext (GETTEXT_PACKAGE,
                       "%u skipped, because its result exists already.",
                       "%u skipped, because their results exist already.",
                       count),
          count);
    default:
      return g_strdup_printf (
          g_dngettext (GETTEXT_PACKAGE,
                       "%u left out, because it is not a picture.",
                       "%u left out, because they are not pictures.", count),
          count);
    }
}

char *
anneal_folder_files_summarise (const GPtrArray *files)
{
  guint counts[ANNEAL_FILE_STATES] = { 0 };
  for (guint i = 0; i < files->len; i++)
    counts[((const AnnealFolderFile *)files->pdata[i])->state]++;
  GString *summary = g_string_new (NULL);
  for (AnnealFileState state = 0; state < ANNEAL_FILE_STATES; state++)
    if (counts[state] > 0)
      {
        g_autofree char *line = describe_count (state, counts[state]);
        g_string_append_printf (summary, "%s%s", summary->len ? "\n" : "",
                                line);
      }
  return g_string_free (summary, FALSE);
}
