/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The detail map, the flow guide and the texture do what they say. */
#include "harness.h"

#define WIDTH 128
#define HEIGHT 96

/* The setting that detail shrinks: its value without detail, and with full detail. */
static const struct {
    const char *style, *setting;
    double broad, fine;
} shrunk[] = {
    {"kuwahara", "radius", 8, 2},
    {"kuwahara shape=generalized", "radius", 8, 2},
    {"kuwahara levels=2", "radius", 8, 2},
    {"coherence", "stroke-length", 8, 2},
    {"oil-paint", "cleanliness", 8, 2},
    {"watercolor", "detail", 0.2, 1},
    {"brush", "detail", 0.2, 1},
    {"simplify sharpen=false edge-smoothing=0", "speed", 1, 0},
};

/* Filters that blend two results: their settings without detail, and with full detail. */
static const struct {
    const char *style, *broad, *fine;
} blended[] = {
    {"kuwahara shape=classic", "radius=8", "radius=2"},
    {"bilateral", "radius=4 radius-across=2", "radius=1 radius-across=0.5"},
    {"cartoon line-source=4", "radius=4 radius-across=2 line-width=2 stroke-length=5 declutter=0.5",
     "radius=1 radius-across=0.5 line-width=1.2 stroke-length=3 quantize=false"},
    {"xdog", "line-width=2 stroke-length=5 indication=2 declutter=0.5",
     "line-width=1.2 stroke-length=3"},
    {"lines", "line-width=2 stroke-length=5 detail=0.96",
     "line-width=1.2 stroke-length=3 detail=0.99"},
    {"hatching outlines=0 darkness=0.9", "spacing=5 stroke-length=40",
     "spacing=3 stroke-length=24"},
};

static void check_blended_detail(const Picture *picture, gsize row, int detail, double scale)
{
    g_autoptr(Picture) map = picture_flat(WIDTH, HEIGHT, detail, detail, detail);
    g_autoptr(Picture) mapped =
        render_input(&(Input){picture, .maps[FP_MAP_DETAIL] = map}, "%s scale=%g %s",
                     blended[row].style, scale, blended[row].broad);
    g_autoptr(Picture) plain = render(picture, "%s scale=%g %s", blended[row].style, scale,
                                      detail ? blended[row].fine : blended[row].broad);
    double psnr = picture_psnr(mapped, plain);

    CHECK(psnr >= 55, "%s: a detail of %d is %.1f dB from the plain settings", blended[row].style,
          detail, psnr);
}

static void check_uniform_detail(const Picture *picture, gsize row, double detail, double scale)
{
    g_autoptr(Picture) map = picture_flat(WIDTH, HEIGHT, detail, detail, detail);
    g_autofree char *start =
        g_strdup_printf("%s scale=%g %s", shrunk[row].style, scale, shrunk[row].setting);
    g_autoptr(Picture) mapped = render_input(&(Input){picture, .maps[FP_MAP_DETAIL] = map}, "%s=%g",
                                             start, shrunk[row].broad);
    g_autoptr(Picture) plain =
        render(picture, "%s=%g", start,
               shrunk[row].broad + (shrunk[row].fine - shrunk[row].broad) * detail);
    double psnr = picture_psnr(mapped, plain);

    CHECK(psnr >= 55, "%s: a detail of %g is %.1f dB from the plain setting", start, detail, psnr);
}

static void test_uniform_detail(const FpFilter *filter)
{
    g_autoptr(Picture) picture = picture_scene(WIDTH, HEIGHT, 1);
    gboolean listed = FALSE;

    for (gsize row = 0; row < G_N_ELEMENTS(shrunk); row++) {
        if (!g_str_has_prefix(shrunk[row].style, filter->name))
            continue;
        listed = TRUE;
        check_uniform_detail(picture, row, 0, 1);
        check_uniform_detail(picture, row, 0.5, 1);
        check_uniform_detail(picture, row, 1, 2);
    }
    for (gsize row = 0; row < G_N_ELEMENTS(blended); row++) {
        if (!g_str_has_prefix(blended[row].style, filter->name))
            continue;
        listed = TRUE;
        check_blended_detail(picture, row, 0, 1);
        check_blended_detail(picture, row, 1, 1);
        check_blended_detail(picture, row, 1, 2);
    }
    g_assert_cmpint(listed, ==, !g_str_equal(filter->name, "flow"));
    g_assert_cmpint(listed, ==, (filter->maps & 1U << FP_MAP_DETAIL) != 0);
}

/* A map counts where it lies, and as black elsewhere. */
static void test_placed_detail(void)
{
    g_autoptr(Picture) picture = picture_scene(WIDTH, HEIGHT, 1),
                       map = picture_flat(90, 50, 1, 1, 1);

    picture->rect = fp_rect_moved(picture->rect, 300, -200);
    map->rect = fp_rect_moved(map->rect, 270, -180);
    g_autoptr(Picture) result =
        render_input(&(Input){picture, .maps[FP_MAP_DETAIL] = map}, "kuwahara radius=8");
    g_autoptr(Picture) expected = render(picture, "kuwahara radius=8"),
                       fine = render(picture, "kuwahara radius=2");
    FpRect covered = fp_rect_intersect(map->rect, picture->rect);

    FOR_PIXELS (x, y, covered)
        memcpy(picture_at(expected, x, y), picture_at(fine, x, y), sizeof(float[4]));
    g_assert_cmpfloat(picture_difference(result, expected), <=, SAME);
}

static void test_protected(void)
{
    g_autoptr(Picture) picture = picture_scene(WIDTH, HEIGHT, 1),
                       map = picture_flat(50, 40, 1, 1, 1);

    map->rect = fp_rect_moved(map->rect, 30, 20);
    g_autoptr(Picture) result =
        render_input(&(Input){picture, .maps[FP_MAP_DETAIL] = map}, "simplify");
    g_autoptr(Picture) unprotected = render(picture, "simplify"),
                       inside = picture_crop(picture, map->rect);

    g_assert_cmpfloat(picture_difference(inside, result), <=, 1e-5);
    g_assert_cmpfloat(picture_difference(inside, unprotected), >, 0.1);
    g_assert_cmpfloat(picture_difference(picture, result), >, 0.1);
}

/* How far the picture's main direction is from `degrees`. */
static double deviation_from(const Picture *picture, double degrees)
{
    FpRect inner = {8, 8, picture->rect.width - 16, picture->rect.height - 16};
    double u = 0, v = 0, dx, dy;

    FOR_PIXELS (x, y, inner) {
        picture_gradient(picture, x, y, &dx, &dy);
        u += dy * dy - dx * dx;
        v -= 2 * dx * dy;
    }
    return u == 0 && v == 0 ? 90 : fabs(remainder(atan2(v, u) * 90 / G_PI - degrees, 180));
}

/* The picture has no direction of its own. */
static void test_flow_guide(const FpFilter *filter)
{
    g_autoptr(Picture) noise = picture_noise(WIDTH, HEIGHT, 0.55, 0.15);
    const char *settings = "";

    /* At their defaults, the one smooths alike along and across, and the other ignores the flow. */
    if (g_str_equal(filter->name, "bilateral"))
        settings = "radius-across=0 tolerance=0.2";
    if (g_str_equal(filter->name, "hatching"))
        settings = "direction=form layers=1 outlines=0 spacing=8";
    for (int degrees = 25; degrees < 180; degrees += 100) {
        g_autoptr(Picture) guide = picture_stripes(WIDTH, HEIGHT, degrees, 14);
        g_autoptr(Picture) result = render_input(&(Input){noise, .maps[FP_MAP_FLOW] = guide},
                                                 "%s %s", filter->name, settings);
        double deviation = deviation_from(result, degrees);
        CHECK(deviation <= 10, "guided to %d degrees, it is %.1f off", degrees, deviation);
    }
}

/* A transparent map is none, and one that the filter has no use for is not even read. */
static void test_idle_maps(const FpFilter *filter)
{
    g_autoptr(Picture) picture = picture_scene(64, 48, 1), clear = picture_scene(64, 48, 2);
    g_autoptr(Picture) expected = render(picture, "%s", filter->name);
    double read_without = probe.read;

    FOR_PIXELS (x, y, clear->rect)
        picture_at(clear, x, y)[3] = 0;
    for (int map = 0; map < FP_N_MAPS; map++) {
        gboolean takes = (filter->maps & 1U << map) != 0;
        Input input = {picture};

        input.maps[map] = clear;
        probe.read = 0;
        g_autoptr(Picture) result = render_input(&input, "%s", filter->name);
        g_assert_cmpint(probe.read > read_without, ==, takes);
        if (!takes || map != FP_MAP_TEXTURE)
            g_assert_cmpfloat(picture_psnr(result, expected), >=, 55);
    }
}

static void test_texture_as_paper(void)
{
    g_autoptr(Picture) picture = picture_scene(WIDTH, HEIGHT, 1),
                       texture = picture_scene(23, 17, 2);

    texture->rect = fp_rect_moved(texture->rect, -5, -9);
    g_autoptr(Picture) expected = render(picture, "hatching paper-grain=0");
    g_autoptr(Picture) result = render_input(&(Input){picture, .maps[FP_MAP_TEXTURE] = texture},
                                             "hatching texture-use=paper");

    FOR_PIXELS (x, y, picture->rect)
        for (int c = 0; c < 3; c++)
            picture_at(expected, x, y)[c] *=
                picture_at(texture, (x + 5) % 23 - 5, (y + 9) % 17 - 9)[c];
    g_assert_cmpfloat(picture_difference(result, expected), <=, SAME);
}

static void test_texture_as_strokes(void)
{
    const char *recipe = "hatching texture-use=strokes paper-grain=0 paper=#ffffff";
    g_autoptr(Picture) grey = picture_flat(WIDTH, HEIGHT, 0.4, 0.4, 0.4),
                       white = picture_flat(WIDTH, HEIGHT, 1, 1, 1);
    g_autoptr(Picture) bars = picture_stripes(24, 5, 90, 8);
    g_autoptr(Picture) barred =
        render_input(&(Input){grey, .maps[FP_MAP_TEXTURE] = bars}, "%s", recipe);
    g_autoptr(Picture) blank =
        render_input(&(Input){grey, .maps[FP_MAP_TEXTURE] = white}, "%s", recipe);
    g_autoptr(Picture) bare =
        render_input(&(Input){white, .maps[FP_MAP_TEXTURE] = bars}, "%s", recipe);

    g_assert_cmpfloat(deviation_from(barred, 90), <=, 0.1);
    g_assert_cmpfloat(picture_difference(barred, white), >, 0.5);
    g_assert_cmpfloat(picture_difference(blank, white), <=, 1e-5);
    g_assert_cmpfloat(picture_difference(bare, white), <=, 1e-5);
}

/* The texture's level bars take the angle of the first layer, and the second layer crosses them. */
static void test_texture_turns(void)
{
    g_autoptr(Picture) grey = picture_flat(WIDTH, HEIGHT, 0.1, 0.1, 0.1),
                       bars = picture_stripes(7, 48, 0, 12);
    g_autoptr(Picture) guide = picture_stripes(WIDTH, HEIGHT, 100, 14);
    Input input = {grey, .maps[FP_MAP_TEXTURE] = bars};
    const char *recipe = "hatching texture-turns=true paper-grain=0 outlines=0";

    for (int scale = 1; scale <= 3; scale += 2) {
        g_autoptr(Picture) one =
            render_input(&input, "%s scale=%d layers=1 angle=30", recipe, scale);
        g_autoptr(Picture) two = render_input(
            &input, "%s scale=%d layers=2 darkness=1 angle=30 cross-angle=40", recipe, scale);
        g_assert_cmpfloat(deviation_from(one, -30), <=, 1);
        g_assert_cmpfloat_with_epsilon(deviation_from(two, -30), 20, 5);
    }
    input.maps[FP_MAP_FLOW] = guide;
    g_autoptr(Picture) formed = render_input(&input, "%s layers=1 direction=form", recipe);
    g_assert_cmpfloat(deviation_from(formed, 100), <=, 10);
}

int main(int argc, char **argv)
{
    harness_init(&argc, &argv);
    add_for_each_filter("/maps/detail/uniform", test_uniform_detail);
    g_test_add_func("/maps/detail/placed", test_placed_detail);
    g_test_add_func("/maps/detail/protected", test_protected);
    add_for_each_filter("/maps/flow-guide", test_flow_guide);
    add_for_each_filter("/maps/idle", test_idle_maps);
    g_test_add_func("/maps/texture/paper", test_texture_as_paper);
    g_test_add_func("/maps/texture/strokes", test_texture_as_strokes);
    g_test_add_func("/maps/texture/turns", test_texture_turns);
    return g_test_run();
}
