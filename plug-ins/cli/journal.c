#include "plug-ins/cli/journal.h"

#include "core/base/error.h"
#include "core/base/i18n.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <json-glib/json-glib.h>
#include <string.h>
#include <unistd.h>

#define LONGEST_NAME 50

static gboolean
holds_something_else (const char *path)
{
  FILE *file = g_file_test (path, G_FILE_TEST_IS_REGULAR)
                   ? g_fopen (path, "rb")
                   : NULL;
  const int first = file ? fgetc (file) : EOF;
  return (file && fclose (file) != 0) || (first != EOF && first != '{');
}

gboolean
anneal_journal_open_report (AnnealJournal *journal, const char *path,
                            const GPtrArray *jobs, GError **error)
{
  g_autofree char *name = g_filename_display_name (path),
                  *absolute = g_canonicalize_filename (path, NULL);
  gboolean taken = holds_something_else (path);
  for (guint i = 0; i < jobs->len; i++)
    {
      const AnnealJob *job = jobs->pdata[i];
      g_autofree char *input = g_canonicalize_filename (job->input, NULL),
                      *output = g_canonicalize_filename (job->output, NULL);
      taken |= !job->left_out
               && (strcmp (absolute, input) == 0
                   || strcmp (absolute, output) == 0);
    }
  if (taken)
    return anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                        _ ("%s is not a report, so nothing is added to it"),
                        name);
  journal->report = g_fopen (path, "ab");
  /* Each line is then one write, so that several runs can share the file. */
  return (journal->report && setvbuf (journal->report, NULL, _IONBF, 0) == 0)
         || anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                         _ ("cannot write %s: %s"), name, g_strerror (errno));
}

static gboolean
is_live (const AnnealJournal *journal)
{
  return !journal->quiet && isatty (STDERR_FILENO);
}

static void
erase_progress (const AnnealJournal *journal)
{
  if (is_live (journal))
    g_printerr ("\r\033[K");
}

static guint
count_recorded (const AnnealJournal *journal)
{
  return journal->counts[ANNEAL_RESTORED] + journal->counts[ANNEAL_FAILED]
         + journal->counts[ANNEAL_SKIPPED];
}

void
anneal_journal_progress (const AnnealJob *job, double fraction, gpointer data)
{
  const AnnealJournal *journal = data;
  g_autofree char *name = g_filename_display_basename (job->input);
  g_autofree char *start = g_utf8_substring (
      name, 0, MIN (g_utf8_strlen (name, -1), LONGEST_NAME));
  erase_progress (journal);
  if (is_live (journal))
    g_printerr ("[%u/%u] %3d %%  %s", count_recorded (journal) + 1,
                journal->total, (int)(100 * fraction), start);
}

static void
tell (const AnnealJournal *journal, const AnnealJob *job, const char *text)
{
  g_autofree char *name = g_filename_display_name (job->input);
  erase_progress (journal);
  g_printerr ("%s: %s: %s\n", PACKAGE, name, text);
}

static void
set_text (JsonObject *line, const char *key, const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  json_object_set_string_member (line, key, valid);
}

/* JSON cannot hold a name that is not UTF-8, but a URI can. */
static void
set_path (JsonObject *line, const char *key, const char *path)
{
  g_autofree char *uri = g_filename_to_uri (path, NULL, NULL),
                  *uri_key = g_strconcat (key, "_uri", NULL);
  set_text (line, key, path);
  if (uri && !g_utf8_validate (path, -1, NULL))
    set_text (line, uri_key, uri);
}

static gboolean
write_line (FILE *report, const AnnealJob *job, AnnealStatus status,
            const char *text, const GPtrArray *notes)
{
  static const char *const names[] = { [ANNEAL_RESTORED] = "restored",
                                       [ANNEAL_FAILED] = "failed",
                                       [ANNEAL_SKIPPED] = "skipped" };
  g_autoptr (JsonObject) line = json_object_new ();
  JsonArray *remarks = json_array_new ();
  set_path (line, "input", job->input);
  if (!job->left_out)
    set_path (line, "output", job->output);
  set_text (line, "status", names[status]);
  set_text (line, status == ANNEAL_RESTORED ? "recipe" : "reason",
            text ? text : _ ("the output exists"));
  for (guint i = 0; notes && i < notes->len; i++)
    json_array_add_string_element (remarks, notes->pdata[i]);
  json_object_set_array_member (line, "notes", remarks);

  g_autoptr (JsonNode) node = json_node_init_object (json_node_alloc (), line);
  g_autofree char *json = json_to_string (node, FALSE),
                  *whole = g_strconcat (json, "\n", NULL);
  return fputs (whole, report) != EOF;
}

void
anneal_journal_record (const AnnealJob *job, AnnealStatus status,
                       const char *text, const GPtrArray *notes, gpointer data)
{
  AnnealJournal *journal = data;
  journal->counts[status]++;
  if (text
      && (status == ANNEAL_FAILED
          || (status == ANNEAL_SKIPPED && !journal->quiet)))
    tell (journal, job, text);
  for (guint i = 0; notes && i < notes->len; i++)
    tell (journal, job, notes->pdata[i]);
  if (journal->report
      && !write_line (journal->report, job, status, text, notes))
    journal->report_failed = TRUE;
}

gboolean
anneal_journal_close (AnnealJournal *journal)
{
  g_autofree char *summary = anneal_summarise (
      journal->counts[ANNEAL_RESTORED], journal->counts[ANNEAL_FAILED],
      journal->counts[ANNEAL_SKIPPED]);
  erase_progress (journal);
  journal->report_failed |= journal->report && fclose (journal->report) != 0;
  if (journal->report_failed)
    g_printerr ("%s: %s\n", PACKAGE,
                _ ("the report was not written whole; the disk may be full"));
  if (count_recorded (journal) < journal->total)
    g_printerr (_ ("%s: stopped early; files not tried: %u. --skip-existing "
                   "resumes the run.\n"),
                PACKAGE, journal->total - count_recorded (journal));
  if (!journal->quiet)
    g_print ("%s\n", summary);
  return journal->counts[ANNEAL_FAILED] == 0
         && count_recorded (journal) == journal->total
         && !journal->report_failed;
}
