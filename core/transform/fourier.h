/* Fourier transforms of squares of one size, by FFTW. */
#pragma once

#include "core/image/image.h"

/* A pass that filters by them has cells of this side, and this margin. */
#define ANNEAL_FOURIER_CELL 256
#define ANNEAL_FOURIER_MARGIN 64
#define ANNEAL_FOURIER_SIDE (ANNEAL_FOURIER_CELL + 2 * ANNEAL_FOURIER_MARGIN)

/* A spectrum holds the frequencies that are not negative along x, and three
   unused columns that make its rows whole vectors. */
#define ANNEAL_FOURIER_COLUMNS (ANNEAL_FOURIER_SIDE / 2 + 4)
#define ANNEAL_FOURIER_BINS (ANNEAL_FOURIER_SIDE * ANNEAL_FOURIER_COLUMNS)

typedef struct
{
  float re, im;
} AnnealComplex;

/* A real gain for each bin. */
typedef struct
{
  float gains[ANNEAL_FOURIER_BINS];
} AnnealResponse;

/* Of a row or column of a spectrum, in cycles a pixel. */
static inline float
anneal_fourier_frequency (int index)
{
  return (float)(2 * index > ANNEAL_FOURIER_SIDE ? index - ANNEAL_FOURIER_SIDE
                                                 : index)
         / ANNEAL_FOURIER_SIDE;
}

/* SQUARE is an image of that side, and SPECTRUM is aligned like a buffer.
   The way back is for a product, and spoils it. */
void anneal_fourier_forward (const AnnealImage *square, int channel,
                             AnnealComplex *spectrum);
void anneal_fourier_backward (AnnealComplex *spectrum,
                              const AnnealImage *square, int channel);

/* Hann's window, at sample INDEX of LENGTH. */
float anneal_hann (int index, int length);

/* The spectrum of a smaller PATCH under that window, less its mean.  SQUARE is
 * room to work in. */
void anneal_fourier_windowed (const AnnealImage *patch, int channel,
                              const AnnealImage *square,
                              AnnealComplex *spectrum);

/* Sets TO to FROM times RESPONSE, or ADDS that to it. */
void anneal_fourier_multiply (const AnnealComplex *from,
                              const AnnealResponse *response, gboolean adds,
                              AnnealComplex *to);
