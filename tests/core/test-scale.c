/* SPDX-License-Identifier: GPL-3.0-or-later */
/* `scale` gives the look of the reduced photo, drawn sharp. */
#include "harness.h"
#include "photo.h"

/* 2560 x 1600, from Debian's mate-backgrounds. */
#define LARGE_PHOTO "/usr/share/backgrounds/mate/nature/TwoWings.jpg"

#define SIZE 288
#define MEASURED_ROWS 96
#define SIDE 40 /* how far from the edge its profile is taken */

static void test_same_look(void)
{
    g_autoptr(Picture) photo = photo_load(LARGE_PHOTO);
    if (!photo)
        return;

    g_autoptr(Picture) small = picture_reduce(photo, 4),
                       expected = render(small, "kuwahara scale=1");
    g_autoptr(Picture) large = render(photo, "kuwahara scale=4"),
                       reduced = picture_reduce(large, 4);
    double psnr = picture_psnr(reduced, expected), unfiltered = picture_psnr(small, expected);

    g_test_message("%.1f dB; the photo itself is at %.1f dB", psnr, unfiltered);
    g_assert_cmpfloat(psnr, >=, 32);
    g_assert_cmpfloat(psnr, >=, unfiltered + 6);
}

static void test_automatic(void)
{
    g_autoptr(Picture) picture = picture_scene(64, 64, 1);
    FpRect large = {0, 0, 3000, 3000}, area = {0, 0, 24, 24};
    g_autoptr(Picture) corner = picture_flat(400, 400, 0.2, 0.3, 0.4);
    g_autoptr(FpRenderer) renderer = fp_renderer_new(&large, FALSE, read_picture, corner);

    g_assert_cmpfloat(fp_resolve_scale(0, &(FpRect){5, 5, 640, 480}), ==, 1);
    g_assert_cmpfloat(fp_resolve_scale(0, &(FpRect){5, 5, 8000, 2000}), ==, 4);
    g_assert_cmpfloat(fp_resolve_scale(0, NULL), ==, 1);
    g_assert_cmpfloat(fp_resolve_scale(2.5, &large), ==, 2.5);

    /* It follows the layer, not the area. */
    read_picture(&picture->rect, corner->pixels, 4 * 400, picture, NULL);
    g_autoptr(Picture) automatic = render_area(renderer, "kuwahara", area);
    g_autoptr(Picture) three = render_area(renderer, "kuwahara scale=3", area);
    g_assert_cmpfloat(picture_difference(automatic, three), ==, 0);
}

static double edge_at(double y, double slope)
{
    return SIZE / 2.0 + 0.3 + slope * (y - SIZE / 2.0);
}

/* Dark on the left. */
static Picture *slanted_edge(double slope, double dark, double light)
{
    Picture *picture = picture_new((FpRect){0, 0, SIZE, SIZE});

    FOR_PIXELS (x, y, picture->rect)
        picture_set_grey(picture, x, y,
                         dark + (light - dark) * CLAMP(0.5 + x - edge_at(y, slope), 0, 1));
    return picture;
}

/* Coming from the light side, where a row first falls to `share` of the way from its darkest. */
static double crossing(const Picture *picture, int y, int middle, double share)
{
    double light = picture_at(picture, middle + SIDE, y)[1], dark = light;

    for (int x = middle - SIDE; x < middle + SIDE; x++)
        dark = fmin(dark, picture_at(picture, x, y)[1]);
    g_assert_cmpfloat(light - dark, >, 0.3);

    double level = dark + share * (light - dark);
    int x = middle + SIDE - 1;
    while (x > middle - SIDE && picture_at(picture, x, y)[1] > level)
        x--;
    double left = picture_at(picture, x, y)[1], right = picture_at(picture, x + 1, y)[1];
    return x + (level - left) / (right - left);
}

/* The rise from 10% to 90%, and the height of the stairs, both measured square to the edge. */
static void check_edge(const char *style, double dark)
{
    static const double degrees[] = {7, 31};
    double rise = 0, stairs = 0;

    for (gsize i = 0; i < G_N_ELEMENTS(degrees); i++) {
        double slope = tan(degrees[i] * G_PI / 180), square = cos(degrees[i] * G_PI / 180);
        double least = INFINITY, most = -INFINITY;
        g_autoptr(Picture) edge = slanted_edge(slope, dark, 0.95);
        g_autoptr(Picture) result = render(edge, "%s scale=8", style);

        for (int y = (SIZE - MEASURED_ROWS) / 2; y < (SIZE + MEASURED_ROWS) / 2; y++) {
            int middle = (int)edge_at(y, slope);
            double offset = square * (crossing(result, y, middle, 0.5) - edge_at(y, slope));
            rise = fmax(rise, square * (crossing(result, y, middle, 0.9) -
                                        crossing(result, y, middle, 0.1)));
            least = fmin(least, offset);
            most = fmax(most, offset);
        }
        stairs = fmax(stairs, most - least);
    }
    g_test_message("%s: rises within %.1f pixels, strays within %.2f", style, rise, stairs);
    g_assert_cmpfloat(rise, <=, 4);
    /* Stairs of the reduced picture's pixels would be 8 high. */
    g_assert_cmpfloat(stairs, <=, 2);
    /* Each of their shocks could draw the edge nearer to those stairs. */
    if (g_str_has_prefix(style, "coherence") || g_str_has_prefix(style, "simplify"))
        g_assert_cmpfloat(stairs, <, 0.5);
}

static void test_edge(const FpFilter *filter)
{
    /* Its edges are those of separate strokes, which test-painters measures. */
    if (g_str_equal(filter->name, "brush"))
        return;
    if (painterly_style(filter))
        check_edge(painterly_style(filter), 0.1);
    if (plain_style(filter) && g_strcmp0(plain_style(filter), painterly_style(filter)) != 0)
        check_edge(plain_style(filter), 0.1);
    /* Tones too light to be hatched leave the outline. */
    if (!plain_style(filter))
        check_edge("hatching darkness=0 paper-grain=0", 0.55);
}

static void test_other_edges(void)
{
    check_edge("kuwahara shape=generalized", 0.1);
    check_edge("kuwahara shape=classic", 0.1);
    check_edge("xdog preset=threshold", 0.1);
}

int main(int argc, char **argv)
{
    harness_init(&argc, &argv);
    g_test_add_func("/scale/same-look", test_same_look);
    g_test_add_func("/scale/automatic", test_automatic);
    add_for_each_filter("/scale/edge", test_edge);
    g_test_add_func("/scale/edge/other-styles", test_other_edges);
    return g_test_run();
}
