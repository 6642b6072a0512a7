#include "tests/model/viewer.h"

static void
close_subject (AnnealSubject *subject)
{
  anneal_source_forget (subject->picture);
  ((Viewer *)subject)->is_closed = TRUE;
}

static void
take_update (const AnnealUpdate *update, gpointer data)
{
  Viewer *viewer = data;
  ck_assert_msg (!update->error, "%s",
                 update->error ? update->error->message : "");
  if (update->frame)
    {
      anneal_frame_unref (viewer->frames[update->show]);
      viewer->frames[update->show] = anneal_frame_ref (update->frame);
    }
  if (update->finds)
    {
      anneal_finds_unref (viewer->finds);
      viewer->finds = anneal_finds_ref (update->finds);
    }
  viewer->is_up_to_date
      |= update->show == ANNEAL_SHOW_RESULT && !update->outdated;
}

void
viewer_open (Viewer *viewer, const Picture *picture)
{
  const AnnealPixels pixels = picture_pixels (picture);
  *viewer = (Viewer){ .subject = { .picture = &viewer->source.source,
                                   .close = close_subject },
                      .source = anneal_memory_source (&pixels) };
  viewer->renderer
      = anneal_renderer_new (&viewer->subject, 2, take_update, viewer);
}

void
viewer_close (Viewer *viewer)
{
  anneal_renderer_retire (viewer->renderer);
  anneal_renderers_finish ();
  ck_assert (viewer->is_closed);
  anneal_finds_unref (viewer->finds);
  for (gsize i = 0; i < G_N_ELEMENTS (viewer->frames); i++)
    anneal_frame_unref (viewer->frames[i]);
}

void
viewer_ask (Viewer *viewer, const char *recipe, AnnealRequest request)
{
  g_autoptr (AnnealRecipe) parsed = anneal_recipe_parse (recipe, NULL);
  request.recipe = parsed;
  viewer->is_up_to_date = FALSE;
  anneal_renderer_request (viewer->renderer, &request);
}

void
viewer_show (Viewer *viewer, const char *recipe, AnnealRequest request)
{
  viewer_ask (viewer, recipe, request);
  while (!viewer->is_up_to_date)
    g_main_context_iteration (NULL, TRUE);
}

Picture *
picture_of_frame (const AnnealFrame *frame)
{
  const AnnealImage *image = &frame->image;
  Picture *picture
      = picture_new (image->width, image->height, image->channels, 0);
  for (int c = 0; c < image->channels; c++)
    for (int y = 0; y < image->height; y++)
      for (int x = 0; x < image->width; x++)
        picture_at (picture, x, y)[c] = anneal_image_row (image, c, y)[x];
  return picture;
}

const AnnealPoint specks[] = { { 40, 50 }, { 150, 40 }, { 100, 120 } };

Picture *
picture_dusty (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  Picture *picture = picture_new (200, 160, 1, 0);
  for (int y = 0; y < picture->height; y++)
    for (int x = 0; x < picture->width; x++)
      {
        double level = 0.4 + 0.006 * random_normal (random);
        for (gsize i = 0; i < G_N_ELEMENTS (specks); i++)
          {
            const double across = x - specks[i].x, down = y - specks[i].y;
            const double depth
                = 2.5 + (double)i / 2 - hypot (across + down / 3, 1.3 * down);
            level += (0.93 - level) * CLAMP (depth, 0, 1);
          }
        *picture_at (picture, x, y) = (float)level;
      }
  return picture;
}
