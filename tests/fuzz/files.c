/* For libFuzzer: takes any bytes for a file, and restores it to each format.
 */
#include "plug-ins/files/io/texts.h"
#include "plug-ins/files/other/inspect.h"
#include "plug-ins/files/other/wrapping.h"
#include "plug-ins/files/restore.h"

#include <stdint.h>
#include <string.h>
#include <zlib.h>

/* Larger pictures only take longer. */
#define MOST_SAMPLES 100000

int LLVMFuzzerTestOneInput (const uint8_t *data, size_t size);

static gboolean
go_on (double fraction G_GNUC_UNUSED)
{
  return TRUE;
}

/* Otherwise hardly any change to a PNG would get past the reader's first
 * check. */
static GBytes *
mend_checksums (const uint8_t *data, size_t size)
{
  guint8 *copy = g_malloc (size + 1);
  GBytes *bytes = g_bytes_new_take (memcpy (copy, data, size), size);
  for (guint64 at = 8, length;
       anneal_kind_of_content (bytes) == ANNEAL_PNG_FILE
       && anneal_bytes_hold (
           bytes, at,
           12 + (length = anneal_bytes_number (bytes, at, 4, TRUE)));
       at += 12 + length)
    anneal_put_number (copy + at + 8 + length, 4, TRUE,
                       crc32_z (0, copy + at + 4, 4 + length));
  return bytes;
}

static gboolean
is_small (const AnnealDocument *document)
{
  double samples = 0;
  for (guint i = 0; i < document->pages->len; i++)
    {
      const AnnealLayout *layout
          = &((AnnealPage *)document->pages->pdata[i])->stored;
      samples
          += 1000 + (double)layout->width * layout->height * layout->channels;
    }
  return samples <= MOST_SAMPLES;
}

static gboolean
restore (const char *input, const char *name)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (AnnealDocument) document = anneal_document_open (input, &error);
  g_assert (!document != !error);
  if (!document || !is_small (document))
    return FALSE;
  g_autoptr (AnnealRecipe) recipe
      = anneal_recipe_parse ("perona-malik beta=20 iterations=1", NULL);
  g_autofree char *path = g_build_filename (g_get_tmp_dir (), name, NULL);
  g_auto (AnnealOutcome) outcome = { .notes = anneal_texts_new () };
  AnnealRoute route = anneal_native_route;
  route.is_sequential = TRUE;
  const gboolean done = anneal_restore_document (
      &(AnnealTarget){ document, path, g_get_tmp_dir (),
                       anneal_output_format (path, NULL), 0, 1 },
      &route, &(AnnealRestoring){ recipe, go_on }, &outcome, &error);
  g_assert (!done != !error);
  /* Whatever could be read must give an output that can. */
  if (error
      && (strstr (error->message, "read back")
          || strstr (error->message, "discarded")))
    g_error ("%s: %s", name, error->message);
  return done;
}

/* As if GIMP had saved the file unchanged. */
static void
wrap_again (GBytes *bytes)
{
  g_autoptr (AnnealDocument) document
      = anneal_document_new (&(AnnealInput){ g_bytes_ref (bytes), -1 });
  g_autoptr (AnnealOutput) output = anneal_output_new_memory ();
  AnnealPage *page = anneal_document_add_page (document);
  if (!anneal_inspect (bytes, NULL))
    return;
  if (document->kind == ANNEAL_WEBP_FILE)
    {
      g_autoptr (GBytes) bare = anneal_webp_unwrap (page);
      anneal_webp_wrap (page, bare, output);
    }
  if (document->kind == ANNEAL_BMP_FILE)
    {
      anneal_bmp_unwrap (page);
      anneal_bmp_wrap (page, bytes, output);
    }
}

int
LLVMFuzzerTestOneInput (const uint8_t *data, size_t size)
{
  g_autoptr (GBytes) bytes = mend_checksums (data, size);
  wrap_again (bytes);
  /* In memory, the sanitizer sees a read beyond the end. */
  anneal_document_free (
      anneal_document_read (&(AnnealInput){ g_bytes_ref (bytes), -1 }, NULL));
  g_autofree char *input = g_build_filename (g_get_tmp_dir (), "input", NULL);
  if (g_file_set_contents (input, g_bytes_get_data (bytes, NULL), (gssize)size,
                           NULL)
      && restore (input, "a.tif"))
    {
      restore (input, "a.jpg");
      restore (input, "a.png");
    }
  return 0;
}
