/* The floor for a plug-in: it only copies a layer, in its own format and in
   strips. */
#include <libgimp/gimp.h>

#define STRIP 128

static void
query (void)
{
  static const GimpParamDef arguments[]
      = { { GIMP_PDB_INT32, "run-mode", "The run mode" },
          { GIMP_PDB_IMAGE, "image", "The image" },
          { GIMP_PDB_DRAWABLE, "drawable", "The layer" } };
  gimp_install_procedure ("plug-in-bench-copy", "Copy a layer onto itself",
                          "For benchmarks", "", "", "", NULL, NULL,
                          GIMP_PLUGIN, G_N_ELEMENTS (arguments), 0, arguments,
                          NULL);
}

static void
run (const char *name G_GNUC_UNUSED, int count G_GNUC_UNUSED,
     const GimpParam *arguments, int *result_count, GimpParam **results)
{
  static GimpParam status
      = { GIMP_PDB_STATUS, { .d_status = GIMP_PDB_SUCCESS } };
  const gint32 id = arguments[2].data.d_drawable;
  gegl_init (NULL, NULL);
  const Babl *format = gimp_drawable_get_format (id);
  const int width = gimp_drawable_width (id),
            height = gimp_drawable_height (id);
  GeglBuffer *from = gimp_drawable_get_buffer (id),
             *to = gimp_drawable_get_shadow_buffer (id);
  g_autofree guint8 *pixels = g_malloc_n (
      (gsize)width * STRIP, babl_format_get_bytes_per_pixel (format));
  for (int y = 0; y < height; y += STRIP)
    {
      const GeglRectangle strip = { 0, y, width, MIN (STRIP, height - y) };
      gegl_buffer_get (from, &strip, 1, format, pixels, GEGL_AUTO_ROWSTRIDE,
                       GEGL_ABYSS_NONE);
      gegl_buffer_set (to, &strip, 0, format, pixels, GEGL_AUTO_ROWSTRIDE);
    }
  g_object_unref (from);
  g_object_unref (to);
  gimp_drawable_merge_shadow (id, TRUE);
  gimp_drawable_update (id, 0, 0, width, height);
  *results = &status;
  *result_count = 1;
}

const GimpPlugInInfo PLUG_IN_INFO = { .query_proc = query, .run_proc = run };

MAIN ()
