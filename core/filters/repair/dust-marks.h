/* The network's traces, joined into whole specks, hairs and cracks. */
#pragma once

#include "core/filters/repair/dust-sweep.h"

/* Lengths and places are in pixels of the full size. */
typedef struct
{
  int scale;
  AnnealRect bounds;
  AnnealPoint heart;     /* Where the network is surest. */
  float peak;            /* Its logit there. */
  float mean;            /* Its mean logit, where the mark shows most. */
  float evidence;        /* The sum of its pixels' chances of being damaged. */
  float width;           /* Of a line, across it. */
  float contrast;        /* The largest change that its repair makes. */
  float visibility;      /* The sum of those changes. */
  float ground, clutter; /* The tones around it: mean and deviation. */
  gboolean dark, line;
  gboolean among_ink; /* As the dot of an i is. */
  float score; /* The logit of its being damage, all things considered. */
} AnnealMark;

/* One block of memory, which g_free frees. */
typedef struct
{
  AnnealTraces traces[ANNEAL_DUST_SCALES];
  AnnealMark *marks;
  guint count;
  double roughness[ANNEAL_DUST_SCALES]; /* As in the sweep. */
} AnnealMarks;

/* Gives each of SWEEP's traces its mark.  Scores are left at 0. */
AnnealMarks *anneal_marks_new (AnnealDustSweep *sweep, GError **error);

/* Whether a stroke that repairs should trust the network's view of MARK. */
static inline gboolean
anneal_mark_is_suspect (const AnnealMark *mark)
{
  return mark->scale == 0 && mark->peak > 0;
}

/* Its contrast over that of its surroundings.  Nothing under about two levels
   is noticed. */
static inline double
anneal_mark_salience (const AnnealMark *mark)
{
  return mark->contrast / (mark->clutter + 2 / ANNEAL_LEVELS);
}
