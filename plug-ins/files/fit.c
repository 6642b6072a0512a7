#include "plug-ins/files/fit.h"

#include "core/base/error.h"
#include "core/base/i18n.h"
#include "plug-ins/files/pixels/conversion.h"
#include "plug-ins/files/pixels/profile.h"
#include "plug-ins/files/pixels/reduction.h"

#include <math.h>

gboolean
anneal_fit_document (const AnnealTarget *target, GError **error)
{
  const AnnealDocument *document = target->document;
  const AnnealPage *first = anneal_document_first_picture (document);
  const int pictures = anneal_document_count (document, ANNEAL_PICTURE);
  const gboolean holds_pages = target->format->kind == ANNEAL_TIFF_FILE
                               || target->format->kind == ANNEAL_XCF_FILE;
  if (anneal_target_is_alike (target))
    return TRUE;
  /* The further frames of a JPEG or PNG are extras that most programs pass
   * over. */
  if (pictures > 1 && !holds_pages && document->kind == ANNEAL_TIFF_FILE)
    return anneal_fail (error, ANNEAL_ERROR_PICTURE,
                        _ ("it has several pages, which only a .tif or .xcf "
                           "output would keep"));
  for (guint i = 0; i < document->pages->len; i++)
    {
      AnnealPage *page = document->pages->pdata[i];
      if (page != first && !(holds_pages && page->role == ANNEAL_PICTURE))
        page->role = ANNEAL_DROPPED;
    }
  return TRUE;
}

static AnnealLayout
fit_layout (const AnnealLayout *own, const AnnealFileFormat *format)
{
  AnnealLayout fitted
      = { own->width, own->height,
          .model = format->holds & 1 << own->model    ? own->model
                   : format->holds & ANNEAL_HOLDS_RGB ? ANNEAL_RGB
                                                      : ANNEAL_GREY };
  fitted.channels = anneal_layout_colours (&fitted);
  if (own->alpha && format->holds & ANNEAL_HOLDS_ALPHA)
    fitted.alpha = fitted.channels++;
  if (format->kind == ANNEAL_FLOAT_FILE
      || (format->bits >= 32
          && (own->bits > 16 || own->numbers == ANNEAL_FLOATING)))
    {
      fitted.numbers = ANNEAL_FLOATING;
      fitted.bits = 32;
    }
  else
    fitted.bits = MIN (own->bits > 8 ? 16 : 8, format->bits);
  /* As Adobe's programs write it, and all others expect it. */
  fitted.inverted
      = fitted.model == ANNEAL_CMYK && format->kind == ANNEAL_JPEG_FILE;
  return fitted;
}

/* What the values of PAGE mean; NULL for sRGB. */
static GBytes *
profile_of (const AnnealPage *page)
{
  return page->linear && !page->metadata.profile
             ? anneal_profile_to_bytes (
                 anneal_profile_new_linear (page->stored.model == ANNEAL_GREY))
             : anneal_bytes_share (page->metadata.profile);
}

AnnealRowSink *
anneal_fit_page (AnnealPage *page, const AnnealTarget *target,
                 AnnealWriter *writer, GError **error)
{
  const AnnealLayout upright = anneal_page_upright (page);
  const AnnealFileFormat *format = target->format;
  if (anneal_target_is_alike (target) && anneal_kind_is_native (format->kind))
    return writer->open_page (writer, page, &upright, error);
  const AnnealLayout fitted = fit_layout (&upright, format);
  g_autoptr (GBytes) profile = profile_of (page);
  /* Linear values would look dark without a profile, and show steps in fewer
   * bits. */
  const gboolean to_srgb
      = fitted.model != upright.model
        || (page->linear && fitted.numbers != ANNEAL_FLOATING
            && (!(format->holds & ANNEAL_HOLDS_PROFILE)
                || fitted.bits < upright.bits));
  anneal_bytes_replace (&page->metadata.profile,
                        to_srgb ? NULL : anneal_bytes_share (profile));
  page->linear &= !to_srgb;
  AnnealRowSink *encoder = writer->open_page (writer, page, &fitted, error);
  return encoder ? anneal_conversion_new (&upright, profile, to_srgb, encoder)
                 : NULL;
}

AnnealLayout
anneal_fit_size (const AnnealLayout *large, int width, int height)
{
  const double scale = fmin (
      fmin ((double)width / large->width, (double)height / large->height), 1);
  AnnealLayout small = *large;
  small.width = (int)CLAMP (lround (large->width * scale), 1, large->width);
  small.height = (int)CLAMP (lround (large->height * scale), 1, large->height);
  /* A size that is only rounded in another way stays: readers of pyramids rely
   * on it. */
  const double rounding = 1
                          + fmax ((double)large->width / large->height,
                                  (double)large->height / large->width);
  if (width <= large->width && height <= large->height
      && width - small.width <= rounding && height - small.height <= rounding)
    {
      small.width = width;
      small.height = height;
    }
  return small;
}

AnnealRowSink *
anneal_fit_reduction (const AnnealPage *picture, GBytes *own_profile,
                      AnnealRowSink *next)
{
  const AnnealLayout large = anneal_page_upright (picture);
  AnnealLayout small = large;
  small.width = next->layout.width;
  small.height = next->layout.height;
  g_autoptr (GBytes) profile = profile_of (picture);
  const gboolean to_srgb
      = picture->linear && !own_profile && next->layout.bits < large.bits;
  return anneal_reduction_new (
      &large, anneal_conversion_new (&small, profile, to_srgb, next));
}
