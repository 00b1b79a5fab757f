/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the GEGL tests share: a photo, a graph round one operation, and core as the reference. */
#include "scene.h"

#include <math.h>

static GeglBuffer *photo;

void scene_test_init(int *argc, char ***argv)
{
    g_test_init(argc, argv, NULL);
    /* Some of GEGL's own modules warn as they load. */
    GLogLevelFlags fatal = g_log_set_always_fatal(G_LOG_LEVEL_ERROR);
    gegl_init(NULL, NULL);
    g_log_set_always_fatal(fatal);

    GeglNode *graph = gegl_node_new();
    GeglNode *sink =
        gegl_node_new_child(graph, "operation", "gegl:buffer-sink", "buffer", &photo, NULL);
    gegl_node_link(
        gegl_node_new_child(graph, "operation", "gegl:png-load", "path", g_getenv("PHOTO"), NULL),
        sink);
    gegl_node_process(sink);
    g_object_unref(graph);
}

void scene_test_add_for_filters(const char *path, GTestDataFunc test)
{
    for (const FpFilter *const *filter = fp_filters; *filter; filter++) {
        g_autofree char *name = g_strjoin("/", path, (*filter)->name, NULL);
        g_test_add_data_func(name, *filter, test);
    }
}

static float *pixels_new(const GeglRectangle *area)
{
    return g_new0(float, (gsize)area->width * area->height * 4);
}

GeglBuffer *scene_photo(const GeglRectangle *extent)
{
    double zoom = (double)MAX(extent->width, extent->height) / gegl_buffer_get_width(photo);
    g_autofree float *pixels = pixels_new(extent);
    GeglBuffer *buffer = gegl_buffer_new(extent, FORMAT);

    gegl_buffer_get(photo, GEGL_RECTANGLE(0, 0, extent->width, extent->height), zoom, FORMAT,
                    pixels, GEGL_AUTO_ROWSTRIDE, GEGL_ABYSS_CLAMP);
    gegl_buffer_set(buffer, extent, 0, FORMAT, pixels, GEGL_AUTO_ROWSTRIDE);
    return buffer;
}

static GeglNode *source_new(GeglNode *graph, GeglBuffer *buffer)
{
    return gegl_node_new_child(graph, "operation", "gegl:buffer-source", "buffer", buffer, NULL);
}

Scene *scene_new(GeglBuffer *picture, const char *name)
{
    g_autofree char *operation = g_strconcat("flowpaint:", name, NULL);
    Scene *scene = g_new0(Scene, 1);

    scene->picture = picture;
    scene->graph = gegl_node_new();
    scene->source = source_new(scene->graph, picture);
    scene->node = gegl_node_new_child(scene->graph, "operation", operation, NULL);
    gegl_node_link(scene->source, scene->node);
    return scene;
}

void scene_free(Scene *scene)
{
    g_object_unref(scene->graph);
    g_object_unref(scene->picture);
    g_free(scene);
}

void scene_connect(Scene *scene, const char *pad, GeglBuffer *buffer)
{
    gegl_node_connect(source_new(scene->graph, buffer), "output", scene->node, pad);
}

float *scene_pixels(GeglBuffer *buffer)
{
    float *pixels = pixels_new(gegl_buffer_get_extent(buffer));

    gegl_buffer_get(buffer, NULL, 1, FORMAT, pixels, GEGL_AUTO_ROWSTRIDE, GEGL_ABYSS_NONE);
    return pixels;
}

float *scene_render(GeglNode *node, const GeglRectangle *area)
{
    return scene_render_in_chunks(node, area, area->width, area->height);
}

float *scene_render_in_chunks(GeglNode *node, const GeglRectangle *area, int width, int height)
{
    float *pixels = pixels_new(area);

    for (int y = 0; y < area->height; y += height)
        for (int x = 0; x < area->width; x += width) {
            GeglRectangle chunk = {area->x + x, area->y + y, width, height};
            gegl_rectangle_intersect(&chunk, &chunk, area);
            gegl_node_blit(node, 1, &chunk, FORMAT, pixels + ((gsize)y * area->width + x) * 4,
                           area->width * (int)sizeof(float[4]), GEGL_BLIT_DEFAULT);
        }
    return pixels;
}

static gboolean read_buffer(const FpRect *rect, float *rgba, gsize stride, gpointer buffer,
                            G_GNUC_UNUSED GError **error)
{
    gegl_buffer_get(buffer, GEGL_RECTANGLE(rect->x, rect->y, rect->width, rect->height), 1, FORMAT,
                    rgba, (int)(stride * sizeof(float)), GEGL_ABYSS_NONE);
    return TRUE;
}

static gboolean write_buffer(const FpRect *rect, const float *rgba, gsize stride, gpointer buffer,
                             G_GNUC_UNUSED GError **error)
{
    gegl_buffer_set(buffer, GEGL_RECTANGLE(rect->x, rect->y, rect->width, rect->height), 0, FORMAT,
                    rgba, (int)(stride * sizeof(float)));
    return TRUE;
}

static FpRect extent_of(GeglBuffer *buffer)
{
    const GeglRectangle *extent = gegl_buffer_get_extent(buffer);
    return (FpRect){extent->x, extent->y, extent->width, extent->height};
}

float *scene_reference(GeglBuffer *picture, const char *recipe, GeglBuffer *const *maps)
{
    FpRect extent = extent_of(picture);
    gboolean has_alpha = babl_format_has_alpha(gegl_buffer_get_format(picture));
    g_autoptr(GeglBuffer) result = gegl_buffer_new(gegl_buffer_get_extent(picture), FORMAT);
    g_autoptr(FpRenderer) renderer = fp_renderer_new(&extent, has_alpha, read_buffer, picture);
    GError *error = NULL;
    g_autoptr(FpRecipe) parsed = fp_recipe_parse(recipe, &error);

    g_assert_no_error(error);
    for (FpMap map = 0; maps && map <= FP_MAP_TEXTURE; map++)
        if (maps[map]) {
            FpRect place = extent_of(maps[map]);
            fp_renderer_set_map(renderer, map, &place, read_buffer, maps[map]);
        }
    fp_renderer_run(renderer, parsed, &extent, write_buffer, result, &error);
    g_assert_no_error(error);
    return scene_pixels(result);
}

double scene_difference(const float *a, const float *b, const GeglRectangle *area)
{
    double largest = 0;

    for (gsize i = 0; i < (gsize)area->width * area->height * 4; i++) {
        if (!isfinite(a[i]) || !isfinite(b[i]))
            return INFINITY;
        largest = fmax(largest, fabsf(a[i] - b[i]));
    }
    return largest;
}

double scene_error(Scene *scene, const char *recipe)
{
    const GeglRectangle *extent = gegl_buffer_get_extent(scene->picture);
    g_autofree float *expected = scene_reference(scene->picture, recipe, NULL);
    g_autofree float *actual = scene_render(scene->node, extent);

    return scene_difference(actual, expected, extent);
}
