/* Restore a Scan: the filters for scans in their right order, as one recipe.
 */
#pragma once

#include "ui/model/form.h"

#define ANNEAL_SCAN_STEPS 5
#define ANNEAL_SCAN_CONTROLS 2

typedef struct
{
  const char *filter, *label;
  int place; /* In the dialog, from the top. */

  /* The parameters that get a control; the first is its slider. */
  const char *parameters[ANNEAL_SCAN_CONTROLS];

  /* The slider does nothing while the filter finds nothing. */
  gboolean scales_finding;
} AnnealScanStep;

/* In the order in which they run. */
extern const AnnealScanStep anneal_scan_steps[ANNEAL_SCAN_STEPS];

/* STEP's index among those, or -1. */
int anneal_scan_index (const AnnealStep *step);

/* Whether the slider of a RESOLVED step would change nothing. */
gboolean anneal_scan_slider_is_idle (const AnnealStep *resolved);

AnnealForm *anneal_scan_form_new (void);
