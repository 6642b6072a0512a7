#include "plug-ins/files/tiff/tiff-file.h"

#include <string.h>

static _Thread_local char complaint[200];

G_GNUC_PRINTF (2, 0)
static void
note_complaint (const char *module G_GNUC_UNUSED, const char *format,
                va_list arguments)
{
  g_vsnprintf (complaint, sizeof complaint, format, arguments);
}

const char *
anneal_tiff_complaint (void)
{
  return complaint;
}

static tmsize_t
read_bytes (thandle_t handle, void *to, tmsize_t wanted)
{
  AnnealTiffStream *stream = handle;
  if (!stream->input || stream->position >= stream->size)
    return 0;
  const gsize count = MIN ((guint64)wanted, stream->size - stream->position);
  memcpy (to, anneal_bytes_data (stream->input) + stream->position, count);
  stream->position += count;
  return (tmsize_t)count;
}

static tmsize_t
write_bytes (thandle_t handle, void *from, tmsize_t count)
{
  AnnealTiffStream *stream = handle;
  g_byte_array_append (stream->written, from, (guint)count);
  stream->position += count;
  stream->size = MAX (stream->size, stream->position);
  return count;
}

static toff_t
seek (thandle_t handle, toff_t offset, int origin)
{
  AnnealTiffStream *stream = handle;
  return stream->position = offset
                            + (origin == SEEK_CUR   ? stream->position
                               : origin == SEEK_END ? stream->size
                                                    : 0);
}

static int
close_nothing (thandle_t handle G_GNUC_UNUSED)
{
  return 0;
}

static toff_t
tell_size (thandle_t handle)
{
  return ((AnnealTiffStream *)handle)->size;
}

static int
map (thandle_t handle, void **start, toff_t *size)
{
  const AnnealTiffStream *stream = handle;
  *start = (void *)anneal_bytes_data (stream->input);
  *size = stream->size;
  return TRUE;
}

static void
unmap_nothing (thandle_t handle G_GNUC_UNUSED, void *start G_GNUC_UNUSED,
               toff_t size G_GNUC_UNUSED)
{
}

static gpointer
take_messages (gpointer unused G_GNUC_UNUSED)
{
  TIFFSetErrorHandler (note_complaint);
  TIFFSetWarningHandler (NULL);
  return NULL;
}

gboolean
anneal_tiff_stream_open (AnnealTiffStream *stream, const char *mode)
{
  static GOnce once = G_ONCE_INIT;
  g_once (&once, take_messages, NULL);
  stream->size = stream->input ? g_bytes_get_size (stream->input) : 0;
  stream->tiff
      = TIFFClientOpen ("TIFF", mode, stream, read_bytes, write_bytes, seek,
                        close_nothing, tell_size, map, unmap_nothing);
  return stream->tiff != NULL;
}

void
anneal_tiff_stream_close (AnnealTiffStream *stream)
{
  g_clear_pointer (&stream->tiff, TIFFClose);
  g_clear_pointer (&stream->written, g_byte_array_unref);
}
