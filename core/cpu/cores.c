/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How much of the processor this process may use. */
#include "cpu/cores.h"

#include <glib.h>
#include <math.h>
#include <omp.h>
#include <string.h>

/* The number that is word `index` of a file; 0 if there is none. */
static double read_number(const char *folder, const char *name, guint index)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autofree char *text = NULL;
    if (!g_file_get_contents(path, &text, NULL, NULL))
        return 0;

    g_auto(GStrv) words = g_strsplit(text, " ", -1);
    return index < g_strv_length(words) ? g_ascii_strtod(words[index], NULL) : 0;
}

/* In cores. For no limit the files say `max` or -1. */
static double quota_of_folder(const char *folder, gboolean unified)
{
    double quota = read_number(folder, unified ? "cpu.max" : "cpu.cfs_quota_us", 0);
    double period = read_number(folder, unified ? "cpu.max" : "cpu.cfs_period_us", unified);
    return quota > 0 && period > 0 ? quota / period : INFINITY;
}

/* A group is bound by those above it too. A container may see only its own, at the top. */
static double quota_of_group(const char *root, char *group, gboolean unified)
{
    double least = INFINITY;

    for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
        *end = 0;
        g_autofree char *folder =
            g_build_filename(root, "sys/fs/cgroup", unified ? "" : "cpu", group, NULL);
        least = fmin(least, quota_of_folder(folder, unified));
    }
    return least;
}

int fp_cpu_quota(const char *root)
{
    g_autofree char *path = g_build_filename(root, "proc/self/cgroup", NULL);
    g_autofree char *text = NULL;
    if (!g_file_get_contents(path, &text, NULL, NULL))
        return 0;

    /* Each line is NUMBER:CONTROLLERS:GROUP. The unified hierarchy names no controllers. */
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    double least = INFINITY;
    for (char **line = lines; *line; line++) {
        g_auto(GStrv) fields = g_strsplit(*line, ":", 3);
        if (g_strv_length(fields) < 3)
            continue;
        g_auto(GStrv) controllers = g_strsplit(fields[1], ",", -1);
        if (!*controllers || g_strv_contains((const char *const *)controllers, "cpu"))
            least = fmin(least, quota_of_group(root, fields[2], !*controllers));
    }
    return least < G_MAXINT ? (int)ceil(least) : 0;
}

static gpointer find_quota(gpointer data G_GNUC_UNUSED)
{
    return GINT_TO_POINTER(fp_cpu_quota("/"));
}

static int within_quota(int count)
{
    static GOnce once = G_ONCE_INIT;
    int quota = GPOINTER_TO_INT(g_once(&once, find_quota, NULL));
    return quota ? MIN(count, quota) : count;
}

int fp_usable_cores(void)
{
    return within_quota(omp_get_num_procs());
}

/* OpenMP counts all the machine's cores, and that many threads would use up a quota in a moment
 * and then all stand still. */
int fp_default_threads(void)
{
    int threads = omp_get_max_threads();
    return g_getenv("OMP_NUM_THREADS") ? threads : within_quota(threads);
}
