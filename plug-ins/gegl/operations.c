/* The GEGL module: anneal:NAME for each filter, and anneal:recipe.

   An operation renders its whole input at once, into its node's cache.  So the
   result cannot depend on the chunks that are asked for. */
#include "core/base/error.h"
#include "core/base/folders.h"
#include "core/base/i18n.h"
#include "plug-ins/common/babl-formats.h"
#include "plug-ins/gegl/properties.h"
#include "plug-ins/gegl/rendering.h"

#include <fftw3.h>

#define MOST_PARAMETERS 32

/* The properties of anneal:recipe, as indices of its values. */
enum
{
  RECIPE_TEXT,
  RECIPE_ERROR
};

G_MODULE_EXPORT const GeglModuleInfo *gegl_module_query (GTypeModule *module);
G_MODULE_EXPORT gboolean gegl_module_register (GTypeModule *module);
G_MODULE_EXPORT const char *g_module_check_init (GModule *module);

typedef struct
{
  GeglOperationFilter parent;
  GValue values[MOST_PARAMETERS];
  AnnealGeglRendering *rendering;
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

static AnnealRecipe *
recipe_of (Operation *self, GError **error)
{
  g_autoptr (AnnealRecipe) recipe = NULL;
  if (filter_of (self))
    {
      g_autoptr (AnnealStep) step = anneal_properties_to_step (
          filter_of (self), self->values,
          gegl_operation_get_format (GEGL_OPERATION (self), "input"));
      recipe = anneal_recipe_new (step);
    }
  else
    {
      const char *text = g_value_get_string (&self->values[RECIPE_TEXT]);
      recipe = anneal_recipe_parse (text ? text : "", error);
    }
  return recipe && anneal_recipe_check_selection (recipe, NULL, error)
             ? g_steal_pointer (&recipe)
             : NULL;
}

/* A property's ID is its index, plus 1. */
static void
set_property (GObject *object, guint id, const GValue *value,
              GParamSpec *spec G_GNUC_UNUSED)
{
  GValue *kept = &((Operation *)object)->values[id - 1];
  if (!G_IS_VALUE (kept))
    g_value_init (kept, G_VALUE_TYPE (value));
  g_value_copy (value, kept);
  if (!filter_of (object) && id - 1 == RECIPE_TEXT)
    g_object_notify (object, "error");
}

static void
get_property (GObject *object, guint id, GValue *value,
              GParamSpec *spec G_GNUC_UNUSED)
{
  Operation *self = (Operation *)object;
  if (!filter_of (self) && id - 1 == RECIPE_ERROR)
    {
      g_autoptr (GError) error = NULL;
      g_autoptr (AnnealRecipe) recipe = recipe_of (self, &error);
      g_value_set_string (value, recipe ? "" : error->message);
    }
  else
    g_value_copy (&self->values[id - 1], value);
}

static void
init_instance (GTypeInstance *instance, gpointer class G_GNUC_UNUSED)
{
  ((Operation *)instance)->rendering
      = anneal_gegl_rendering_new ((GeglOperation *)instance);
}

static void
finalize (GObject *object)
{
  Operation *self = (Operation *)object;
  for (int i = 0; i < MOST_PARAMETERS; i++)
    if (G_IS_VALUE (&self->values[i]))
      g_value_unset (&self->values[i]);
  anneal_gegl_rendering_free (self->rendering);
  G_OBJECT_CLASS (parent_class)->finalize (object);
}

/* While a node passes its input through, only this hears of changes to it. */
static void
node_invalidated (GeglNode *node, const GeglRectangle *changed G_GNUC_UNUSED,
                  Operation *self)
{
  anneal_gegl_rendering_forget_result (self->rendering);
  if (gegl_node_get_passthrough (node))
    anneal_gegl_rendering_forget_input (self->rendering);
}

static void
attach (GeglOperation *operation)
{
  parent_class->attach (operation);
  g_signal_connect_object (operation->node, "invalidated",
                           G_CALLBACK (node_invalidated), operation, 0);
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
  anneal_gegl_rendering_forget_input (((Operation *)operation)->rendering);
  return whole_input (operation, changed);
}

static gboolean
check_bounded (GeglOperation *operation, GError **error)
{
  const GeglRectangle *bounds
      = gegl_operation_source_get_bounding_box (operation, "input");
  return !bounds || !gegl_rectangle_is_infinite_plane (bounds)
         || anneal_fail (error, ANNEAL_ERROR_PICTURE,
                         _ ("the input has no bounds: crop it first"));
}

/* An operation cannot report an error, and a blank result might be applied by
   mistake.  So after logging the error, it hands on its input. */
static gboolean
process (GeglOperation *operation, GeglBuffer *input, GeglBuffer *output,
         const GeglRectangle *wanted, int level)
{
  Operation *self = (Operation *)operation;
  const GeglRectangle area = whole_input (operation, wanted);
  if (!input || gegl_rectangle_is_empty (&area))
    return TRUE;
  g_autoptr (GError) error = NULL;
  g_autoptr (AnnealRecipe) recipe
      = check_bounded (operation, &error) ? recipe_of (self, &error) : NULL;
  anneal_gegl_render (self->rendering, recipe, input, output, &area, level,
                      &error);
  if (!error)
    return TRUE;
  g_autofree char *message
      = g_strdup_printf (_ ("%s left the picture as it was: %s"),
                         gegl_operation_get_name (operation), error->message);
  /* GIMP shows the messages of GEGL's domain in a window.  A recipe that is
     still being typed must not open one, and has the property `error'. */
  if (recipe)
    g_log ("GEGL", G_LOG_LEVEL_MESSAGE, "%s", message);
  else
    g_warning ("%s", message);
  return TRUE;
}

static void
install_recipe_properties (GObjectClass *class)
{
  g_object_class_install_property (
      class, RECIPE_TEXT + 1,
      g_param_spec_string ("recipe", _ ("Recipe"),
                           _ ("Filters and their parameters, such as \"dust "
                              "| restore strength=0.8\""),
                           ANNEAL_DEFAULT_RECIPE, ANNEAL_PROPERTY_FLAGS));
  /* GIMP leaves out a property that cannot be written, and version 3.0
     shows this one's label at first even if it is empty. */
  GParamSpec *error = g_param_spec_string (
      "error", _ ("Any mistake in the recipe is shown here"), NULL, "",
      ANNEAL_PROPERTY_FLAGS);
  gegl_param_spec_set_property_key (error, "error", "true");
  g_object_class_install_property (class, RECIPE_ERROR + 1, error);
}

static void
install_properties (GObjectClass *class, const AnnealFilter *filter)
{
  for (int i = 0; filter->parameters[i].name; i++)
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
  operation->attach = attach;
  operation->prepare = prepare;
  operation->get_required_for_output = get_required_for_output;
  operation->get_invalidated_by_change = get_invalidated_by_change;
  operation->get_cached_region = whole_input;
  operation->threaded = FALSE;
  ((GeglOperationFilterClass *)class)->process = process;
  if (filter)
    install_properties (object, filter);
  else
    install_recipe_properties (object);

  const char *label = filter ? filter->title : N_ ("Anneal Recipe...");
  g_autofree char *name
      = g_strconcat ("anneal:", filter ? filter->name : "recipe", NULL),
      *title = anneal_plain_title (label);
  /* With "gimp:menu-path", GIMP 3 would list each beside its procedure.  With
     a new "op-version", it would drop them from the files that have them. */
  gegl_operation_class_set_keys (
      operation, "name", name, "title", title, "categories",
      "enhance:noise-reduction", "description",
      filter ? _ (filter->blurb) : _ ("Apply a recipe of Anneal filters"),
      NULL);
}

static void
register_operation (const AnnealFilter *filter)
{
  const GTypeInfo info = { .class_size = sizeof (OperationClass),
                           .class_init = init_class,
                           .class_data = filter,
                           .instance_size = sizeof (Operation),
                           .instance_init = init_instance };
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
  /* The process has one planner, which the host and its other modules may use
     too.  Its lock is best put in before any of them is at work. */
  fftwf_make_planner_thread_safe ();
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
