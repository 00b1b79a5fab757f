/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The result does not depend on how the work is cut up, or on what runs it. */
#include "harness.h"

#include "cpu/isa.h"

#define WIDTH 149
#define HEIGHT 97

static const double scales[] = {1, 1.37, 2, 3.3, 8, 32};

static FpRect random_part(GRand *random, FpRect whole)
{
    int width = g_rand_int_range(random, 1, whole.width * 2 / 3 + 2);
    int height = g_rand_int_range(random, 1, whole.height * 2 / 3 + 2);
    FpRect part = {whole.x + g_rand_int_range(random, -width / 2, whole.width - width / 2),
                   whole.y + g_rand_int_range(random, -height / 2, whole.height - height / 2),
                   width, height};
    return fp_rect_intersect(part, whole);
}

static void check_part(const Input *input, const char *recipe, FpRect area, const Picture *whole)
{
    g_autoptr(FpRenderer) renderer = renderer_for(input);
    g_autoptr(Picture) part = render_area(renderer, recipe, area);
    double difference = picture_difference(part, whole);

    CHECK(difference <= SAME, "%s (alpha %d, maps %d, tiny tiles %d): %dx%d at %d,%d is off by %g",
          recipe, input->has_alpha, input->maps[0] != NULL, probe.tiny_tiles, area.width,
          area.height, area.x, area.y, difference);
}

static void check_parts(const Input *input, const char *recipe, GRand *random)
{
    g_autoptr(Picture) whole = render_input(input, "%s", recipe);

    for (int i = 0; i < 2; i++)
        check_part(input, recipe, random_part(random, whole->rect), whole);
    probe.tiny_tiles = TRUE;
    check_part(input, recipe, whole->rect, whole);
    probe.tiny_tiles = FALSE;
}

/* On a layer at some offset. Bit 0 of `variant` gives it alpha, and bit 1 maps of other sizes. */
static void check_variant(const char *recipe, int variant, GRand *random)
{
    g_autoptr(Picture) picture = picture_scene(WIDTH, HEIGHT, g_rand_int(random));
    g_autoptr(Picture) detail = picture_scene(100, 120, 1), guide = picture_scene(170, 60, 2),
                       texture = picture_scene(23, 31, 3);
    Input input = {picture, .has_alpha = variant & 1};
    int x = g_rand_int_range(random, -500, 500), y = g_rand_int_range(random, -500, 500);

    picture->rect = fp_rect_moved(picture->rect, x, y);
    detail->rect = fp_rect_moved(detail->rect, x + 20, y - 9);
    guide->rect = fp_rect_moved(guide->rect, x - 30, y + 25);
    picture_cut_out(guide, 4);
    if (input.has_alpha)
        picture_cut_out(picture, 5);
    if (variant & 2) {
        input.maps[FP_MAP_DETAIL] = detail;
        input.maps[FP_MAP_FLOW] = guide;
        input.maps[FP_MAP_TEXTURE] = texture;
    }
    check_parts(&input, recipe, random);
}

static void check_style(const char *style, double scale, int variant, GRand *random)
{
    g_autofree char *recipe = g_strdup_printf("%s scale=%g", style, scale);
    check_variant(recipe, variant, random);
}

static double random_scale(GRand *random)
{
    return scales[g_rand_int_range(random, 0, G_N_ELEMENTS(scales))];
}

static void test_defaults(const FpFilter *filter)
{
    g_autoptr(GRand) random = test_random();

    for (gsize i = 0; i < G_N_ELEMENTS(scales); i++) {
        check_style(filter->name, scales[i], i % 2 ? 2 : 0, random);
        check_style(filter->name, scales[i], i % 2 ? 1 : 3, random);
    }
}

static void test_presets(const FpFilter *filter)
{
    g_autoptr(GRand) random = test_random();
    g_auto(GStrv) styles = styles_of(filter);

    for (int i = 1; styles[i]; i++) {
        check_style(styles[i], 1, 0, random);
        check_style(styles[i], g_rand_double_range(random, 2, 5), i % 2, random);
    }
}

static void test_random_settings(const FpFilter *filter)
{
    g_autoptr(GRand) random = test_random();

    for (int i = 0; i < (g_test_thorough() ? 40 : 4); i++) {
        g_autofree char *style = random_style(filter, random);
        check_style(style, random_scale(random), i % 4, random);
    }
}

static const FpFilter *filter_after(const FpFilter *filter)
{
    int i = 0;
    while (fp_filters[i] != filter)
        i++;
    return fp_filters[i + 1] ? fp_filters[i + 1] : fp_filters[0];
}

static void test_chain(const FpFilter *filter)
{
    g_autoptr(GRand) random = test_random();
    g_autoptr(Picture) picture = picture_scene(WIDTH, HEIGHT, 1);
    g_autofree char *first = g_strdup_printf("%s scale=%g", filter->name, random_scale(random));
    g_autofree char *second =
        g_strdup_printf("%s scale=%g", filter_after(filter)->name, random_scale(random));
    g_autofree char *both = g_strjoin(" ", first, second, NULL);
    g_autoptr(Picture) between = render(picture, "%s", first);
    g_autoptr(Picture) in_turn = render(between, "%s", second);

    check_part(&(Input){picture}, both, picture->rect, in_turn);
    check_variant(both, g_rand_int_range(random, 0, 4), random);
}

/* The first filter gives the picture alpha, which the second must respect. */
static void test_chain_through_transparency(void)
{
    g_autoptr(Picture) picture = picture_scene(WIDTH, HEIGHT, 1);
    g_autoptr(Picture) ink = render(picture, "lines background=transparent ink-tint=1");
    g_autoptr(Picture) in_turn = render_input(&(Input){ink, .has_alpha = TRUE}, "kuwahara");

    check_part(&(Input){picture}, "lines background=transparent ink-tint=1 kuwahara", picture->rect,
               in_turn);
}

static void test_endless(const FpFilter *filter)
{
    g_autoptr(GRand) random = test_random();
    g_autoptr(Picture) picture = picture_scene(130, 40, 1);

    /* Round the origin, where rounding changes direction, and far from it. */
    for (int far = 0; far < 2; far++) {
        g_autofree char *recipe = g_strdup_printf("%s scale=%g", filter->name, far ? 1 : 1.6);
        picture->rect.x = far ? -300001 : -70;
        picture->rect.y = far ? 200003 : -25;
        check_parts(&(Input){picture, .endless = TRUE}, recipe, random);
    }
}

/* Patterns and pyramids are anchored at the layer's corner. */
static void test_offset(const FpFilter *filter)
{
    g_autoptr(Picture) picture = picture_scene(70, 50, 1);
    g_autoptr(Picture) in_place = render(picture, "%s scale=1.5", filter->name);

    in_place->rect = picture->rect = fp_rect_moved(picture->rect, -100003, 777);
    g_autoptr(Picture) moved = render(picture, "%s scale=1.5", filter->name);
    g_assert_cmpfloat(picture_difference(moved, in_place), ==, 0);
}

static void test_sizes(const FpFilter *filter)
{
    static const int sizes[][2] = {{1, 1},  {2, 1},  {1, 2},  {2, 2},   {3, 5},   {7, 4},
                                   {15, 9}, {16, 3}, {17, 1}, {1, 131}, {131, 1}, {33, 31}};
    g_autoptr(GRand) random = test_random();
    g_auto(GStrv) styles = styles_of(filter);

    for (guint i = 0; i < 2 * G_N_ELEMENTS(sizes); i++) {
        g_autoptr(Picture) picture = picture_scene(sizes[i / 2][0], sizes[i / 2][1], i);
        g_autofree char *recipe = g_strdup_printf("%s scale=%g", styles[i % g_strv_length(styles)],
                                                  i % 2 ? random_scale(random) : 1);
        Input input = {picture, .has_alpha = i % 3 == 0};
        for (int map = 0; i % 5 == 0 && map < FP_N_MAPS; map++)
            input.maps[map] = picture;

        g_autoptr(Picture) whole = render_input(&input, "%s", recipe);
        CHECK(picture_is_finite(whole), "%s is not finite at %dx%d", recipe, whole->rect.width,
              whole->rect.height);
        check_part(&input, recipe, random_part(random, whole->rect), whole);
    }
}

/* Wide enough that the engine cuts it whatever the memory, and that positions lose bits. */
static void test_panorama(const FpFilter *filter)
{
    g_autoptr(Picture) picture = picture_scene(20011, 4, 1);
    g_autofree char *recipe = g_strdup_printf("%s scale=2.3", filter->name);
    g_autoptr(Picture) whole = render(picture, "%s", recipe);

    g_assert_true(picture_is_finite(whole));
    check_part(&(Input){picture}, recipe, (FpRect){13000, 1, 700, 3}, whole);
}

static void test_threads(const FpFilter *filter)
{
    g_autoptr(Picture) picture = picture_scene(WIDTH, HEIGHT, 1);

    for (int threads = 2; threads <= 7; threads += 5) {
        g_autofree char *recipe =
            g_strdup_printf("%s scale=%g", filter->name, threads > 2 ? 1.5 : 1);
        g_autoptr(Picture) alone = render(picture, "%s", recipe);
        g_autoptr(FpRenderer) renderer = renderer_for(&(Input){picture});

        fp_renderer_set_threads(renderer, threads);
        /* With many tiles, the host's transfers overlap the kernels. */
        for (int tiny = 1; tiny >= 0; tiny--) {
            probe.tiny_tiles = tiny;
            g_autoptr(Picture) together = render_area(renderer, recipe, picture->rect);
            g_assert_cmpfloat(picture_difference(together, alone), ==, 0);
        }
    }
}

/* Shocks and thresholds amplify the last bit, so whole filters agree only on average. */
static void test_instruction_sets(const FpFilter *filter)
{
    g_autoptr(Picture) picture = picture_scene(WIDTH, HEIGHT, 1);

    for (int scale = 1; scale <= 3; scale += 2) {
        probe.isa = "scalar";
        g_autoptr(Picture) scalar = render(picture, "%s scale=%d", filter->name, scale);
        for (int i = 1; fp_cpu_isa(i); i++) {
            probe.isa = fp_cpu_isa(i)->name;
            g_autoptr(Picture) vector = render(picture, "%s scale=%d", filter->name, scale);
            double psnr = picture_psnr(vector, scalar);
            CHECK(psnr >= 40, "%s at scale %d is %.1f dB from scalar", probe.isa, scale, psnr);
        }
    }
}

int main(int argc, char **argv)
{
    harness_init(&argc, &argv);
    add_for_each_filter("/regions/defaults", test_defaults);
    add_for_each_filter("/regions/presets", test_presets);
    add_for_each_filter("/regions/random-settings", test_random_settings);
    add_for_each_filter("/regions/chain", test_chain);
    g_test_add_func("/regions/chain/through-transparency", test_chain_through_transparency);
    add_for_each_filter("/regions/endless", test_endless);
    add_for_each_filter("/regions/offset", test_offset);
    add_for_each_filter("/regions/sizes", test_sizes);
    add_for_each_filter("/regions/panorama", test_panorama);
    add_for_each_filter("/regions/threads", test_threads);
    add_for_each_filter("/regions/instruction-sets", test_instruction_sets);
    return g_test_run();
}
