#include "core/kernels/kernels.h"
#include "core/kernels/vector/simd.h"

#define MAX_CHANNELS (ANNEAL_MAX_COLOURS + 1)

INLINE Floats
to_perceptual (Floats value)
{
  const Floats curved
      = muladd (power (value, 1 / 2.4f), splat (1.055f), splat (-0.055f));
  return choose ((value > 0.0031308f) & (value < INFINITY), curved,
                 value * 12.92f);
}

INLINE Floats
to_linear (Floats value)
{
  const Floats base = (value + 0.055f) / 1.055f;
  return choose ((value > 0.04045f) & (value < INFINITY),
                 base * base * power (base, 0.4f), value / 12.92f);
}

#if LANES > 4
/* Eight pixels of three bytes, one in the low bytes of each lane, and back. */
INLINE __m256i
load_triples (const guint8 *bytes)
{
  const __m256i spread = _mm256_setr_epi8 (
      0, 1, 2, -1, 3, 4, 5, -1, 6, 7, 8, -1, 9, 10, 11, -1, 4, 5, 6, -1, 7, 8,
      9, -1, 10, 11, 12, -1, 13, 14, 15, -1);
  return _mm256_shuffle_epi8 (
      _mm256_loadu2_m128i ((const __m128i *)(bytes + 8),
                           (const __m128i *)bytes),
      spread);
}

INLINE void
store_triples (guint8 *bytes, __m256i pixels)
{
  const __m128i squeeze
      = _mm_setr_epi8 (0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, -1, -1, -1, -1);
  pixels = _mm256_shuffle_epi8 (pixels, _mm256_broadcastsi128_si256 (squeeze));
  pixels = _mm256_permutevar8x32_epi32 (
      pixels, _mm256_setr_epi32 (0, 1, 2, 4, 5, 6, 7, 7));
  _mm_storeu_si128 ((__m128i *)bytes, _mm256_castsi256_si128 (pixels));
  _mm_storel_epi64 ((__m128i *)(bytes + 16),
                    _mm256_extracti128_si256 (pixels, 1));
}

/* A mask for a shuffle of bytes that takes the 16-bit word N, or else zero. */
#define WORD(n, is_taken) (short)((is_taken) ? (n)*0x202 + 0x100 : -1)
#define EIGHT(F) \
  _mm_setr_epi16 (F (0), F (1), F (2), F (3), F (4), F (5), F (6), F (7))

/* Channel C of eight pixels of three words, which span three vectors. */
INLINE __m256i
load_words (const guint8 *bytes, int c)
{
  __m128i words = _mm_setzero_si128 ();
#define PIXEL(i) WORD ((3 * (i) + c) % 8, (3 * (i) + c) / 8 == part)
  UNROLLED
  for (int part = 0; part < 3; part++)
    words |= _mm_shuffle_epi8 (_mm_loadu_si128 ((const __m128i *)bytes + part),
                               EIGHT (PIXEL));
  return _mm256_cvtepu16_epi32 (words);
}

/* The inverse, for the eight lanes from FIRST on of all three channels. */
INLINE void
store_words (guint8 *bytes, const Ints *samples, int first)
{
  __m128i channels[3];
  UNROLLED
  for (int c = 0; c < 3; c++)
    {
      __m128i halves[2];
      memcpy (halves, (const gint32 *)&samples[c] + first, sizeof halves);
      channels[c] = _mm_packus_epi32 (halves[0], halves[1]);
    }
#define SAMPLE(i) WORD ((8 * part + (i)) / 3, (8 * part + (i)) % 3 == c)
  UNROLLED
  for (int part = 0; part < 3; part++)
    {
      __m128i words = _mm_setzero_si128 ();
      UNROLLED
      for (int c = 0; c < 3; c++)
        words |= _mm_shuffle_epi8 (channels[c], EIGHT (SAMPLE));
      _mm_storeu_si128 ((__m128i *)bytes + part, words);
    }
}
#endif

/* LANES pixels of 8 bits a channel, one in each lane. */
INLINE Ints
load_bytes (const guint8 *bytes, int channels)
{
#if LANES == 16
  if (channels == 3)
    return (Ints)_mm512_inserti64x4 (
        _mm512_castsi256_si512 (load_triples (bytes)),
        load_triples (bytes + 24), 1);
#elif LANES == 8
  if (channels == 3)
    return (Ints)load_triples (bytes);
#endif
  guint32 pixels[LANES];
  EACH_LANE (i)
    {
      pixels[i] = 0;
      for (int c = 0; c < channels; c++)
        pixels[i] |= (guint32)bytes[i * channels + c] << (8 * c);
    }
  Ints lanes;
  memcpy (&lanes, pixels, sizeof lanes);
  return lanes;
}

INLINE void
store_bytes (guint8 *bytes, int channels, const Ints *samples)
{
#if LANES > 4
  if (channels == 3)
    {
      const Ints pixels = samples[0] | samples[1] << 8 | samples[2] << 16;
#if LANES == 16
      store_triples (bytes, _mm512_castsi512_si256 ((__m512i)pixels));
      store_triples (bytes + 24,
                     _mm512_extracti64x4_epi64 ((__m512i)pixels, 1));
#else
      store_triples (bytes, (__m256i)pixels);
#endif
      return;
    }
#endif
  EACH_LANE (i)
    for (int c = 0; c < channels; c++)
      bytes[i * channels + c] = (guint8)samples[c][i];
}

/* Dividing gives an 8-bit picture and its 16-bit copy the very same floats. */
INLINE Floats
load_channel (const guint8 *pixels, AnnealSampleType type, int channels, int c)
{
  if (type == ANNEAL_U8)
    return to_floats (load_bytes (pixels, channels) >> (8 * c) & 255) / 255;
#if LANES == 16
  if (type == ANNEAL_U16 && channels == 3)
    return to_floats ((Ints)_mm512_inserti64x4 (
               _mm512_castsi256_si512 (load_words (pixels, c)),
               load_words (pixels + 48, c), 1))
           / 65535;
#elif LANES == 8
  if (type == ANNEAL_U16 && channels == 3)
    return to_floats ((Ints)load_words (pixels, c)) / 65535;
#endif
  if (type == ANNEAL_U16)
    {
      Ints samples = { 0 };
      EACH_LANE (i)
        samples[i] = ((const guint16 *)pixels)[i * channels + c];
      return to_floats (samples) / 65535;
    }
  Floats samples = { 0 };
  EACH_LANE (i)
    samples[i] = ((const float *)pixels)[i * channels + c];
  return samples;
}

INLINE void
store_channels (guint8 *pixels, AnnealSampleType type, int channels,
                const Floats *values)
{
  Ints rounded[MAX_CHANNELS] = { 0 };
  for (int c = 0; c < channels; c++)
    rounded[c] = to_ints (muladd (clamp (values[c], splat (0), splat (1)),
                                  splat (type == ANNEAL_U8 ? 255 : 65535),
                                  splat (0.5f)));
  if (type == ANNEAL_U8)
    store_bytes (pixels, channels, rounded);
#if LANES > 4
  else if (type == ANNEAL_U16 && channels == 3)
    for (int first = 0; first < LANES; first += 8)
      store_words (pixels + 6 * first, rounded, first);
#endif
  else
    EACH_LANE (i)
      for (int c = 0; c < channels; c++)
        if (type == ANNEAL_U16)
          ((guint16 *)pixels)[i * channels + c] = (guint16)rounded[c][i];
        else
          ((float *)pixels)[i * channels + c] = values[c][i];
}

/* Converts COUNT vectors of pixels, in the direction that PACKING says. */
INLINE void
convert (gboolean packing, AnnealSampleType type, int channels,
         gboolean linear, guint8 *pixels, float *row, gssize plane_stride,
         int count)
{
  const int colours = channels >= 3 ? 3 : 1;
  const gssize bytes = (gssize)LANES * channels
                       * (type == ANNEAL_U8    ? 1
                          : type == ANNEAL_U16 ? 2
                                               : 4);
  for (int i = 0; i < count; i++, pixels += bytes, row += LANES)
    {
      Floats values[MAX_CHANNELS] = { 0 };
      UNROLLED
      for (int c = 0; c < channels; c++)
        {
          values[c] = packing ? load (row + c * plane_stride)
                              : load_channel (pixels, type, channels, c);
          if (linear && c < colours)
            values[c]
                = packing ? to_linear (values[c]) : to_perceptual (values[c]);
        }
      if (packing)
        store_channels (pixels, type, channels, values);
      else
        for (int c = 0; c < channels; c++)
          store (row + c * plane_stride, values[c]);
    }
}

INLINE void
convert_format (gboolean packing, AnnealFormat format, guint8 *pixels,
                float *row, gssize plane_stride, int count)
{
#define CASE(type, channels)                                      \
  case 4 * (type) + (channels):                                   \
    convert (packing, type, channels, format.linear, pixels, row, \
             plane_stride, count);                                \
    break;
#define CASES(type) CASE (type, 1) CASE (type, 2) CASE (type, 3) CASE (type, 4)
  switch (4 * format.type + anneal_format_channels (format))
    {
      CASES (ANNEAL_U8)
      CASES (ANNEAL_U16)
      CASES (ANNEAL_FLOAT)
    default:
      break;
    }
}

static void
unpack_vectors (AnnealFormat format, const guint8 *pixels, float *row,
                gssize plane_stride, int count)
{
  convert_format (FALSE, format, (guint8 *)pixels, row, plane_stride, count);
}

static void
pack_vectors (AnnealFormat format, guint8 *pixels, const float *row,
              gssize plane_stride, int count)
{
  convert_format (TRUE, format, pixels, (float *)row, plane_stride, count);
}

void
KERNEL (unpack) (const guint8 *packed, gssize stride, AnnealFormat format,
                 const AnnealImage *image)
{
  const gsize bytes = anneal_format_bytes (format);
  const int whole = image->width / LANES, done = whole * LANES;
  float tail[LANES * MAX_CHANNELS] = { 0 };
  for (int y = 0; y < image->height; y++, packed += stride)
    {
      float *row = anneal_image_row (image, 0, y);
      unpack_vectors (format, packed, row, image->plane_stride, whole);
      memcpy (tail, packed + done * bytes, (image->width - done) * bytes);
      unpack_vectors (format, (guint8 *)tail, row + done, image->plane_stride,
                      done < image->width);
    }
}

void
KERNEL (pack) (const AnnealImage *image, AnnealFormat format, guint8 *packed,
               gssize stride)
{
  const gsize bytes = anneal_format_bytes (format);
  const int whole = image->width / LANES, done = whole * LANES;
  float tail[LANES * MAX_CHANNELS];
  for (int y = 0; y < image->height; y++, packed += stride)
    {
      const float *row = anneal_image_row (image, 0, y);
      pack_vectors (format, packed, row, image->plane_stride, whole);
      pack_vectors (format, (guint8 *)tail, row + done, image->plane_stride,
                    done < image->width);
      memcpy (packed + done * bytes, tail, (image->width - done) * bytes);
    }
}

gboolean
KERNEL (all_within) (const AnnealImage *image, float low, float high)
{
  Ints outside = { 0 };
  for (int c = 0; c < image->channels; c++)
    for (int y = 0; y < image->height; y++)
      {
        const float *row = anneal_image_row (image, c, y);
        for (int x = 0; x < image->width; x += LANES)
          outside |= ~((load (row + x) >= low) & (load (row + x) <= high))
                     & (lane_numbers () < image->width - x);
      }
  return !any (outside);
}
