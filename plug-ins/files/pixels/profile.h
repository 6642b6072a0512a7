/* ICC profiles, through Little CMS. */
#pragma once

#include <glib.h>
#include <lcms2.h>

/* NULL if PROFILE is NULL or not sound. */
cmsHPROFILE anneal_profile_open (GBytes *profile);

/* Closes PROFILE. */
GBytes *anneal_profile_to_bytes (cmsHPROFILE profile);

/* Whether values under PROFILE are proportional to light. */
gboolean anneal_profile_is_linear (GBytes *profile);

/* For such values, with the primaries of sRGB. */
cmsHPROFILE anneal_profile_new_linear (gboolean is_grey);

/* The primaries of ITU-R BT.2020, which hold nearly every colour that a
 * surface can have, under the curve of sRGB, which the filters expect. */
cmsHPROFILE anneal_profile_new_wide (void);

/* Little CMS takes all Lab as relative to D50.  This moves the primaries of
 * RGB, so that transforms between it and Lab are right for a layout's WHITE.
 */
void anneal_profile_expect_lab (cmsHPROFILE rgb, const double *white);
