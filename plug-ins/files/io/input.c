#include "plug-ins/files/io/input.h"

#include "core/base/error.h"
#include "core/base/i18n.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <unistd.h>

#ifdef G_OS_UNIX
#include <sys/mman.h>
#endif

/* In bytes. */
#define LARGEST_KEPT (32 << 20)

gboolean
anneal_input_open (AnnealInput *input, const char *path, GError **error)
{
  const int descriptor = g_open (path, O_RDONLY, 0);
  if (descriptor < 0)
    return anneal_fail (error, ANNEAL_ERROR_PICTURE, "%s", g_strerror (errno));
  g_autoptr (GMappedFile) mapped
      = g_mapped_file_new_from_fd (descriptor, FALSE, error);
  if (!mapped)
    {
      g_close (descriptor, NULL);
      return FALSE;
    }
  *input = (AnnealInput){ g_mapped_file_get_bytes (mapped), descriptor };
  return TRUE;
}

void
anneal_input_clear (AnnealInput *input)
{
  if (input->bytes && input->descriptor >= 0)
    g_close (input->descriptor, NULL);
  g_clear_pointer (&input->bytes, g_bytes_unref);
}

void
anneal_input_release (const AnnealInput *input)
{
#ifdef MADV_DONTNEED
  if (input->descriptor >= 0 && g_bytes_get_size (input->bytes) > LARGEST_KEPT)
    madvise ((gpointer)anneal_bytes_data (input->bytes),
             g_bytes_get_size (input->bytes), MADV_DONTNEED);
#endif
}

gboolean
anneal_read_at (int descriptor, guint64 offset, gpointer to, gsize size,
                GError **error)
{
  for (gsize done = 0; done < size;)
    {
      const gssize count = pread (descriptor, (guint8 *)to + done, size - done,
                                  (off_t)(offset + done));
      if (count == 0)
        return anneal_fail_cut_short (error);
      if (count < 0 && errno != EINTR)
        return anneal_fail (error, ANNEAL_ERROR_PICTURE, "%s",
                            g_strerror (errno));
      done += MAX (count, 0);
    }
  return TRUE;
}

gboolean
anneal_fail_cut_short (GError **error)
{
  return anneal_fail (error, ANNEAL_ERROR_PICTURE,
                      _ ("the file breaks off before the end of the picture"));
}

gboolean
anneal_fail_corrupt (const char *detail, GError **error)
{
  g_autofree char *readable = g_utf8_make_valid (detail, -1);
  return anneal_fail (error, ANNEAL_ERROR_PICTURE,
                      _ ("the file is corrupt: %s"), readable);
}

gboolean
anneal_fail_unsupported (const char *feature, GError **error)
{
  g_autofree char *readable = g_utf8_make_valid (feature, -1);
  return anneal_fail (error, ANNEAL_ERROR_PICTURE,
                      _ ("Anneal cannot read this kind of file: %s"),
                      readable);
}
