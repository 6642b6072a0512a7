#include "core/engine/memo.h"

#include "core/base/available-memory.h"

#include <string.h>

/* The network's results for 16 megapixels, and a few views. */
#define USEFUL_BYTES (512u << 20)
#define SHARE_OF_MEMORY 8

typedef struct
{
  GList link; /* In the order of use. */
  GRefString *name;
  AnnealRect square;
  AnnealImage image;
  AnnealBuffer memory;
} Entry;

struct AnnealMemo
{
  GHashTable *entries;
  GQueue by_use; /* The latest first. */
  gsize bytes, most_bytes;
};

static guint
hash_entry (gconstpointer data)
{
  const Entry *entry = data;
  return g_str_hash (entry->name) + 31u * entry->square.x
         + 65599u * entry->square.y;
}

static gboolean
are_equal (gconstpointer first, gconstpointer second)
{
  const Entry *a = first, *b = second;
  return a->square.x == b->square.x && a->square.y == b->square.y
         && strcmp (a->name, b->name) == 0;
}

static void
free_entry (gpointer data)
{
  Entry *entry = data;
  g_ref_string_release (entry->name);
  anneal_buffer_clear (&entry->memory);
  g_free (entry);
}

AnnealMemo *
anneal_memo_new (gsize most_bytes)
{
  AnnealMemo *memo = g_new0 (AnnealMemo, 1);
  memo->entries
      = g_hash_table_new_full (hash_entry, are_equal, free_entry, NULL);
  memo->most_bytes = most_bytes;
  return memo;
}

void
anneal_memo_free (AnnealMemo *memo)
{
  if (memo)
    g_hash_table_unref (memo->entries);
  g_free (memo);
}

gsize
anneal_memo_affordable_bytes (void)
{
  const guint64 share = anneal_available_memory ("/") / SHARE_OF_MEMORY;
  return (gsize)MIN (share, USEFUL_BYTES);
}

const AnnealImage *
anneal_memo_recall (AnnealMemo *memo, const char *name, AnnealRect square)
{
  Entry *entry = g_hash_table_lookup (
      memo->entries, &(Entry){ .name = (GRefString *)name, .square = square });
  if (!entry)
    return NULL;
  g_queue_unlink (&memo->by_use, &entry->link);
  g_queue_push_head_link (&memo->by_use, &entry->link);
  return &entry->image;
}

void
anneal_memo_keep (AnnealMemo *memo, const char *name, AnnealRect square,
                  const AnnealImage *image)
{
  AnnealBuffer memory = { 0 };
  AnnealImage copy;
  if (anneal_memo_recall (memo, name, square)
      || !anneal_image_reserve (&copy, &memory, image->width, image->height,
                                image->channels, NULL))
    return;
  anneal_image_copy (image, &copy);
  Entry *entry = g_new (Entry, 1);
  *entry = (Entry){
    { .data = entry }, g_ref_string_new_intern (name), square, copy, memory
  };
  g_hash_table_add (memo->entries, entry);
  g_queue_push_head_link (&memo->by_use, &entry->link);
  memo->bytes += memory.size;
  while (memo->bytes > memo->most_bytes)
    {
      Entry *oldest = g_queue_pop_tail_link (&memo->by_use)->data;
      memo->bytes -= oldest->memory.size;
      g_hash_table_remove (memo->entries, oldest);
    }
}

gboolean
anneal_memo_knows (const AnnealMemo *memo, const char *name)
{
  for (const GList *link = memo->by_use.head; link; link = link->next)
    if (strcmp (((const Entry *)link->data)->name, name) == 0)
      return TRUE;
  return FALSE;
}
