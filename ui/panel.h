/* The controls of a dialog: a view of a recipe. */
#pragma once

#include "core/recipe/preset-store.h"
#include "ui/subject.h"

typedef struct AnnealPanel AnnealPanel;

/* Lives as long as its widget. */
struct AnnealPanel
{
  GtkWidget *widget;
  AnnealRecipe *recipe; /* What the controls say; always valid. */
  void (*set_recipe) (AnnealPanel *panel, const AnnealRecipe *recipe);
  void (*show_resolved) (AnnealPanel *panel, const AnnealRecipe *resolved);

  /* The dialog sets these.  Both the user and set_recipe cause a call. */
  void (*changed) (gpointer data);
  gpointer data;
};

/* What a dialog is for.  This much is known without opening a window. */
typedef struct
{
  const char *name;                 /* Of its stored file and its icon. */
  const char *title, *blurb, *help; /* Not yet translated. */
  const AnnealFilter *filter;       /* NULL if it is for several. */
  AnnealRecipeTest fits;            /* Takes the form as its data. */
  AnnealRecipe *defaults;
  GPtrArray *presets; /* Of AnnealSavedPreset, with translated names. */
  AnnealPanel *(*new_panel) (const AnnealFilter *filter);
} AnnealForm;

/* The form with a control for each of FILTER's parameters.  Its name and
   texts are those of NAMES. */
AnnealForm *anneal_filter_form_new (const AnnealFilter *filter,
                                    const AnnealFilter *names);
void anneal_form_free (AnnealForm *form);

/* The user's presets and last-used values for FORM. */
AnnealPresetStore *anneal_form_open_presets (const AnnealForm *form);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AnnealForm, anneal_form_free)
