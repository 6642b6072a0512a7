/* Choosing, saving, renaming and deleting presets. */
#pragma once

#include "ui/gtk/panel.h"

/* SAVED are the user's presets at the start. */
GtkWidget *anneal_preset_bar_new (const AnnealForm *form, AnnealPanel *panel,
                                  GPtrArray *saved);

/* Shows the preset that the panel's recipe equals, if any. */
void anneal_preset_bar_follow (GtkWidget *bar);
