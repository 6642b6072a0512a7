/* The Help buttons. */
#pragma once

#include <glib.h>

/* A GimpHelpFunc: opens PAGE of the manual, such as "reference/dust". */
void anneal_help_show (const char *page, gpointer unused);
