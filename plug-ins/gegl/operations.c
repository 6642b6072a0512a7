/* The GEGL module: anneal:NAME for each filter, and anneal:recipe.

   An operation renders its whole input at once, into its node's cache.  So the
   result cannot depend on the chunks that are asked for. */
#include "core/base/error.h"
#include "core/base/folders.h"
#include "core/base/i18n.h"
#include "plug-ins/common/babl-formats.h"
#include "plug-ins/gegl/buffers.h"
#include "plug-ins/gegl/properties.h"

#define MOST_PARAMETERS 32

G_MODULE_EXPORT const GeglModuleInfo *gegl_module_query (GTypeModule *module);
G_MODULE_EXPORT gboolean gegl_module_register (GTypeModule *module);
G_MODULE_EXPORT const char *g_module_check_init (GModule *module);

typedef struct
{
  GeglOperationFilter parent;
  double values[MOST_PARAMETERS];
  char *recipe;
  GHashTable *measurements;
  int input_changed;
} Operation;

typedef struct
{
  GeglOperationFilterClass parent;
  const AnnealFilter *filter; /* NULL for anneal:recipe. */
} OperationClass;

static GTypeModule *own_module;
static GeglOperationClass *parent_class;

static const AnnealFilter *
filter_of (gpointer operation)
{
  return ((OperationClass *)G_OBJECT_GET_CLASS (operation))->filter;
}

/* A property's ID is its parameter's index, plus 1. */
static void
set_property (GObject *object, guint id, const GValue *value,
              GParamSpec *spec G_GNUC_UNUSED)
{
  Operation *self = (Operation *)object;
  if (G_VALUE_HOLDS_STRING (value))
    {
      g_free (self->recipe);
      self->recipe = g_value_dup_string (value);
    }
  else
    self->values[id - 1] = anneal_property_read (value);
}

static void
get_property (GObject *object, guint id, GValue *value,
              GParamSpec *spec G_GNUC_UNUSED)
{
  const Operation *self = (Operation *)object;
  if (G_VALUE_HOLDS_STRING (value))
    g_value_set_string (value, self->recipe);
  else
    anneal_property_write (value, self->values[id - 1]);
}

static void
finalize (GObject *object)
{
  Operation *self = (Operation *)object;
  g_free (self->recipe);
  g_clear_pointer (&self->measurements, g_hash_table_unref);
  G_OBJECT_CLASS (parent_class)->finalize (object);
}

static void
prepare (GeglOperation *operation)
{
  const Babl *format = anneal_babl_working_format (
      gegl_operation_get_source_format (operation, "input"));
  gegl_operation_set_format (operation, "input", format);
  gegl_operation_set_format (operation, "output", format);
}

static GeglRectangle
whole_input (GeglOperation *operation, const GeglRectangle *otherwise)
{
  const GeglRectangle *bounds
      = gegl_operation_source_get_bounding_box (operation, "input");
  return bounds && !gegl_rectangle_is_infinite_plane (bounds) ? *bounds
                                                              : *otherwise;
}

static GeglRectangle
get_required_for_output (GeglOperation *operation,
                         const char *pad G_GNUC_UNUSED,
                         const GeglRectangle *wanted)
{
  return whole_input (operation, wanted);
}

static GeglRectangle
get_invalidated_by_change (GeglOperation *operation,
                           const char *pad G_GNUC_UNUSED,
                           const GeglRectangle *changed)
{
  g_atomic_int_set (&((Operation *)operation)->input_changed, TRUE);
  return whole_input (operation, changed);
}

static AnnealRecipe *
recipe_of (Operation *self, GError **error)
{
  const GeglRectangle *bounds = gegl_operation_source_get_bounding_box (
      GEGL_OPERATION (self), "input");
  if (bounds && gegl_rectangle_is_infinite_plane (bounds))
    {
      anneal_fail (error, ANNEAL_ERROR_PICTURE,
                   _ ("the input has no bounds: crop it first"));
      return NULL;
    }
  g_autoptr (AnnealStep) step
      = filter_of (self)
            ? anneal_properties_to_step (filter_of (self), self->values)
            : NULL;
  g_autoptr (AnnealRecipe) recipe
      = step ? anneal_recipe_new (step)
             : anneal_recipe_parse (self->recipe, error);
  return recipe && anneal_recipe_check_selection (recipe, NULL, error)
             ? g_steal_pointer (&recipe)
             : NULL;
}

/* An operation cannot report an error, and a blank result might be applied by
   mistake.  So after logging the error, it hands on its input. */
static gboolean
process (GeglOperation *operation, GeglBuffer *input, GeglBuffer *output,
         const GeglRectangle *wanted, int level G_GNUC_UNUSED)
{
  Operation *self = (Operation *)operation;
  const GeglRectangle area = whole_input (operation, wanted);
  if (!input || gegl_rectangle_is_empty (&area))
    return TRUE;
  if (g_atomic_int_compare_and_exchange (&self->input_changed, TRUE, FALSE))
    g_clear_pointer (&self->measurements, g_hash_table_unref);
  g_autoptr (GError) error = NULL;
  g_autoptr (AnnealRecipe) recipe = recipe_of (self, &error);
  if (!recipe
      || !anneal_gegl_run (recipe, input, output, &area,
                           gegl_operation_get_format (operation, "output"),
                           &self->measurements, &error))
    {
      g_warning (_ ("%s left the picture as it was: %s"),
                 gegl_operation_get_name (operation),
                 error ? error->message : "");
      gegl_buffer_copy (input, &area, GEGL_ABYSS_NONE, output, &area);
    }
  return TRUE;
}

static void
install_properties (GObjectClass *class, const AnnealFilter *filter)
{
  if (!filter)
    g_object_class_install_property (
        class, 1,
        g_param_spec_string ("recipe", _ ("Recipe"),
                             _ ("Filters and their parameters, such as \"dust "
                                "| restore strength=0.8\""),
                             ANNEAL_DEFAULT_RECIPE,
                             G_PARAM_READWRITE | G_PARAM_CONSTRUCT
                                 | GEGL_PARAM_PAD_INPUT));
  for (int i = 0; filter && filter->parameters[i].name; i++)
    {
      g_assert (i < MOST_PARAMETERS);
      GParamSpec *spec
          = anneal_property_new (own_module, filter, &filter->parameters[i]);
      if (spec)
        g_object_class_install_property (class, i + 1, spec);
    }
}

static void
init_class (gpointer class, gpointer data)
{
  const AnnealFilter *filter = data;
  GObjectClass *object = class;
  GeglOperationClass *operation = class;
  parent_class = g_type_class_peek_parent (class);
  ((OperationClass *)class)->filter = filter;
  object->set_property = set_property;
  object->get_property = get_property;
  object->finalize = finalize;
  operation->prepare = prepare;
  operation->get_required_for_output = get_required_for_output;
  operation->get_invalidated_by_change = get_invalidated_by_change;
  operation->get_cached_region = whole_input;
  operation->threaded = FALSE;
  ((GeglOperationFilterClass *)class)->process = process;
  install_properties (object, filter);

  const char *label = filter ? filter->title : N_ ("Anneal Recipe...");
  g_autofree char *name
      = g_strconcat ("anneal:", filter ? filter->name : "recipe", NULL),
      *title = anneal_plain_title (label);
  gegl_operation_class_set_keys (
      operation, "name", name, "title", title, "categories",
      "enhance:noise-reduction", "description",
      filter ? _ (filter->blurb) : _ ("Apply a recipe of Anneal filters"),
      "gimp:menu-path", "<Image>/Filters/Enhance/Anneal", "gimp:menu-label",
      _ (label), NULL);
}

static void
register_operation (const AnnealFilter *filter)
{
  const GTypeInfo info = { .class_size = sizeof (OperationClass),
                           .class_init = init_class,
                           .class_data = filter,
                           .instance_size = sizeof (Operation) };
  g_autofree char *name
      = g_strconcat ("GeglOpanneal-", filter ? filter->name : "recipe", NULL);
  /* Both the system and the user may have installed it. */
  if (!g_type_from_name (name)
      || g_type_get_plugin (g_type_from_name (name))
             == G_TYPE_PLUGIN (own_module))
    g_type_module_register_type (own_module, GEGL_TYPE_OPERATION_FILTER, name,
                                 &info, 0);
}

const GeglModuleInfo *
gegl_module_query (GTypeModule *module G_GNUC_UNUSED)
{
  static const GeglModuleInfo info = { GEGL_MODULE_ABI_VERSION };
  return &info;
}

gboolean
gegl_module_register (GTypeModule *module)
{
  own_module = module;
  anneal_bind_translations ();
  for (const AnnealFilter *const *filter = anneal_filters (); *filter;
       filter++)
    if (!(*filter)->needs_selection)
      register_operation (*filter);
  register_operation (NULL);
  return TRUE;
}

/* The module must never be unloaded: the core's idle threads stay in its code.
 */
const char *
g_module_check_init (GModule *module)
{
  g_module_make_resident (module);
  return NULL;
}
