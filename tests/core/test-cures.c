/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The settings that fit the papers' filters to ordinary photos do what they say. */
#include "harness.h"

#define SIZE 160
/* Shows the picture that the filters are handed. */
#define UNPAINTED "cartoon iterations=0 quantize=false lines=false edge-smoothing=0"

static const FpRect whole = {0, 0, SIZE, SIZE}, middle = {60, 60, 40, 40};

static void fill(Picture *picture, FpRect rect, double grey)
{
    FOR_PIXELS (x, y, rect)
        picture_set_grey(picture, x, y, grey);
}

/* Hidden colours and all. */
static void test_amount(const FpFilter *filter)
{
    g_autoptr(Picture) picture = picture_scene(64, 48, 1), cut_out = picture_scene(64, 48, 1);

    FOR_PIXELS (x, y, cut_out->rect)
        picture_at(cut_out, x, y)[3] = (float)(x % 4) / 3;
    for (int scale = 1; scale <= 3; scale += 2) {
        g_autofree char *recipe = g_strdup_printf("%s scale=%d", filter->name, scale);
        g_autoptr(Picture) none = render(picture, "%s amount=0", recipe),
                           kept = render_input(&(Input){cut_out, TRUE}, "%s amount=0", recipe),
                           quarter = render(picture, "%s amount=0.25", recipe),
                           expected = render(picture, "%s", recipe),
                           translucent =
                               render_input(&(Input){cut_out, TRUE}, "%s amount=0.3", recipe);

        g_assert_cmpfloat(picture_difference(none, picture), ==, 0);
        g_assert_cmpfloat(picture_difference(kept, cut_out), ==, 0);
        FOR_PIXELS (x, y, picture->rect) {
            for (int c = 0; c < 3; c++)
                picture_at(expected, x, y)[c] +=
                    0.75f * (picture_at(picture, x, y)[c] - picture_at(expected, x, y)[c]);
            g_assert_cmpfloat(picture_at(translucent, x, y)[3], ==, picture_at(cut_out, x, y)[3]);
        }
        g_assert_cmpfloat(picture_difference(quarter, expected), <=, SAME);
    }
}

static void test_exposure(void)
{
    g_autoptr(Picture) bright = picture_flat(SIZE, SIZE, 0.9, 0.9, 0.9),
                       dim = picture_flat(SIZE, SIZE, 0.55, 0.55, 0.55);
    FpRect face = fp_rect_grown(middle, 20), corner = {0, 0, 10, 10};

    fill(bright, face, 0.3);
    fill(dim, face, 0.17);
    g_autoptr(Picture) one = render(bright, UNPAINTED " even-light=1"),
                       other = render(dim, UNPAINTED " even-light=1");

    g_assert_cmpfloat(picture_mean(other, middle), >, 0.3);
    g_assert_cmpfloat(picture_mean(one, middle) / picture_mean(other, middle), <, 1.35);
    /* The face stays much darker than the wall, which does not burn out. */
    g_assert_cmpfloat(picture_mean(one, middle), <, 0.6 * picture_mean(one, corner));
    g_assert_cmpfloat(picture_mean(one, corner), <, 0.95);
}

static void test_grain_is_not_lifted(void)
{
    g_autoptr(Picture) night = picture_noise(SIZE, SIZE, 0.1, 0.012);
    g_autoptr(Picture) lit = render(night, UNPAINTED " even-light=1");

    g_assert_cmpfloat(picture_mean(lit, whole), >, 0.28);
    g_assert_cmpfloat(picture_deviation(lit, whole), <, 1.5 * picture_deviation(night, whole));
}

/* Two shots of one wall get the same strokes, and real stripes still steer them. */
static void test_calm(void)
{
    g_autoptr(Picture) one = picture_noise(SIZE, SIZE, 0.6, 0.009), other = picture_new(whole),
                       stripes = picture_stripes(SIZE, SIZE, 70, 12);

    FOR_PIXELS (x, y, whole)
        picture_set_grey(other, x, y, picture_at(one, y, x)[1]);
    g_autoptr(Picture) worms = render(one, "oil-paint"), other_worms = render(other, "oil-paint"),
                       calm = render(one, "oil-paint calm=0.5"),
                       other_calm = render(other, "oil-paint calm=0.5"),
                       steered = render(stripes, "oil-paint"),
                       still_steered = render(stripes, "oil-paint calm=0.5");

    g_assert_cmpfloat(picture_psnr(calm, other_calm), >, picture_psnr(worms, other_worms) + 12);
    g_assert_cmpfloat(picture_psnr(still_steered, steered), >, 50);
}

/* The steepest step down a ramp of grey, as a multiple of the ramp's own. */
static double steepest_step(double slope, const char *settings)
{
    g_autoptr(Picture) ramp = picture_new((FpRect){0, 0, 24, SIZE});
    double steepest = 0;

    FOR_PIXELS (x, y, ramp->rect)
        picture_set_grey(ramp, x, y, 0.466 + slope * (y - SIZE / 2.0));
    g_autoptr(Picture) result = render(ramp, "cartoon lines=false %s", settings);
    for (int y = 30; y < SIZE - 30; y++)
        steepest = fmax(steepest, picture_at(result, 12, y + 1)[1] - picture_at(result, 12, y)[1]);
    return steepest / slope;
}

static void test_soft_bands(void)
{
    g_assert_cmpfloat(steepest_step(0.0004, ""), >, 10);
    g_assert_cmpfloat(steepest_step(0.0004, "soft-bands=1"), <, 1.2);
    g_assert_cmpfloat(steepest_step(0.004, "soft-bands=1"), >, 8);
}

/* Blades of grass on the left, and a faint edge across open ground on the right. */
static void test_declutter(void)
{
    const char *pen = "lines field=tensor detail=1 line-width=1.5 threshold=0.7";
    g_autoptr(Picture) picture = picture_flat(2 * SIZE, SIZE, 0.6, 0.6, 0.6),
                       noise = picture_noise(SIZE, SIZE, 0.6, 0.12);
    FpRect jaw = {SIZE + 70, SIZE / 2 + 1, 60, 2};

    fill(picture, (FpRect){SIZE, SIZE / 2, SIZE, SIZE / 2}, 0.52);
    FOR_PIXELS (x, y, whole)
        picture_set_grey(picture, x, y, picture_at(noise, x / 2, y / 6)[1]);
    g_autoptr(Picture) cluttered = render(picture, "%s", pen),
                       clean = render(picture, "%s declutter=0.6", pen);

    g_assert_cmpfloat(picture_mean(cluttered, middle), <, 0.7);
    g_assert_cmpfloat(picture_mean(clean, middle), >, 0.97);
    g_assert_cmpfloat(picture_mean(clean, jaw), <, 0.2);
}

static void test_accents(void)
{
    g_autoptr(Picture) eye = picture_flat(SIZE, SIZE, 0.8, 0.8, 0.8);
    FpRect pupil = {38, 38, 4, 4}, hair = {106, 60, 4, 40};

    fill(eye, fp_rect_grown(pupil, 7), 0.1);
    fill(eye, (FpRect){100, 0, 60, SIZE}, 0.1);
    g_autoptr(Picture) hollow = render(eye, "lines"), filled = render(eye, "lines accents=0.8");

    g_assert_cmpfloat(picture_mean(hollow, pupil), ==, 1);
    g_assert_cmpfloat(picture_mean(filled, pupil), ==, 0);
    g_assert_cmpfloat(picture_mean(filled, hair), ==, 1);
}

/* Red and green of one luma. */
static void test_contours(void)
{
    g_autoptr(Picture) picture = picture_flat(SIZE, SIZE, 0.8, 0.3, 0.3);
    FpRect right = {SIZE / 2, 0, SIZE / 2, SIZE}, boundary = {SIZE / 2 - 1, 20, 2, 100};

    FOR_PIXELS (x, y, right)
        picture_set(picture, x, y, 0.3, 0.555, 0.3);
    g_autoptr(Picture) open = render(picture, "lines"),
                       closed = render(picture, "lines contours=0.5");

    g_assert_cmpfloat(picture_mean(open, boundary), ==, 1);
    g_assert_cmpfloat(picture_mean(closed, boundary), ==, 0);
}

/* They show on a plain wall, keep its colour, and cover neither an eyelash nor what a map protects.
 */
static void test_marks(void)
{
    g_autoptr(Picture) wall = picture_flat(SIZE, SIZE, 0.6, 0.6, 0.6),
                       white = picture_flat(SIZE, SIZE, 1, 1, 1);
    FpRect open = {0, 50, SIZE, SIZE - 50}, lash = {20, 20, 60, 3};

    fill(wall, lash, 0.1);
    g_autoptr(Picture) plain = render(wall, "kuwahara radius=2"),
                       marked = render(wall, "kuwahara radius=2 marks=0.7"),
                       protected = render_input(&(Input){wall, .maps[FP_MAP_DETAIL] = white},
                                                "kuwahara radius=8 marks=0.7");

    g_assert_cmpfloat(picture_deviation(marked, open), >, 0.02);
    g_assert_cmpfloat_with_epsilon(picture_mean(marked, open), 0.6, 0.01);
    g_assert_cmpfloat_with_epsilon(picture_mean(marked, lash), picture_mean(plain, lash), 0.02);
    g_assert_cmpfloat(picture_difference(protected, plain), <=, 1e-5);
}

/* Each medium makes a pattern that is, from afar, the tone that smooth shading gives. */
static void test_shading(void)
{
    static const char *const media[] = {"wash", "pencil", "chalk", "engraving", "dots"};

    for (int level = 2; level <= 5; level += 3) {
        g_autoptr(Picture) grey = picture_flat(SIZE, SIZE, 0.1 * level, 0.1 * level, 0.1 * level);
        g_autoptr(Picture) smooth = render(grey, "xdog threshold=86");
        for (gsize i = 0; i < G_N_ELEMENTS(media); i++) {
            g_autoptr(Picture) shaded = render(grey, "xdog threshold=86 shading=%s", media[i]);
            double off = picture_mean(shaded, whole) - picture_mean(smooth, whole);
            CHECK(fabs(off) < 0.1 && picture_deviation(shaded, whole) > 0.01,
                  "%s is off by %g on grey %d, and varies by %g", media[i], off, level,
                  picture_deviation(shaded, whole));
        }
    }
}

int main(int argc, char **argv)
{
    harness_init(&argc, &argv);
    add_for_each_filter("/cures/amount", test_amount);
    g_test_add_func("/cures/light/exposure", test_exposure);
    g_test_add_func("/cures/light/grain", test_grain_is_not_lifted);
    g_test_add_func("/cures/calm", test_calm);
    g_test_add_func("/cures/soft-bands", test_soft_bands);
    g_test_add_func("/cures/lines/declutter", test_declutter);
    g_test_add_func("/cures/lines/accents", test_accents);
    g_test_add_func("/cures/lines/contours", test_contours);
    g_test_add_func("/cures/marks", test_marks);
    g_test_add_func("/cures/shading", test_shading);
    return g_test_run();
}
