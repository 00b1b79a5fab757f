/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tests the strip of presets, and the user's own with their file in every state. */
#include "fixture.h"

#include "ui/tile.h"

#include <glib/gstdio.h>

static GtkWidget *strip_of(Fixture *fixture)
{
    return find(fixture->window, g_type_from_name("FpPresetStrip"), NULL);
}

static gboolean is_marked(Fixture *fixture, const char *name)
{
    return gtk_toggle_button_get_active(find(strip_of(fixture), FP_TYPE_TILE, name));
}

static GtkWidget *open_prompt(Fixture *fixture)
{
    g_autoptr(GPtrArray) popovers = find_all(fixture->window, GTK_TYPE_POPOVER);
    for (guint i = 0; i < popovers->len; i++)
        if (gtk_widget_get_visible(popovers->pdata[i]))
            return popovers->pdata[i];
    return NULL;
}

static void answer(Fixture *fixture, const char *button, const char *name, const char *verb)
{
    click(fixture->window, button);
    if (name)
        gtk_entry_set_text(find(open_prompt(fixture), GTK_TYPE_ENTRY, NULL), name);
    click(open_prompt(fixture), verb);
}

static void assert_numbers_fit(Fixture *fixture)
{
    g_autoptr(GPtrArray) fields = find_all(fixture->window, GTK_TYPE_SPIN_BUTTON);
    for (guint i = 0; i < fields->len; i++)
        g_assert_cmpint(gtk_entry_get_text_length(fields->pdata[i]), <=,
                        gtk_entry_get_width_chars(fields->pdata[i]));
}

/* The defaults are offered in any case. */
static void assert_not_offered(Fixture *fixture, const FpSettings *settings)
{
    g_autoptr(GPtrArray) tiles = find_all(strip_of(fixture), FP_TYPE_TILE);
    for (guint i = 0; i < tiles->len; i++) {
        const FpOffer *offer = fp_tile_get_offer(tiles->pdata[i]);
        g_assert_true(!fp_offer_is_in_use(offer, settings) || g_str_equal(offer->label, "Default"));
    }
}

static void test_built_in(Fixture *fixture)
{
    fixture_host_init(fixture, 40, 30);
    open_dialog(fixture, "kuwahara");
    for (const FpFilter *const *filter = fp_filters; *filter; filter++) {
        choose_filter(fixture, *filter);
        type_number(fixture->window, "scale", "3");
        type_number(fixture->window, "amount", "0.5");
        for (int i = 0; i < (*filter)->n_presets; i++) {
            const FpPreset *preset = &(*filter)->presets[i];
            g_autofree char *text =
                g_strdup_printf("%s preset=%s scale=3 amount=0.5", (*filter)->name, preset->name);
            g_autoptr(FpRecipe) expected = fp_recipe_parse(text, NULL);

            if (preset->superseded) {
                assert_not_offered(fixture, expected->steps);
                continue;
            }
            click(strip_of(fixture), preset->label);
            FpSettings settings = shown_settings(fixture);
            g_assert_true(fp_settings_equal(&settings, expected->steps));
            g_assert_true(is_marked(fixture, preset->label));
            assert_numbers_fit(fixture);
        }
    }
}

static void test_save_rename_delete(Fixture *fixture)
{
    const char *name = "<b>Öl & \"Wasser\"_[1]";

    open_dialog(fixture, "kuwahara radius=3.5");
    g_assert_false(
        gtk_widget_is_sensitive(find(fixture->window, GTK_TYPE_BUTTON, "Delete the preset")));
    answer(fixture, "Save as a preset", name, "Save");
    g_assert_null(open_prompt(fixture));
    g_assert_true(is_marked(fixture, name));

    type_number(fixture->window, "radius", "4.5");
    g_assert_false(is_marked(fixture, name));
    answer(fixture, "Save as a preset", name, "Replace");
    answer(fixture, "Rename the preset", "mine", "Rename");
    g_assert_null(find(strip_of(fixture), FP_TYPE_TILE, name));
    g_autoptr(FpRecipe) recipe = fp_recipe_parse("kuwahara preset=my:mine", NULL);

    open_dialog(fixture, "kuwahara");
    click(strip_of(fixture), "mine");
    FpSettings settings = shown_settings(fixture);
    g_assert_cmpfloat(shown_value(fixture, "radius"), ==, 4.5);
    g_assert_true(fp_settings_equal(&settings, recipe->steps));

    answer(fixture, "Delete the preset", NULL, "Delete");
    g_assert_null(find(strip_of(fixture), FP_TYPE_TILE, "mine"));
    g_assert_null(fp_recipe_parse("kuwahara preset=my:mine", NULL));
}

static void test_shortcuts_wait_for_the_answer(Fixture *fixture)
{
    open_dialog(fixture, "kuwahara radius=3.5");
    answer(fixture, "Save as a preset", "kept", "Save");
    type_number(fixture->window, "radius", "4.5");
    answer(fixture, "Save as a preset", "unwanted", "Save");

    click(fixture->window, "Delete the preset");
    press_key(fixture, GDK_KEY_z, GDK_CONTROL_MASK);
    click(open_prompt(fixture), "Delete");
    g_assert_null(find(strip_of(fixture), FP_TYPE_TILE, "unwanted"));
    press_key(fixture, GDK_KEY_z, GDK_CONTROL_MASK);
    g_assert_true(is_marked(fixture, "kept"));
}

/* Saves a preset through the dialog, and returns the file that holds it. */
static char *file_with_preset(Fixture *fixture, const char *path)
{
    char *text = NULL;
    open_dialog(fixture, "kuwahara radius=3.5");
    answer(fixture, "Save as a preset", "mine", "Save");
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

static char *replace(const char *text, const char *old, const char *new)
{
    g_auto(GStrv) parts = g_strsplit(text, old, -1);
    g_assert_nonnull(parts[1]);
    return g_strjoinv(new, parts);
}

static void assert_saving_is_refused(Fixture *fixture, const char *path, const char *content)
{
    g_autofree char *after = NULL;

    answer(fixture, "Save as a preset", "another", "Save");
    g_autoptr(GPtrArray) labels = find_all(open_prompt(fixture), GTK_TYPE_LABEL);
    GtkLabel *error = labels->pdata[labels->len - 1];
    g_assert_true(gtk_widget_get_visible(GTK_WIDGET(error)));
    g_assert_nonnull(strstr(gtk_label_get_text(error), path));
    g_assert_true(g_file_get_contents(path, &after, NULL, NULL));
    g_assert_cmpstr(after, ==, content);
}

static void test_unusable_file(Fixture *fixture)
{
    g_autofree char *path = config_path("presets.ini");
    g_autofree char *good = file_with_preset(fixture, path);
    g_autofree char *damaged = g_strconcat(good, "\nhalf a li", NULL);
    g_autofree char *newer = replace(good, "format=1", "format=99");
    const char *contents[] = {damaged, newer};

    g_assert_cmpint(g_chmod(path, 0444), ==, 0);
    assert_saving_is_refused(fixture, path, good);

    for (gsize i = 0; i < G_N_ELEMENTS(contents); i++) {
        g_remove(path);
        g_assert_true(g_file_set_contents(path, contents[i], -1, NULL));
        open_dialog(fixture, "kuwahara");
        WAIT_UNTIL(shows_text(fixture, path));
        assert_saving_is_refused(fixture, path, contents[i]);
    }
}

static void test_file_from_notepad(Fixture *fixture)
{
    g_autofree char *path = config_path("presets.ini");
    g_autofree char *good = file_with_preset(fixture, path);
    g_autofree char *lines = replace(good, "\n", "\r\n");
    g_autofree char *marked = g_strconcat("\xef\xbb\xbf", lines, NULL);

    g_assert_true(g_file_set_contents(path, marked, -1, NULL));
    open_dialog(fixture, "kuwahara");
    answer(fixture, "Save as a preset", "another", "Save");
    click(strip_of(fixture), "mine");
    g_assert_cmpfloat(shown_value(fixture, "radius"), ==, 3.5);
}

int main(int argc, char **argv)
{
    fixture_init(&argc, &argv);
    fixture_add("/presets/built-in", test_built_in);
    fixture_add("/presets/save-rename-delete", test_save_rename_delete);
    fixture_add("/presets/shortcuts-wait-for-the-answer", test_shortcuts_wait_for_the_answer);
    fixture_add("/presets/unusable-file", test_unusable_file);
    fixture_add("/presets/file-from-notepad", test_file_from_notepad);
    return g_test_run();
}
