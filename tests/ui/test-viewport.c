/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tests the geometry of zooming and panning. */
#include "ui/viewport.h"

#include "render/renderer.h"

#include <math.h>
#include <string.h>

static FpViewport viewport_of(int picture_width, int picture_height)
{
    FpViewport viewport;
    fp_viewport_init(&viewport, picture_width, picture_height);
    fp_viewport_resize(&viewport, 801, 499);
    return viewport;
}

static void test_fit(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);

    for (int i = 0; i < 2000; i++) {
        int limit = i % 2 ? 900 : 100000;
        FpViewport viewport =
            viewport_of(g_rand_int_range(random, 1, limit), g_rand_int_range(random, 1, limit));
        FpRect bounds = fp_viewport_get_bounds(&viewport);
        FpView view = fp_viewport_get_view(&viewport);
        FpView whole = fp_view_of_whole(viewport.picture_width, viewport.picture_height, view.zoom);

        g_assert_true(fp_view_equal(&view, &whole));
        g_assert_cmpint(ABS(801 - bounds.width - 2 * bounds.x), <=, 1);
        g_assert_cmpint(ABS(499 - bounds.height - 2 * bounds.y), <=, 1);
        if (viewport.zoom < 1)
            g_assert_true(bounds.width == 801 || bounds.height == 499);
        else
            g_assert_cmpfloat(viewport.zoom, ==, floor(viewport.zoom));
    }
}

static void test_zoom_about_pointer(void)
{
    FpViewport viewport = viewport_of(6000, 4000);
    fp_viewport_zoom_to(&viewport, 0.25, 400, 250);
    double x = (123 - viewport.x) / viewport.zoom, y = (321 - viewport.y) / viewport.zoom;
    gboolean stopped_at_actual_size = FALSE;

    for (int i = 0; i < 20; i++) {
        fp_viewport_zoom_by(&viewport, 1.3, 123, 321);
        g_assert_cmpfloat_with_epsilon((123 - viewport.x) / viewport.zoom, x, 1e-6);
        g_assert_cmpfloat_with_epsilon((321 - viewport.y) / viewport.zoom, y, 1e-6);
        stopped_at_actual_size |= viewport.zoom == 1;
    }
    g_assert_true(stopped_at_actual_size);
    g_assert_cmpfloat(viewport.zoom, ==, FP_MAX_ZOOM);
}

static void test_view_covers_window(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    FpViewport viewport = viewport_of(6000, 4000);

    for (int i = 0; i < 2000; i++) {
        fp_viewport_zoom_to(&viewport, exp(g_rand_double_range(random, -1.9, 2.7)), 0, 0);
        fp_viewport_move_to(&viewport,
                            g_rand_double_range(random, -1.1, 0.1) * 6000 * viewport.zoom,
                            g_rand_double_range(random, -1.1, 0.1) * 4000 * viewport.zoom);
        FpRect bounds = fp_viewport_get_bounds(&viewport);
        FpView view = fp_viewport_get_view(&viewport);
        double magnified = viewport.zoom / view.zoom;

        g_assert_cmpfloat(bounds.x + view.area.x * magnified, <=, 0);
        g_assert_cmpfloat(bounds.x + (view.area.x + view.area.width) * magnified, >, 800);
        g_assert_cmpfloat(bounds.y + (view.area.y + view.area.height) * magnified, >, 498);
        g_assert_cmpfloat(view.area.width, <=, 801 / magnified + 2);
    }
}

static void test_resize(void)
{
    FpViewport viewport = viewport_of(6000, 4000);
    fp_viewport_resize(&viewport, 300, 900);
    g_assert_cmpint(fp_viewport_get_bounds(&viewport).width, ==, 300);

    fp_viewport_zoom_to(&viewport, 1, 150, 450);
    double middle = 150 - viewport.x;
    fp_viewport_resize(&viewport, 1000, 900);
    g_assert_cmpfloat(viewport.zoom, ==, 1);
    g_assert_cmpfloat(500 - viewport.x, ==, middle);
}

static gboolean read_black(const FpRect *rect, float *rgba, gsize stride,
                           G_GNUC_UNUSED gpointer data, G_GNUC_UNUSED GError **error)
{
    for (int y = 0; y < rect->height; y++)
        memset(rgba + y * stride, 0, sizeof(float[4]) * rect->width);
    return TRUE;
}

static gboolean count_pixels(const FpRect *rect, G_GNUC_UNUSED const float *rgba,
                             G_GNUC_UNUSED gsize stride, gpointer count,
                             G_GNUC_UNUSED GError **error)
{
    *(int *)count += rect->width * rect->height;
    return TRUE;
}

/* Also where the picture ends a hair's breadth into a pixel. */
static void test_core_fills_the_view(void)
{
    g_autoptr(FpRenderer) renderer =
        fp_renderer_new(&(FpRect){0, 0, 6000, 1}, FALSE, read_black, NULL);

    for (int i = -10; i < 50; i++) {
        FpView view = fp_view_of_whole(6000, 1, (1000 + i * 1e-5) / 6000);
        int count = 0;
        g_assert_true(fp_renderer_run_zoomed(renderer, NULL, view.zoom, &view.area, count_pixels,
                                             &count, NULL));
        g_assert_cmpint(count, ==, view.area.width);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/viewport/fit", test_fit);
    g_test_add_func("/viewport/zoom-about-pointer", test_zoom_about_pointer);
    g_test_add_func("/viewport/view-covers-window", test_view_covers_window);
    g_test_add_func("/viewport/resize", test_resize);
    g_test_add_func("/viewport/core-fills-the-view", test_core_fills_the_view);
    return g_test_run();
}
