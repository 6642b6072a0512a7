/* The widgets for one parameter. */
#pragma once

#include "core/recipe/step.h"
#include "ui/gtk/widgets.h"

typedef struct AnnealControl AnnealControl;

typedef struct
{
  /* Given this group for its label, a control keeps to one line.  If it is
     NULL, a slider gets a line of its own. */
  GtkSizeGroup *labels;
  void (*changed) (gpointer data);
  gpointer data;
} AnnealControlHost;

/* Edits PARAMETER in STEP.  It is packed into BOX, and lives as long. */
AnnealControl *anneal_control_new (GtkWidget *box,
                                   const AnnealParameter *parameter,
                                   AnnealStep *step,
                                   const AnnealControlHost *host);

/* Brings the value down to its ceiling, and shows it.  RESOLVED, unless NULL,
   supplies the number for `auto'. */
void anneal_control_refresh (AnnealControl *control,
                             const AnnealStep *resolved);

/* Disables it until REMEDY is NULL again, and shows that text as a tooltip. */
void anneal_control_hold (AnnealControl *control, const char *remedy);

/* For a colour: whether the user has pressed Pick, and the colour that a click
   then found. */
gboolean anneal_control_is_picking (const AnnealControl *control);
void anneal_control_take_colour (AnnealControl *control, int colour);
