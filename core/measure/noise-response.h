/* What a linear filter makes of noise. */
#pragma once

#include "core/measure/noise.h"
#include "core/transform/fourier.h"

/* Makes CHANNEL of NOISE what it is after RESPONSE. */
void anneal_noise_filter (AnnealNoise *noise, int channel,
                          const AnnealResponse *response);
