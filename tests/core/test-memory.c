/* The memory that is available, by mock trees of /proc and /sys. */
#include "core/base/available-memory.h"
#include "tests/core/support.h"

#include <glib/gstdio.h>

#define MACHINE "proc/meminfo=MemFree: 1 kB\nMemAvailable:  1000 kB\n"
#define SWAPPING_MACHINE MACHINE "SwapTotal: 9 kB\nSwapFree: 2 kB\n"
#define OWN "proc/self/cgroup="
#define MOUNTS "proc/self/mountinfo=22 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
#define MOUNTS_2 \
  MOUNTS "30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n"
#define MOUNTS_1(top)                                                \
  MOUNTS "31 22 0:27 / /sys/fs/cgroup/cpu rw - cgroup none rw,cpu\n" \
         "32 22 0:28 " top                                           \
         " /sys/fs/cgroup/memory rw - cgroup none rw,memory\n"       \
         "33 22 0:29 / /sys/fs/cgroup/unified rw - cgroup2 none rw\n"
#define V2 "sys/fs/cgroup/"
#define V1 "sys/fs/cgroup/memory/"

static const struct
{
  const char *name;
  guint64 available;
  const char *files[10]; /* PATH=CONTENTS */
} systems[] = {
  { "not Linux", G_MAXUINT64, { NULL } },
  { "the machine", 1002 * 1024ull, { SWAPPING_MACHINE } },
  { "no limit",
    1000 * 1024ull,
    { MACHINE, MOUNTS_2, OWN "0::/app\n", V2 "app/memory.max=max\n" } },
  { "a container",
    4000,
    { MACHINE, MOUNTS_2, OWN "0::/\n", V2 "memory.max=5000\n",
      V2 "memory.stat=anon 1000\n" } },
  { "its own group, not a sibling",
    3700,
    { MACHINE, MOUNTS_2, OWN "0::/user/app\n", V2 "user/memory.max=max\n",
      V2 "user/other/memory.max=10\n", V2 "user/app/memory.max=5000\n",
      V2 "user/app/memory.stat=active_anon 7\nanon 1000\nfile 3000\nshmem "
         "300\n" } },
  { "a fuller ancestor",
    500,
    { MACHINE, MOUNTS_2, OWN "0::/user/apps/app\n",
      V2 "user/apps/app/memory.max=5000\n", V2 "user/memory.max=9000\n",
      V2 "user/memory.stat=anon 8500\n" } },
  { "over the limit",
    0,
    { MACHINE, MOUNTS_2, OWN "0::/app\n", V2 "app/memory.max=5000\n",
      V2 "app/memory.stat=anon 5001\n" } },
  { "free to swap",
    5000 + 2048,
    { SWAPPING_MACHINE, MOUNTS_2, OWN "0::/app\n", V2 "app/memory.max=5000\n",
      V2 "app/memory.swap.max=max\n" } },
  { "an ancestor limits swap",
    5060,
    { SWAPPING_MACHINE, MOUNTS_2, OWN "0::/user/app\n",
      V2 "user/app/memory.max=5000\n", V2 "user/memory.swap.max=100\n",
      V2 "user/memory.swap.current=40\n" } },
  { "outside the namespace",
    1000 * 1024ull,
    { MACHINE, MOUNTS_2, OWN "0::/../app\n", V2 "memory.max=5000\n" } },
  { "a space in the mount point",
    5000,
    { MACHINE, MOUNTS "30 22 0:26 / /my\\040groups rw - cgroup2 none rw\n",
      OWN "0::/app\n", "my groups/app/memory.max=5000\n" } },
  { "version 1",
    3700,
    { MACHINE, MOUNTS_1 ("/"), OWN "5:cpu:/other\n4:memory:/user/app\n0::/\n",
      V1 "other/memory.limit_in_bytes=10\n",
      V1 "user/app/memory.limit_in_bytes=9223372036854771712\n",
      V1 "user/memory.limit_in_bytes=5000\n",
      V1 "user/memory.stat=rss 1\ntotal_rss 1000\ntotal_shmem 300\n" } },
  { "version 1 with swap",
    4300,
    { SWAPPING_MACHINE, MOUNTS_1 ("/"), OWN "4:memory:/app\n",
      V1 "app/memory.limit_in_bytes=5000\n",
      V1 "app/memory.memsw.limit_in_bytes=5500\n",
      V1 "app/memory.stat=total_rss 1000\ntotal_swap 200\n" } },
  { "within a container of version 1",
    3000,
    { MACHINE, MOUNTS_1 ("/box"), OWN "4:memory:/box/app\n",
      V1 "memory.limit_in_bytes=5000\n",
      V1 "app/memory.limit_in_bytes=3000\n" } },
  { "another container's mount",
    1000 * 1024ull,
    { MACHINE, MOUNTS_1 ("/box"), OWN "4:memory:/box2\n",
      V1 "memory.limit_in_bytes=5000\n" } },
  { "damaged files",
    1000 * 1024ull,
    { MACHINE, MOUNTS_2 " - cgroup2 \n", OWN "\n0\n0::/\n",
      V2 "memory.max=" } },
};

static void
remove_tree (const char *path)
{
  GDir *folder = g_dir_open (path, 0, NULL);
  for (const char *name; folder && (name = g_dir_read_name (folder));)
    {
      g_autofree char *child = g_build_filename (path, name, NULL);
      remove_tree (child);
    }
  g_clear_pointer (&folder, g_dir_close);
  ck_assert_int_eq (g_remove (path), 0);
}

START_TEST (the_tightest_limit_counts)
{
  g_autofree char *root = g_dir_make_tmp ("anneal-test-XXXXXX", NULL);
  for (const char *const *file = systems[_i].files; *file; file++)
    {
      g_auto (GStrv) parts = g_strsplit (*file, "=", 2);
      g_autofree char *path = g_build_filename (root, parts[0], NULL),
                      *folder = g_path_get_dirname (path);
      ck_assert_int_eq (g_mkdir_with_parents (folder, 0700), 0);
      ck_assert (g_file_set_contents (path, parts[1], -1, NULL));
    }
  const guint64 available = anneal_available_memory (root);
  remove_tree (root);
  ck_assert_msg (available == systems[_i].available, "%s: %.0f bytes",
                 systems[_i].name, (double)available);
}
END_TEST

void
add_memory_tests (TCase *tests)
{
  tcase_add_loop_test (tests, the_tightest_limit_counts, 0,
                       G_N_ELEMENTS (systems));
}
