/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A container's CPU quota, read from a made-up /proc and /sys. */
#include <glib.h>

#include "cpu/cores.h"

#define V2(group) "sys/fs/cgroup/" group "/cpu.max"
#define V1(group, file) "sys/fs/cgroup/cpu/" group "/cpu.cfs_" file "_us"

typedef struct {
    const char *name, *groups;
    const char *files[3][2]; /* a path and its text */
    int cores;
} System;

static const System systems[] = {
    {.name = "no-groups"},
    {.name = "no-files", .groups = "0::/a\n"},
    {.name = "unlimited", .groups = "0::/\n", .files = {{V2(""), "max 100000\n"}}},
    {.name = "container", .groups = "0::/\n", .files = {{V2(""), "250000 100000\n"}}, .cores = 3},
    {.name = "small", .groups = "0::/\n", .files = {{V2(""), "1000 100000\n"}}, .cores = 1},
    {.name = "tighter-above",
     .groups = "0::/a/b:c\n",
     .files = {{V2("a"), "100000 50000\n"}, {V2("a/b:c"), "800000 100000\n"}},
     .cores = 2},
    {.name = "tighter-below",
     .groups = "0::/a/b:c\n",
     .files = {{V2("a"), "800000 100000\n"}, {V2("a/b:c"), "400000 100000\n"}},
     .cores = 4},
    {.name = "version-1",
     .groups = "3:cpuset:/\n2:cpu,cpuacct:/docker/1f\n0::/\n",
     .files = {{V1("", "quota"), "200000\n"}, {V1("", "period"), "100000\n"}},
     .cores = 2},
    {.name = "version-1-unlimited",
     .groups = "1:cpu:/\n",
     .files = {{V1("", "quota"), "-1\n"}, {V1("", "period"), "100000\n"}}},
    {.name = "other-controller",
     .groups = "3:cpuset:/a\n1:cpu:/\n",
     .files = {{V1("a", "quota"), "100000\n"}, {V1("a", "period"), "100000\n"}}},
    {.name = "damaged", .groups = "nonsense\n0::/\n", .files = {{V2(""), "100000"}}},
};

static void put_file(const char *root, const char *name, const char *text)
{
    g_autofree char *path = g_build_filename(root, name, NULL);
    g_autofree char *folder = g_path_get_dirname(path);
    g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
    g_assert_true(g_file_set_contents(path, text, -1, NULL));
}

static void test_quota(gconstpointer data)
{
    const System *system = data;
    const char *root = g_get_user_data_dir();

    if (system->groups)
        put_file(root, "proc/self/cgroup", system->groups);
    for (int i = 0; system->files[i][0]; i++)
        put_file(root, system->files[i][0], system->files[i][1]);
    g_assert_cmpint(fp_cpu_quota(root), ==, system->cores);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(systems); i++) {
        g_autofree char *path = g_strconcat("/cores/quota/", systems[i].name, NULL);
        g_test_add_data_func(path, &systems[i], test_quota);
    }
    return g_test_run();
}
