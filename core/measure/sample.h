/* A bounded, repeatable sample of a picture, for measuring it. */
#pragma once

#include "core/engine/probe.h"

typedef struct
{
  int count;
  AnnealImage *patches; /* Colours only; missing pixels are NaN. */
  AnnealBuffer memory;
} AnnealSample;

/* Reads up to MOST patches of SIDE pixels square, spread over the picture.  A
   picture with no more cells than that is read whole. */
gboolean anneal_sample_read (AnnealSample *sample, AnnealProbe *probe,
                             int side, int most, GError **error);

/* The same, but only of patches that ACCEPT, which may change them, returns
   TRUE for. */
typedef gboolean (*AnnealPatchFunc) (AnnealImage *patch, gpointer data);
gboolean anneal_sample_select (AnnealSample *sample, AnnealProbe *probe,
                               int side, int most, AnnealPatchFunc accept,
                               gpointer data, GError **error);

/* Gives a patch's missing pixels the mean colour of the others. */
void anneal_sample_cover (const AnnealImage *patch);

void anneal_sample_clear (AnnealSample *sample);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (AnnealSample, anneal_sample_clear)
