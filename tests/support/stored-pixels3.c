/* Copies a drawable's bytes to a file or back, with no conversion.  GIMP 3's
   scripts see only colours, and its Python takes a second to start. */
#include <libgimp/gimp.h>

#define READ "test-read-stored"
#define WRITE "test-write-stored"

static gboolean
transfer (GimpDrawable *drawable, const char *path, gboolean writes)
{
  g_autoptr (GObject) object = (GObject *)gimp_drawable_get_buffer (drawable);
  GeglBuffer *buffer = GEGL_BUFFER (object);
  const Babl *format = gimp_drawable_get_format (drawable);
  const gsize size = (gsize)gegl_buffer_get_pixel_count (buffer)
                     * babl_format_get_bytes_per_pixel (format);
  g_autofree char *bytes = writes ? NULL : g_malloc (size);
  if (!writes)
    {
      gegl_buffer_get (buffer, NULL, 1, format, bytes, GEGL_AUTO_ROWSTRIDE,
                       GEGL_ABYSS_NONE);
      return g_file_set_contents (path, bytes, (gssize)size, NULL);
    }
  gsize given = 0;
  if (!g_file_get_contents (path, &bytes, &given, NULL) || given != size)
    return FALSE;
  gegl_buffer_set (buffer, NULL, 0, format, bytes, GEGL_AUTO_ROWSTRIDE);
  return TRUE;
}

static GimpValueArray *
run (GimpProcedure *procedure, GimpProcedureConfig *config,
     gpointer data G_GNUC_UNUSED)
{
  g_autoptr (GObject) drawable = NULL;
  g_autofree char *path = NULL;
  gegl_init (NULL, NULL);
  g_object_get (config, "drawable", &drawable, "path", &path, NULL);
  const gboolean done
      = transfer (GIMP_DRAWABLE (drawable), path,
                  g_str_equal (gimp_procedure_get_name (procedure), WRITE));
  return gimp_procedure_new_return_values (
      procedure, done ? GIMP_PDB_SUCCESS : GIMP_PDB_EXECUTION_ERROR, NULL);
}

static GList *
query (GimpPlugIn *plug_in G_GNUC_UNUSED)
{
  return g_list_append (g_list_append (NULL, g_strdup (READ)),
                        g_strdup (WRITE));
}

static GimpProcedure *
create (GimpPlugIn *plug_in, const char *name)
{
  GimpProcedure *procedure = gimp_procedure_new (
      plug_in, name, GIMP_PDB_PROC_TYPE_PLUGIN, run, NULL, NULL);
  gimp_procedure_add_drawable_argument (procedure, "drawable", "Drawable",
                                        NULL, FALSE, G_PARAM_READWRITE);
  gimp_procedure_add_string_argument (procedure, "path", "Path", NULL, "",
                                      G_PARAM_READWRITE);
  return procedure;
}

static void
init_class (gpointer class, gpointer data G_GNUC_UNUSED)
{
  GIMP_PLUG_IN_CLASS (class)->query_procedures = query;
  GIMP_PLUG_IN_CLASS (class)->create_procedure = create;
  GIMP_PLUG_IN_CLASS (class)->set_i18n = NULL;
}

int
main (int argc, char **argv)
{
  g_setenv ("BABL_INHIBIT_CACHE", "1", TRUE);
  g_setenv ("GEGL_PATH", "", TRUE);
  return gimp_main (
      g_type_register_static_simple (GIMP_TYPE_PLUG_IN, "StoredPixels",
                                     sizeof (GimpPlugInClass), init_class,
                                     sizeof (GimpPlugIn), NULL, 0),
      argc, argv);
}
