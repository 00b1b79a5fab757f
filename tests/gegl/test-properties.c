/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The operations' properties and keys, against the filters' tables. */
#include <string.h>

#include "scene.h"

static const GeglRectangle small = {0, 0, 64, 48};

/* Sets a property from a recipe's `name=value`, as the gegl command does. */
static Scene *scene_from_pairs(const FpFilter *filter, const char *pairs)
{
    Scene *scene = scene_new(scene_photo(&small), "recipe");
    GeglNode *end = gegl_node_new_child(scene->graph, "operation", "gegl:nop", NULL);
    g_autofree char *chain = g_strconcat("flowpaint:", filter->name, " ", pairs, NULL);
    GError *error = NULL;

    gegl_node_link(scene->source, end);
    gegl_create_chain(chain, scene->source, end, 0, 0, NULL, &error);
    g_assert_no_error(error);
    scene->node = gegl_node_get_producer(end, "input", NULL);
    return scene;
}

static void assert_same_as_recipe(const FpFilter *filter, const char *pairs, const char *meaning)
{
    g_autoptr(Scene) scene = scene_from_pairs(filter, pairs);
    g_autofree char *recipe = g_strconcat(filter->name, " ", meaning, NULL);

    g_test_message("%s", recipe);
    g_assert_cmpfloat(scene_error(scene, recipe), <=, ONE_LEVEL);
}

static void assert_describes(GParamSpec *spec, const FpParam *param)
{
    const char *const units[] = {NULL, "pixel-distance", "degree"};
    double low, high;

    g_assert_nonnull(spec);
    g_assert_cmpstr(g_param_spec_get_nick(spec), ==, param->label);
    g_assert_true(g_str_has_prefix(g_param_spec_get_blurb(spec), param->help));
    g_assert_cmpstr(gegl_param_spec_get_property_key(spec, "unit"), ==, units[param->unit]);
    fp_param_slider_range(param, &low, &high);
    if (param->type == FP_PARAM_REAL) {
        g_assert_cmpfloat(G_PARAM_SPEC_DOUBLE(spec)->minimum, ==, param->min);
        g_assert_cmpfloat(G_PARAM_SPEC_DOUBLE(spec)->maximum, ==, param->max);
        g_assert_cmpfloat(GEGL_PARAM_SPEC_DOUBLE(spec)->ui_maximum, ==, high);
    } else if (param->type == FP_PARAM_CHOICE) {
        /* GIMP must be able to read each name back from its settings files. */
        const GEnumClass *choices = G_PARAM_SPEC_ENUM(spec)->enum_class;
        for (const GEnumValue *choice = choices->values; choice->value_nick; choice++) {
            g_autofree char *number = g_strdup_printf("%d", choice->value);
            g_assert_true(g_ascii_isalpha(choice->value_nick[0]) ||
                          g_str_equal(choice->value_nick, number));
        }
    } else if (param->type == FP_PARAM_INT) {
        g_assert_cmpfloat(G_PARAM_SPEC_INT(spec)->minimum, ==, param->min);
        g_assert_cmpfloat(G_PARAM_SPEC_INT(spec)->maximum, ==, param->max);
        g_assert_cmpfloat(GEGL_PARAM_SPEC_INT(spec)->ui_maximum, ==, high);
    }
}

static void test_description(gconstpointer data)
{
    const FpFilter *filter = data;
    g_autoptr(Scene) scene = scene_new(scene_photo(&small), filter->name);
    const char *operation = gegl_node_get_operation(scene->node);

    g_assert_true(g_str_has_suffix(gegl_operation_get_key(operation, "title"), filter->label));
    /* The plug-in has the menu, which would otherwise hold each filter twice. */
    g_assert_null(gegl_operation_get_key(operation, "gimp:menu-path"));
    /* With another version or an aux pad, GIMP 3 would lose the effect from saved files. */
    g_assert_cmpstr(gegl_operation_get_op_version(operation), ==, "1:0");
    g_assert_false(gegl_node_has_pad(scene->node, "aux"));

    /* GIMP sets every property to the default that it declares. */
    for (int row = 0; row < filter->n_params; row++) {
        GParamSpec *spec = gegl_node_find_property(scene->node, filter->params[row].name);
        assert_describes(spec, &filter->params[row]);
        gegl_node_set_property(scene->node, spec->name, g_param_spec_get_default_value(spec));
    }
    g_assert_cmpfloat(scene_error(scene, filter->name), <=, ONE_LEVEL);
}

static double another_value(const FpParam *param)
{
    double low, high;

    fp_param_slider_range(param, &low, &high);
    if (param->type == FP_PARAM_COLOR)
        return 0x3060c0e0;
    if (param->type == FP_PARAM_REAL)
        return low + 0.3 * (high - low);
    return param->initial < high ? param->initial + 1 : low;
}

static void test_every_setting(gconstpointer data)
{
    const FpFilter *filter = data;

    for (int row = 0; row < filter->n_params; row++) {
        const FpParam *param = &filter->params[row];
        g_autofree char *value = fp_param_format(param, another_value(param));
        g_autofree char *pair = g_strconcat(param->name, "=", value, NULL);
        assert_same_as_recipe(filter, pair, pair);
    }
}

/* Unlike in a recipe, the preset wins over the settings that it names. */
static void test_presets(gconstpointer data)
{
    const FpFilter *filter = data;

    for (const FpPreset *preset = filter->presets; preset < filter->presets + filter->n_presets;
         preset++) {
        g_autofree char *named = g_strndup(preset->settings, strcspn(preset->settings, "="));
        const FpParam *param = &filter->params[MAX(fp_filter_find_param(filter, named, NULL), 0)];
        g_autofree char *value = fp_param_format(param, another_value(param));
        g_autofree char *meaning = g_strconcat("scale=1.5 preset=", preset->name, NULL);
        g_autofree char *pairs = g_strconcat(param->name, "=", value, " ", meaning, NULL);
        assert_same_as_recipe(filter, pairs, meaning);
    }
}

static void test_gap_in_scale(void)
{
    assert_same_as_recipe(fp_filters[0], "scale=0.4", "scale=1");
}

static void count(G_GNUC_UNUSED GObject *object, G_GNUC_UNUSED GParamSpec *spec, int *calls)
{
    ++*calls;
}

static char *error_of(Scene *scene)
{
    char *error = NULL;

    while (g_main_context_iteration(NULL, FALSE))
        ;
    gegl_node_get(scene->node, "error", &error, NULL);
    return error;
}

static void test_bad_recipe(void)
{
    g_autoptr(Scene) scene = scene_new(scene_photo(&small), "recipe");
    g_autofree float *input = scene_pixels(scene->picture);
    int notices = 0;

    g_signal_connect(scene->node, "notify::error", G_CALLBACK(count), &notices);
    gegl_node_set(scene->node, "recipe", "kuwahara radios=3", NULL);
    g_autofree float *output = scene_render(scene->node, &small);
    g_autofree char *complaint = error_of(scene);
    g_assert_cmpfloat(scene_difference(input, output, &small), ==, 0);
    g_assert_nonnull(strstr(complaint, "radios"));
    g_assert_cmpint(notices, ==, 1);

    gegl_node_set(scene->node, "recipe", "kuwahara radius=3", NULL);
    g_autofree char *none = error_of(scene);
    g_assert_cmpstr(none, ==, "");
    g_assert_cmpint(notices, ==, 2);
    g_assert_cmpfloat(scene_error(scene, "kuwahara radius=3"), <=, ONE_LEVEL);
}

int main(int argc, char **argv)
{
    scene_test_init(&argc, &argv);
    scene_test_add_for_filters("/properties/description", test_description);
    scene_test_add_for_filters("/properties/every-setting", test_every_setting);
    scene_test_add_for_filters("/properties/presets", test_presets);
    g_test_add_func("/properties/gap-in-scale", test_gap_in_scale);
    g_test_add_func("/properties/bad-recipe", test_bad_recipe);
    return g_test_run();
}
