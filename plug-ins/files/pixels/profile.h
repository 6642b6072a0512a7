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
