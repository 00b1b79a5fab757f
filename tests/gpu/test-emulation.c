/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The CUDA back end, on a stand-in that works, against the CPU. */
#include "context.h"
#include "devices/devices.h"
#include "devices/gpu.h"
#include "devices/twin.h"
#include "scene.h"
#include "settings/settings.h"
#include "stand-in.h"

#define CHEAP "kuwahara scale=1 radius=2 shape=generalized"

/* The scalar build does the same arithmetic in the same order, so no pixel may stray. */
static void test_kernels(void)
{
    FpTour tour = {.extent = {0, 0, 45, 34}, .wanted = fp_every_kernel(8)};
    FpStrictness strictness = {.tolerance = 1e-5f, .outliers = 0};
    gboolean absent;
    g_autoptr(GError) error = NULL;
    FpBackend *gpu = fp_cuda_open(FP_BEST_DEVICE, &absent, &error);
    g_assert_no_error(error);

    FpBackend *twin = fp_twin_backend_new(gpu, &tour.wanted, &strictness, NULL);
    fp_tour(twin, &tour, &error);
    g_assert_no_error(error);
    for (int kernel = 0; kernel < FP_N_KERNELS; kernel++)
        g_assert_cmpint(fp_twin_agreed(twin)->of[kernel], >, 0);
    twin->free(twin);
    gpu->free(gpu);
    assert_nothing_held();
}

static gboolean read_row_number(const FpRect *rect, float *value, gsize stride G_GNUC_UNUSED,
                                gpointer data G_GNUC_UNUSED, GError **error G_GNUC_UNUSED)
{
    *value = (float)rect->y;
    return TRUE;
}

static gboolean expect_next_row(const FpRect *rect, const float *value, gsize stride G_GNUC_UNUSED,
                                gpointer next, GError **error G_GNUC_UNUSED)
{
    g_assert_cmpint(rect->y, ==, (*(int *)next)++);
    g_assert_cmpfloat(*value, ==, rect->y);
    return TRUE;
}

/* With no launch between them, whose waits would hide a missing one. */
static void test_transfers(void)
{
    enum { ROWS = 3 * FP_CUDA_UPLOADS };
    gboolean absent;
    FpBackend *gpu = fp_cuda_open(FP_BEST_DEVICE, &absent, NULL);
    FpPlaneView view = {gpu->allocate(gpu, sizeof(float[ROWS]), NULL), 0, 0, 1, 1};
    int next = 0;

    for (int y = 0; y < ROWS; y++)
        g_assert_true(gpu->upload(gpu, &view, &(FpRect){0, y, 1, 1}, read_row_number, NULL, NULL));
    g_assert_true(gpu->download(gpu, &view, &(FpRect){0, 5, 1, 1}, expect_next_row, &next, NULL));
    g_assert_true(gpu->finish(gpu, FALSE, NULL));

    for (int y = 0; y < ROWS; y++) {
        g_assert_true(
            gpu->download(gpu, &view, &(FpRect){0, y, 1, 1}, expect_next_row, &next, NULL));
        g_assert_cmpint(next, ==, y); /* the newest is left under way */
    }
    gpu->release(gpu, view.data);
    g_assert_true(gpu->finish(gpu, TRUE, NULL));
    g_assert_cmpint(next, ==, ROWS);
    gpu->free(gpu);
    assert_nothing_held();
}

static void compare(int width, int height, const char *recipe, gboolean layered)
{
    g_test_message("%d x %d: %s", width, height, recipe);
    g_autoptr(Picture) cpu = render(width, height, recipe, FP_DEVICE_CPU, layered);
    g_autoptr(Picture) gpu = render(width, height, recipe, FP_DEVICE_CUDA, layered);
    assert_same_picture(gpu, cpu);
    assert_nothing_held();
}

static void test_filter(gconstpointer data)
{
    const FpFilter *filter = data;
    for (int i = -1; i < filter->n_presets; i++) {
        const char *preset = i < 0 ? "custom" : filter->presets[i].name;
        g_autofree char *plain = g_strdup_printf("%s preset=%s", filter->name, preset);
        g_autofree char *scaled = g_strconcat(plain, " scale=2.5", NULL);
        compare(37, 30, plain, FALSE);
        compare(67, 41, scaled, TRUE);
    }
    compare(1, 1, filter->name, TRUE);
}

/* Once the self-check is over, so as to force small tiles. Returns the former limit. */
static size_t limit_memory(size_t bytes)
{
    size_t former = stand_in.memory;
    picture_free(render(400, 1, CHEAP, FP_DEVICE_CUDA, FALSE));
    stand_in.memory = bytes;
    return former;
}

static void test_tiles(void)
{
    g_autoptr(Picture) cpu = render(400, 300, CHEAP, FP_DEVICE_CPU, FALSE);
    g_autoptr(Picture) gpu = picture_new(400, 300);
    g_autoptr(FpRenderer) renderer = scene_renderer(gpu, FP_DEVICE_CUDA, FALSE);
    size_t memory = limit_memory(8 << 20);

    g_assert_true(render_into(gpu, renderer, CHEAP, NULL));
    assert_same_picture(gpu, cpu);

    /* The second time, tables and memory are there already. */
    StandIn before = stand_in;
    gpu->writes = 0;
    g_assert_true(render_into(gpu, renderer, CHEAP, NULL));
    assert_same_picture(gpu, cpu);
    g_assert_cmpint(gpu->writes, >, FP_CUDA_UPLOADS);
    g_assert_cmpint(stand_in.uploads - before.uploads, ==, gpu->writes);
    g_assert_cmpint(stand_in.downloads - before.downloads, ==, gpu->writes);
    g_assert_cmpint(stand_in.allocations - before.allocations, <, gpu->writes);
    g_assert_cmpint(stand_in.most_queued, <=, FP_CUDA_QUEUE_DEPTH);
    g_assert_cmpint(stand_in.spins, ==, 0);
    stand_in.memory = memory;
}

/* The dialog tries setting after setting, and all that it keeps would not fit. */
static void test_store(void)
{
    g_autoptr(Picture) gpu = picture_new(120, 90);
    g_autoptr(FpRenderer) renderer = scene_renderer(gpu, FP_DEVICE_CUDA, FALSE);
    size_t memory = stand_in.memory;

    fp_renderer_set_reuse(renderer, FP_REUSE_SETTINGS);
    for (int i = 0; i < 40; i++) {
        g_autofree char *recipe = g_strdup_printf(CHEAP " scale=1.%02d", i + 1);
        g_autoptr(GError) error = NULL;
        render_into(gpu, renderer, recipe, &error);
        g_assert_no_error(error);
        stand_in.memory = 8 << 20;
    }
    stand_in.memory = memory;
}

static gboolean cancel_after_a_tile(double fraction G_GNUC_UNUSED, gpointer data)
{
    g_usleep(20 * G_TIME_SPAN_MILLISECOND);
    return ((const Picture *)data)->writes == 0;
}

/* What was under way must be dropped, and what the renderer kept must still be sound. */
static void test_cancel(void)
{
    g_autoptr(Picture) cpu = render(400, 300, CHEAP, FP_DEVICE_CPU, FALSE);
    g_autoptr(Picture) dropped = picture_new(400, 300);
    g_autoptr(Picture) gpu = picture_new(400, 300);
    g_autoptr(FpRenderer) renderer = scene_renderer(gpu, FP_DEVICE_AUTO, FALSE);
    g_autoptr(GError) error = NULL;
    size_t memory = limit_memory(12 << 20);

    fp_renderer_set_reuse(renderer, FP_REUSE_SETTINGS);
    fp_renderer_set_progress(renderer, cancel_after_a_tile, dropped);
    g_assert_false(render_into(dropped, renderer, CHEAP, &error));
    g_assert_error(error, FP_ERROR, FP_ERROR_CANCELLED);
    g_assert_cmpint(stand_in.queued, ==, 0);

    int writes = dropped->writes;
    fp_renderer_set_progress(renderer, NULL, NULL);
    g_assert_true(render_into(gpu, renderer, CHEAP, NULL) && ran_on_gpu(renderer));
    g_assert_cmpint(dropped->writes, ==, writes);
    assert_same_picture(gpu, cpu);
    stand_in.memory = memory;
}

static gpointer render_on_thread(gpointer renderer)
{
    Picture *picture = picture_new(50, 40);
    g_assert_true(render_into(picture, renderer, CHEAP, NULL) && ran_on_gpu(renderer));
    return picture;
}

/* All start at once, and then each renderer moves to a new thread. */
static void test_threads(gconstpointer data G_GNUC_UNUSED)
{
    g_autoptr(Picture) cpu = render(50, 40, CHEAP, FP_DEVICE_CPU, FALSE);
    FpRenderer *renderers[3];
    GThread *threads[3];

    for (int i = 0; i < 3; i++)
        renderers[i] = scene_renderer(cpu, FP_DEVICE_AUTO, FALSE);
    for (int round = 0; round < 2; round++) {
        for (int i = 0; i < 3; i++)
            threads[i] = g_thread_new(NULL, render_on_thread, renderers[i]);
        for (int i = 0; i < 3; i++) {
            g_autoptr(Picture) gpu = g_thread_join(threads[i]);
            assert_same_picture(gpu, cpu);
        }
    }
    for (int i = 0; i < 3; i++)
        fp_renderer_free(renderers[i]);
}

/* Another instruction set rounds differently, as a real GPU will; the self-check must allow that.
 */
static void test_report(gconstpointer isa)
{
    FpDevice checked;
    g_setenv("FLOWPAINT_CPU", isa, TRUE);
    g_autofree char *text = fp_describe_devices(&checked);
    if (checked != FP_DEVICE_CUDA)
        g_error("%s", text);
    g_assert_true(g_pattern_match_simple("CPU: *scalar*\nCUDA: driver 13.0*\ncuda:0  *7.0*\n"
                                         "cuda:1  *8.0*GiB\n*Self-check*agree*\n",
                                         text));
}

int main(int argc, char **argv)
{
    g_setenv("FLOWPAINT_CPU", "scalar", TRUE);
    use_empty_cache();
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/gpu/kernels", test_kernels);
    for (int i = 0; fp_filters[i]; i++) {
        g_autofree char *path = g_strconcat("/gpu/filters/", fp_filters[i]->name, NULL);
        g_test_add_data_func(path, fp_filters[i], test_filter);
    }
    g_test_add_func("/gpu/transfers", test_transfers);
    g_test_add_func("/gpu/tiles", test_tiles);
    g_test_add_func("/gpu/store", test_store);
    g_test_add_func("/gpu/cancel", test_cancel);
    add_isolated_test("/gpu/threads", NULL, test_threads);
    add_isolated_test("/gpu/report/avx2", "avx2", test_report);
    add_isolated_test("/gpu/report/avx512", "avx512", test_report);
    return g_test_run();
}
