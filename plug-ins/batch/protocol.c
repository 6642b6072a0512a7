#include "plug-ins/batch/protocol.h"

#include "core/base/error.h"
#include "core/base/i18n.h"

#include <stdio.h>
#include <string.h>

#define ORDER_TYPE "(ssbbiia(ayay))"
#define NEWS_MARK "anneal-news:"

gboolean
anneal_order_write (const AnnealOrder *order, guint first, const char *path,
                    GError **error)
{
  GVariantBuilder jobs;
  g_variant_builder_init (&jobs, G_VARIANT_TYPE ("a(ayay)"));
  for (guint i = first; i < order->jobs->len; i++)
    {
      const AnnealJob *job = order->jobs->pdata[i];
      g_variant_builder_add (&jobs, "(^ay^ay)", job->input, job->output);
    }
  g_autoptr (GVariant) all = g_variant_ref_sink (
      g_variant_new (ORDER_TYPE, PACKAGE_VERSION, order->recipe,
                     order->options.force, order->options.keep_date,
                     order->options.quality, order->options.threads, &jobs));
  return g_file_set_contents (path, g_variant_get_data (all),
                              (gssize)g_variant_get_size (all), error);
}

gboolean
anneal_order_read (AnnealOrder *order, const char *path, GError **error)
{
  char *contents = NULL;
  gsize size = 0;
  if (!g_file_get_contents (path, &contents, &size, error))
    return FALSE;
  g_autoptr (GVariant) all = g_variant_ref_sink (g_variant_new_from_data (
      G_VARIANT_TYPE (ORDER_TYPE), contents, size, FALSE, g_free, contents));
  g_autofree char *version = NULL;
  g_autoptr (GVariantIter) jobs = NULL;
  g_variant_get (all, ORDER_TYPE, &version, &order->recipe,
                 &order->options.force, &order->options.keep_date,
                 &order->options.quality, &order->options.threads, &jobs);
  if (strcmp (version, PACKAGE_VERSION) != 0)
    return anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                        _ ("the command and the plug-in are of different "
                           "versions: install Anneal again"));

  order->jobs = anneal_jobs_new ();
  for (const char *input, *output;
       g_variant_iter_next (jobs, "(^&ay^&ay)", &input, &output);)
    anneal_jobs_add (order->jobs, input, output);
  return TRUE;
}

void
anneal_order_clear (AnnealOrder *order)
{
  g_clear_pointer (&order->recipe, g_free);
  g_clear_pointer (&order->jobs, g_ptr_array_unref);
}

gboolean
anneal_news_send (AnnealNews news, const char *text)
{
  g_autofree char *escaped = g_strescape (text, NULL);
  return printf ("\n" NEWS_MARK "%c%s\n", news, escaped) > 0
         && fflush (stdout) == 0;
}

char *
anneal_news_parse (const char *line, AnnealNews *news)
{
  if (!g_str_has_prefix (line, NEWS_MARK) || !line[strlen (NEWS_MARK)])
    return NULL;
  line += strlen (NEWS_MARK);
  *news = (AnnealNews)line[0];
  return g_strcompress (line + 1);
}
