/* The widgets for one parameter, in one row of a table. */
#pragma once

#include "core/recipe/step.h"
#include "ui/subject.h"

typedef struct AnnealControl AnnealControl;

GtkWidget *anneal_control_table_new (void);

/* Edits PARAMETER in STEP, and calls CHANGED.  It lives as long as TABLE. */
AnnealControl *anneal_control_new (GtkTable *table,
                                   const AnnealParameter *parameter,
                                   AnnealStep *step, GtkSizeGroup *labels,
                                   void (*changed) (gpointer data),
                                   gpointer data);

/* Brings the value down to its ceiling, and shows it.  RESOLVED, unless NULL,
   supplies the number for `auto'. */
void anneal_control_refresh (AnnealControl *control,
                             const AnnealStep *resolved);
