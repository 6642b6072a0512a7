/* The one dialog: a form's controls beside a live preview. */
#pragma once

#include "core/engine/strokes.h"
#include "ui/model/form.h"
#include "ui/model/subject.h"

typedef struct
{
  AnnealSubjectFunc open;
  gpointer open_data;
  int threads;
  gboolean offers_new_layer;
  const char *icon; /* A file, or NULL. */
} AnnealDialogHost;

typedef struct
{
  AnnealRecipe *recipe;
  gboolean new_layer;
  AnnealStrokes *strokes; /* Never stored; may be NULL. */
} AnnealChoices;

/* The last-used values, or else the form's unattended recipe. */
AnnealChoices anneal_last_choices (const AnnealForm *form);

/* On OK, sets CHOICES and stores them as the last used.  Cancelling fails with
   ANNEAL_ERROR_CANCELLED. */
gboolean anneal_dialog_run (const AnnealForm *form,
                            const AnnealDialogHost *host,
                            AnnealChoices *choices, GError **error);
