/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Prints how far a recipe could use more cores than this machine has.
 *
 * The work is cut up for that many cores, but done on one thread, and each patch is timed. The
 * figures are the share of the time that only the calling thread can spend, the part of that in the
 * host's reading and writing, the mean number of patches that are ready, and the gain over one core
 * if nothing overlapped the calling thread's work. Memory and locks are taken to cost nothing. */
#include "cpu/task.h"
#include "picture.h"

#include <omp.h>
#include <stdlib.h>

#define CORES 16
#define RUNS 3

static struct {
    double host, work, ready, elapsed; /* `ready` is patches times seconds */
    double busy[CORES];                /* with the current task */
    int done;                          /* of its patches */
} spent;

/* The linker puts these two in the place of core's own. */
/* NOLINTBEGIN(bugprone-reserved-identifier) */
void __real_fp_task_run(const FpTask *task, int first, int count);

int __wrap_fp_usable_cores(void)
{
    return CORES;
}

/* Each patch goes to the core that is free first. A task starts when the last has ended. */
void __wrap_fp_task_run(const FpTask *task, int first, int count)
{
    int total = task->patches.columns * task->patches.rows;

    for (int patch = first; patch < first + count; patch++) {
        double start = omp_get_wtime(), *idlest = spent.busy;
        __real_fp_task_run(task, patch, 1);
        double time = omp_get_wtime() - start;

        for (int core = 1; core < CORES; core++)
            idlest = spent.busy[core] < *idlest ? &spent.busy[core] : idlest;
        *idlest += time;
        spent.work += time;
        spent.ready += time * (total - spent.done++);
    }
    if (spent.done < total)
        return;
    spent.done = 0;

    double longest = 0;
    for (int core = 0; core < CORES; core++) {
        longest = MAX(longest, spent.busy[core]);
        spent.busy[core] = 0;
    }
    spent.elapsed += longest;
}
/* NOLINTEND(bugprone-reserved-identifier) */

static gboolean timed_read(const FpRect *rect, float *rgba, gsize stride, gpointer picture,
                           GError **error)
{
    spent.host -= omp_get_wtime();
    gboolean ok = picture_read(rect, rgba, stride, picture, error);
    spent.host += omp_get_wtime();
    return ok;
}

static gboolean timed_write(const FpRect *rect, const float *rgba, gsize stride, gpointer picture,
                            GError **error)
{
    spent.host -= omp_get_wtime();
    gboolean ok = picture_write(rect, rgba, stride, picture, error);
    spent.host += omp_get_wtime();
    return ok;
}

static int fail(const char *message)
{
    g_printerr("time-tasks: %s\n", message);
    return EXIT_FAILURE;
}

int main(int argc, char **argv)
{
    if (argc != 5)
        return fail("usage: time-tasks PHOTO WIDTH HEIGHT RECIPE");

    g_autoptr(GError) error = NULL;
    g_autoptr(FpRecipe) recipe = fp_recipe_parse(argv[4], &error);
    g_autoptr(GdkPixbuf) photo = recipe ? gdk_pixbuf_new_from_file(argv[1], &error) : NULL;
    if (!photo)
        return fail(error->message);

    FpRect extent = {0, 0, (int)strtol(argv[2], NULL, 10), (int)strtol(argv[3], NULL, 10)};
    g_auto(Picture) from = picture_from_pixbuf(photo);
    g_auto(Picture) to = picture_from_pixbuf(photo);
    double start = omp_get_wtime();

    omp_set_max_active_levels(0);
    for (int i = 0; i < RUNS && !error; i++) {
        FpRenderer *renderer = fp_renderer_new(&extent, FALSE, timed_read, &from);
        fp_renderer_set_threads(renderer, CORES);
        fp_renderer_run(renderer, recipe, &extent, timed_write, &to, &error);
        fp_renderer_free(renderer);
    }
    if (error)
        return fail(error->message);

    double whole = omp_get_wtime() - start, serial = whole - spent.work;
    g_print("%.4f %.4f %.0f %.2f\n", serial / whole, spent.host / whole, spent.ready / spent.work,
            whole / (serial + spent.elapsed));
    return EXIT_SUCCESS;
}
