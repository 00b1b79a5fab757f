/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Watercolour and brush strokes do what a painter expects of them. */
#include "harness.h"

#define SIZE 160

static const char *const painters[] = {"watercolor", "brush"};
static const FpRect whole = {0, 0, SIZE, SIZE};

static const FpFilter *filter_named(const char *name)
{
    const FpFilter *const *filter = fp_filters;
    while (!g_str_equal((*filter)->name, name))
        filter++;
    return *filter;
}

/* With none of the medium's effects but those that `settings` turns on. */
static Picture *render_only(const Picture *picture, const char *name, const char *settings)
{
    return render(picture, "%s %s", painterly_style(filter_named(name)), settings);
}

static Picture *grey_with_patch(double ground, FpRect patch, double grey)
{
    Picture *picture = picture_flat(SIZE, SIZE, ground, ground, ground);
    FOR_PIXELS (x, y, patch)
        picture_set_grey(picture, x, y, grey);
    return picture;
}

static double share_above(const Picture *picture, FpRect rect, double level)
{
    int count = 0;
    FOR_PIXELS (x, y, rect)
        count += picture_at(picture, x, y)[1] > level;
    return count / fp_rect_area(rect);
}

static void test_rims(void)
{
    g_autoptr(Picture) patch = grey_with_patch(1, (FpRect){40, 0, 120, SIZE}, 0.6);
    g_autoptr(Picture) even = render_only(patch, "watercolor", ""),
                       dried = render_only(patch, "watercolor", "edge-darkening=1");
    FpRect rim = {41, 0, 2, SIZE}, middle = {100, 0, 20, SIZE};

    g_assert_cmpfloat_with_epsilon(picture_mean(even, rim), 0.6, 0.02);
    g_assert_cmpfloat_with_epsilon(picture_mean(dried, middle), 0.6, 0.01);
    g_assert_cmpfloat(picture_mean(dried, rim), <, 0.52);
}

static void test_wobble(void)
{
    g_autoptr(Picture) patch = grey_with_patch(0.9, (FpRect){80, 0, 80, SIZE}, 0.3);
    g_autoptr(Picture) ruled = render_only(patch, "watercolor", ""),
                       loose = render_only(patch, "watercolor", "looseness=1");
    FpRect edge = {80, 0, 1, SIZE};

    g_assert_cmpfloat(picture_deviation(ruled, edge), <, 0.001);
    g_assert_cmpfloat(picture_deviation(loose, edge), >, 0.03);
}

/* Colour crosses a faint edge, and less of it crosses one that is three times as strong. */
static void test_bleeding(void)
{
    g_autoptr(Picture) faint = grey_with_patch(0.7, (FpRect){80, 0, 80, SIZE}, 0.5),
                       strong = grey_with_patch(0.7, (FpRect){80, 0, 80, SIZE}, 0.1),
                       plain = grey_with_patch(0.7, whole, 0.7);
    const char *wet = "detail=0 wetness=1";
    g_autoptr(Picture) dry = render_only(faint, "watercolor", "detail=0"),
                       bled = render_only(faint, "watercolor", wet),
                       held = render_only(strong, "watercolor", wet),
                       blooms = render_only(plain, "watercolor", wet);
    FpRect beside = {74, 0, 2, SIZE};

    g_assert_cmpfloat(picture_mean(blooms, beside) - picture_mean(bled, beside), >,
                      0.7 - picture_mean(dry, beside) + 0.01);
    g_assert_cmpfloat(picture_mean(held, beside), >, picture_mean(bled, beside));
}

static void test_bare_highlights(void)
{
    g_autoptr(Picture) patch = grey_with_patch(0.5, (FpRect){40, 40, 80, 80}, 0.93);
    g_autoptr(Picture) bare = render(patch, "watercolor paper-grain=0 paper=#ffcc99"),
                       painted =
                           render(patch, "watercolor paper-grain=0 paper=#ffcc99 highlights=0");
    g_autoptr(Picture) paper = picture_flat(60, 60, 1, 0.8, 0.6);

    paper->rect = fp_rect_moved(paper->rect, 50, 50);
    g_assert_cmpfloat(picture_difference(paper, bare), <=, 1e-5);
    g_assert_cmpfloat(picture_difference(paper, painted), >, 0.02);
}

/* A scan tints the picture, and pigment settles where it is dark. */
static void test_scanned_paper(void)
{
    g_autoptr(Picture) grey = grey_with_patch(0.6, whole, 0.6),
                       scan = picture_flat(8, 5, 1, 0.9, 0.8);
    FpRect furrow = {3, 0, 1, 5};
    Input input = {grey, .maps[FP_MAP_TEXTURE] = scan};
    const char *plain = painterly_style(filter_named("watercolor"));

    FOR_PIXELS (x, y, furrow)
        picture_set(scan, x, y, 0.95, 0.85, 0.75);
    g_autoptr(Picture) smooth = render_input(&input, "%s", plain),
                       grainy = render_input(&input, "%s granulation=1", plain);
    FpRect hollow = {83, 0, 1, SIZE}, ridge = {87, 0, 1, SIZE};

    g_assert_cmpfloat_with_epsilon(picture_mean(smooth, hollow), 0.6 * 0.85, 1e-4);
    g_assert_cmpfloat_with_epsilon(picture_mean(smooth, ridge), 0.6 * 0.9, 1e-4);
    g_assert_cmpfloat(picture_mean(grainy, hollow), <, picture_mean(smooth, hollow) - 0.03);
    g_assert_cmpfloat(picture_mean(grainy, ridge), >, picture_mean(smooth, ridge));
}

/* They are told to run straight at it, and only one broad brush is used. */
static void test_strokes_stop(void)
{
    g_autoptr(Picture) halves = grey_with_patch(0.1, (FpRect){80, 0, 80, SIZE}, 0.9),
                       guide = picture_stripes(SIZE, SIZE, 0, 14);
    g_autoptr(Picture) result = render_input(&(Input){halves, .maps[FP_MAP_FLOW] = guide},
                                             "%s layers=1 brush-size=10 elongation=10",
                                             painterly_style(filter_named("brush")));

    g_assert_cmpfloat(share_above(result, (FpRect){0, 0, 72, SIZE}, 0.25), ==, 0);
    g_assert_cmpfloat(share_above(result, (FpRect){88, 0, 72, SIZE}, 0.75), ==, 1);
}

/* On even grey, the only edges are the strokes' own. Straight strokes would cut across the rings,
 * and give 0.2. */
static void test_strokes_curve(void)
{
    g_autoptr(Picture) grey = grey_with_patch(0.5, whole, 0.5), rings = picture_new(whole);
    FpRect inner = fp_rect_grown(whole, -1);
    double along = 0, total = 0, dx, dy;

    FOR_PIXELS (x, y, whole)
        picture_set_grey(rings, x, y, 0.5 + 0.4 * sin(0.5 * hypot(x - 80, y - 80)));
    g_autoptr(Picture) result =
        render_input(&(Input){grey, .maps[FP_MAP_FLOW] = rings},
                     "brush layers=1 brush-size=6 elongation=10 looseness=0 relief=0 weave=0");
    FOR_PIXELS (x, y, inner) {
        double radius = hypot(x - 80, y - 80);
        if (radius < 35 || radius > 60)
            continue;
        picture_gradient(result, x, y, &dx, &dy);
        along += pow((dx * (y - 80) - dy * (x - 80)) / radius, 2);
        total += dx * dx + dy * dy;
    }
    g_test_message("%.3f of the contrast lies along the rings", along / total);
    g_assert_cmpfloat(along / total, <, 0.11);
}

static void test_fine_strokes(void)
{
    FpRect eyelid = {25, 38, 30, 3}, cheek = {100, 100, 60, 60};
    g_autoptr(Picture) face = grey_with_patch(0.7, eyelid, 0.4);
    g_autoptr(Picture) broad = render(face, "brush layers=1"), layered = render(face, "brush"),
                       far = picture_crop(layered, cheek);

    g_assert_cmpfloat(picture_mean(broad, eyelid), >, 0.6);
    g_assert_cmpfloat(picture_mean(layered, eyelid), <, 0.5);
    g_assert_cmpfloat(picture_difference(far, broad), <=, 1e-5);
    g_assert_cmpfloat(picture_deviation(broad, cheek), >, 0.015);
}

static void test_canvas_shows(void)
{
    g_autoptr(Picture) dark = grey_with_patch(0.2, whole, 0.2);
    g_autoptr(Picture) covered = render(dark, "brush"), open = render(dark, "brush gaps=1");

    g_assert_cmpfloat(share_above(covered, whole, 0.6), ==, 0);
    g_assert_cmpfloat_with_epsilon(share_above(open, whole, 0.9), 0.5, 0.2);
}

/* Between dark paint and white canvas there is a pixel of antialiasing, however large the picture.
 * Edges that were enlarged eight times would have eight. */
static void test_sharp_strokes(void)
{
    g_autoptr(Picture) dark = picture_flat(400, 400, 0, 0, 0);
    g_autoptr(Picture) result = render_only(dark, "brush", "scale=8 brush-size=6 gaps=1");
    FpRect inner = fp_rect_grown(dark->rect, -1);
    double outline = 0, dx, dy;

    FOR_PIXELS (x, y, inner) {
        picture_gradient(result, x, y, &dx, &dy);
        outline += hypot(dx, dy);
    }
    double between = share_above(result, inner, 0.1) - share_above(result, inner, 0.9);
    g_assert_cmpfloat(outline, >, 2000);
    g_assert_cmpfloat(between * fp_rect_area(inner) / outline, <, 1.2);
}

static void test_margin(gconstpointer name)
{
    g_autoptr(Picture) dark = grey_with_patch(0.2, whole, 0.2);
    g_autoptr(Picture) result = render_only(
        dark, name, g_str_equal(name, "brush") ? "margin=13 brush-size=4" : "margin=13");

    g_assert_cmpfloat(share_above(result, (FpRect){0, 0, 1, SIZE}, 0.99), >, 0.95);
    g_assert_cmpfloat(share_above(result, (FpRect){0, SIZE - 1, SIZE, 1}, 0.99), >, 0.95);
    g_assert_cmpfloat_with_epsilon(picture_mean(result, (FpRect){70, 70, 20, 20}), 0.2, 0.02);
}

/* The very strokes and washes of the reduced picture, not merely ones like them. */
static void test_same_look(gconstpointer name)
{
    g_autoptr(Picture) large = picture_scene(384, 288, 1), small = picture_reduce(large, 3);
    g_autoptr(Picture) expected = render(small, "%s scale=1", (const char *)name),
                       reseeded = render(small, "%s scale=1 seed=1", (const char *)name),
                       result = render(large, "%s scale=3", (const char *)name),
                       reduced = picture_reduce(result, 3);
    double psnr = picture_psnr(reduced, expected), other = picture_psnr(reseeded, expected);

    g_test_message("%.1f dB; another seed is at %.1f dB", psnr, other);
    g_assert_cmpfloat(psnr, >=, other + 6);
}

/* A blue pixel stays blue, and so does a blue wall. */
static void test_plain_pictures(gconstpointer name)
{
    g_auto(GStrv) styles = styles_of(filter_named(name));

    for (int size = 1; size <= 96; size += 95) {
        g_autoptr(Picture) blue = picture_flat(size, size, 0.2, 0.35, 0.7);
        for (int i = 0; styles[i]; i++) {
            g_autoptr(Picture) result = render(blue, "%s", styles[i]),
                               mean = picture_reduce(result, size);
            const float *p = mean->pixels;
            CHECK(p[0] > 0.05 && p[0] < p[1] && p[1] + 0.1 < p[2] && p[2] < 1,
                  "%s at %d pixels gives %g, %g, %g", styles[i], size, p[0], p[1], p[2]);
        }
    }
}

static void test_black_and_white(gconstpointer name)
{
    g_autoptr(Picture) grey = picture_scene(96, 72, 1), colours = picture_scene(96, 72, 1);

    FOR_PIXELS (x, y, grey->rect)
        picture_set_grey(grey, x, y, picture_at(colours, x, y)[1]);
    for (int i = 0; i < 2; i++) {
        g_autoptr(Picture) result =
            render(i ? colours : grey, "%s saturation=%g", (const char *)name, i ? 0 : 1.5);
        g_autoptr(Picture) neutral = picture_new(grey->rect);

        FOR_PIXELS (x, y, grey->rect)
            picture_set_grey(neutral, x, y, picture_at(result, x, y)[1]);
        g_assert_cmpfloat(picture_difference(result, neutral), <=, 1e-5);
    }
}

/* Every number at one end of its range or the other, all at once. */
static void test_extremes(gconstpointer name)
{
    const FpFilter *filter = filter_named(name);
    g_autoptr(GRand) random = test_random();
    g_autoptr(Picture) picture = picture_scene(72, 48, 1);

    for (int i = 0; i < 10; i++) {
        FpSettings settings;
        fp_settings_init(&settings, filter);
        for (int row = FP_SCALE_INDEX + 1; row < filter->n_params; row++) {
            double ends[2];
            fp_param_range(&filter->params[row], &ends[0], &ends[1]);
            if (filter->params[row].type != FP_PARAM_COLOR && row != fp_filter_amount_index(filter))
                settings.values[row] = ends[i < 2 ? i : g_rand_boolean(random)];
        }
        g_autofree char *recipe = fp_settings_to_string(&settings);
        g_autoptr(Picture) result = render(picture, "%s", recipe);
        double mean = picture_mean(result, picture->rect);

        CHECK(picture_is_finite(result) && mean > 0.05 && mean < 1, "%s has a mean of %g", recipe,
              mean);
    }
}

static void add_for_each_painter(const char *what, GTestDataFunc test)
{
    for (gsize i = 0; i < G_N_ELEMENTS(painters); i++) {
        g_autofree char *path = g_strdup_printf("/painters/%s/%s", painters[i], what);
        g_test_add_data_func(path, painters[i], test);
    }
}

int main(int argc, char **argv)
{
    harness_init(&argc, &argv);
    g_test_add_func("/painters/watercolor/rims", test_rims);
    g_test_add_func("/painters/watercolor/wobble", test_wobble);
    g_test_add_func("/painters/watercolor/bleeding", test_bleeding);
    g_test_add_func("/painters/watercolor/bare-highlights", test_bare_highlights);
    g_test_add_func("/painters/watercolor/scanned-paper", test_scanned_paper);
    g_test_add_func("/painters/brush/stop", test_strokes_stop);
    g_test_add_func("/painters/brush/curve", test_strokes_curve);
    g_test_add_func("/painters/brush/fine", test_fine_strokes);
    g_test_add_func("/painters/brush/canvas", test_canvas_shows);
    g_test_add_func("/painters/brush/sharp", test_sharp_strokes);
    add_for_each_painter("margin", test_margin);
    add_for_each_painter("same-look", test_same_look);
    add_for_each_painter("plain-pictures", test_plain_pictures);
    add_for_each_painter("black-and-white", test_black_and_white);
    add_for_each_painter("extremes", test_extremes);
    return g_test_run();
}
