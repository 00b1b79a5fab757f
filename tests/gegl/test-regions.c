/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Chunks, required and invalidated regions, endless planes and maps. */
#include <math.h>

#include "scene.h"

/* Off the origin and off every grid, as a layer with an offset is. */
static const GeglRectangle layer = {-37, 21, 301, 203};
static const GeglRectangle strip = {5, -9, 1300, 48};

static GeglNode *insert_before(Scene *scene, const char *operation)
{
    GeglNode *node = gegl_node_new_child(scene->graph, "operation", operation, NULL);

    gegl_node_link_many(scene->source, node, scene->node, NULL);
    return node;
}

static void paint(GeglBuffer *buffer, const GeglRectangle *area, const char *name)
{
    GeglColor *color = gegl_color_new(name);

    gegl_buffer_set_color(buffer, area, color);
    g_object_unref(color);
}

/* test:counter counts the pixels that it copies. A buffer source hands over its whole buffer, but
 * behind the counter only the required region holds pixels, so too small a region shows. */
static double pixels_counted;

static gboolean count_pixels(G_GNUC_UNUSED GeglOperation *operation, GeglBuffer *input,
                             GeglBuffer *output, const GeglRectangle *roi, G_GNUC_UNUSED int level)
{
    pixels_counted += (double)roi->width * roi->height;
    gegl_buffer_copy(input, roi, GEGL_ABYSS_NONE, output, roi);
    return TRUE;
}

static void counter_prepare(GeglOperation *operation)
{
    gegl_operation_set_format(operation, "output", FORMAT);
}

static void counter_class_init(gpointer klass, G_GNUC_UNUSED gpointer data)
{
    GEGL_OPERATION_FILTER_CLASS(klass)->process = count_pixels;
    GEGL_OPERATION_CLASS(klass)->prepare = counter_prepare;
    GEGL_OPERATION_CLASS(klass)->threaded = FALSE;
    gegl_operation_class_set_keys(klass, "name", "test:counter", NULL);
}

static void assert_chunks_match(const FpFilter *filter, const GeglRectangle *extent, int width,
                                int height, const char *scale)
{
    g_autoptr(Scene) scene = scene_new(scene_photo(extent), filter->name);
    g_autofree char *recipe = g_strconcat(filter->name, " scale=", scale, NULL);

    insert_before(scene, "test:counter");
    gegl_node_set(scene->node, "scale", g_ascii_strtod(scale, NULL), NULL);
    g_autofree float *expected = scene_reference(scene->picture, recipe, NULL);
    g_autofree float *actual = scene_render_in_chunks(scene->node, extent, width, height);
    g_assert_cmpfloat(scene_difference(actual, expected, extent), <=, ONE_LEVEL);
}

static void test_chunks(gconstpointer filter)
{
    assert_chunks_match(filter, &layer, 128, 128, "0");
    assert_chunks_match(filter, &layer, 1280, 80, "2.5");
    assert_chunks_match(filter, &strip, 128, 128, "0");
    assert_chunks_match(filter, GEGL_RECTANGLE(0, 0, 1, 1), 128, 128, "0");
}

static void note_invalidated(G_GNUC_UNUSED GeglNode *node, const GeglRectangle *area,
                             GeglRectangle *all)
{
    gegl_rectangle_bounding_box(all, all, area);
}

/* After a brush stroke the new result shows, and has changed only where GEGL was told. */
static void test_invalidation(gconstpointer data)
{
    const FpFilter *filter = data;
    g_autoptr(Scene) scene = scene_new(scene_photo(&strip), filter->name);
    g_autofree float *before = scene_render(scene->node, &strip);
    GeglRectangle told = {0};

    gulong handler =
        g_signal_connect(scene->node, "invalidated", G_CALLBACK(note_invalidated), &told);
    paint(scene->picture, GEGL_RECTANGLE(500, 0, 24, 24), "white");
    paint(scene->picture, GEGL_RECTANGLE(508, 8, 8, 8), "navy");
    g_signal_handler_disconnect(scene->node, handler);

    g_autofree float *after = scene_reference(scene->picture, filter->name, NULL);
    g_assert_cmpfloat(scene_difference(before, after, &strip), >, ONE_LEVEL);
    g_assert_cmpfloat(scene_error(scene, filter->name), <=, ONE_LEVEL);
    g_assert_cmpint(told.width, <, strip.width);
    for (int i = 0; i < strip.width * strip.height * 4; i++) {
        GeglRectangle pixel = {strip.x + i / 4 % strip.width, strip.y + i / 4 / strip.width, 1, 1};
        if (!gegl_rectangle_contains(&told, &pixel))
            g_assert_cmpfloat(fabsf(before[i] - after[i]), <=, ONE_LEVEL);
    }
}

static void test_change_while_bypassed(void)
{
    g_autoptr(Scene) scene = scene_new(scene_photo(&layer), "kuwahara");

    g_free(scene_render(scene->node, &layer));
    gegl_node_set_passthrough(scene->node, TRUE);
    paint(scene->picture, GEGL_RECTANGLE(50, 50, 40, 40), "lime");
    gegl_node_set_passthrough(scene->node, FALSE);
    g_assert_cmpfloat(scene_error(scene, "kuwahara"), <=, ONE_LEVEL);
}

static void test_new_source(void)
{
    g_autoptr(Scene) scene = scene_new(scene_photo(&layer), "kuwahara");

    for (int i = 0; i < 2; i++) {
        g_free(scene_render(scene->node, &layer));
        g_object_unref(scene->picture);
        scene->picture = scene_photo(i ? &strip : &layer);
        paint(scene->picture, GEGL_RECTANGLE(50, 20, 40, 40), "lime");
        scene_connect(scene, "input", scene->picture);
        g_assert_cmpfloat(scene_error(scene, "kuwahara"), <=, ONE_LEVEL);
    }
}

static void test_new_layer_upstream(void)
{
    g_autoptr(Scene) scene = scene_new(scene_photo(&layer), "kuwahara");
    g_autoptr(GeglBuffer) patch = scene_photo(GEGL_RECTANGLE(50, 50, 60, 60));
    GeglNode *over = insert_before(scene, "gegl:over");
    GeglNode *source =
        gegl_node_new_child(scene->graph, "operation", "gegl:buffer-source", "buffer", patch, NULL);

    g_autofree float *before = scene_render(scene->node, &layer);
    gegl_node_connect(source, "output", over, "aux");
    g_autofree float *after = scene_render(scene->node, &layer);
    g_assert_cmpfloat(scene_difference(before, after, &layer), >, 10 * ONE_LEVEL);
}

/* Something small that moves the picture's corner moves every pattern with it. */
static void test_new_bounds_invalidate_everything(void)
{
    g_autoptr(Scene) scene = scene_new(scene_photo(&strip), "kuwahara");
    g_autoptr(GeglBuffer) speck = scene_photo(GEGL_RECTANGLE(-20, 0, 8, 8));
    GeglNode *over = insert_before(scene, "gegl:over");
    GeglNode *source =
        gegl_node_new_child(scene->graph, "operation", "gegl:buffer-source", "buffer", speck, NULL);
    static GeglRectangle told;

    g_free(scene_render(scene->node, &strip));
    gegl_node_get_bounding_box(source);
    g_signal_connect(scene->node, "invalidated", G_CALLBACK(note_invalidated), &told);
    gegl_node_connect(source, "output", over, "aux");
    g_assert_true(gegl_rectangle_contains(&told, &strip));
}

static void test_no_input(void)
{
    g_autoptr(Scene) scene = scene_new(scene_photo(&layer), "kuwahara");

    g_free(scene_render(scene->node, &layer));
    gegl_node_disconnect(scene->node, "input");
    g_autofree float *pixels = scene_render(scene->node, &layer);
    g_assert_cmpfloat(pixels[3], ==, 0);
}

static void test_endless_plane(gconstpointer data)
{
    const FpFilter *filter = data;
    const GeglRectangle area = {-100, -60, 200, 120};
    float *results[2];

    for (int chunked = 0; chunked < 2; chunked++) {
        g_autoptr(Scene) scene = scene_new(scene_photo(&layer), filter->name);
        insert_before(scene, "gegl:tile");
        /* The automatic scale of an endless plane is 1. */
        gegl_node_set(scene->node, "scale", (double)chunked, NULL);
        GeglRectangle bounds = gegl_node_get_bounding_box(scene->node);
        g_assert_true(gegl_rectangle_is_infinite_plane(&bounds));
        results[chunked] = scene_render_in_chunks(scene->node, &area, chunked ? 128 : 200, 128);

        g_autofree float *input =
            scene_render(gegl_node_get_producer(scene->node, "input", NULL), &area);
        g_assert_cmpfloat(scene_difference(results[chunked], input, &area), >, ONE_LEVEL);
    }
    g_assert_cmpfloat(scene_difference(results[0], results[1], &area), <=, ONE_LEVEL);
    g_free(results[0]);
    g_free(results[1]);
}

static void test_work_upstream(void)
{
    const GeglRectangle extent = {0, 0, 1000, 640}, tile = {384, 256, 128, 128};
    const double all = extent.width * extent.height;
    g_autoptr(Scene) scene = scene_new(scene_photo(&extent), "kuwahara");

    pixels_counted = 0;
    insert_before(scene, "test:counter");
    g_free(scene_render_in_chunks(scene->node, &extent, 128, 128));
    g_assert_cmpfloat(pixels_counted, ==, all);

    /* A dab of paint costs only its surroundings. */
    GeglRectangle reach = gegl_operation_get_invalidated_by_change(
        gegl_node_get_gegl_operation(scene->node), "input", &tile);
    g_assert_cmpfloat(reach.width * reach.height, <, all / 2);
    pixels_counted = 0;
    paint(scene->picture, GEGL_RECTANGLE(440, 310, 10, 10), "lime");
    g_free(scene_render(scene->node, &tile));
    g_assert_cmpfloat(pixels_counted, >, 0);
    g_assert_cmpfloat(pixels_counted, <=, reach.width * reach.height);

    g_autofree float *expected = scene_reference(scene->picture, "kuwahara", NULL);
    g_autofree float *actual = scene_render_in_chunks(scene->node, &extent, 128, 128);
    g_assert_cmpfloat(scene_difference(actual, expected, &extent), <=, ONE_LEVEL);
    /* If the whole picture follows after all, it is not done chunk by chunk. */
    g_assert_cmpfloat(pixels_counted, <, 0.5 * all / (128 * 128) * reach.width * reach.height);
}

static void test_two_in_a_row(void)
{
    g_autoptr(Scene) scene = scene_new(scene_photo(&strip), "kuwahara");

    gegl_node_set(insert_before(scene, "flowpaint:kuwahara"), "radius", 3.0, NULL);
    g_autofree float *expected =
        scene_reference(scene->picture, "kuwahara radius=3 kuwahara", NULL);
    g_autofree float *actual = scene_render_in_chunks(scene->node, &strip, 128, 128);
    g_assert_cmpfloat(scene_difference(actual, expected, &strip), <=, ONE_LEVEL);
}

static void assert_guided(Scene *scene, const char *recipe, GeglBuffer *const *maps)
{
    g_autofree float *expected = scene_reference(scene->picture, recipe, maps);
    g_autofree float *actual = scene_render_in_chunks(scene->node, &layer, 128, 128);

    g_assert_cmpfloat(scene_difference(actual, expected, &layer), <=, ONE_LEVEL);
}

/* Each map is smaller than the picture, is connected late, and is then painted on. */
static void test_maps(gconstpointer data)
{
    static const char *const pads[] = {"aux", "aux2", "aux3"};
    const FpFilter *filter = data;
    g_autofree char *name = g_strconcat(filter->name, "-guided", NULL);
    g_autofree char *operation = g_strconcat("flowpaint:", name, NULL);

    g_assert_cmpint(gegl_has_operation(operation), ==, filter->maps != 0);
    if (!filter->maps)
        return;

    g_autoptr(Scene) by_sliders = scene_new(scene_photo(&layer), name);
    g_autoptr(Scene) by_recipe = scene_new(scene_photo(&layer), "guided");
    g_autoptr(GPtrArray) kept = g_ptr_array_new_with_free_func(g_object_unref);
    GeglBuffer *maps[FP_MAP_TEXTURE + 1] = {NULL};

    gegl_node_set(by_recipe->node, "recipe", filter->name, NULL);
    assert_guided(by_sliders, filter->name, maps);
    for (FpMap map = 0; map <= FP_MAP_TEXTURE; map++) {
        if (!(filter->maps & 1U << map))
            continue;
        maps[map] = scene_photo(GEGL_RECTANGLE(10 + 20 * map, 40, 150, 130));
        scene_connect(by_sliders, pads[kept->len], maps[map]);
        scene_connect(by_recipe, pads[map], maps[map]);
        g_ptr_array_add(kept, maps[map]);
    }
    assert_guided(by_sliders, filter->name, maps);
    for (guint i = 0; i < kept->len; i++)
        paint(kept->pdata[i], GEGL_RECTANGLE(70, 70, 40, 40), "white");
    assert_guided(by_sliders, filter->name, maps);
    assert_guided(by_recipe, filter->name, maps);
    g_assert_cmpfloat(scene_error(by_sliders, filter->name), >, ONE_LEVEL);
}

static gpointer render_alone(gpointer scene)
{
    return scene_render_in_chunks(((Scene *)scene)->node, &layer, 128, 128);
}

static void test_several_at_once(void)
{
    const char *const recipes[] = {"kuwahara radius=3", "kuwahara radius=5", "kuwahara scale=2"};
    Scene *scenes[G_N_ELEMENTS(recipes)];
    GThread *threads[G_N_ELEMENTS(recipes)];

    for (gsize i = 0; i < G_N_ELEMENTS(recipes); i++) {
        scenes[i] = scene_new(scene_photo(&layer), "recipe");
        gegl_node_set(scenes[i]->node, "recipe", recipes[i], NULL);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(recipes); i++)
        threads[i] = g_thread_new(NULL, render_alone, scenes[i]);
    for (gsize i = 0; i < G_N_ELEMENTS(recipes); i++) {
        g_autofree float *actual = g_thread_join(threads[i]);
        g_autofree float *expected = scene_reference(scenes[i]->picture, recipes[i], NULL);
        g_assert_cmpfloat(scene_difference(actual, expected, &layer), <=, ONE_LEVEL);
        scene_free(scenes[i]);
    }
}

int main(int argc, char **argv)
{
    scene_test_init(&argc, &argv);
    g_type_register_static_simple(GEGL_TYPE_OPERATION_FILTER, "Counter",
                                  sizeof(GeglOperationFilterClass), counter_class_init,
                                  sizeof(GeglOperationFilter), NULL, 0);
    scene_test_add_for_filters("/regions/chunks", test_chunks);
    scene_test_add_for_filters("/regions/invalidation", test_invalidation);
    scene_test_add_for_filters("/regions/endless-plane", test_endless_plane);
    scene_test_add_for_filters("/regions/maps", test_maps);
    g_test_add_func("/regions/change-while-bypassed", test_change_while_bypassed);
    g_test_add_func("/regions/new-source", test_new_source);
    g_test_add_func("/regions/new-layer-upstream", test_new_layer_upstream);
    g_test_add_func("/regions/new-bounds", test_new_bounds_invalidate_everything);
    g_test_add_func("/regions/no-input", test_no_input);
    g_test_add_func("/regions/work-upstream", test_work_upstream);
    g_test_add_func("/regions/two-in-a-row", test_two_in_a_row);
    g_test_add_func("/regions/several-at-once", test_several_at_once);
    return g_test_run();
}
