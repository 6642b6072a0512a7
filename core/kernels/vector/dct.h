/* The orthonormal 8-point DCT-II and its inverse, one signal in each lane,
   split into its even and odd halves. */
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

INLINE Floats
mix (Floats a, float wa, Floats b, float wb, Floats c, float wc, Floats d,
     float wd)
{
  return muladd (a, splat (wa),
                 muladd (b, splat (wb), muladd (c, splat (wc), d * wd)));
}

/* The odd half's matrix is its own transpose, so both directions use this. */
INLINE void
rotate_odd (Floats a, Floats b, Floats c, Floats d, Floats *result)
{
  result[0] = mix (a, C1, b, C3, c, C5, d, C7);
  result[1] = mix (a, C3, b, -C7, c, -C1, d, -C5);
  result[2] = mix (a, C5, b, -C1, c, C7, d, C3);
  result[3] = mix (a, C7, b, -C5, c, C3, d, -C1);
}

INLINE Eight
dct (Eight x)
{
  const Floats s0 = x.v[0] + x.v[7], s1 = x.v[1] + x.v[6],
               s2 = x.v[2] + x.v[5], s3 = x.v[3] + x.v[4];
  const Floats outer = s0 + s3, inner = s1 + s2, d0 = s0 - s3, d1 = s1 - s2;
  Floats odd[4];
  rotate_odd (x.v[0] - x.v[7], x.v[1] - x.v[6], x.v[2] - x.v[5],
              x.v[3] - x.v[4], odd);
  return (Eight){
    { (outer + inner) * C4, odd[0], muladd (d0, splat (C2), d1 * C6), odd[1],
      (outer - inner) * C4, odd[2], muladd (d0, splat (C6), d1 * -C2), odd[3] }
  };
}

INLINE Eight
inverse_dct (Eight f)
{
  const Floats mean = f.v[0] * C4;
  const Floats outer = muladd (f.v[4], splat (C4), mean),
               inner = muladd (f.v[4], splat (-C4), mean);
  const Floats d0 = muladd (f.v[2], splat (C2), f.v[6] * C6),
               d1 = muladd (f.v[2], splat (C6), f.v[6] * -C2);
  const Floats s0 = outer + d0, s1 = inner + d1, s2 = inner - d1,
               s3 = outer - d0;
  Floats odd[4];
  rotate_odd (f.v[1], f.v[3], f.v[5], f.v[7], odd);
  return (Eight){ { s0 + odd[0], s1 + odd[1], s2 + odd[2], s3 + odd[3],
                    s3 - odd[3], s2 - odd[2], s1 - odd[1], s0 - odd[0] } };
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
