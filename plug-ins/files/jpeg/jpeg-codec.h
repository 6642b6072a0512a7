/* The pixels of a JPEG, through libjpeg. */
#pragma once

#include "plug-ins/files/document.h"

typedef struct
{
  int quality;     /* The lowest standard one that is nowhere coarser. */
  int sampling[2]; /* How many pixels share a colour, across and down. */
  gboolean progressive;
  gboolean untransformed; /* It holds RGB or CMYK, not YCbCr or YCCK. */
  gboolean
      is_bare; /* For an encoder: write no start mark and no APP segments. */
} AnnealJpegStyle;

gboolean anneal_jpeg_describe (GBytes *jpeg, AnnealLayout *layout,
                               AnnealJpegStyle *style, GError **error);

/* JPEG is a part of INPUT. */
gboolean anneal_jpeg_decode (GBytes *jpeg, const AnnealInput *input,
                             AnnealRaster *raster, GError **error);

/* Appends to OUTPUT. */
AnnealRowSink *anneal_jpeg_encoder_new (const AnnealLayout *layout,
                                        const AnnealJpegStyle *style,
                                        AnnealOutput *output, GError **error);
