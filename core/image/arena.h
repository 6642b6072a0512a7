/* Temporary memory of any shape, kept from one tile to the next. */
#pragma once

#include "core/image/image.h"

#define ANNEAL_ARENA_BUFFERS 64

/* Start it zeroed.  Lowering USED gives back what was taken since. */
typedef struct
{
  AnnealBuffer buffers[ANNEAL_ARENA_BUFFERS];
  int used;
  AnnealBuffer bulk;
} AnnealArena;

/* NULL if there is no memory. */
gpointer anneal_arena_take (AnnealArena *arena, gsize size, GError **error);
gboolean anneal_arena_take_image (AnnealArena *arena, AnnealImage *image,
                                  int width, int height, int channels,
                                  GError **error);

/* For the largest needs, which take turns in one block: it lasts until the
   next such call. */
gpointer anneal_arena_take_bulk (AnnealArena *arena, gsize size,
                                 GError **error);
void anneal_arena_clear (AnnealArena *arena);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (AnnealArena, anneal_arena_clear)
