/* A slider and a field with arrows that show one number. */
#pragma once

#include "core/recipe/parameter.h"
#include "ui/gtk/widgets.h"

/* Lives as long as its field.  The caller packs the two widgets. */
typedef struct
{
  GtkWidget *slider, *field;
  const AnnealParameter *parameter;
  double value;
  gboolean showing;
  double wheel; /* How far it has turned towards the next notch. */
  void (*changed) (gpointer data); /* By the user. */
  gpointer data;
} AnnealNumber;

AnnealNumber *anneal_number_new (const AnnealParameter *parameter,
                                 void (*changed) (gpointer data),
                                 gpointer data);
void anneal_number_show (AnnealNumber *number, double value);
