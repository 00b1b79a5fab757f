/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A made-up picture, and what the GPU tests do with it. */
#include "scene.h"

#include <glib/gstdio.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../core/allocations.h"

#define LEAST_PSNR 45.0

Picture *picture_new(int width, int height)
{
    gsize bytes = sizeof(float[4]) * width * height;
    Picture *picture = g_new(Picture, 1);
    *picture = (Picture){{-7, 11, width, height}, memset(g_malloc(bytes), 0xff, bytes), 0};
    return picture;
}

void picture_free(Picture *picture)
{
    g_free(picture->rgba);
    g_free(picture);
}

static gboolean read_scene(const FpRect *rect, float *rgba, gsize stride,
                           gpointer data G_GNUC_UNUSED, GError **error G_GNUC_UNUSED)
{
    for (int row = 0; row < rect->height; row++) {
        float *pixel = rgba + row * stride;
        for (int column = 0; column < rect->width; column++, pixel += 4) {
            float x = (float)(rect->x + column), y = (float)(rect->y + row);
            float wave = sinf(0.31f * x + 2 * sinf(0.17f * y)), grain = sinf(1.7f * x * y);
            pixel[0] = (wave > 0.2f ? 0.8f : 0.2f) + 0.05f * grain;
            pixel[1] = 0.5f + 0.3f * sinf(0.11f * x - 0.23f * y) + 0.1f * wave;
            pixel[2] = 0.4f + 0.3f * wave + 0.03f * grain;
            pixel[3] = CLAMP(1.2f + 1.5f * sinf(0.09f * x + 0.13f * y), 0.0f, 1.0f);
        }
    }
    return TRUE;
}

static gboolean write_picture(const FpRect *rect, const float *rgba, gsize stride, gpointer data,
                              GError **error G_GNUC_UNUSED)
{
    Picture *picture = data;
    FpRect extent = picture->extent;
    for (int row = 0; row < rect->height; row++) {
        gsize offset = (gsize)(rect->y + row - extent.y) * extent.width + rect->x - extent.x;
        /* Not even a tile that a fallback will overwrite may come from failed work. */
        g_assert_true(isfinite(rgba[row * stride]));
        memcpy(picture->rgba + 4 * offset, rgba + row * stride, sizeof(float[4]) * rect->width);
    }
    picture->writes++;
    return TRUE;
}

FpRenderer *scene_renderer(const Picture *picture, FpDevice device, gboolean layered)
{
    FpRenderer *renderer = fp_renderer_new(&picture->extent, layered, read_scene, NULL);
    fp_renderer_set_device(renderer, device);
    fp_renderer_set_threads(renderer, 1); /* OpenMP's threads would not survive a fork */
    for (FpMap map = FP_MAP_DETAIL; layered && map <= FP_MAP_TEXTURE; map++)
        fp_renderer_set_map(renderer, map, &(FpRect){0, 0, 29, 31}, read_scene, NULL);
    return renderer;
}

gboolean render_into(Picture *picture, FpRenderer *renderer, const char *recipe, GError **error)
{
    g_autoptr(FpRecipe) parsed = fp_recipe_parse(recipe, error);
    return parsed &&
           fp_renderer_run(renderer, parsed, &picture->extent, write_picture, picture, error);
}

Picture *render(int width, int height, const char *recipe, FpDevice device, gboolean layered)
{
    Picture *picture = picture_new(width, height);
    g_autoptr(FpRenderer) renderer = scene_renderer(picture, device, layered);
    g_autoptr(GError) error = NULL;
    render_into(picture, renderer, recipe, &error);
    g_assert_no_error(error);
    g_assert_cmpint(ran_on_gpu(renderer), ==, device != FP_DEVICE_CPU);
    return picture;
}

gboolean ran_on_gpu(const FpRenderer *renderer)
{
    return !g_str_has_prefix(fp_renderer_get_device_name(renderer), "CPU");
}

double picture_psnr(const Picture *actual, const Picture *expected)
{
    int count = 4 * expected->extent.width * expected->extent.height;
    double sum = 1e-20;
    for (int i = 0; i < count; i++)
        sum += pow(actual->rgba[i] - expected->rgba[i], 2);
    return -10 * log10(sum / count);
}

void assert_same_picture(const Picture *actual, const Picture *expected)
{
    g_assert_cmpfloat(picture_psnr(actual, expected), >=, LEAST_PSNR);
}

void assert_nothing_held(void)
{
    g_assert_cmpint(held_on_device(), ==, 0);
    g_assert_cmpint(allocations_outstanding(), ==, 0);
}

static char *cache;
static pid_t cache_owner;

// NOLINTNEXTLINE(misc-no-recursion): once for each level of folders
static void remove_tree(const char *path)
{
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    for (const char *name; folder && (name = g_dir_read_name(folder));) {
        g_autofree char *child = g_build_filename(path, name, NULL);
        remove_tree(child);
    }
    g_remove(path);
}

static void remove_cache(void)
{
    if (getpid() == cache_owner)
        remove_tree(cache);
}

void use_empty_cache(void)
{
    cache = g_dir_make_tmp("flowpaint-test-XXXXXX", NULL);
    cache_owner = getpid();
    g_assert_true(cache && g_setenv("XDG_CACHE_HOME", cache, TRUE) && atexit(remove_cache) == 0);
}

typedef struct {
    GTestDataFunc test;
    gconstpointer data;
} Isolated;

static void run_isolated(gconstpointer data)
{
    const Isolated *isolated = data;
    if (g_test_subprocess()) {
        isolated->test(isolated->data);
        assert_nothing_held();
        return;
    }
    g_test_trap_subprocess(NULL, 0, G_TEST_SUBPROCESS_INHERIT_STDERR);
    g_test_trap_assert_passed();
}

void add_isolated_test(const char *path, gconstpointer data, GTestDataFunc test)
{
    static Isolated tests[32];
    static gsize count;
    g_assert_cmpuint(count, <, G_N_ELEMENTS(tests));
    tests[count] = (Isolated){test, data};
    g_test_add_data_func(path, &tests[count++], run_isolated);
}
