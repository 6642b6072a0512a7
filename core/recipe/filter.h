/* The descriptor that declares a filter, and the registry of them all. */
#pragma once

#include "core/engine/probe.h"
#include "core/engine/tile.h"
#include "core/recipe/parameter.h"

#define ANNEAL_MAX_ITERATIONS 10000

typedef struct
{
  const char *name; /* For `preset=NAME'. */
  const char *label;
  const char *settings; /* As in a recipe. */
} AnnealPreset;

/* Texts are marked for translation, not translated. */
typedef struct
{
  const char *name;
  const char *title; /* For the menu: the job, the method, and three dots. */
  const char *blurb;
  const char *help;
  gboolean diffuses; /* It is a paper's, and goes into a submenu. */
  gboolean needs_selection;
  gboolean retouches; /* It changes a few pixels, which a preview can tint. */
  gboolean has_stand_in; /* A cheaper method, for approximate previews. */
  gsize settings_size;
  const AnnealParameter *parameters; /* In PDB order; ends with a NULL name. */
  const AnnealPreset *presets;       /* Ends with a NULL name. */

  /* Replaces each `auto' in SETTINGS by a number, measuring the whole input
     through PROBE.  Optional. */
  gboolean (*resolve) (gpointer settings, AnnealProbe *probe, GError **error);

  /* What resolve found, in plain words.  Optional. */
  char *(*describe) (gconstpointer settings);

  /* Whether resolve found nothing to do; describe then says why.  Optional. */
  gboolean (*is_idle) (gconstpointer settings);

  /* Adds the AnnealFind of everything that resolve found, or of what is UNDER
     a stroke.  Only for a filter that follows the probe's strokes. */
  void (*list_finds) (gconstpointer settings, const AnnealStroke *under,
                      GArray *finds);

  /* Adds the passes that the filter makes over a picture of COLOURS channels.
     Their sum of iterations must not depend on resolve. */
  void (*plan) (gconstpointer settings, int colours, AnnealPlan *plan);
} AnnealFilter;

/* In menu order; ends with NULL. */
const AnnealFilter *const *anneal_filters (void);

const AnnealFilter *anneal_filter_find (const char *name, GError **error);
const AnnealParameter *
anneal_filter_find_parameter (const AnnealFilter *filter, const char *name,
                              GError **error);
const AnnealPreset *anneal_filter_find_preset (const AnnealFilter *filter,
                                               const char *name,
                                               GError **error);
int anneal_filter_count_parameters (const AnnealFilter *filter);
