/* The live preview: the canvas, its toolbar, and the renderer behind them. */
#pragma once

#include "core/recipe/recipe.h"
#include "ui/subject.h"

typedef struct AnnealPreview AnnealPreview;

typedef struct
{
  AnnealSubjectFunc open;
  gpointer open_data;
  int threads;
  gboolean retouches; /* It offers, and starts in, the Found view. */

  void (*resolved) (const AnnealRecipe *recipe, gpointer data);
  void (*lost) (const GError *error, gpointer data); /* The picture is gone. */
  gpointer data;
} AnnealPreviewHost;

AnnealPreview *anneal_preview_new (const AnnealPreviewHost *host);

/* Call it before the widgets are destroyed. */
void anneal_preview_free (AnnealPreview *preview);

GtkWidget *anneal_preview_widget (const AnnealPreview *preview);

/* The thumbnail for jumping about, to be placed wherever there is room. */
GtkWidget *anneal_preview_overview (const AnnealPreview *preview);

void anneal_preview_set_recipe (AnnealPreview *preview,
                                const AnnealRecipe *recipe);

/* Opens the picture anew.  Call it first, and whenever it may have been
 * edited. */
void anneal_preview_reload (AnnealPreview *preview);
