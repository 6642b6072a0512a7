/* The live preview: the canvas, its bars, and the renderer behind them. */
#pragma once

#include "core/engine/strokes.h"
#include "core/recipe/recipe.h"
#include "ui/gtk/widgets.h"
#include "ui/model/subject.h"
#include "ui/model/views.h"

typedef struct AnnealPreview AnnealPreview;

/* Any of the last four functions may be NULL. */
typedef struct
{
  AnnealSubjectFunc open;
  gpointer open_data;
  int threads;
  AnnealView view; /* To start in. */
  gboolean fitted; /* It starts with the whole picture, not at 100 %. */
  gboolean finds_dust;

  void (*resolved) (const AnnealRecipe *recipe, gpointer data);
  void (*lost) (const GError *error, gpointer data); /* The picture is gone. */

  /* While the first says so, a click gives the original's colour there to the
     second. */
  gboolean (*wants_colour) (gpointer data);
  void (*picked) (int colour, gpointer data);
  gpointer data;
} AnnealPreviewHost;

AnnealPreview *anneal_preview_new (const AnnealPreviewHost *host);

/* Call it before the widgets are destroyed. */
void anneal_preview_free (AnnealPreview *preview);

GtkWidget *anneal_preview_widget (const AnnealPreview *preview);

/* The thumbnail for jumping about, to be placed wherever there is room.  Ask
   for it once at most, before the picture is opened. */
GtkWidget *anneal_preview_add_overview (AnnealPreview *preview);

void anneal_preview_set_recipe (AnnealPreview *preview,
                                const AnnealRecipe *recipe);

/* Opens the picture anew: at the start, and whenever it may have changed. */
void anneal_preview_reload (AnnealPreview *preview);

/* Lets go of the picture, and shows NOTICE instead unless that is NULL. */
void anneal_preview_close (AnnealPreview *preview, const char *notice);

/* A copy of those of the dust brush; NULL if there is none. */
AnnealStrokes *anneal_preview_final_strokes (const AnnealPreview *preview);
void anneal_preview_clear_strokes (AnnealPreview *preview);

/* For the window's keys: the brush's work wherever the focus is. */
gboolean anneal_preview_take_key (AnnealPreview *preview,
                                  const GdkEventKey *event);
