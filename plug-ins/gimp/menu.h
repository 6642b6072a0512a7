/* The plug-in's entries in GIMP's Filters menu. */
#pragma once

#include "core/recipe/filter.h"

/* Puts PROCEDURE in the menu with the icon NAME.  FILTER is NULL if it runs
   several.  Only while GIMP queries the plug-in. */
void anneal_menu_register (const char *procedure, const char *name,
                           const AnnealFilter *filter);
