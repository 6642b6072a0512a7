/* Restore a Folder: a batch with what the user chooses in a dialog. */
#pragma once

#include <glib.h>

gboolean anneal_run_folder_dialog (GError **error);
