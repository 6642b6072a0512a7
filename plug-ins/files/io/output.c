/* For sync_file_range. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */

#include "plug-ins/files/io/output.h"

#include "core/base/error.h"
#include "core/base/i18n.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

#define COPY_BYTES (1 << 20)
#define FLUSH_BYTES (8 << 20)
#define LARGEST_SPOOL_IN_MEMORY 80e6

static AnnealOutput *
new_output (int descriptor, gboolean lasts, GError **error)
{
  const AnnealOutput output
      = { descriptor, .failure = descriptor < 0 ? errno : 0, .lasts = lasts };
  if (!anneal_output_check (&output, error))
    return NULL;
  AnnealOutput *copy = g_new (AnnealOutput, 1);
  *copy = output;
  return copy;
}

AnnealOutput *
anneal_output_new_file (const char *path, GError **error)
{
  return new_output (g_open (path, O_WRONLY | O_CREAT | O_TRUNC, 0666), TRUE,
                     error);
}

AnnealOutput *
anneal_output_new_scratch (const char *folder, GError **error)
{
  g_autofree char *path = g_build_filename (folder, "scratch-XXXXXX", NULL);
  AnnealOutput *output = new_output (g_mkstemp (path), FALSE, error);
  if (output)
    g_unlink (path);
  return output;
}

AnnealOutput *
anneal_output_new_memory (void)
{
  AnnealOutput *output = g_new (AnnealOutput, 1);
  *output = (AnnealOutput){ -1, .memory = g_byte_array_new () };
  return output;
}

AnnealOutput *
anneal_output_new_spool (const char *folder, double size, GError **error)
{
  return size > LARGEST_SPOOL_IN_MEMORY
             ? anneal_output_new_scratch (folder, error)
             : anneal_output_new_memory ();
}

void
anneal_output_free (AnnealOutput *output)
{
  if (!output)
    return;
  if (output->memory)
    g_byte_array_unref (output->memory);
  else
    g_close (output->descriptor, NULL);
  g_free (output);
}

gboolean
anneal_output_reserve (AnnealOutput *output, guint64 offset, guint64 size)
{
  if (offset < output->size || output->reserved_end > 0)
    return FALSE;
  output->reserved_start = offset;
  output->reserved_end = offset + size;
  return TRUE;
}

static void
put_in_memory (AnnealOutput *output, guint64 offset, gconstpointer data,
               gsize size)
{
  GByteArray *memory = output->memory;
  const guint old = memory->len;
  if (offset + size > G_MAXINT)
    {
      output->failure = EFBIG;
      return;
    }
  g_byte_array_set_size (memory, MAX (old, offset + size));
  if (offset > old)
    memset (memory->data + old, 0, offset - old);
  memcpy (memory->data + offset, data, size);
}

void
anneal_output_put (AnnealOutput *output, guint64 offset, gconstpointer data,
                   gsize size)
{
  if (output->memory && size > 0 && !output->failure)
    put_in_memory (output, offset, data, size);
  for (gsize done = 0; !output->memory && !output->failure && done < size;)
    {
      const gssize count
          = pwrite (output->descriptor, (const guint8 *)data + done,
                    size - done, (off_t)(offset + done));
      if (count < 0 && errno != EINTR)
        output->failure = errno;
      done += MAX (count, 0);
    }
}

/* Takes the next SIZE bytes that are free, from a multiple of UNIT on. */
static guint64
allot (AnnealOutput *output, guint64 size, int unit)
{
  guint64 offset = (output->size + unit - 1) / unit * unit;
  if (offset < output->reserved_end && offset + size > output->reserved_start)
    offset = (output->reserved_end + unit - 1) / unit * unit;
  output->size = offset + size;
  return offset;
}

/* The file must be on the disk before it gets its name.  Starting early lets
 * the disk work while the filter does. */
static void
start_flushing (AnnealOutput *output)
{
#ifdef SYNC_FILE_RANGE_WRITE
  const guint64 end = output->size / FLUSH_BYTES * FLUSH_BYTES;
  if (output->lasts && end > output->flushed)
    sync_file_range (output->descriptor, (off_t)output->flushed,
                     (off_t)(end - output->flushed), SYNC_FILE_RANGE_WRITE);
  output->flushed = end;
#endif
}

guint64
anneal_output_append (AnnealOutput *output, gconstpointer data, gsize size)
{
  const guint64 offset = allot (output, size, 1);
  anneal_output_put (output, offset, data, size);
  start_flushing (output);
  return offset;
}

guint64
anneal_output_append_bytes (AnnealOutput *output, GBytes *bytes)
{
  return anneal_output_append (output, anneal_bytes_data (bytes),
                               g_bytes_get_size (bytes));
}

guint64
anneal_output_append_even (AnnealOutput *output, gconstpointer data,
                           gsize size)
{
  const guint64 offset = allot (output, size, 2);
  anneal_output_put (output, offset, data, size);
  return offset;
}

guint64
anneal_output_append_input (AnnealOutput *output, const AnnealInput *input,
                            guint64 offset, guint64 size)
{
  const guint64 start = allot (output, size, 1);
  for (guint64 done = 0; done < size; done += COPY_BYTES)
    {
      anneal_output_put (output, start + done,
                         anneal_bytes_data (input->bytes) + offset + done,
                         MIN (size - done, COPY_BYTES));
      anneal_input_release (input);
    }
  return start;
}

gboolean
anneal_output_read (const AnnealOutput *output, guint64 offset, guint8 *to,
                    gsize size, GError **error)
{
  if (!anneal_output_check (output, error))
    return FALSE;
  if (!output->memory)
    return anneal_read_at (output->descriptor, offset, to, size, error);
  memcpy (to, output->memory->data + offset, size);
  return TRUE;
}

void
anneal_output_append_output (AnnealOutput *output, const AnnealOutput *other)
{
  if (other->failure)
    output->failure = other->failure;
  else if (other->memory)
    anneal_output_append (output, other->memory->data, other->memory->len);
  else
    {
      g_autofree guint8 *part = g_malloc (COPY_BYTES);
      for (guint64 done = 0; done < other->size && !output->failure;
           done += COPY_BYTES)
        {
          const gsize size = MIN (other->size - done, COPY_BYTES);
          if (!anneal_read_at (other->descriptor, done, part, size, NULL))
            output->failure = EIO;
          anneal_output_append (output, part, size);
        }
    }
}

gboolean
anneal_output_check (const AnnealOutput *output, GError **error)
{
  return !output->failure
         || anneal_fail (error, ANNEAL_ERROR_PICTURE,
                         _ ("the result cannot be written: %s"),
                         g_strerror (output->failure));
}

GBytes *
anneal_output_to_bytes (const AnnealOutput *output)
{
  return output->memory->len > 0
             ? g_bytes_new (output->memory->data, output->memory->len)
             : g_bytes_new_static ("", 0);
}
