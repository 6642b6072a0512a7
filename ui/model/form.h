/* What a dialog is for, and what it remembers.  Hosts use it without opening
   a window, to register a procedure or to repeat it. */
#pragma once

#include "core/recipe/preset-store.h"
#include "ui/model/views.h"

typedef struct
{
  const char *name;                 /* Of its stored file and its icon. */
  const char *title, *blurb, *help; /* Not yet translated. */
  const AnnealFilter *filter;       /* NULL if it is for several. */
  AnnealRecipeTest fits;            /* Takes the form as its data. */
  GPtrArray *presets; /* Of AnnealSavedPreset, with translated names. */

  /* What the dialog starts with. */
  AnnealRecipe *defaults;
  gboolean new_layer;
  AnnealView view;

  gboolean finds_dust; /* It offers the Found view and the brush. */

  /* For a call without a dialog, when nothing is stored. */
  AnnealRecipe *unattended;
} AnnealForm;

/* The form with a control for each of FILTER's parameters.  Its name and
   texts are those of NAMES. */
AnnealForm *anneal_filter_form_new (const AnnealFilter *filter,
                                    const AnnealFilter *names);
void anneal_form_free (AnnealForm *form);

/* Where the settings NAME are kept, in GIMP's PROFILE folder. */
char *anneal_settings_path (const char *profile, const char *name);

/* Copies each file of settings that PROFILE lacks from the OLDER profile. */
gboolean anneal_settings_inherit (const char *profile, const char *older,
                                  GError **error);

/* The user's presets and last-used values for FORM. */
AnnealPresetStore *anneal_form_open_presets (const AnnealForm *form,
                                             const char *profile);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AnnealForm, anneal_form_free)
