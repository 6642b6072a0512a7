/* Weighs each mark against its surroundings, and against the rest of the
   picture's dirt. */
#pragma once

#include "core/filters/repair/dust-marks.h"

/* The widest speck that the network finds at full size. */
#define ANNEAL_DUST_SIZE 16

/* The picture's marks, with their scores. */
const AnnealMarks *anneal_dust_survey (AnnealProbe *probe, GError **error);

/* The width of the largest specks to expect, at RESOLUTION pixels an inch. */
int anneal_dust_size (const AnnealMarks *marks, double resolution);
