/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What interactive hosts ask of a renderer: reuse, zoom, and which pixels depend on which. */
#include "harness.h"

#define WIDTH 160
#define HEIGHT 96

/* For each filter, a setting that comes after the flow. */
static const char *const late_changes[][2] = {
    {"kuwahara", "sharpness=3"},      {"coherence", "edge-smoothing=3"},
    {"xdog", "threshold=60"},         {"bilateral", "tolerance=0.1"},
    {"cartoon", "bands=4"},           {"lines", "threshold=0.2"},
    {"hatching", "spacing=6"},        {"oil-paint", "light-angle=10"},
    {"simplify", "edge-smoothing=3"}, {"flow", "contrast=3"},
    {"watercolor", "wetness=0.9"},    {"brush", "color-variation=1"},
};

static void check_same(FpRenderer *renderer, const Input *input, const char *recipe, FpRect area)
{
    g_autoptr(FpRenderer) fresh = renderer_for(input);
    g_autoptr(Picture) expected = render_area(fresh, recipe, area);
    g_autoptr(Picture) result = render_area(renderer, recipe, area);
    double difference = picture_difference(result, expected);

    CHECK(difference <= SAME, "%s: %dx%d at %d,%d is off by %g", recipe, area.width, area.height,
          area.x, area.y, difference);
}

/* As a user would: pan, change one setting, change the scale, paint on the picture. */
static void check_session(const FpFilter *filter, FpReuse reuse)
{
    g_autoptr(GRand) random = test_random();
    g_autoptr(Picture) picture = picture_scene(WIDTH, HEIGHT, 1), map = picture_scene(90, 70, 2);
    Input input = {picture, .has_alpha = g_rand_boolean(random)};
    g_autoptr(FpRenderer) renderer = renderer_for(&input);
    g_autofree char *other_text = random_style(filter, random);
    g_autoptr(FpRecipe) other = parse(other_text);
    FpSettings settings;

    fp_settings_init(&settings, filter);
    fp_renderer_set_reuse(renderer, reuse);
    for (int i = 0; i < 12; i++) {
        FpRect area = {g_rand_int_range(random, 0, WIDTH - 70),
                       g_rand_int_range(random, 0, HEIGHT - 40), 70, 40};
        int row = g_rand_int_range(random, FP_SCALE_INDEX + 1, filter->n_params);

        settings.values[FP_SCALE_INDEX] = i % 6 < 3 ? 1 : 2.4;
        if (i % 2)
            settings.values[row] = other->steps[0].values[row];
        if (i == 4) {
            picture_cut_out(picture, 1);
            fp_renderer_invalidate(renderer);
        }
        for (int kind = 0; i == 10 && kind < FP_N_MAPS; kind++) {
            input.maps[kind] = map;
            fp_renderer_set_map(renderer, kind, &map->rect, read_picture, map);
        }
        g_autofree char *recipe = fp_settings_to_string(&settings);
        check_same(renderer, &input, recipe, area);
    }
}

static void test_same_pixels(const FpFilter *filter)
{
    check_session(filter, FP_REUSE_SETTINGS);
    check_session(filter, FP_REUSE_CHUNKS);
}

/* Video hosts change the picture between runs without saying so. */
static void test_no_reuse(const FpFilter *filter)
{
    g_autoptr(Picture) picture = picture_scene(80, 60, 1), next = picture_scene(80, 60, 2);
    g_autoptr(FpRenderer) renderer = renderer_for(&(Input){picture});
    g_autofree char *recipe = g_strconcat(filter->name, " scale=2", NULL);

    picture_free(render_area(renderer, recipe, picture->rect));
    read_picture(&next->rect, picture->pixels, 4 * 80, next, NULL);
    check_same(renderer, &(Input){next}, recipe, picture->rect);
}

static void test_late_setting(const FpFilter *filter)
{
    g_autoptr(Picture) picture = picture_scene(WIDTH, HEIGHT, 1);
    const char *change = NULL;

    for (gsize i = 0; i < G_N_ELEMENTS(late_changes); i++)
        if (g_str_equal(late_changes[i][0], filter->name))
            change = late_changes[i][1];
    g_assert(change != NULL);

    for (int scale = 1; scale <= 3; scale += 2) {
        g_autoptr(FpRenderer) renderer = renderer_for(&(Input){picture});
        g_autofree char *first = g_strdup_printf("%s scale=%d", filter->name, scale);
        g_autofree char *second = g_strjoin(" ", first, change, NULL);

        fp_renderer_set_reuse(renderer, FP_REUSE_SETTINGS);
        picture_free(render_area(renderer, first, picture->rect));
        g_assert_cmpfloat(probe.launched[FP_KERNEL_tensor], >, 0);
        probe = (Probe){0};
        picture_free(render_area(renderer, second, picture->rect));
        CHECK(probe.launched[FP_KERNEL_tensor] == 0, "%s computes the flow again", second);
        CHECK(scale == 1 || probe.read == 0, "%s reads the picture again", second);
    }
}

static void test_chunks(const FpFilter *filter)
{
    g_autoptr(Picture) picture = picture_scene(256, 128, 1);
    FpTiling chunks = {picture->rect, 4, 2};

    for (int scale = 1; scale <= 3; scale += 2) {
        g_autofree char *recipe = g_strdup_printf("%s scale=%d", filter->name, scale);
        g_autoptr(FpRenderer) renderer = renderer_for(&(Input){picture});

        probe = (Probe){0};
        g_autoptr(Picture) whole = render(picture, "%s", recipe);
        double at_once = probe_launched(), read_at_once = probe.read;

        probe = (Probe){0};
        fp_renderer_set_reuse(renderer, FP_REUSE_CHUNKS);
        for (int i = 0; i < chunks.columns * chunks.rows; i++) {
            g_autoptr(Picture) chunk =
                render_area(renderer, recipe, fp_tile(&chunks, i / 2, i % 2));
            g_assert_cmpfloat(picture_difference(chunk, whole), <=, SAME);
        }
        CHECK(probe_launched() <= 1.3 * at_once && probe.read <= 1.1 * read_at_once,
              "%s in chunks computes %.2f and reads %.2f times as much", recipe,
              probe_launched() / at_once, probe.read / read_at_once);
    }
}

/* Chunks on both sides of a corner between the cells that are analysed whole. */
static void test_chunks_across_cells(void)
{
    g_autoptr(Picture) wide = picture_scene(2700, 20, 1), tall = picture_scene(20, 2700, 1);

    for (int i = 0; i < 2; i++) {
        Input input = {i ? tall : wide};
        g_autoptr(FpRenderer) renderer = renderer_for(&input);

        fp_renderer_set_reuse(renderer, FP_REUSE_CHUNKS);
        check_same(renderer, &input, "xdog", input.picture->rect);
        check_same(renderer, &input, "cartoon scale=1.5", input.picture->rect);
    }
}

/* A picture on which a filter's reach is small. Whole brush strokes are planned, 16 at a time. */
static int wide_for(const FpFilter *filter, int width)
{
    return g_str_equal(filter->name, "brush") ? width * 3 / 2 : width;
}

static void test_required(const FpFilter *filter)
{
    g_autoptr(Picture) picture = picture_scene(wide_for(filter, 900), 24, 1);

    picture->rect.x = -400;
    for (int i = 0; i < 6; i++) {
        g_autofree char *text = g_strdup_printf("%s scale=%g", filter->name, i % 2 ? 1.7 : 1);
        g_autoptr(FpRecipe) recipe = parse(text);
        g_autoptr(FpRenderer) renderer = renderer_for(&(Input){picture, .has_alpha = i == 1});
        FpRect area = {10, 5, 21, 9};

        fp_renderer_set_reuse(renderer, i / 2);
        FpRect required = fp_renderer_required(renderer, recipe, &area);
        g_assert_true(fp_rect_contains(picture->rect, required));
        if (i == 0)
            g_assert_cmpint(required.width, <, picture->rect.width / 2);

        /* read_picture() refuses anything outside the crop. */
        g_autoptr(Picture) crop = picture_crop(picture, required);
        g_autoptr(FpRenderer) confined =
            fp_renderer_new(&picture->rect, i == 1, read_picture, crop);
        fp_renderer_set_reuse(confined, i / 2);
        fp_renderer_set_threads(confined, 1);
        check_same(confined, &(Input){picture, .has_alpha = i == 1}, text, area);
    }
}

static void test_affected(const FpFilter *filter)
{
    g_auto(GStrv) styles = styles_of(filter);
    g_autoptr(Picture) picture = picture_scene(wide_for(filter, 700), 16, 1);
    FpRect changed = {-3, 4, 7, 6};

    picture->rect.x = -350;
    g_autoptr(Picture) painted = picture_crop(picture, picture->rect);
    FOR_PIXELS (x, y, changed)
        picture_set(painted, x, y, 50, -20, x % 2);

    for (int i = 0; styles[i]; i++) {
        g_autofree char *text = g_strdup_printf("%s scale=%g", styles[i], i % 2 ? 1.7 : 1);
        g_autoptr(FpRecipe) recipe = parse(text);
        g_autoptr(FpRenderer) renderer = renderer_for(&(Input){picture});
        g_autoptr(Picture) before = render(picture, "%s", text),
                           after = render(painted, "%s", text);
        FpRect affected = fp_renderer_affected(renderer, recipe, &changed), seen = {0};

        FOR_PIXELS (x, y, picture->rect)
            for (int c = 0; c < 4; c++)
                if (picture_at(before, x, y)[c] != picture_at(after, x, y)[c])
                    seen = fp_rect_union(seen, (FpRect){x, y, 1, 1});
        CHECK(!fp_rect_is_empty(seen) && fp_rect_contains(affected, seen),
              "%s changes columns %d to %d, and says %d to %d", text, seen.x, fp_rect_right(seen),
              affected.x, fp_rect_right(affected));
        if (i == 0)
            g_assert_cmpint(affected.width, <, picture->rect.width * 2 / 3);
    }
}

static Picture *render_zoomed(FpRenderer *renderer, const FpRecipe *recipe, double zoom,
                              FpRect area)
{
    Picture *view = picture_new(area);
    g_assert_true(fp_renderer_run_zoomed(renderer, recipe, zoom, &area, write_picture, view, NULL));
    return view;
}

/* A view is finished at its own resolution, so it is compared after both are reduced further. */
static void test_zoom(const FpFilter *filter)
{
    g_autoptr(Picture) picture = picture_scene(384, 240, 1);
    g_autofree char *text = g_strconcat(filter->name, " scale=3", NULL);
    g_autoptr(FpRecipe) recipe = parse(text);
    g_autoptr(FpRenderer) renderer = renderer_for(&(Input){picture});
    g_autoptr(Picture) full = render(picture, "%s", text), expected = picture_reduce(full, 12);

    fp_renderer_set_reuse(renderer, FP_REUSE_SETTINGS);
    for (int step = 1; step <= 4; step++) {
        g_autoptr(Picture) view =
            render_zoomed(renderer, recipe, 1.0 / step, (FpRect){0, 0, 384 / step, 240 / step});
        g_autoptr(Picture) part =
            render_zoomed(renderer, recipe, 1.0 / step, (FpRect){31, 17, 40, 30});
        g_autoptr(Picture) reduced = picture_reduce(view, 12 / step);
        double psnr = picture_psnr(reduced, expected);

        CHECK(step > 1 ? psnr >= 28 : picture_difference(view, full) <= SAME,
              "%s at zoom 1/%d is %.1f dB from the full result", text, step, psnr);
        g_assert_cmpfloat(picture_difference(part, view), <=, SAME);
    }
}

/* The first filter of a chain is not finished at full size, and the view is as if it had been. */
static void test_zoomed_chain(void)
{
    const FpRect area = {0, 0, 96, 60};
    g_autoptr(Picture) picture = picture_scene(384, 240, 1),
                       painted = render(picture, "kuwahara scale=4");
    g_autoptr(FpRecipe) chain = parse("kuwahara scale=4 xdog scale=4"),
                        last = parse("xdog scale=4");
    g_autoptr(FpRenderer) renderer = renderer_for(&(Input){picture}),
                          second = renderer_for(&(Input){painted});
    g_autoptr(Picture) expected = render_zoomed(second, last, 0.25, area);

    probe = (Probe){0};
    g_autoptr(Picture) view = render_zoomed(renderer, chain, 0.25, area);
    g_autoptr(Picture) a = picture_reduce(view, 3), b = picture_reduce(expected, 3);
    g_assert_cmpfloat(probe.launched[FP_KERNEL_mix_sectors], ==, 0);
    g_assert_cmpfloat(picture_psnr(a, b), >=, 28);
}

static void test_zoomed_picture(void)
{
    g_autoptr(Picture) picture = picture_scene(384, 240, 1);
    g_autoptr(Picture) expected = picture_reduce(picture, 4);
    g_autoptr(FpRenderer) renderer = renderer_for(&(Input){picture});
    g_autoptr(Picture) same = render_zoomed(renderer, NULL, 1, picture->rect);
    g_autoptr(Picture) quarter = render_zoomed(renderer, NULL, 0.25, expected->rect);
    g_autoptr(Picture) uneven = render_zoomed(renderer, NULL, 0.37, (FpRect){0, 0, 143, 89});

    g_assert_cmpfloat(picture_difference(same, picture), <=, SAME);
    g_assert_cmpfloat(picture_psnr(quarter, expected), >=, 38);
    g_assert_true(picture_is_finite(uneven));
}

int main(int argc, char **argv)
{
    harness_init(&argc, &argv);
    add_for_each_filter("/reuse/same-pixels", test_same_pixels);
    add_for_each_filter("/reuse/none", test_no_reuse);
    add_for_each_filter("/reuse/late-setting", test_late_setting);
    add_for_each_filter("/reuse/chunks", test_chunks);
    g_test_add_func("/reuse/chunks/across-cells", test_chunks_across_cells);
    add_for_each_filter("/reuse/required", test_required);
    add_for_each_filter("/reuse/affected", test_affected);
    add_for_each_filter("/reuse/zoom", test_zoom);
    g_test_add_func("/reuse/zoom/picture", test_zoomed_picture);
    g_test_add_func("/reuse/zoom/chain", test_zoomed_chain);
    return g_test_run();
}
