/* One step of a recipe: a filter and its settings. */
#pragma once

#include "core/recipe/filter.h"

typedef struct
{
  const AnnealFilter *filter;
  gpointer settings;
} AnnealStep;

typedef enum
{
  ANNEAL_CHANGED_VALUES, /* Short, for people. */
  ANNEAL_ALL_VALUES      /* For storing: it outlives a change of defaults. */
} AnnealDetail;

/* With every parameter at its default. */
AnnealStep *anneal_step_new (const AnnealFilter *filter);
AnnealStep *anneal_step_new_from_preset (const AnnealFilter *filter,
                                         const AnnealPreset *preset);
AnnealStep *anneal_step_copy (const AnnealStep *step);
void anneal_step_free (AnnealStep *step);

/* Reads and checks "FILTER NAME=VALUE...". */
AnnealStep *anneal_step_parse (const char *text, GError **error);
char *anneal_step_to_string (const AnnealStep *step, AnnealDetail detail);

/* Checks the limits that parameters put on each other. */
gboolean anneal_step_check (const AnnealStep *step, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AnnealStep, anneal_step_free)
