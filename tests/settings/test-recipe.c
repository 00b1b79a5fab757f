/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Recipes as people type them, and the messages that their mistakes get. */
#include <locale.h>
#include <math.h>
#include <string.h>

#include "settings/recipe.h"
#include "settings/words.h"

enum { SCALE, RADIUS, LENGTH, PASSES, WET, TIP, INK, SEED };

static char *expand(const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(FpRecipe) recipe = fp_recipe_parse(text, &error);
    g_assert_no_error(error);
    return fp_recipe_to_string(recipe);
}

static void assert_refused(const char *text, const char *pattern)
{
    g_autoptr(GError) error = NULL;
    g_assert_null(fp_recipe_parse(text, &error));
    g_assert_error(error, FP_ERROR, FP_ERROR_RECIPE);
    g_assert_true(g_utf8_validate(error->message, -1, NULL));
    if (!g_pattern_match_simple(pattern, error->message))
        g_test_fail_printf("“%s” does not match “%s”", error->message, pattern);
}

static void test_chain(void)
{
    g_autofree char *text = expand("brush passes=3 wet=true ink=#10203040 seed=2147483647 "
                                   "ink-pen scale=2.5 brush ink=#ff0000ff");
    g_assert_cmpstr(text, ==,
                    "brush scale=0 radius=6 stroke-length=0.5 passes=3 wet=true tip=round "
                    "ink=#10203040 seed=2147483647 ink-pen scale=2.5 width=1 "
                    "brush scale=0 radius=6 stroke-length=0.5 passes=1 wet=false tip=round "
                    "ink=#ff0000 seed=0");
}

static void test_spellings(void)
{
    static const char *const same[][2] = {
        {"brush radius=8", " \tbrush \r\n  radius=8\n"},
        {"brush radius=8", "\xef\xbb\xbf"
                           "brush\u00a0radius=8\u200b"},
        {"brush radius=8", "brush\u3000radius＝８"},
        {"brush radius=8 passes=2", "brush radius = 8 passes= 2"},
        {"brush radius=8 passes=2", "brush radius=8, passes=2;"},
        {"brush radius=8 passes=2", "brush radius=+8.0,passes=2.0"},
        {"brush radius=8", "brush radius=3 radius=8"},
        {"brush radius=8", "\"brush radius=8\"\n"},
        {"brush radius=8", "“brush radius=8”"},
        {"brush radius=8", "flowpaint:brush radius=8"},
        {"brush radius=8 tip=flat", "brush radius=\" 8 \" tip='flat'"},
        {"brush radius=8 tip=flat", "brush radius=„8“ tip=« flat »"},
        {"brush radius=1.5", "brush radius=1,5"},
        {"brush stroke-length=0.125", "brush stroke-length=0,125"},
        {"brush stroke-length=-1", "brush stroke–length=−1"},
        {"brush stroke-length=0", "brush stroke-length=-0"},
        {"brush stroke-length=100", "brush stroke-length=1E2"},
        {"brush stroke-length=2 tip=fan-out ink-pen", "Brush STROKE_LENGTH=2 Tip=Fan_Out INK_PEN"},
        {"brush wet=true ink=#abcdef", "brush wet=Yes ink=#ABCDEF"},
        {"brush scale=0", "brush scale=2 scale=Auto"},
        {"brush", "brush preset=custom"},
        {"brush radius=20 tip=flat", "brush Preset=Bold"},
        {"brush radius=3 tip=flat", "brush radius=3 preset=bold"},
        {"brush radius=20 tip=flat", "look=broad-wash"},
        {"brush radius=3 tip=flat ink-pen width=2",
         "Look = Broad_Wash radius=3 look=sketch width=2"},
        {"ink-pen brush preset=bold brush", "ink-pen look=broad-wash brush"},
        {"brush", "look=broad-wash preset=custom"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(same); i++) {
        g_autofree char *clean = expand(same[i][0]);
        g_autofree char *typed = expand(same[i][1]);
        g_assert_cmpstr(typed, ==, clean);
    }
}

static void test_mistakes(void)
{
    static const char *const mistakes[][2] = {
        {NULL, "*must start with the name of a filter*"},
        {" \n", "*must start with the name of a filter*"},
        {"radius=3 brush", "*must start with the name of a filter*"},
        {"bursh", "*no filter “bursh”. Did you mean “brush”? Choose from: brush, ink-pen."},
        {"qqq", "*no filter “qqq”. Choose from*"},
        {"look=skech", "*no look “skech”. Did you mean “sketch”? Choose from: broad-wash, sketch."},
        {"look=sketch radius=2", "*“ink-pen” has no setting “radius”*"},
        {"sketch", "*Write look=sketch."},
        {"look sketch", "“look” stands alone*"},
        {"brush raduis=2", "*“brush” has no setting “raduis”. Did you mean “radius”?*passes*"},
        {"brush length=2", "*Did you mean “stroke-length”?*"},
        {"brush prset=bold", "*Did you mean “preset”?*"},
        {"brush preset=bolt", "*no preset “bolt”. Did you mean “bold”?*"},
        {"brush tip=flta", "“tip” cannot be “flta”. Did you mean “flat”?*round, flat, fan-out."},
        {"brush radius=64.01", "“radius” cannot be “64.01”. Allowed: 1 to 64."},
        {"brush radius=0.99", "*1 to 64."},
        {"brush radius=nan", "*“nan”*"},
        {"brush radius=1e999", "*“1e999”*"},
        {"brush radius=0x10", "*“0x10”*"},
        {"brush radius=8px", "*“8px”*"},
        {"brush stroke-length=\"\"", "*cannot be “”*"},
        {"brush stroke-length=1,500", "*comma*ambiguous*"},
        {"brush stroke-length=1.000,5", "*“1.000,5”*"},
        {"brush passes=1.5", "*whole numbers, 1 to 10."},
        {"brush seed=2147483648", "*0 to 2147483647."},
        {"brush scale=0.5", "*0 (automatic), or 1 to 32."},
        {"brush scale=33", "*0 (automatic), or 1 to 32."},
        {"brush wet=maybe", "*true, false."},
        {"brush ink=#12345", "*#rrggbb*"},
        {"brush ink=red", "*#rrggbb*"},
        {"brush radius=", "*value is missing after “radius=”*"},
        {"brush radius= passes=2", "*value is missing after “radius=”*"},
        {"brush radius=2 =3", "*name is missing*"},
        {"brush radius 8", "“radius” stands alone*name=value*"},
        {"brush bold", "*Write preset=bold."},
        {"brush tip=\"flat", "*quotation mark after “tip=” is never closed*"},
        {"brush tip=\xe9", "*not valid UTF-8 text at byte 11*"},
        {"\033[2J", "*no filter “\ufffd[2J”*"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(mistakes); i++)
        assert_refused(mistakes[i][0], mistakes[i][1]);
}

static void test_limits(void)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = 0; i < FP_MAX_CHAIN; i++)
        g_string_append(text, "brush ");
    g_free(expand(text->str));
    assert_refused(g_string_append(text, "brush")->str, "*limit of 16 filters*");

    g_string_printf(text, "%-*s", FP_MAX_RECIPE_BYTES, "brush");
    g_free(expand(text->str));
    assert_refused(g_string_append_c(text, ' ')->str, "*limit of 65536 bytes*");

    g_autofree char *long_word = g_strnfill(FP_MAX_RECIPE_BYTES, 'x');
    assert_refused(long_word, "*xx…”*");
}

static void test_numbers(void)
{
    const FpParam *param = &fp_filters[0]->params[LENGTH];
    g_autofree char *tenth = fp_param_format(param, 0.1);
    g_autofree char *sum = fp_param_format(param, nextafter(0.3, 1));
    g_assert_cmpstr(tenth, ==, "0.1");
    g_assert_cmpstr(sum, ==, "0.30000000000000004");

    for (int i = 0; i < 10000; i++) {
        double value = ldexp(g_test_rand_double_range(-1, 1), g_test_rand_int_range(-30, 10)), read;
        g_autofree char *text = fp_param_format(param, value);
        g_assert_true(fp_param_parse(param, text, &read, NULL));
        g_assert_cmpfloat(read, ==, value);
    }
}

/* Turkish has a decimal comma, and a lower case of `I` that is not `i`. */
static void test_locale(void)
{
    if (!setlocale(LC_ALL, "tr_TR.UTF-8")) {
        g_test_skip("There is no Turkish locale");
        return;
    }
    g_autofree char *text = expand("INK-PEN WIDTH=2.25");
    g_assert_nonnull(setlocale(LC_ALL, "C"));
    g_assert_cmpstr(text, ==, "ink-pen scale=0 width=2.25");
}

static void test_changing_settings(void)
{
    FpSettings settings;
    fp_settings_init(&settings, fp_filters[0]);
    g_assert_true(fp_settings_set(&settings, PASSES, 4, NULL));
    g_assert_true(fp_settings_set(&settings, RADIUS, 9, NULL));
    g_assert_true(fp_settings_apply_text(&settings, "preset=bold", NULL));
    g_assert_cmpfloat(settings.values[PASSES], ==, 4);
    g_assert_cmpfloat(settings.values[RADIUS], ==, 20);

    g_assert_true(fp_settings_apply_text(&settings, "look=broad-wash tip=round radius=3", NULL));
    g_assert_true(fp_settings_apply_text(&settings, "look=broad-wash", NULL));
    g_assert_cmpfloat(settings.values[RADIUS], ==, 20);

    FpSettings before = settings;
    g_assert_false(fp_settings_apply_text(&settings, "look=sketch", NULL));
    g_assert_false(fp_settings_set(&settings, RADIUS, NAN, NULL));
    g_assert_false(fp_settings_set(&settings, SCALE, 0.5, NULL));
    g_assert_false(fp_settings_set(&settings, TIP, 3, NULL));
    g_assert_false(fp_settings_set(&settings, WET, 0.5, NULL));
    g_assert_false(fp_settings_apply_text(&settings, "radius=2 passes=11", NULL));
    g_assert_false(fp_settings_apply_text(&settings, "radius=2 ink-pen", NULL));
    g_assert_true(fp_settings_apply_text(&settings, "", NULL));
    g_assert_cmpmem(settings.values, sizeof settings.values, before.values, sizeof before.values);
}

static void test_conditions(void)
{
    FpSettings settings;
    fp_settings_init(&settings, fp_filters[0]);
    g_assert_true(fp_settings_applies(&settings, RADIUS));
    for (int tip = 0; tip < 3; tip++) {
        for (int passes = 1; passes <= 3; passes++) {
            settings.values[TIP] = tip;
            settings.values[PASSES] = passes;
            g_assert_cmpint(fp_settings_applies(&settings, WET), ==, tip != 0 && passes == 3);
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/recipe/chain", test_chain);
    g_test_add_func("/recipe/spellings", test_spellings);
    g_test_add_func("/recipe/mistakes", test_mistakes);
    g_test_add_func("/recipe/limits", test_limits);
    g_test_add_func("/recipe/numbers", test_numbers);
    g_test_add_func("/recipe/locale", test_locale);
    g_test_add_func("/recipe/changing-settings", test_changing_settings);
    g_test_add_func("/recipe/conditions", test_conditions);
    return g_test_run();
}
