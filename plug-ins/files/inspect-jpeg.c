#include "core/engine/source.h"
#include "plug-ins/files/inspect.h"

#include <setjmp.h>
#include <stdio.h>

/* These need stdio.h first. */
#include <jpeglib.h>

#include <jerror.h>

typedef struct
{
  struct jpeg_error_mgr manager;
  jmp_buf exit;
  GError **error;
} Trouble;

static void
give_up (j_common_ptr reader)
{
  Trouble *trouble = (Trouble *)reader->err;
  char detail[JMSG_LENGTH_MAX];
  reader->err->format_message (reader, detail);
  if (reader->err->msg_code == JWRN_JPEG_EOF)
    anneal_fail_cut_short (trouble->error);
  else
    anneal_fail_corrupt (detail, trouble->error);
  longjmp (trouble->exit, 1);
}

/* Other warnings are for quirks of cameras, which lose no pixel. */
static void
weigh_warning (j_common_ptr reader, int level)
{
  const int code = reader->err->msg_code;
  if (level < 0
      && (code == JWRN_JPEG_EOF || code == JWRN_HIT_MARKER
          || code == JWRN_HUFF_BAD_CODE || code == JWRN_MUST_RESYNC))
    give_up (reader);
}

static gboolean
is_nowhere_coarser (const struct jpeg_compress_struct *standard,
                    const struct jpeg_decompress_struct *reader)
{
  for (int c = 0; c < reader->num_components; c++)
    {
      const JQUANT_TBL *own = reader->comp_info[c].quant_table;
      for (int f = 0; own && f < DCTSIZE2; f++)
        if (standard->quant_tbl_ptrs[c > 0]->quantval[f] > own->quantval[f])
          return FALSE;
    }
  return TRUE;
}

static int
find_quality (const struct jpeg_decompress_struct *reader)
{
  struct jpeg_compress_struct standard = { .err = reader->err };
  int quality = 0;
  jpeg_create_compress (&standard);
  do
    jpeg_set_quality (&standard, ++quality, TRUE);
  while (quality < 100 && !is_nowhere_coarser (&standard, reader));
  jpeg_destroy_compress (&standard);
  return quality;
}

static gboolean
read_through (struct jpeg_decompress_struct *reader,
              const AnnealFileView *file, GError **error)
{
  jpeg_mem_src (reader, file->bytes, file->size);
  jpeg_read_header (reader, TRUE);
  if (!anneal_check_size (reader->image_width, reader->image_height, error))
    return FALSE;
  /* At an eighth of the size, little is done but decoding. */
  reader->scale_denom = DCTSIZE;
  jpeg_start_decompress (reader);
  JSAMPARRAY row = reader->mem->alloc_sarray (
      (j_common_ptr)reader, JPOOL_IMAGE,
      reader->output_width * reader->output_components, 1);
  while (reader->output_scanline < reader->output_height)
    jpeg_read_scanlines (reader, row, 1);
  const jpeg_component_info *colour
      = &reader->comp_info[reader->num_components > 1];
  const double unit = reader->density_unit == 1   ? 1
                      : reader->density_unit == 2 ? 2.54
                                                  : 0;
  *file->facts
      = (AnnealFileFacts){ reader->num_components == 4,
                           { reader->X_density * unit,
                             reader->Y_density * unit },
                           0,
                           find_quality (reader),
                           reader->max_h_samp_factor / colour->h_samp_factor,
                           reader->max_v_samp_factor / colour->v_samp_factor,
                           reader->progressive_mode };
  return TRUE;
}

gboolean
anneal_inspect_jpeg (const AnnealFileView *file, GError **error)
{
  Trouble trouble = { .error = error };
  struct jpeg_decompress_struct reader
      = { .err = jpeg_std_error (&trouble.manager) };
  trouble.manager.error_exit = give_up;
  trouble.manager.emit_message = weigh_warning;
  jpeg_create_decompress (&reader);
  volatile gboolean sound = FALSE;
  if (setjmp (trouble.exit) == 0)
    sound = read_through (&reader, file, error);
  jpeg_destroy_decompress (&reader);
  return sound;
}
