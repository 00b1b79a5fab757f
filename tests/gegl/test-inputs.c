/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Hard inputs, for every filter. */
#include <math.h>

#include "scene.h"

static const GeglRectangle small = {0, 0, 128, 96};

static void set_pixel(GeglBuffer *buffer, int x, int y, float value)
{
    const float pixel[4] = {value, value, value, 1};
    gegl_buffer_set(buffer, GEGL_RECTANGLE(x, y, 1, 1), 0, FORMAT, pixel, GEGL_AUTO_ROWSTRIDE);
}

static float *filter_buffer(GeglBuffer *picture, const FpFilter *filter)
{
    g_autoptr(Scene) scene = scene_new(g_object_ref(picture), filter->name);
    return scene_render(scene->node, gegl_buffer_get_extent(picture));
}

static float *filter_pixels(const float *pixels, const FpFilter *filter)
{
    g_autoptr(GeglBuffer) picture = gegl_buffer_new(&small, FORMAT);

    gegl_buffer_set(picture, &small, 0, FORMAT, pixels, GEGL_AUTO_ROWSTRIDE);
    return filter_buffer(picture, filter);
}

static void test_one_huge_pixel(gconstpointer data)
{
    const FpFilter *filter = data;
    const GeglRectangle strip = {0, 0, 900, 32}, spot = {8, 16, 1, 1};
    g_autoptr(Scene) scene = scene_new(scene_photo(&strip), filter->name);

    g_autofree float *before = scene_render(scene->node, &strip);
    GeglRectangle reach = gegl_operation_get_invalidated_by_change(
        gegl_node_get_gegl_operation(scene->node), "input", &spot);
    g_assert_cmpint(reach.width, <, strip.width);
    set_pixel(scene->picture, spot.x, spot.y, 1e6F);
    g_autofree float *after = scene_render(scene->node, &strip);

    for (int i = 0; i < strip.width * strip.height * 4; i++) {
        g_assert_true(isfinite(after[i]));
        if (i / 4 % strip.width >= reach.x + reach.width)
            g_assert_cmpfloat_with_epsilon(before[i], after[i], ONE_LEVEL);
    }
}

static void test_values_out_of_range(gconstpointer filter)
{
    g_autoptr(GeglBuffer) photo = scene_photo(&small);
    g_autofree float *pixels = scene_pixels(photo);

    for (int i = 0; i < small.width * small.height * 4; i++)
        if (i % 4 != 3)
            pixels[i] = 5 * pixels[i] - 1;
    g_autofree float *result = filter_pixels(pixels, filter);
    g_assert_true(isfinite(scene_difference(result, result, &small)));
}

static void test_nan_stays_put(gconstpointer filter)
{
    g_autoptr(GeglBuffer) picture = scene_photo(&small);

    set_pixel(picture, 30, 40, NAN);
    set_pixel(picture, 90, 40, INFINITY);
    g_autofree float *result = filter_buffer(picture, filter);
    for (int i = 0; i < small.width * small.height * 4; i++)
        if (i / 4 != 40 * small.width + 30 && i / 4 != 40 * small.width + 90)
            g_assert_true(isfinite(result[i]));
}

/* If no hidden colour matters, then none can bleed into a fringe. */
static void test_cut_out(gconstpointer filter)
{
    g_autoptr(GeglBuffer) photo = scene_photo(&small);
    g_autofree float *pixels = scene_pixels(photo);
    float *results[2];

    for (int hidden = 0; hidden < 2; hidden++) {
        for (int y = 0; y < small.height; y++)
            for (int x = 0; x < small.width; x++) {
                float *pixel = pixels + (gsize)(y * small.width + x) * 4;
                pixel[3] = CLAMP((40 - hypotf((float)x - 64, (float)y - 48)) / 3, 0, 1);
                if (pixel[3] == 0)
                    pixel[0] = pixel[1] = pixel[2] = (float)hidden;
            }
        results[hidden] = filter_pixels(pixels, filter);
    }
    for (int i = 0; i < small.width * small.height * 4; i++) {
        if (i % 4 == 3)
            g_assert_cmpfloat_with_epsilon(results[0][i], pixels[i], 1e-6);
        else if (pixels[i | 3] > 0)
            g_assert_cmpfloat_with_epsilon(results[0][i], results[1][i], ONE_LEVEL);
    }
    g_free(results[0]);
    g_free(results[1]);
}

static GeglBuffer *photo_in(const Babl *format)
{
    g_autoptr(GeglBuffer) photo = scene_photo(&small);
    GeglBuffer *buffer = gegl_buffer_new(&small, format);

    gegl_buffer_copy(photo, NULL, GEGL_ABYSS_NONE, buffer, NULL);
    return buffer;
}

/* These need a conversion, which is left to babl. */
static void test_formats(gconstpointer data)
{
    static const char *const formats[] = {"RGB u8",        "R'aG'aB'aA u8", "RGB u32", "RGBA half",
                                          "RaGaBaA float", "YA u16",        "CMYK u8"};
    const FpFilter *filter = data;

    for (gsize i = 0; i < G_N_ELEMENTS(formats); i++) {
        g_autoptr(Scene) scene = scene_new(photo_in(babl_format(formats[i])), filter->name);
        g_test_message("%s", formats[i]);
        g_assert_cmpfloat(scene_error(scene, filter->name), <=, 1e-5);
    }
}

/* The picture in floats, each the exact quotient of a stored integer, without babl. */
static GeglBuffer *divided(GeglBuffer *integers)
{
    const Babl *format = gegl_buffer_get_format(integers);
    const int channels = babl_format_get_n_components(format), count = small.width * small.height;
    const gboolean bytes = babl_format_get_bytes_per_pixel(format) == channels;
    const Babl *floats = babl_format(channels % 2 ? "R'G'B' float" : "R'G'B'A float");
    const int wanted = babl_format_get_n_components(floats);
    g_autofree guint16 *stored = g_new(guint16, (gsize)count * channels);
    g_autofree float *samples = g_new(float, (gsize)count *wanted);
    GeglBuffer *buffer = gegl_buffer_new(&small, floats);

    gegl_buffer_get(integers, &small, 1, format, stored, GEGL_AUTO_ROWSTRIDE, GEGL_ABYSS_NONE);
    for (int i = 0; i < count * wanted; i++) {
        int from = channels == 1 ? i / wanted : i;
        samples[i] = bytes ? (float)((guint8 *)stored)[from] / 255 : (float)stored[from] / 65535;
    }
    gegl_buffer_set(buffer, &small, 0, floats, samples, GEGL_AUTO_ROWSTRIDE);
    return buffer;
}

/* Not a last bit may differ from what the other hosts hand to core. */
static void test_integers(gconstpointer data)
{
    static const char *const formats[] = {"R'G'B' u8", "R~G~B~A u8", "R'G'B'A u16", "Y' u8"};
    const FpFilter *filter = data;

    for (gsize i = 0; i < G_N_ELEMENTS(formats); i++) {
        g_autoptr(GeglBuffer) integers = photo_in(babl_format(formats[i]));
        g_autoptr(GeglBuffer) floats = divided(integers);
        g_autofree float *expected = scene_reference(floats, filter->name, NULL);
        g_autofree float *actual = filter_buffer(integers, filter);
        g_test_message("%s", formats[i]);
        g_assert_cmpfloat(scene_difference(actual, expected, &small), ==, 0);
    }
}

/* The same numbers give the same numbers, whatever primaries they stand for. */
static void test_own_primaries(void)
{
    const Babl *wide = babl_format_with_space("R~G~B~A float", babl_space("ProPhoto"));
    g_autoptr(GeglBuffer) photo = scene_photo(&small);
    g_autofree float *pixels = scene_pixels(photo);
    g_autofree float *expected = scene_reference(photo, "kuwahara", NULL);
    g_autoptr(Scene) scene = scene_new(gegl_buffer_new(&small, wide), "kuwahara");

    gegl_buffer_set(scene->picture, &small, 0, wide, pixels, GEGL_AUTO_ROWSTRIDE);
    gegl_node_blit(scene->node, 1, &small, wide, pixels, GEGL_AUTO_ROWSTRIDE, GEGL_BLIT_DEFAULT);
    g_assert_cmpfloat(scene_difference(pixels, expected, &small), <=, 1e-5);
}

/* One end of 24 megapixels, a strip to keep this quick, is painted at the scale of the whole. */
static void test_large_photo(gconstpointer data)
{
    const FpFilter *filter = data;
    const double scales[] = {0, sqrt(250000.0 * 96) / 1000, 1};
    g_autoptr(Scene) scene = scene_new(scene_photo(&small), filter->name);
    float *results[G_N_ELEMENTS(scales)];

    gegl_buffer_set_extent(scene->picture, GEGL_RECTANGLE(0, 0, 250000, 96));
    for (gsize i = 0; i < G_N_ELEMENTS(scales); i++) {
        gegl_node_set(scene->node, "scale", scales[i], NULL);
        results[i] = scene_render(scene->node, &small);
    }
    g_assert_cmpfloat(scene_difference(results[0], results[1], &small), <=, ONE_LEVEL);
    g_assert_cmpfloat(scene_difference(results[0], results[2], &small), >, 10 * ONE_LEVEL);
    for (gsize i = 0; i < G_N_ELEMENTS(scales); i++)
        g_free(results[i]);
}

static void fail_on_progress(G_GNUC_UNUSED GeglNode *node, double fraction)
{
    g_test_fail_printf("a chunk reported a progress of %g", fraction);
}

/* GIMP counts the chunks itself, and a report of 1 would end its progress in mid-run. The work is
 * doubled until one chunk takes a second, when an operation is most tempted to report. */
static void test_no_progress(void)
{
    GeglRectangle extent = {0, 0, 256, 256};

    for (double seconds = 0; seconds < 1; extent.width *= 2) {
        g_autoptr(Scene) scene = scene_new(scene_photo(&extent), "kuwahara");
        gegl_node_set(scene->node, "radius", 24.0, "scale", 1.0, NULL);
        g_signal_connect(scene->node, "progress", G_CALLBACK(fail_on_progress), NULL);
        g_test_timer_start();
        g_free(scene_render(scene->node, &extent));
        seconds = g_test_timer_elapsed();
    }
}

int main(int argc, char **argv)
{
    scene_test_init(&argc, &argv);
    scene_test_add_for_filters("/inputs/one-huge-pixel", test_one_huge_pixel);
    scene_test_add_for_filters("/inputs/out-of-range", test_values_out_of_range);
    scene_test_add_for_filters("/inputs/nan", test_nan_stays_put);
    scene_test_add_for_filters("/inputs/cut-out", test_cut_out);
    scene_test_add_for_filters("/inputs/formats", test_formats);
    scene_test_add_for_filters("/inputs/integers", test_integers);
    scene_test_add_for_filters("/inputs/large-photo", test_large_photo);
    g_test_add_func("/inputs/own-primaries", test_own_primaries);
    g_test_add_func("/inputs/no-progress", test_no_progress);
    return g_test_run();
}
