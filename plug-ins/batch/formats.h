/* What the batch must know about file formats, because GIMP does not say. */
#pragma once

#include <glib.h>

/* Refuses an output whose format GIMP would save at a quality of its own. */
gboolean anneal_format_check_output (const char *path, GError **error);

/* Refuses a JPEG or PNG that breaks off.  GIMP would open it as a success,
   with the missing part blank. */
gboolean anneal_format_check_complete (const char *path, GError **error);
