/* Luminance and two colour differences, in an orthonormal basis: white noise
   stays white, and most detail gathers in the first channel. */
#pragma once

#include "core/image/image.h"

/* In place.  Grey stays as it is. */
void anneal_to_opponent (const AnnealImage *image);
void anneal_from_opponent (const AnnealImage *image, AnnealRect part);

/* What turns the first channel into a brightness from 0 to 1. */
float anneal_opponent_brightness (int colours);
