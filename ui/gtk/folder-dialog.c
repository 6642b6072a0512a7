#include "ui/gtk/folder-dialog.h"

#include "core/base/error.h"
#include "ui/gtk/file-list.h"
#include "ui/gtk/folder-form.h"
#include "ui/gtk/preview.h"
#include "ui/model/renderer.h"

/* Holding an arrow key down must not open every file on the way. */
#define OPENING_DELAY_MILLISECONDS 120

typedef struct
{
  const AnnealFolderHost *host;
  AnnealFolderChoices choices;
  GPtrArray *files;
  gboolean reviewing; /* The files stand as a run has left them. */
  guint opening;

  GCancellable *stop; /* NULL except during a run. */
  guint to_do, done;

  GtkWidget *window, *start, *close, *controls, *caption, *summary, *progress;
  AnnealFolderForm *form;
  AnnealFileList *list;
  AnnealPreview *preview;
} Dialog;

static const AnnealFolderFile *
chosen_file (const Dialog *self)
{
  const int index = anneal_file_list_chosen (self->list);
  return index < 0 ? NULL : self->files->pdata[index];
}

static gboolean
shows_saved_result (const Dialog *self, const AnnealFolderFile *file)
{
  return self->reviewing
         && (file->state == ANNEAL_FILE_RESTORED
             || file->state == ANNEAL_FILE_DONE_BEFORE);
}

static AnnealSubject *
open_chosen (gpointer data, GError **error)
{
  const Dialog *self = data;
  const AnnealFolderFile *file = chosen_file (self);
  return self->host->open (
      file->input, shows_saved_result (self, file) ? file->output : NULL,
      error);
}

static gboolean
show_chosen (gpointer data)
{
  Dialog *self = data;
  const AnnealFolderFile *file = self->stop ? NULL : chosen_file (self);
  g_autofree char *name
      = file ? g_filename_display_basename (file->input) : NULL;
  g_autofree char *caption
      = !file ? g_strdup ("")
              : g_strdup_printf (shows_saved_result (self, file)
                                     ? _ ("%s, and the result that was saved")
                                     : _ ("%s, and a preview of the job"),
                                 name);
  self->opening = 0;
  gtk_label_set_text (GTK_LABEL (self->caption), caption);
  if (!file)
    anneal_preview_close (
        self->preview,
        self->stop ? _ ("The results can be compared when the run is over.")
                   : _ ("Choose a folder of pictures, and try the job on any "
                        "of them here."));
  else if (file->state == ANNEAL_FILE_LEFT_OUT
           || file->state == ANNEAL_FILE_FAILED)
    anneal_preview_close (self->preview, file->remark);
  else
    anneal_preview_reload (self->preview);
  return G_SOURCE_REMOVE;
}

static void
on_chosen (gpointer data)
{
  Dialog *self = data;
  if (!self->stop)
    anneal_preview_close (self->preview, NULL);
  g_clear_handle_id (&self->opening, g_source_remove);
  self->opening
      = g_timeout_add (OPENING_DELAY_MILLISECONDS, show_chosen, self);
}

/* Chooses the next picture from FIRST on, in steps of STEP, if there is one.
 */
static void
seek (const Dialog *self, int first, int step)
{
  for (int i = first; i >= 0 && i < (int)self->files->len; i += step)
    if (((const AnnealFolderFile *)self->files->pdata[i])->state
        != ANNEAL_FILE_LEFT_OUT)
      {
        anneal_file_list_choose (self->list, i);
        return;
      }
}

static void
on_previous (const Dialog *self)
{
  seek (self, anneal_file_list_chosen (self->list) - 1, -1);
}

static void
on_next (const Dialog *self)
{
  seek (self, anneal_file_list_chosen (self->list) + 1, 1);
}

static void
show_summary (const Dialog *self, const GError *problem)
{
  g_autofree char *summary = problem
                                 ? g_utf8_make_valid (problem->message, -1)
                                 : anneal_folder_files_summarise (self->files);
  gtk_label_set_text (GTK_LABEL (self->summary), summary);
}

static gboolean
is_folder (const char *path)
{
  return g_path_is_absolute (path) && g_file_test (path, G_FILE_TEST_IS_DIR);
}

static gboolean
check_folders (const AnnealFolderChoices *choices, GError **error)
{
  if (!*choices->input || !*choices->output)
    return anneal_fail (
        error, ANNEAL_ERROR_ARGUMENT,
        _ ("Choose the folder of pictures, and another for the results."));
  g_autofree char *name = g_filename_display_name (
      is_folder (choices->input) ? choices->output : choices->input);
  return (is_folder (choices->input) && g_path_is_absolute (choices->output))
         || anneal_fail (error, ANNEAL_ERROR_ARGUMENT,
                         _ ("\"%s\" is not the full path of a folder."), name);
}

/* Lists the files anew, and fails if a run could not start. */
static gboolean
refresh (Dialog *self, GError **error)
{
  const AnnealFolderFile *chosen = chosen_file (self);
  g_autofree char *was_chosen = chosen ? g_strdup (chosen->input) : NULL;
  g_autoptr (GError) problem = NULL;
  anneal_folder_form_read (self->form, &self->choices, NULL);
  check_folders (&self->choices, &problem);
  g_ptr_array_set_size (self->files, 0);
  self->reviewing = FALSE;
  if (is_folder (self->choices.input))
    self->host->list (&self->choices, self->files, problem ? NULL : &problem);
  anneal_file_list_fill (self->list, self->files, self->choices.input);
  show_summary (self, problem);

  int first = 0;
  for (guint i = 0; i < self->files->len; i++)
    if (!g_strcmp0 (((AnnealFolderFile *)self->files->pdata[i])->input,
                    was_chosen))
      first = (int)i;
  seek (self, first, 1);
  on_chosen (self);
  if (!problem)
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&problem));
  return FALSE;
}

static void
on_folders (gpointer data)
{
  refresh (data, NULL);
}

static void
on_recipe (gpointer data)
{
  Dialog *self = data;
  g_autoptr (GError) problem = NULL;
  if (self->reviewing)
    refresh (self, NULL);
  if (anneal_folder_form_read (self->form, &self->choices, &problem))
    anneal_preview_set_recipe (self->preview, self->choices.recipe);
  show_summary (self, problem);
}

static void
on_progress (guint index, double fraction, gpointer data)
{
  const Dialog *self = data;
  GtkProgressBar *bar = GTK_PROGRESS_BAR (self->progress);
  g_autofree char *name = g_filename_display_basename (
      ((const AnnealFolderFile *)self->files->pdata[index])->input);
  g_autofree char *text = g_strdup_printf (_ ("Restoring %s"), name);
  gtk_progress_bar_set_text (bar, text);
  /* Several files may be under way, and the bar must not go back. */
  const double share = MIN ((self->done + fraction) / self->to_do, 1);
  if (share > gtk_progress_bar_get_fraction (bar))
    gtk_progress_bar_set_fraction (bar, share);
}

static void
on_ended (guint index, AnnealFileState state, const char *remark,
          gpointer data)
{
  Dialog *self = data;
  AnnealFolderFile *file = self->files->pdata[index];
  file->state = state;
  g_free (file->remark);
  file->remark = g_strdup (remark);
  self->done++;
  anneal_file_list_update (self->list, index, file);
  show_summary (self, NULL);
}

static void
on_response (const Dialog *self, int response)
{
  if (response != GTK_RESPONSE_HELP && response != GTK_RESPONSE_OK)
    g_cancellable_cancel (self->stop);
}

static void
show_running (Dialog *self)
{
  const char *remedy
      = self->stop ? _ ("Wait for the run to end, or stop it.") : NULL;
  anneal_set_disabled (self->controls, remedy);
  anneal_set_disabled (self->start, remedy);
  gtk_button_set_label (GTK_BUTTON (self->close),
                        self->stop ? _ ("S_top") : _ ("_Close"));
  g_object_set (self->progress, "text", "", "fraction", 0.0, NULL);
  anneal_set_shown (self->progress, self->stop != NULL);
  g_clear_handle_id (&self->opening, g_source_remove);
  show_chosen (self);
}

static gboolean
run (Dialog *self, GError **error)
{
  g_autoptr (GError) unsaved = NULL;
  if (!anneal_folder_choices_save (&self->choices, gimp_directory (),
                                   &unsaved))
    gimp_message (unsaved->message);
  self->to_do = self->done = 0;
  for (guint i = 0; i < self->files->len; i++)
    self->to_do += ((const AnnealFolderFile *)self->files->pdata[i])->state
                   == ANNEAL_FILE_WAITING;
  self->stop = g_cancellable_new ();
  show_running (self);
  anneal_renderers_finish ();
  const gboolean finished = self->host->run (
      self->files, self->choices.recipe,
      &(AnnealFolderWatcher){ on_progress, on_ended, self, self->stop },
      error);
  g_clear_object (&self->stop);
  self->reviewing = TRUE;
  seek (self, 0, 1);
  show_running (self);
  gtk_widget_grab_focus (self->list->view);
  return finished;
}

static GtkWidget *
new_viewer (Dialog *self)
{
  GtkWidget *viewer = anneal_column_new (0),
            *bar = anneal_pack (viewer, anneal_row_new (0), FALSE);
  anneal_pack (bar,
               anneal_icon_button_new (GIMP_ICON_GO_PREVIOUS,
                                       _ ("Previous picture"),
                                       G_CALLBACK (on_previous), self),
               FALSE);
  anneal_pack (bar,
               anneal_icon_button_new (GIMP_ICON_GO_NEXT, _ ("Next picture"),
                                       G_CALLBACK (on_next), self),
               FALSE);
  self->caption
      = g_object_new (GTK_TYPE_LABEL, "name", "caption", "xalign", 0.0,
                      "ellipsize", PANGO_ELLIPSIZE_MIDDLE, NULL);
  gtk_box_pack_start (GTK_BOX (bar), self->caption, TRUE, TRUE,
                      ANNEAL_SPACING);
  self->preview = anneal_preview_new (
      &(AnnealPreviewHost){ .open = open_chosen,
                            .open_data = self,
                            .threads = self->host->threads,
                            .view = ANNEAL_VIEW_SPLIT,
                            .fitted = TRUE });
  anneal_pack (viewer, anneal_preview_widget (self->preview), TRUE);
  return viewer;
}

static GtkWidget *
new_side (Dialog *self, GString *notices)
{
  GtkWidget *side = anneal_column_new (2 * ANNEAL_SPACING);
  self->controls = anneal_pack (side, anneal_column_new (0), FALSE);
  self->form = anneal_folder_form_new (
      self->controls, &self->choices,
      anneal_folder_jobs (gimp_directory (), notices),
      &(AnnealFolderFormHost){ on_folders, on_recipe, self });
  self->list = anneal_file_list_new (on_chosen, self);
  anneal_pack (side, self->list->widget, TRUE);
  self->summary = anneal_pack (side, anneal_paragraph_new (), FALSE);
  gtk_widget_set_name (self->summary, "summary");
  self->progress = anneal_pack (side, anneal_status_bar_new (), FALSE);
  g_object_set (self->progress, "name", "run", "ellipsize",
                PANGO_ELLIPSIZE_MIDDLE, NULL);
  anneal_set_shown (self->progress, FALSE);
  return side;
}

static void
build (Dialog *self, GString *notices)
{
  GtkWidget *body;
  self->window = anneal_window_new (ANNEAL_FOLDER_TITLE, "batch",
                                    self->host->icon, &body);
  GimpDialog *dialog = GIMP_DIALOG (self->window);
  self->close
      = gimp_dialog_add_button (dialog, _ ("_Close"), GTK_RESPONSE_CLOSE);
  /* Added to the GtkDialog, it is not the default: Enter only lists a folder.
   */
  self->start = gtk_dialog_add_button (
      GTK_DIALOG (dialog), _ ("_Restore them all"), GTK_RESPONSE_OK);
  anneal_pack (body, new_side (self, notices), FALSE);
  anneal_pack (body, new_viewer (self), TRUE);
  g_object_connect (dialog, "swapped-signal::response", on_response, self,
                    "signal::delete-event", gtk_true, NULL, NULL);
  anneal_assign_mnemonics (self->window);
  gtk_widget_show_all (body);
}

gboolean
anneal_folder_dialog_run (const AnnealFolderHost *host, GError **error)
{
  g_autoptr (GString) notices = g_string_new (NULL);
  Dialog self
      = { .host = host,
          .choices = anneal_folder_choices_load (gimp_directory (), notices),
          .files = anneal_folder_files_new () };
  build (&self, notices);
  gtk_widget_show (self.window);
  anneal_preview_set_recipe (self.preview, self.choices.recipe);
  refresh (&self, NULL);
  if (notices->len > 0)
    anneal_show_message (self.window, notices->str);

  gboolean has_run = FALSE;
  while (gimp_dialog_run (GIMP_DIALOG (self.window)) == GTK_RESPONSE_OK)
    {
      g_autoptr (GError) problem = NULL;
      gtk_window_set_focus (GTK_WINDOW (self.window), NULL);
      if (refresh (&self, &problem)
          && anneal_folder_form_read (self.form, &self.choices, &problem))
        has_run |= run (&self, &problem);
      if (problem
          && !g_error_matches (problem, ANNEAL_ERROR, ANNEAL_ERROR_CANCELLED))
        anneal_show_message (self.window, problem->message);
    }

  gtk_window_set_focus (GTK_WINDOW (self.window), NULL);
  gtk_widget_hide (self.window);
  g_signal_handlers_disconnect_by_data (self.list->view, &self);
  g_clear_handle_id (&self.opening, g_source_remove);
  anneal_preview_free (self.preview);
  gtk_widget_destroy (self.window);
  anneal_renderers_finish ();
  anneal_folder_choices_clear (&self.choices);
  g_ptr_array_unref (self.files);
  return has_run
         || anneal_fail (error, ANNEAL_ERROR_CANCELLED, _ ("cancelled"));
}
