/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tests what the dialog offers a host that can keep a result as a layer effect. */
#include "fixture.h"

static void open_small(Fixture *fixture, const char *recipe)
{
    fixture->host.extent = (FpRect){0, 0, 40, 30};
    open_dialog(fixture, recipe);
}

static void test_merge(Fixture *fixture)
{
    open_small(fixture, "kuwahara");
    g_assert_null(find(fixture->window, GTK_TYPE_BUTTON, "Merge"));
    g_assert_false(shown_request(fixture).as_effect);

    fixture->host.has_effects = TRUE;
    open_small(fixture, "kuwahara");
    g_assert_true(shown_request(fixture).as_effect);
    click(fixture->window, "Merge");
    press_ok(fixture);
    g_assert_false(fixture->applied_request.as_effect);
    open_small(fixture, "kuwahara");
    g_assert_false(shown_request(fixture).as_effect);
}

static void assert_writes_pixels(Fixture *fixture, const char *reason)
{
    g_assert_true(shows_text(fixture, reason) && shows_text(fixture, "OK will write pixels"));
    g_assert_false(shown_request(fixture).as_effect);
    g_assert_false(gtk_widget_is_sensitive(find(fixture->window, GTK_TYPE_BUTTON, "Merge")));
}

static void test_obstacles(Fixture *fixture)
{
    fixture->host.has_effects = TRUE;
    open_small(fixture, "kuwahara");
    click(fixture->window, "Brush");
    press_key(fixture, GDK_KEY_space, 0);
    assert_writes_pixels(fixture, "painted detail");
    click(fixture->window, "Undo");
    g_assert_true(shown_request(fixture).as_effect);
    g_assert_false(shows_text(fixture, "OK will write pixels"));

    gtk_combo_box_set_active(find(fixture->window, GTK_TYPE_COMBO_BOX, "Flow guide"), 1);
    assert_writes_pixels(fixture, "a map");
    press_ok(fixture);

    /* Having had no choice is not remembered as a wish to merge. */
    fixture->host.effect_obstacle = "The <module> is missing.";
    open_small(fixture, "kuwahara");
    assert_writes_pixels(fixture, fixture->host.effect_obstacle);
}

static void assert_edits(Fixture *fixture)
{
    FpRequest request = shown_request(fixture);
    g_assert_true(request.replace_effect && fp_recipe_equal(&request.recipe, fixture->host.effect));
    g_assert_false(request.new_layer || request.all_layers);
}

static void test_editing(Fixture *fixture)
{
    const char *text = "kuwahara radius=2.5 xdog";
    g_autoptr(FpRecipe) effect = fp_recipe_parse(text, NULL);

    fixture->host.has_effects = TRUE;
    fixture->host.effect = effect;
    open_small(fixture, NULL);
    assert_edits(fixture);
    open_small(fixture, "kuwahara");
    assert_edits(fixture);

    fixture->host.read_selection = select_left_half;
    fixture->host.extent = (FpRect){0, 0, 420, 300};
    open_dialog(fixture, "flow");
    g_assert_false(shown_request(fixture).replace_effect);
    g_assert_cmpstr(shown_settings(fixture).filter->name, ==, "flow");
    g_assert_true(fixture->effect_included);
    click(fixture->window, "As a new layer");
    click(fixture->window, "Edit it in place");
    assert_edits(fixture);
    assert_shows(fixture, text);
    g_assert_false(fixture->effect_included);
    send_key(fixture, GDK_KEY_PRESS, GDK_KEY_b, 0);
    assert_shows(fixture, NULL);
}

int main(int argc, char **argv)
{
    fixture_init(&argc, &argv);
    fixture_add("/effects/merge", test_merge);
    fixture_add("/effects/obstacles", test_obstacles);
    fixture_add("/effects/editing", test_editing);
    return g_test_run();
}
