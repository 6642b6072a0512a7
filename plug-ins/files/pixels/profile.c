#include "plug-ins/files/pixels/profile.h"

#include "plug-ins/files/io/bytes.h"

#include <math.h>

cmsHPROFILE
anneal_profile_open (GBytes *profile)
{
  return profile && g_bytes_get_size (profile) > 0 ? cmsOpenProfileFromMem (
             anneal_bytes_data (profile),
             (cmsUInt32Number)g_bytes_get_size (profile))
                                                   : NULL;
}

gboolean
anneal_profile_is_linear (GBytes *profile)
{
  cmsHPROFILE opened = anneal_profile_open (profile);
  if (!opened)
    return FALSE;
  const cmsToneCurve *curve
      = cmsIsMatrixShaper (opened)
                && !cmsIsCLUT (opened, INTENT_PERCEPTUAL, LCMS_USED_AS_INPUT)
            ? cmsReadTag (opened, cmsGetColorSpace (opened) == cmsSigGrayData
                                      ? cmsSigGrayTRCTag
                                      : cmsSigGreenTRCTag)
            : NULL;
  /* A grey curve that leads to Lab gives lightness, not light. */
  gboolean is_linear = curve && cmsGetPCS (opened) == cmsSigXYZData;
  for (int i = 1; is_linear && i < 8; i++)
    is_linear
        = fabsf (cmsEvalToneCurveFloat (curve, (float)i / 8) - (float)i / 8)
          < 0.005F;
  cmsCloseProfile (opened);
  return is_linear;
}

GBytes *
anneal_profile_to_bytes (cmsHPROFILE profile)
{
  cmsUInt32Number size = 0;
  cmsSaveProfileToMem (profile, NULL, &size);
  gpointer data = g_malloc (size);
  cmsSaveProfileToMem (profile, data, &size);
  cmsCloseProfile (profile);
  return g_bytes_new_take (data, size);
}

static const cmsCIExyY d65 = { 0.3127, 0.3290, 1 };

cmsHPROFILE
anneal_profile_new_linear (gboolean is_grey)
{
  static const cmsCIExyYTRIPLE primaries
      = { { 0.64, 0.33, 1 }, { 0.30, 0.60, 1 }, { 0.15, 0.06, 1 } };
  cmsToneCurve *curve = cmsBuildGamma (NULL, 1);
  cmsHPROFILE profile
      = is_grey
            ? cmsCreateGrayProfile (&d65, curve)
            : cmsCreateRGBProfile (&d65, &primaries,
                                   (cmsToneCurve *[]){ curve, curve, curve });
  cmsFreeToneCurve (curve);
  return profile;
}

cmsHPROFILE
anneal_profile_new_wide (void)
{
  static const cmsCIExyYTRIPLE primaries
      = { { 0.708, 0.292, 1 }, { 0.170, 0.797, 1 }, { 0.131, 0.046, 1 } };
  static const double srgb[]
      = { 2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045 };
  cmsToneCurve *curve = cmsBuildParametricToneCurve (NULL, 4, srgb);
  cmsHPROFILE profile = cmsCreateRGBProfile (
      &d65, &primaries, (cmsToneCurve *[]){ curve, curve, curve });
  cmsFreeToneCurve (curve);
  return profile;
}

void
anneal_profile_expect_lab (cmsHPROFILE rgb, const double *white)
{
  static const cmsTagSignature primaries[]
      = { cmsSigRedColorantTag, cmsSigGreenColorantTag,
          cmsSigBlueColorantTag };
  if (white[1] == 0)
    return;
  const cmsCIEXYZ *d50 = cmsD50_XYZ ();
  cmsCIEXYZ own, seen;
  cmsxyY2XYZ (&own, &(cmsCIExyY){ white[0], white[1], 1 });
  for (int i = 0; i < 3; i++)
    if (cmsAdaptToIlluminant (&seen, d50, &own,
                              cmsReadTag (rgb, primaries[i])))
      cmsWriteTag (rgb, primaries[i],
                   &(cmsCIEXYZ){ seen.X * d50->X / own.X, seen.Y,
                                 seen.Z * d50->Z / own.Z });
}
