/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Every filter and look on a real OpenCL driver, against the CPU's picture. */
#include <stdio.h>
#include <string.h>

#include "../scene.h"
#include "driver.h"
#include "run/plan.h"
#include "settings/looks.h"

#define WIDTH 131
#define HEIGHT 61
#define CHEAP "kuwahara scale=1 radius=2 shape=generalized"

static gboolean small_tiles;

__typeof__(fp_plan_tiles) __wrap_fp_plan_tiles, __real_fp_plan_tiles;

FpTiling __wrap_fp_plan_tiles(FpPlan *plan, FpRect rect, const FpBackend *backend)
{
    if (!small_tiles)
        return __real_fp_plan_tiles(plan, rect, backend);
    return (FpTiling){
        .whole = rect, .columns = CLAMP(rect.width / 64, 1, 2), .rows = MIN(rect.height, 2)};
}

/* With the allowance that users' devices get. It comes first, and spares the rest their own. */
static void test_self_check(void)
{
    FpDevice checked;
    g_autofree char *text = fp_describe_devices(&checked);
    if (checked != FP_DEVICE_OPENCL)
        g_error("%s", text);
    g_assert_true(g_pattern_match_simple(
        "CPU: *\nopencl:0  *compute units*\nSelf-check of OpenCL (*agree*\n", text));
    assert_nothing_held();
}

/* A threshold can turn a last bit into a very different pixel, so a few may stray. */
static void assert_close(const Picture *gpu, const Picture *cpu, const char *recipe)
{
    int strays = 0;
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        gboolean close = TRUE;
        for (int c = 0; c < 4; c++)
            close &= fabsf(gpu->rgba[4 * i + c] - cpu->rgba[4 * i + c]) <= 1.0f / 255;
        strays += !close;
    }
    g_test_message("%.0f dB, %d strays: %s", picture_psnr(gpu, cpu), strays, recipe);
    g_assert_cmpint(strays, <=, WIDTH * HEIGHT / 100);
    g_assert_cmpfloat(picture_psnr(gpu, cpu), >=, 40);
}

/* The vector builds steer streamlines by an estimated square root, whose last bits differ from one
 * make of processor to the next. One shock that they turn spreads over hundreds of pixels. */
static Picture *render_scalar(const char *recipe, gboolean layered)
{
    g_setenv("FLOWPAINT_CPU", "scalar", TRUE);
    Picture *picture = render(WIDTH, HEIGHT, recipe, FP_DEVICE_CPU, layered);
    g_unsetenv("FLOWPAINT_CPU");
    return picture;
}

static void compare(const char *recipe, gboolean layered)
{
    const int bytes = sizeof(float[HEIGHT][WIDTH][4]);
    g_autoptr(Picture) scalar = render_scalar(recipe, layered);
    g_autoptr(Picture) cpu = render(WIDTH, HEIGHT, recipe, FP_DEVICE_CPU, layered);
    g_autoptr(Picture) whole = render(WIDTH, HEIGHT, recipe, FP_DEVICE_OPENCL, layered);
    small_tiles = TRUE;
    g_autoptr(Picture) tiled = render(WIDTH, HEIGHT, recipe, FP_DEVICE_OPENCL, layered);
    small_tiles = FALSE;

    g_assert_cmpint(whole->writes, ==, 1);
    g_assert_cmpint(tiled->writes, ==, 4);
    g_assert_cmpmem(tiled->rgba, bytes, whole->rgba, bytes);
    assert_close(whole, scalar, recipe);
    g_assert_cmpfloat(picture_psnr(whole, cpu), >=, 40);
    assert_nothing_held();
}

static void test_filter(gconstpointer data)
{
    const FpFilter *filter = data;
    g_autofree char *scaled = g_strconcat(filter->name, " scale=2.5", NULL);

    compare(filter->name, FALSE);
    compare(scaled, TRUE);
    g_autoptr(Picture) cpu = render(1, 1, filter->name, FP_DEVICE_CPU, FALSE);
    g_autoptr(Picture) gpu = render(1, 1, filter->name, FP_DEVICE_OPENCL, FALSE);
    assert_same_picture(gpu, cpu);
}

static void test_look(gconstpointer data)
{
    const FpLook *look = data;
    g_autofree char *recipe = g_strdup_printf("%s preset=%s scale=1.5", look->filter,
                                              look->preset ? look->preset : "custom");
    compare(recipe, FALSE);
}

static gboolean cancel_after_a_tile(double fraction G_GNUC_UNUSED, gpointer data)
{
    g_usleep(20 * G_TIME_SPAN_MILLISECOND);
    return ((const Picture *)data)->writes == 0;
}

/* What was under way must be dropped, and what the renderer kept must still be sound. */
static void test_cancel(void)
{
    g_autoptr(Picture) cpu = render(800, 600, CHEAP, FP_DEVICE_CPU, FALSE);
    g_autoptr(Picture) dropped = picture_new(800, 600);
    g_autoptr(Picture) gpu = picture_new(800, 600);
    g_autoptr(FpRenderer) renderer = scene_renderer(gpu, FP_DEVICE_OPENCL, FALSE);
    g_autoptr(GError) error = NULL;

    small_tiles = TRUE;
    fp_renderer_set_reuse(renderer, FP_REUSE_SETTINGS);
    fp_renderer_set_progress(renderer, cancel_after_a_tile, dropped);
    g_assert_false(render_into(dropped, renderer, CHEAP, &error));
    g_assert_error(error, FP_ERROR, FP_ERROR_CANCELLED);
    g_assert_cmpint(driver.events, ==, 0);

    int writes = dropped->writes, launches = driver.launches;
    fp_renderer_set_progress(renderer, NULL, NULL);
    g_assert_true(render_into(gpu, renderer, CHEAP, NULL) && ran_on_gpu(renderer));
    small_tiles = FALSE;
    g_assert_cmpint(dropped->writes, ==, writes);
    assert_same_picture(gpu, cpu);

    FpTraffic traffic = fp_renderer_get_traffic(renderer);
    g_assert_cmpint(traffic.launches, ==, driver.launches - launches);
    g_assert_cmpint(traffic.downloads, ==, gpu->writes);
    g_assert_cmpfloat(traffic.bytes_down, ==, sizeof(float[600][800][4]));
}

static gpointer render_on_thread(gpointer data G_GNUC_UNUSED)
{
    return render(WIDTH, HEIGHT, CHEAP, FP_DEVICE_OPENCL, FALSE);
}

static void test_threads(void)
{
    g_autoptr(Picture) cpu = render(WIDTH, HEIGHT, CHEAP, FP_DEVICE_CPU, FALSE);
    GThread *threads[3];

    for (int i = 0; i < 3; i++)
        threads[i] = g_thread_new(NULL, render_on_thread, NULL);
    for (int i = 0; i < 3; i++) {
        g_autoptr(Picture) gpu = g_thread_join(threads[i]);
        assert_same_picture(gpu, cpu);
    }
    assert_nothing_held();
}

int main(int argc, char **argv)
{
    g_setenv("FLOWPAINT_DEVICE", "opencl", FALSE);
    if (!driver_has_device())
        return puts("1..0 # SKIP There is no OpenCL device.") < 0;

    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/opencl/self-check", test_self_check);
    for (int i = 0; fp_filters[i]; i++) {
        g_autofree char *path = g_strconcat("/opencl/filters/", fp_filters[i]->name, NULL);
        g_test_add_data_func(path, fp_filters[i], test_filter);
    }
    for (const FpLook *look = fp_looks; look->name; look++) {
        g_autofree char *path = g_strconcat("/opencl/looks/", look->name, NULL);
        g_test_add_data_func(path, look, test_look);
    }
    g_test_add_func("/opencl/cancel", test_cancel);
    g_test_add_func("/opencl/threads", test_threads);
    return g_test_run();
}
