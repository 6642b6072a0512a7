#include "core/image/arena.h"

gpointer
anneal_arena_take (AnnealArena *arena, gsize size, GError **error)
{
  g_assert (arena->used < ANNEAL_ARENA_BUFFERS);
  AnnealBuffer *memory = &arena->buffers[arena->used++];
  return anneal_buffer_reserve (memory, MAX (size, 1), error) ? memory->data
                                                              : NULL;
}

gboolean
anneal_arena_take_image (AnnealArena *arena, AnnealImage *image, int width,
                         int height, int channels, GError **error)
{
  gpointer memory = anneal_arena_take (
      arena, anneal_image_bytes (width, height, channels), error);
  if (memory)
    *image = anneal_image_place (memory, width, height, channels);
  return memory != NULL;
}

gpointer
anneal_arena_take_bulk (AnnealArena *arena, gsize size, GError **error)
{
  return anneal_buffer_reserve (&arena->bulk, size, error) ? arena->bulk.data
                                                           : NULL;
}

void
anneal_arena_clear (AnnealArena *arena)
{
  anneal_buffer_clear (&arena->bulk);
  for (int i = 0; i < ANNEAL_ARENA_BUFFERS; i++)
    anneal_buffer_clear (&arena->buffers[i]);
  arena->used = 0;
}
