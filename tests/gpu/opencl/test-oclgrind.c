/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Every kernel, in its place in a filter, under Oclgrind: no invalid access, no use of what was
 * never written, no race and no misuse of the API. The argument is Oclgrind's path. */
#include <string.h>

#include "devices/gpu.h"
#include "devices/tour.h"
#include "run/cache.h"

#define COSTLY 6 /* see FpStep */

static char *oclgrind, *self;

/* Every launch costs Oclgrind time for every byte on the device. So no spare buffer is kept, and a
 * table stays on the host, in a GArray, except while a kernel reads it. */
static GHashTable *tables;
static gboolean allocating_table;
static FpBackend real;

__typeof__(fp_cache_acquire) __wrap_fp_cache_acquire, __real_fp_cache_acquire;

/* No buffer serves a second plane, as the first one's pixels would count as written. */
FpBuffer *__wrap_fp_cache_acquire(FpCache *cache, const FpPlane *plane, FpRect rect, GError **error)
{
    for (GList *link = cache->buffers.head; link; link = link->next)
        ((FpBuffer *)link->data)->bytes = 0;
    cache->backend->store_bytes = 1;
    allocating_table = plane->table != NULL;
    return __real_fp_cache_acquire(cache, plane, rect, error);
}

static gpointer allocate(FpBackend *gpu, gsize bytes, GError **error)
{
    if (!allocating_table)
        return real.allocate(gpu, bytes, error);
    GArray *table =
        g_array_set_size(g_array_new(FALSE, TRUE, sizeof(float)), bytes / sizeof(float));
    g_hash_table_add(tables, table);
    return table;
}

/* Oclgrind would give the address to the next buffer, with this one's record of what is written. So
 * a small one takes it for good. */
static void release(FpBackend *gpu, gpointer memory)
{
    if (g_hash_table_remove(tables, memory))
        return;
    g_assert_true(gpu->finish(gpu, TRUE, NULL));
    real.release(gpu, memory);
    g_assert_nonnull(real.allocate(gpu, sizeof(float), NULL));
}

static gboolean read_row(const FpRect *rect, float *to, gsize stride G_GNUC_UNUSED, gpointer from,
                         GError **error G_GNUC_UNUSED)
{
    memcpy(to, from, rect->width * sizeof(float));
    return TRUE;
}

/* Oclgrind loses that record when the host writes part of a buffer, so this fills one at one go. */
static float *send(FpBackend *gpu, gpointer floats, int count)
{
    FpPlaneView row = {
        .data = real.allocate(gpu, count * sizeof(float), NULL), .stride = count, .channels = 1};
    g_assert_true(real.upload(gpu, &row, &(FpRect){0, 0, count, 1}, read_row, floats, NULL));
    return row.data;
}

/* The optimiser and the inliner make instructions that Oclgrind does not know. It can take `copy`
 * and `extend` optimised, and they have the most pixels. */
static void optimise(gboolean on)
{
    g_setenv("OCLGRIND_BUILD_OPTIONS", on ? "" : "-cl-opt-disable", TRUE);
}

/* Gives each pixel of `rect` its floats from rows that lie `stride` apart. */
static gboolean fill(FpBackend *gpu, const FpPlaneView *view, const FpRect *rect, float *floats,
                     int stride, GError **error)
{
    FpPlaneView from = {
        .data = send(gpu, floats, (rect->height - 1) * stride + rect->width * view->channels),
        .x = rect->x,
        .y = rect->y,
        .stride = stride,
        .channels = view->channels};
    FpLaunch copy = {.kernel = FP_KERNEL_copy, .io = {.out = *view, .in = {from}}};

    optimise(TRUE);
    gboolean ok = real.launch(gpu, &copy, rect, error);
    release(gpu, from.data);
    return ok;
}

/* Oclgrind is slow. So a costly kernel runs twice, and after that, on the way to others, its planes
 * are only filled with zeros. */
static gboolean launch(FpBackend *gpu, const FpLaunch *work, const FpRect *rect, GError **error)
{
    static int launches[FP_N_KERNELS];
    if (work->cost > COSTLY && launches[work->kernel]++ >= 2) {
        g_autofree float *zeros = g_new0(float, (gsize)rect->width * work->io.out.channels);
        return fill(gpu, &work->io.out, rect, zeros, 0, error);
    }

    FpLaunch sent = *work;
    for (int i = 0; i < FP_MAX_INPUTS; i++) {
        const GArray *table = g_hash_table_lookup(tables, work->io.in[i].data);
        if (table)
            sent.io.in[i].data = send(gpu, table->data, (int)table->len);
    }
    optimise(work->kernel == FP_KERNEL_copy);
    gboolean ok = real.launch(gpu, &sent, rect, error);
    for (int i = 0; ok && i < FP_MAX_INPUTS; i++)
        if (sent.io.in[i].data != work->io.in[i].data)
            release(gpu, sent.io.in[i].data);
    return ok;
}

static gboolean extend(FpBackend *gpu, const FpPlaneView *view, const FpRect *outer,
                       const FpRect *inner, GError **error)
{
    optimise(TRUE);
    return real.extend(gpu, view, outer, inner, error);
}

static gboolean upload(FpBackend *gpu, const FpPlaneView *view, const FpRect *rect, FpReadFunc read,
                       gpointer data, GError **error)
{
    const GArray *table = g_hash_table_lookup(tables, view->data);
    if (table)
        return read(rect, &g_array_index(table, float, (gsize)rect->y * view->stride), view->stride,
                    data, error);

    int stride = rect->width * view->channels;
    g_autofree float *floats = g_new0(float, (gsize)stride * rect->height);
    return read(rect, floats, stride, data, error) && fill(gpu, view, rect, floats, stride, error);
}

/* Without the self-check, whose twin would fill every plane beforehand. */
static void run_every_kernel(FpBackend *gpu)
{
    FpTour tour = {.extent = {0, 0, 17, 3}, .wanted = fp_every_kernel(1)};
    g_autoptr(GError) error = NULL;

    real = *gpu;
    tables = g_hash_table_new_full(NULL, NULL, (GDestroyNotify)g_array_unref, NULL);
    gpu->allocate = allocate;
    gpu->release = release;
    gpu->upload = upload;
    gpu->launch = launch;
    gpu->extend = extend;
    fp_tour(gpu, &tour, &error);
    g_assert_no_error(error);
}

/* Its input is never written and a row too short, and all its rows go to one place. */
static void run_wrongly(FpBackend *gpu)
{
    FpPlaneView in = {
        .data = gpu->allocate(gpu, sizeof(float[2][16]), NULL), .stride = 16, .channels = 1};
    FpPlaneView out = {.data = gpu->allocate(gpu, sizeof(float[16]), NULL), .channels = 1};
    FpLaunch copy = {.kernel = FP_KERNEL_copy, .io = {.out = out, .in = {in}}};

    g_assert_true(gpu->launch(gpu, &copy, &(FpRect){0, 0, 16, 3}, NULL));
    g_assert_true(gpu->finish(gpu, TRUE, NULL));
}

static int run_inside(const char *what)
{
    gboolean absent;
    FpBackend *gpu = fp_opencl_open(FP_BEST_DEVICE, &absent, NULL);

    g_assert_true(gpu && strstr(gpu->name, "Oclgrind"));
    if (g_str_equal(what, "wrongly"))
        run_wrongly(gpu);
    else
        run_every_kernel(gpu);
    gpu->free(gpu);
    return 0;
}

static char *complaints_about(char *what)
{
    char *command[] = {oclgrind,
                       "--check-api",
                       "--data-races",
                       "--uniform-writes",
                       "--uninitialized",
                       "--max-errors",
                       g_str_equal(what, "wrongly") ? "200" : "4",
                       self,
                       "--inside",
                       what,
                       NULL};
    g_auto(GStrv) environment =
        g_environ_setenv(g_get_environ(), "XDG_CACHE_HOME", g_get_user_cache_dir(), TRUE);
    char *said = NULL;
    int status = 0;

    g_assert_true(g_spawn_sync(NULL, command, environment, G_SPAWN_DEFAULT, NULL, NULL, NULL, &said,
                               &status, NULL));
    if (status != 0)
        g_error("Oclgrind ended with status %d: %s", status, said);
    return said;
}

static void test_kernels(void)
{
    g_autofree char *said = complaints_about("rightly");
    g_assert_cmpstr(said, ==, "");
}

static void test_notices_faults(void)
{
    g_autofree char *said = complaints_about("wrongly");
    g_assert_nonnull(strstr(said, "Invalid read"));
    g_assert_nonnull(strstr(said, "Uninitialized"));
    g_assert_nonnull(strstr(said, "data race"));
}

int main(int argc, char **argv)
{
    if (argc == 3 && g_str_equal(argv[1], "--inside"))
        return run_inside(argv[2]);

    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_assert_cmpint(argc, ==, 2);
    self = argv[0];
    oclgrind = argv[1];
    g_test_add_func("/oclgrind/notices-faults", test_notices_faults);
    g_test_add_func("/oclgrind/kernels", test_kernels);
    return g_test_run();
}
