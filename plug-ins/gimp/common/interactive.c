#include "plug-ins/gimp/common/interactive.h"

#include "core/base/error.h"
#include "core/base/folders.h"
#include "core/base/i18n.h"
#include "plug-ins/gimp/common/apply.h"
#include "plug-ins/gimp/common/drawable.h"
#include "plug-ins/gimp/common/stack.h"
#include "plug-ins/gimp/common/subject.h"
#include "ui/gtk/dialog.h"
#include "ui/gtk/widgets.h"

/* Enough that panning and zooming seldom have to ask GIMP again. */
#define PREVIEW_CACHE_BYTES ((guint64)256 << 20)

/* The icons are installed beside the plug-in. */
char *
anneal_icon_path (const char *name)
{
  g_autofree char *folder = g_path_get_dirname (gimp_get_progname ());
  g_autofree char *file = g_strconcat (name, ".svg", NULL);
  return g_build_filename (folder, "icons", file, NULL);
}

static gboolean
choose (const AnnealForm *form, GimpRunMode mode, AnnealSubjectFunc open,
        gpointer picture, gboolean offers_new_layer, AnnealChoices *choices,
        GError **error)
{
  anneal_inherit_presets ();
  if (mode == GIMP_RUN_WITH_LAST_VALS)
    {
      *choices = anneal_last_choices (form);
      return TRUE;
    }
  g_autofree char *icon = anneal_icon_path (form->name);
  const AnnealDialogHost host
      = { open, picture, anneal_gimp_threads (), offers_new_layer, icon };
  anneal_init_ui ();
  guint64 streaming_cache = 0;
  g_object_get (gegl_config (), "tile-cache-size", &streaming_cache, NULL);
  g_object_set (gegl_config (), "tile-cache-size", PREVIEW_CACHE_BYTES, NULL);
  const gboolean accepted = anneal_dialog_run (form, &host, choices, error);
  g_object_set (gegl_config (), "tile-cache-size", streaming_cache, NULL);
  return accepted;
}

/* Checked first, since the dialog could show nothing but this error. */
static gboolean
check_selection (const AnnealForm *form, AnnealItemId id, GError **error)
{
  g_autoptr (AnnealDrawable) drawable
      = anneal_drawable_open_selected (id, error);
  return drawable
         && anneal_recipe_check_selection (form->defaults, &drawable->source,
                                           error);
}

/* GIMP would head an ERROR with "Calling error for", which is for programmers.
   So someone who chose or repeated FORM is told here, and the call then ends
   as if cancelled.  Always returns FALSE. */
static gboolean
explain_refusal (const AnnealForm *form, GimpRunMode mode, GError **error)
{
  const char *display = gimp_display_name ();
  /* Repeat comes with the window that it was chosen in; a script has none. */
  const gboolean is_watched
      = mode == GIMP_RUN_INTERACTIVE || anneal_has_menu_display ();
  if (!is_watched || !display || !*display || !error)
    return FALSE;
  g_autofree char *title = anneal_plain_title (form->title),
                  *message = g_strdup_printf (_ ("%s cannot start: %s."),
                                              title, (*error)->message);
  anneal_init_ui ();
  anneal_show_message (NULL, message);
  g_clear_error (error);
  return anneal_fail (error, ANNEAL_ERROR_CANCELLED, _ ("cancelled"));
}

gboolean
anneal_run_form (const AnnealForm *form, GimpRunMode mode,
                 AnnealItemId drawable, GError **error)
{
  if (!anneal_drawable_check_writable (drawable, error)
      || !check_selection (form, drawable, error))
    return explain_refusal (form, mode, error);
  const gboolean is_layer = gimp_item_is_layer (drawable)
                            && !gimp_layer_is_floating_sel (drawable);
  AnnealChoices choices = { 0 };
  if (!choose (form, mode, anneal_subject_open,
               ANNEAL_ID_TO_POINTER (drawable), is_layer, &choices, error))
    return FALSE;

  g_autoptr (AnnealRecipe) recipe = choices.recipe;
  g_autoptr (GArray) strokes = choices.strokes;
  const gboolean done = anneal_apply (
      recipe, drawable,
      &(AnnealApplyOptions){ .new_layer = choices.new_layer && is_layer,
                             .strokes = strokes,
                             .quiet = mode == GIMP_RUN_INTERACTIVE },
      error);
  gimp_displays_flush ();
  return done;
}

gboolean
anneal_run_stack_form (const AnnealForm *form, GimpRunMode mode,
                       AnnealImageId image, GError **error)
{
  AnnealSubject *stack
      = anneal_stack_open (ANNEAL_ID_TO_POINTER (image), error);
  if (!stack)
    return explain_refusal (form, mode, error);
  stack->close (stack);
  AnnealChoices choices = { 0 };
  if (!choose (form, mode, anneal_stack_open, ANNEAL_ID_TO_POINTER (image),
               FALSE, &choices, error))
    return FALSE;
  g_autoptr (AnnealRecipe) recipe = choices.recipe;
  const gboolean done = anneal_stack_apply (recipe, image, error);
  gimp_displays_flush ();
  return done;
}
