/* A user's presets and last-used values for one dialog, in one text file.
   docs/dialogs.md gives the format. */
#pragma once

#include "core/recipe/recipe.h"

typedef struct
{
  char *name;
  AnnealRecipe *recipe;
} AnnealSavedPreset;

typedef struct
{
  char *path;
  AnnealRecipe *last; /* NULL until the dialog has been used. */
  gboolean new_layer;
  GPtrArray *presets; /* Of AnnealSavedPreset. */

  /* What the user should be told about the file, or NULL. */
  char *notice;
  /* The file holds something that saving would lose. */
  gboolean read_only;
} AnnealPresetStore;

/* Whether a stored recipe is one that the dialog can show. */
typedef gboolean (*AnnealRecipeTest) (const AnnealRecipe *recipe,
                                      gconstpointer data);

/* Never fails.  A damaged file is renamed, and what can be read of it is kept.
   Open the store anew for each change: another dialog may have saved. */
AnnealPresetStore *anneal_preset_store_open (const char *path,
                                             AnnealRecipeTest fits,
                                             gconstpointer data);
void anneal_preset_store_free (AnnealPresetStore *store);

/* Replaces the file atomically. */
gboolean anneal_preset_store_save (const AnnealPresetStore *store,
                                   GError **error);

/* An array of AnnealSavedPreset. */
GPtrArray *anneal_presets_new (void);
AnnealSavedPreset *anneal_presets_find (const GPtrArray *presets,
                                        const char *name);

/* Adds a copy of RECIPE, in place of any preset of that name. */
void anneal_presets_put (GPtrArray *presets, const char *name,
                         const AnnealRecipe *recipe);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AnnealPresetStore, anneal_preset_store_free)
