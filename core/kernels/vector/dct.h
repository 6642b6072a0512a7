/* The 8-point DCT-II and its inverse, one signal in each lane, in 26
   operations each.  Each rotation leaves its cosine out, so a coefficient is
   the orthonormal one divided by dct_scale. */
#pragma once

#include "core/kernels/vector/simd.h"

/* Cn is cos (nπ / 16) / 2. */
#define C1 0.49039264f
#define C2 0.46193977f
#define C3 0.41573481f
#define C4 0.35355339f
#define C5 0.27778512f
#define C6 0.19134172f
#define C7 0.09754516f

typedef struct
{
  Floats v[8];
} Eight;

#define ROOT_HALF (2 * C4)

INLINE float
dct_scale (int frequency)
{
  return (const float[]){ C4, C1, C2, C3, C4, C3, C2, C1 }[frequency];
}

/* A + FACTOR × B. */
INLINE Floats
plus (Floats a, float factor, Floats b)
{
  return muladd (splat (factor), b, a);
}

INLINE Eight
dct (Eight x)
{
  const Floats s0 = x.v[0] + x.v[7], s1 = x.v[1] + x.v[6],
               s2 = x.v[2] + x.v[5], s3 = x.v[3] + x.v[4];
  const Floats outer = s0 + s3, inner = s1 + s2, d0 = s0 - s3, d1 = s1 - s2;
  const Floats a = x.v[0] - x.v[7], b = x.v[1] - x.v[6], c = x.v[2] - x.v[5],
               d = x.v[3] - x.v[4];
  const Floats p1 = plus (a, ROOT_HALF, b + c),
               q1 = plus (d, ROOT_HALF, b - c),
               p3 = plus (a, -ROOT_HALF, b + c),
               q3 = plus (d, -ROOT_HALF, b - c);
  return (Eight){ { outer + inner, plus (p1, C7 / C1, q1),
                    plus (d0, C6 / C2, d1), plus (p3, -C5 / C3, q3),
                    outer - inner, plus (q3, C5 / C3, p3),
                    plus (-d1, C6 / C2, d0), plus (-q1, C7 / C1, p1) } };
}

/* It gives the signal times this. */
#define INVERSE_DCT_GAIN 8

INLINE Eight
inverse_dct (Eight f)
{
  const float even = INVERSE_DCT_GAIN * C2 * C2,
              odd = INVERSE_DCT_GAIN * C1 * C1, third = C3 * C3 / (C1 * C1),
              middle = odd * ROOT_HALF;
  const Floats outer = f.v[0] + f.v[4], inner = f.v[0] - f.v[4],
               d0 = plus (f.v[2], C6 / C2, f.v[6]),
               d1 = plus (-f.v[6], C6 / C2, f.v[2]);
  const Floats s0 = plus (outer, even, d0), s1 = plus (inner, even, d1),
               s2 = plus (inner, -even, d1), s3 = plus (outer, -even, d0);
  const Floats p1 = plus (f.v[1], C7 / C1, f.v[7]),
               q1 = plus (-f.v[7], C7 / C1, f.v[1]),
               p3 = plus (f.v[3], C5 / C3, f.v[5]),
               q3 = plus (f.v[5], -C5 / C3, f.v[3]);
  const Floats a = plus (p1, third, p3), d = plus (q1, third, q3),
               u = plus (p1, -third, p3), v = plus (q1, -third, q3);
  return (Eight){ { plus (s0, odd, a), plus (s1, middle, u + v),
                    plus (s2, middle, u - v), plus (s3, odd, d),
                    plus (s3, -odd, d), plus (s2, -middle, u - v),
                    plus (s1, -middle, u + v), plus (s0, -odd, a) } };
}

INLINE Eight
load_eight (const float *first, gssize stride)
{
  Eight eight;
  UNROLLED
  for (int i = 0; i < 8; i++)
    eight.v[i] = load (first + i * stride);
  return eight;
}

INLINE void
store_eight (float *first, gssize stride, Eight eight)
{
  UNROLLED
  for (int i = 0; i < 8; i++)
    store (first + i * stride, eight.v[i]);
}
