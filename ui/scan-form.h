/* Restore a Scan: four filters in their right order, as a view of one recipe.
 */
#pragma once

#include "ui/panel.h"

AnnealForm *anneal_scan_form_new (void);
