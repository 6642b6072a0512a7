/* Small pieces that several parts of the dialog use. */
#pragma once

#include "ui/subject.h"

#define ANNEAL_SPACING 6

/* A flat button with an icon.  NAME is for screen readers, and its tooltip. */
GtkWidget *anneal_icon_button_new (const char *icon, const char *name,
                                   GCallback clicked, gpointer data);

/* A label that wraps to whatever width it is given. */
GtkWidget *anneal_paragraph_new (void);

/* Packs CHILD into BOX, and returns it. */
GtkWidget *anneal_pack (GtkWidget *box, GtkWidget *child, gboolean expand);

/* Gives each label under ROOT that names a control a key of its own. */
void anneal_assign_mnemonics (GtkWidget *root);

void anneal_show_message (GtkWidget *parent, const char *message);
