/* The controls of a dialog: a view of a recipe. */
#pragma once

#include "ui/gtk/control.h"
#include "ui/model/form.h"

typedef struct AnnealPanel AnnealPanel;

/* Lives as long as its widget. */
struct AnnealPanel
{
  GtkWidget *widget;
  AnnealRecipe *recipe;  /* What the controls say; always valid. */
  AnnealControl *colour; /* The one that a click in the preview can set. */
  void (*set_recipe) (AnnealPanel *panel, const AnnealRecipe *recipe);
  void (*show_resolved) (AnnealPanel *panel, const AnnealRecipe *resolved);

  /* The dialog sets these.  Both the user and set_recipe cause a call. */
  void (*changed) (gpointer data);
  gpointer data;
};

/* A control for each of FILTER's parameters. */
AnnealPanel *anneal_filter_panel_new (const AnnealFilter *filter);

/* A switch and a slider for each step of Restore a Scan. */
AnnealPanel *anneal_scan_panel_new (void);
