/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What every filter's table must satisfy, and the stored files that must always load. */
#include <glib/gstdio.h>
#include <string.h>

#include "settings/looks.h"
#include "settings/recipe.h"
#include "settings/user-presets.h"

static void assert_new_name(GHashTable *seen, const char *name, const char *label)
{
    g_test_message("%s", name);
    g_assert_true(g_regex_match_simple("^[a-z0-9]+(-[a-z0-9]+)*$", name, 0, 0));
    g_assert_true(g_hash_table_add(seen, (gpointer)name));
    g_assert_true(label && *label);
}

static void assert_round_trip(const FpSettings *settings)
{
    g_autofree char *text = fp_settings_to_string(settings);
    g_autoptr(GError) error = NULL;
    g_autoptr(FpRecipe) recipe = fp_recipe_parse(text, &error);
    g_assert_no_error(error);
    g_assert_cmpint(recipe->n_steps, ==, 1);
    g_assert_cmpmem(&recipe->steps[0], sizeof *settings, settings, sizeof *settings);
}

static void check_conditions(const FpFilter *filter, const FpParam *param)
{
    g_auto(GStrv) conditions = g_strsplit(param->when ? param->when : "", " ", -1);
    for (char **condition = conditions; *condition; condition++) {
        g_auto(GStrv) parts = g_regex_split_simple("!?=", *condition, 0, 0);
        g_assert_cmpint(g_strv_length(parts), ==, 2);
        g_auto(GStrv) values = g_strsplit(parts[1], "|", -1);
        g_assert_nonnull(values[0]);
        g_assert_cmpstr(parts[0], !=, param->name);
        for (char **value = values; *value; value++) {
            FpSettings settings;
            g_autoptr(GError) error = NULL;
            fp_settings_init(&settings, filter);
            fp_settings_set_by_name(&settings, parts[0], *value, &error);
            g_assert_no_error(error);
        }
    }
}

static void check_values(const FpFilter *filter, int index)
{
    const FpParam *param = &filter->params[index];
    double min, max, slider_min, slider_max;
    fp_param_range(param, &min, &max);
    fp_param_slider_range(param, &slider_min, &slider_max);
    g_assert_true(min <= slider_min && slider_min < slider_max && slider_max <= max);

    const double values[] = {param->initial, min, max, slider_min, slider_max};
    for (gsize i = 0; i < G_N_ELEMENTS(values); i++) {
        FpSettings settings;
        g_autoptr(GError) error = NULL;
        fp_settings_init(&settings, filter);
        fp_settings_set(&settings, index, values[i], &error);
        g_assert_no_error(error);
        assert_round_trip(&settings);
    }

    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    g_assert_cmpint(param->choices != NULL, ==, param->type == FP_PARAM_CHOICE);
    for (const FpChoice *choice = param->choices; choice && choice->name; choice++)
        assert_new_name(seen, choice->name, choice->label);
}

static void test_params(gconstpointer data)
{
    const FpFilter *filter = data;
    g_assert_true(fp_filter_find(filter->name, NULL) == filter);
    g_assert_cmpint(filter->n_params, <=, FP_MAX_PARAMS);

    const FpParam *scale = &filter->params[FP_SCALE_INDEX];
    g_assert_cmpstr(scale->name, ==, "scale");
    g_assert_true(scale->initial == 0 && scale->min == 0 && scale->max == 32);

    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    g_hash_table_add(seen, "preset");
    g_hash_table_add(seen, "look");
    g_assert_cmpint(fp_filter_amount_index(filter), >, FP_SCALE_INDEX);
    for (int i = 0; i < filter->n_params; i++) {
        const FpParam *param = &filter->params[i];
        assert_new_name(seen, param->name, param->label);
        g_assert_true(param->help && *param->help);
        check_values(filter, i);
        check_conditions(filter, param);
    }
}

static void test_presets(gconstpointer data)
{
    const FpFilter *filter = data;
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    g_hash_table_add(seen, "custom");
    for (int i = 0; i < filter->n_presets; i++) {
        const FpPreset *preset = &filter->presets[i];
        assert_new_name(seen, preset->name, preset->label);

        FpSettings settings;
        g_autoptr(GError) error = NULL;
        fp_settings_init(&settings, filter);
        settings.values[FP_SCALE_INDEX] = 7.25;
        settings.values[fp_filter_amount_index(filter)] = 0.125;
        fp_settings_apply_text(&settings, preset->settings, &error);
        g_assert_no_error(error);
        g_assert_cmpfloat(settings.values[FP_SCALE_INDEX], ==, 7.25);
        g_assert_cmpfloat(settings.values[fp_filter_amount_index(filter)], ==, 0.125);
        assert_round_trip(&settings);
    }
}

static void test_looks(void)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    int members[FP_N_FAMILIES] = {0};

    for (const FpLook *look = fp_looks; look->name; look++) {
        g_autofree char *text = g_strconcat("look=", look->name, NULL);
        g_autoptr(FpRecipe) recipe = fp_recipe_parse(text, NULL);
        g_auto(GStrv) controls = g_strsplit(look->controls, " ", -1);
        FpSettings settings;

        assert_new_name(seen, look->name, look->label);
        fp_settings_init_look(&settings, look);
        g_assert_true(recipe && fp_settings_equal(&recipe->steps[0], &settings));
        g_assert_false(look->preset &&
                       fp_filter_find_preset(settings.filter, look->preset, NULL)->superseded);
        g_assert_true(g_strv_length(controls) == 3 || g_strv_length(controls) == 4);
        for (char **name = controls; *name; name++) {
            int row = fp_filter_find_param(settings.filter, *name, NULL);
            g_assert_true(row > FP_SCALE_INDEX && fp_settings_applies(&settings, row));
        }
        members[look->family]++;
    }
    for (int family = 0; family < FP_N_FAMILIES; family++)
        g_assert_cmpint(members[family], >=, 3);
}

/* Users have files like this one. If it stops loading, mend the code and never the file. */
static void test_format_1(void)
{
    g_autofree char *text = NULL;
    g_autofree char *folder = g_build_filename(g_get_user_config_dir(), "flowpaint", NULL);
    g_autofree char *path = g_build_filename(folder, "presets.ini", NULL);
    g_autoptr(GKeyFile) file = g_key_file_new();
    g_assert_true(g_file_get_contents(
        g_test_get_filename(G_TEST_DIST, "presets-format-1.ini", NULL), &text, NULL, NULL));
    g_assert_true(g_mkdir_with_parents(folder, 0700) == 0 &&
                  g_file_set_contents(path, text, -1, NULL));
    g_assert_true(g_key_file_load_from_file(file, path, G_KEY_FILE_NONE, NULL));

    g_auto(GStrv) groups = g_key_file_get_groups(file, NULL);
    g_assert_cmpint(g_strv_length(groups), ==, 11);
    for (char **group = groups + 1; *group; group++) {
        g_autofree char *recipe_text = g_strdup_printf("%.*s preset=\"my:Évora [水彩] 100%%\"",
                                                       (int)strcspn(*group, "/"), *group);
        g_autoptr(GError) error = NULL;
        g_autoptr(FpRecipe) recipe = fp_recipe_parse(recipe_text, &error);
        g_assert_no_error(error);

        const FpSettings *settings = &recipe->steps[0];
        g_auto(GStrv) keys = g_key_file_get_keys(file, *group, NULL, NULL);
        for (char **key = keys; *key; key++) {
            int index = fp_filter_find_param(settings->filter, *key, NULL);
            g_autofree char *stored = g_key_file_get_value(file, *group, *key, NULL);
            g_autofree char *loaded =
                fp_param_format(&settings->filter->params[index], settings->values[index]);
            g_assert_cmpstr(loaded, ==, stored);
        }
        for (int i = 0; i < settings->filter->n_params; i++)
            if (!g_strv_contains((const char *const *)keys, settings->filter->params[i].name))
                g_assert_cmpfloat(settings->values[i], ==, settings->filter->params[i].initial);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    for (int i = 0; fp_filters[i]; i++) {
        g_autofree char *params = g_strdup_printf("/tables/%s/params", fp_filters[i]->name);
        g_autofree char *presets = g_strdup_printf("/tables/%s/presets", fp_filters[i]->name);
        g_test_add_data_func(params, fp_filters[i], test_params);
        g_test_add_data_func(presets, fp_filters[i], test_presets);
    }
    g_test_add_func("/tables/looks", test_looks);
    g_test_add_func("/tables/preset-file/format-1", test_format_1);
    return g_test_run();
}
