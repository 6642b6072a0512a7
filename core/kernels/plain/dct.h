/* The orthonormal DCT-II of one block, straight from its definition. */
#pragma once

#include "core/kernels/spectrum.h"

void anneal_plain_dct (const double *block, double *spectrum);
void anneal_plain_inverse_dct (const double *spectrum, double *block);

/* The spectrum of the block whose top left corner is at X, Y. */
void anneal_plain_dct_at (const AnnealImage *image, int channel, int x, int y,
                          double *spectrum);
