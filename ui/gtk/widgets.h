/* Small pieces that several parts of the dialogs use. */
#pragma once

#include "ui/gtk/toolkit.h"

#define ANNEAL_SPACING 6

typedef void (*AnnealDrawFunc) (GtkWidget *widget, cairo_t *cr, gpointer data);

GtkWidget *anneal_row_new (int spacing);
GtkWidget *anneal_column_new (int spacing);

/* A drawing area. */
GtkWidget *anneal_drawing_new (const char *name, AnnealDrawFunc draw,
                               gpointer data);

/* A flat button with an icon.  NAME is for screen readers, and its tooltip. */
GtkWidget *anneal_icon_button_new (const char *icon, const char *name,
                                   GCallback clicked, gpointer data);

/* One of a row of buttons, of which one is always pressed.  PREVIOUS is NULL
   for the first. */
GtkWidget *anneal_mode_button_new (GtkWidget *previous, const char *label,
                                   const char *tooltip, int mode);

/* The mode of such a BUTTON if it is pressed; otherwise -1. */
int anneal_mode_of (GtkWidget *button);

/* A label that wraps to whatever width it is given. */
GtkWidget *anneal_paragraph_new (void);

/* Packs CHILD into BOX, and returns it. */
GtkWidget *anneal_pack (GtkWidget *box, GtkWidget *child, gboolean expand);

/* Shows or hides WIDGET, whatever gtk_widget_show_all does later. */
void anneal_set_shown (GtkWidget *widget, gboolean shown);

/* Disables WIDGET, with REMEDY in place of its tooltip; or enables it again if
   that is NULL. */
void anneal_set_disabled (GtkWidget *widget, const char *remedy);

gboolean anneal_is_ticked (GtkWidget *toggle);

/* Gives each label under ROOT that names a control a key of its own. */
void anneal_assign_mnemonics (GtkWidget *root);

/* A dialog without buttons that suits the monitor.  Its help is the manual's
   PAGE, and ICON is a file or NULL.  BODY gets the row for its content. */
GtkWidget *anneal_window_new (const char *title, const char *page,
                              const char *icon, GtkWidget **body);

/* PARENT is any widget of the window that it concerns, or NULL. */
void anneal_show_message (GtkWidget *parent, const char *message);
