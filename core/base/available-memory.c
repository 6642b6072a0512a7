#include "core/base/available-memory.h"

#include <string.h>

#define UNLIMITED G_MAXUINT64

typedef struct
{
  guint64 memory, swap, together;
} Room;

/* An absent file is an empty one. */
static char *
read_file (const char *folder, const char *name)
{
  g_autofree char *path = g_build_filename (folder, name, NULL);
  char *text = NULL;
  return g_file_get_contents (path, &text, NULL, NULL) ? text : g_strdup ("");
}

static GStrv
read_lines (const char *folder, const char *name)
{
  g_autofree char *text = read_file (folder, name);
  return g_strsplit (text, "\n", -1);
}

/* OTHERWISE also stands for "max". */
static guint64
read_number (const char *folder, const char *name, guint64 otherwise)
{
  g_autofree char *text = read_file (folder, name);
  return g_ascii_isdigit (*text) ? g_ascii_strtoull (text, NULL, 10)
                                 : otherwise;
}

static guint64
number_after (GStrv lines, const char *key)
{
  for (; *lines; lines++)
    if (g_str_has_prefix (*lines, key))
      return g_ascii_strtoull (*lines + strlen (key), NULL, 10);
  return 0;
}

static void
narrow (guint64 *room, const char *group, const char *limit_file, guint64 used)
{
  const guint64 limit = read_number (group, limit_file, UNLIMITED);
  if (limit != UNLIMITED)
    *room = MIN (*room, limit - MIN (used, limit));
}

/* Cached files do not count as used: the kernel drops them to make room. */
static void
narrow_to_group (Room *room, const char *group, int version)
{
  g_auto (GStrv) usage = read_lines (group, "memory.stat");
  if (version == 2)
    {
      narrow (&room->memory, group, "memory.max",
              number_after (usage, "anon ") + number_after (usage, "shmem "));
      narrow (&room->swap, group, "memory.swap.max",
              read_number (group, "memory.swap.current", 0));
    }
  else
    {
      const guint64 used = number_after (usage, "total_rss ")
                           + number_after (usage, "total_shmem ");
      narrow (&room->memory, group, "memory.limit_in_bytes", used);
      narrow (&room->together, group, "memory.memsw.limit_in_bytes",
              used + number_after (usage, "total_swap "));
    }
}

static gboolean
lists_memory (const char *list)
{
  g_auto (GStrv) names = g_strsplit (list, ",", -1);
  return g_strv_contains ((const char *const *)names, "memory");
}

/* From lines of ID:CONTROLLERS:PATH, where version 2 names no controller. */
static char *
own_group (const char *root, int version)
{
  g_auto (GStrv) lines = read_lines (root, "proc/self/cgroup");
  for (GStrv line = lines; *line; line++)
    {
      g_auto (GStrv) fields = g_strsplit (*line, ":", 3);
      if (g_strv_length (fields) == 3
          && (version == 2 ? !*fields[1] : lists_memory (fields[1])))
        return g_strdup (fields[2]);
    }
  return NULL;
}

/* The group TOP is mounted on FOLDER; in a container it is not the root. */
static void
narrow_to_hierarchy (Room *room, const char *root, int version,
                     const char *top, const char *folder)
{
  g_autofree char *own = own_group (root, version);
  const gsize hidden = strcmp (top, "/") == 0 ? 0 : strlen (top);
  if (!own || !g_str_has_prefix (own, top) || g_str_has_prefix (own, "/../")
      || (own[hidden] && own[hidden] != '/'))
    return;
  for (char *below = own + hidden, *end = strchr (below, '\0'); end;
       end = strrchr (below, '/'))
    {
      *end = '\0';
      g_autofree char *group = g_build_filename (root, folder, below, NULL);
      narrow_to_group (room, group, version);
    }
}

/* A LINE is: ID PARENT DEVICE TOP FOLDER ... - TYPE SOURCE OPTIONS. */
static void
narrow_to_mount (Room *room, const char *root, const char *line)
{
  const char *tail = strstr (line, " - cgroup");
  if (!tail)
    return;
  g_auto (GStrv) fields = g_strsplit (line, " ", -1);
  const int version = g_str_has_prefix (tail, " - cgroup2 ") ? 2 : 1;
  if (g_strv_length (fields) < 5
      || (version == 1 && !lists_memory (strrchr (tail, ' ') + 1)))
    return;
  g_autofree char *top = g_strcompress (fields[3]),
                  *folder = g_strcompress (fields[4]);
  narrow_to_hierarchy (room, root, version, top, folder);
}

guint64
anneal_available_memory (const char *root)
{
  g_auto (GStrv) machine = read_lines (root, "proc/meminfo");
  const guint64 kilobytes = number_after (machine, "MemAvailable:");
  Room room = { kilobytes > 0 ? 1024 * kilobytes : UNLIMITED,
                1024 * number_after (machine, "SwapFree:"), UNLIMITED };
  g_auto (GStrv) mounts = read_lines (root, "proc/self/mountinfo");
  for (GStrv line = mounts; *line; line++)
    narrow_to_mount (&room, root, *line);
  return MIN (room.memory + MIN (room.swap, UNLIMITED - room.memory),
              room.together);
}
