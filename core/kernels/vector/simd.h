/* Vectors of floats, as wide as the instruction set being compiled for.

   Operators come from the compiler's vector extension; this file adds what
   that lacks.  The compiler is told not to fuse multiplications and additions
   on its own, so a pixel gets the same arithmetic in every lane and loop. */
#pragma once

#include <glib.h>
#include <math.h>
#include <string.h>

#if defined(__AVX512F__)
#include <immintrin.h>
#define LANES 16
#define X86(operation) _mm512_##operation
#elif defined(__AVX2__)
#include <immintrin.h>
#define LANES 8
#define X86(operation) _mm256_##operation
#elif defined(__SSE2__)
#include <emmintrin.h>
#define LANES 4
#define X86(operation) _mm_##operation
#elif defined(__aarch64__)
#include <arm_neon.h>
#define LANES 4
#define NEON
#else
#define LANES 4
#endif

#define INLINE static inline __attribute__ ((always_inline))
#define UNROLLED _Pragma ("GCC unroll 16")
#define EACH_OF(count, i) \
  UNROLLED                \
  for (int i = 0; (i) < (count); (i)++)
#define EACH_LANE(i) for (int i = 0; (i) < LANES; (i)++)

typedef float Floats __attribute__ ((vector_size (4 * LANES)));
/* Also the result of a comparison: all bits set where it holds. */
typedef gint32 Ints __attribute__ ((vector_size (4 * LANES)));
typedef float UnalignedFloats
    __attribute__ ((vector_size (4 * LANES), aligned (4)));

INLINE Floats
splat (float value)
{
  return value - (Floats){ 0 };
}

/* Stops the compiler from holding on to what it has loaded, which it would
   have to spill. */
INLINE const float *
afresh (const float *pointer)
{
  __asm__ volatile("" : "+r"(pointer));
  return pointer;
}

INLINE Floats
load (const float *from)
{
  return *(const UnalignedFloats *)from;
}

/* The vector OFFSET floats from an ALIGNED one.  A load across two cache lines
   costs double, so neighbouring offsets share loads and shuffle them.  That
   reads up to the next multiple of four. */
INLINE Floats
load_beside (const float *aligned, int offset)
{
#if LANES == 8
  if (__builtin_constant_p (offset) && offset & 3)
    {
      const __m256i low = (__m256i)load (aligned + (offset & ~3)),
                    high = (__m256i)load (aligned + (offset & ~3) + 4);
      return (Floats)((offset & 3) == 1 ? _mm256_alignr_epi8 (high, low, 4)
                      : (offset & 3) == 2
                          ? _mm256_alignr_epi8 (high, low, 8)
                          : _mm256_alignr_epi8 (high, low, 12));
    }
#endif
  return load (aligned + offset);
}

INLINE void
store (float *to, Floats value)
{
  *(UnalignedFloats *)to = value;
}

INLINE Floats
to_floats (Ints value)
{
  return __builtin_convertvector(value, Floats);
}

/* Rounds towards zero. */
INLINE Ints
to_ints (Floats value)
{
  return __builtin_convertvector(value, Ints);
}

/* For a VALUE that fits an integer. */
INLINE Floats
round_down (Floats value)
{
#if LANES == 8
  return _mm256_floor_ps (value);
#else
  const Floats whole = to_floats (to_ints (value));
  return whole + to_floats (whole > value);
#endif
}

INLINE Ints
lane_numbers (void)
{
  Ints numbers = { 0 };
  EACH_LANE (i)
    numbers[i] = i;
  return numbers;
}

INLINE Floats
choose (Ints condition, Floats yes, Floats no)
{
  return (Floats)((condition & (Ints)yes) | (~condition & (Ints)no));
}

/* VALUE where CONDITION holds, and 0 elsewhere. */
INLINE Floats
only_if (Ints condition, Floats value)
{
  return (Floats)(condition & (Ints)value);
}

INLINE Floats
absolute (Floats value)
{
  return (Floats)((Ints)value & G_MAXINT32);
}

INLINE gboolean
any (Ints condition)
{
#if defined(X86) && LANES < 16
  return X86 (movemask_ps) ((Floats)condition) != 0;
#else
  gint32 found = 0;
  EACH_LANE (i)
    found |= condition[i];
  return found != 0;
#endif
}

/* A × B + C. */
INLINE Floats
muladd (Floats a, Floats b, Floats c)
{
#if LANES > 4
  return X86 (fmadd_ps) (a, b, c);
#elif defined(NEON)
  return vfmaq_f32 (c, a, b);
#else
  return a * b + c;
#endif
}

/* Both give B where A is NaN. */
INLINE Floats
minimum (Floats a, Floats b)
{
#if defined(X86)
  return X86 (min_ps) (a, b);
#elif defined(NEON)
  return vminnmq_f32 (a, b);
#else
  return choose (a < b, a, b);
#endif
}

INLINE Floats
maximum (Floats a, Floats b)
{
#if defined(X86)
  return X86 (max_ps) (a, b);
#elif defined(NEON)
  return vmaxnmq_f32 (a, b);
#else
  return choose (a > b, a, b);
#endif
}

INLINE Floats
clamp (Floats value, Floats low, Floats high)
{
  return minimum (maximum (value, low), high);
}

INLINE Floats
square_root (Floats value)
{
#if defined(X86)
  return X86 (sqrt_ps) (value);
#elif defined(NEON)
  return vsqrtq_f32 (value);
#else
  EACH_LANE (i)
    value[i] = sqrtf (value[i]);
  return value;
#endif
}

/* Each lane's left neighbour, when CURRENT follows PREVIOUS in a row. */
INLINE Floats
left_neighbours (Floats previous, Floats current)
{
#if LANES == 16
  return (Floats)_mm512_alignr_epi32 ((__m512i)current, (__m512i)previous, 15);
#elif LANES == 8
  const __m256i middle
      = (__m256i)_mm256_permute2f128_ps (previous, current, 0x21);
  return (Floats)_mm256_alignr_epi8 ((__m256i)current, middle, 12);
#else
  return (Floats){ previous[3], current[0], current[1], current[2] };
#endif
}

/* Every second float of two vectors, from the one at START, 0 or 1. */
INLINE Floats
every_second (Floats first, Floats second, int start)
{
#if LANES == 16
  return _mm512_permutex2var_ps (first, (__m512i)(lane_numbers () * 2 + start),
                                 second);
#elif LANES == 8
  const __m256 picked = start ? _mm256_shuffle_ps (first, second, 0xdd)
                              : _mm256_shuffle_ps (first, second, 0x88);
  return (Floats)_mm256_permute4x64_pd ((__m256d)picked, 0xd8);
#else
  return (Floats){ first[start], first[start + 2], second[start],
                   second[start + 2] };
#endif
}

/* The inverse: HALF, 0 or 1, of the floats of EVEN and ODD in turn. */
INLINE Floats
interleave (Floats even, Floats odd, int half)
{
#if LANES == 16
  return _mm512_permutex2var_ps (even,
                                 (__m512i)((lane_numbers () >> 1)
                                           + (lane_numbers () & 1) * 16
                                           + 8 * half),
                                 odd);
#elif LANES == 8
  const __m256 low = _mm256_unpacklo_ps (even, odd),
               high = _mm256_unpackhi_ps (even, odd);
  return half ? _mm256_permute2f128_ps (low, high, 0x31)
              : _mm256_permute2f128_ps (low, high, 0x20);
#else
  return (Floats){ even[2 * half], odd[2 * half], even[2 * half + 1],
                   odd[2 * half + 1] };
#endif
}

INLINE Floats
gather (const float *base, Ints indices)
{
#if LANES == 16
  return _mm512_i32gather_ps ((__m512i)indices, base, 4);
#elif LANES == 8
  return _mm256_i32gather_ps (base, (__m256i)indices, 4);
#else
  return (Floats){ base[indices[0]], base[indices[1]], base[indices[2]],
                   base[indices[3]] };
#endif
}

/* 2 to the power of VALUE, to 2e-7.  It never gives a denormal or infinity. */
INLINE Floats
power_of_two (Floats value)
{
  value = clamp (value, splat (-100), splat (126));
  /* Adding 1.5 × 2²³ leaves the nearest integer in the low bits. */
  const Floats shifted = value + 12582912.0f;
  const Floats part = value - (shifted - 12582912.0f);
  /* A minimax polynomial on [-1/2, 1/2] that is exact at 0. */
  Floats sum = muladd (splat (1.3264727e-3f), part, splat (9.6715129e-3f));
  sum = muladd (sum, part, splat (5.5507337e-2f));
  sum = muladd (sum, part, splat (2.4022242e-1f));
  sum = muladd (sum, part, splat (6.9314698e-1f));
  sum = muladd (sum, part, splat (1));
  typedef guint32 Bits __attribute__ ((vector_size (4 * LANES)));
  return (Floats)((Bits)sum + ((Bits)shifted << 23));
}

/* The logarithm to base 2 of a positive, normal VALUE. */
INLINE Floats
log_two (Floats value)
{
  /* value = 2ᵉ m with m in [√½, √2), and ln m = 2 artanh ((m - 1) / (m + 1)).
   */
  const Ints exponent = (((Ints)value & G_MAXINT32) - 0x3f3504f3) >> 23;
  const Floats mantissa
      = (Floats)(((Ints)value & G_MAXINT32) - exponent * (1 << 23));
  const Floats z = (mantissa - 1) / (mantissa + 1), z2 = z * z;
  Floats sum = muladd (splat (2 / (float)G_LN2 / 7), z2,
                       splat (2 / (float)G_LN2 / 5));
  sum = muladd (sum, z2, splat (2 / (float)G_LN2 / 3));
  sum = muladd (sum, z2, splat (2 / (float)G_LN2));
  return muladd (sum, z, to_floats (exponent));
}

INLINE Floats
power (Floats base, float exponent)
{
  return power_of_two (log_two (base) * exponent);
}

/* e to the power of -VALUE. */
INLINE Floats
decay (Floats value)
{
  return power_of_two (value * (float)(-1 / G_LN2));
}
