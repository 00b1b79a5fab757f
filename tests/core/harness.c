/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What core's tests share. */
#include "harness.h"

#define PLAIN_BRUSH                                                                     \
    "brush color-variation=0 bristles=0 relief=0 weave=0 gaps=0 margin=0 saturation=1 " \
    "lighten-shadows=0 brush-size=12"
#define PLAIN_WATERCOLOR                                                                    \
    "watercolor wetness=0 pigment=1 edge-darkening=0 granulation=0 looseness=0 layering=0 " \
    "unevenness=0 saturation=1 highlights=0 margin=0 paper-grain=0"

/* What the tests must know of a filter beyond its table. One that is not here is held to be
 * painterly at its defaults. */
static const struct {
    const char *name, *plain, *painterly;
} exceptions[] = {
    {"brush", PLAIN_BRUSH, PLAIN_BRUSH},
    {"cartoon", "cartoon halftone=0", "cartoon quantize=false lines=false"},
    {"kuwahara", "kuwahara marks=0", "kuwahara marks=0"},
    {"flow", "flow contrast=0", "flow contrast=0 tint=1"},
    {"hatching", NULL, NULL},
    {"lines", "lines", NULL},
    {"oil-paint", "oil-paint relief=0 marks=0", "oil-paint relief=0 marks=0"},
    {"watercolor", PLAIN_WATERCOLOR, PLAIN_WATERCOLOR},
    {"xdog", "xdog shading=smooth paper-grain=0", NULL},
};

typedef struct {
    void (*test)(const FpFilter *filter);
    const FpFilter *filter;
} FilterTest;

static _Thread_local const char *current_name = "";

void harness_init(int *argc, char ***argv)
{
    g_test_init(argc, argv, NULL);
    g_test_set_nonfatal_assertions();
}

static void run_filter_test(gconstpointer data)
{
    const FilterTest *test = data;
    probe = (Probe){0};
    current_name = test->filter->name;
    test->test(test->filter);
    current_name = "";
}

void add_for_each_filter(const char *path, void (*test)(const FpFilter *filter))
{
    /* Held for good, as GLib would not free the data of a test that is left out. */
    static GSList *all;

    for (const FpFilter *const *filter = fp_filters; *filter; filter++) {
        g_autofree char *name = g_strconcat(path, "/", (*filter)->name, NULL);
        FilterTest *data = g_new(FilterTest, 1);
        *data = (FilterTest){test, *filter};
        all = g_slist_prepend(all, data);
        g_test_add_data_func(name, data, run_filter_test);
    }
}

GRand *test_random(void)
{
    return g_rand_new_with_seed(g_test_thorough() ? (guint32)g_test_rand_int()
                                                  : g_str_hash(current_name));
}

GStrv styles_of(const FpFilter *filter)
{
    GStrv styles = g_new0(char *, filter->n_presets + 2);

    styles[0] = g_strdup(filter->name);
    for (int i = 0; i < filter->n_presets; i++)
        styles[i + 1] = g_strdup_printf("%s preset=%s", filter->name, filter->presets[i].name);
    return styles;
}

const char *plain_style(const FpFilter *filter)
{
    for (gsize i = 0; i < G_N_ELEMENTS(exceptions); i++)
        if (g_str_equal(exceptions[i].name, filter->name))
            return exceptions[i].plain;
    return filter->name;
}

const char *painterly_style(const FpFilter *filter)
{
    for (gsize i = 0; i < G_N_ELEMENTS(exceptions); i++)
        if (g_str_equal(exceptions[i].name, filter->name))
            return exceptions[i].painterly;
    return filter->name;
}

char *random_style(const FpFilter *filter, GRand *random)
{
    GString *recipe = g_string_new(filter->name);

    for (int i = FP_SCALE_INDEX + 1; i < filter->n_params; i++) {
        const FpParam *param = &filter->params[i];
        double min, max, place = g_rand_double(random);

        fp_param_slider_range(param, &min, &max);
        /* Counts lean towards few, which keeps the tests quick. */
        if (param->type == FP_PARAM_INT)
            place *= place;
        double value = param->type == FP_PARAM_REAL ? min + (max - min) * place
                                                    : floor(min + (max + 1 - min) * place);
        g_autofree char *text = fp_param_format(param, value);
        g_string_append_printf(recipe, " %s=%s", param->name, text);
    }
    return g_string_free(recipe, FALSE);
}

gboolean read_picture(const FpRect *rect, float *rgba, gsize stride, gpointer picture,
                      GError **error G_GNUC_UNUSED)
{
    g_assert(!fp_rect_is_empty(*rect) && fp_rect_contains(((Picture *)picture)->rect, *rect));
    probe.read += fp_rect_area(*rect);
    for (int row = 0; row < rect->height; row++)
        memcpy(rgba + row * stride, picture_at(picture, rect->x, rect->y + row),
               sizeof(float[4]) * rect->width);
    return TRUE;
}

static gboolean read_endless(const FpRect *rect, float *rgba, gsize stride, gpointer picture,
                             GError **error G_GNUC_UNUSED)
{
    FpRect period = ((Picture *)picture)->rect;

    FOR_PIXELS (x, y, *rect)
        memcpy(rgba + (y - rect->y) * stride + 4 * (x - rect->x),
               picture_at(picture, period.x + (x % period.width + period.width) % period.width,
                          period.y + (y % period.height + period.height) % period.height),
               sizeof(float[4]));
    return TRUE;
}

gboolean write_picture(const FpRect *rect, const float *rgba, gsize stride, gpointer picture,
                       GError **error G_GNUC_UNUSED)
{
    g_assert(!fp_rect_is_empty(*rect) && fp_rect_contains(((Picture *)picture)->rect, *rect));
    for (int row = 0; row < rect->height; row++) {
        float *to = picture_at(picture, rect->x, rect->y + row);
        g_assert(isnan(to[0]) && isnan(to[4 * rect->width - 1]));
        memcpy(to, rgba + row * stride, sizeof(float[4]) * rect->width);
    }
    return TRUE;
}

FpRenderer *renderer_for(const Input *input)
{
    FpRenderer *renderer =
        fp_renderer_new(input->endless ? NULL : &input->picture->rect, input->has_alpha,
                        input->endless ? read_endless : read_picture, (gpointer)input->picture);

    for (int map = 0; map < FP_N_MAPS; map++)
        if (input->maps[map])
            fp_renderer_set_map(renderer, map, &input->maps[map]->rect, read_picture,
                                (gpointer)input->maps[map]);
    fp_renderer_set_threads(renderer, 1);
    return renderer;
}

FpRecipe *parse(const char *text)
{
    GError *error = NULL;
    FpRecipe *recipe = fp_recipe_parse(text, &error);

    if (!recipe)
        g_error("%s: %s", text, error->message);
    return recipe;
}

Picture *render_area(FpRenderer *renderer, const char *recipe, FpRect area)
{
    g_autoptr(FpRecipe) parsed = parse(recipe);
    g_autoptr(GError) error = NULL;
    Picture *result = picture_new(area);

    CHECK(fp_renderer_run(renderer, parsed, &area, write_picture, result, &error), "%s: %s", recipe,
          error->message);
    return result;
}

Picture *render_input(const Input *input, const char *format, ...)
{
    g_autoptr(FpRenderer) renderer = renderer_for(input);
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *recipe = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return render_area(renderer, recipe, input->picture->rect);
}
