/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tests the dialog as a whole: OK and Cancel, what it remembers, the clipboard and the keyboard. */
#include "fixture.h"

#include "settings/looks.h"

static void test_ok_is_remembered(Fixture *fixture)
{
    open_dialog(fixture, "kuwahara");
    click(fixture->window, "As a new layer");
    click(fixture->window, "All layers");
    click(fixture->window, "Split");
    gtk_combo_box_set_active(find(fixture->window, GTK_TYPE_COMBO_BOX, "Flow guide"), 1);
    /* Typed, but not yet entered. */
    GtkWidget *field = find(find(fixture->window, GTK_TYPE_BOX, "radius"), GTK_TYPE_ENTRY, NULL);
    gtk_widget_grab_focus(field);
    gtk_entry_set_text(GTK_ENTRY(field), "2.5");
    press_ok(fixture);

    const FpRequest *applied = &fixture->applied_request;
    g_autoptr(FpRecipe) expected = fp_recipe_parse("kuwahara radius=2.5", NULL);
    g_assert_true(fp_settings_equal(applied->recipe.steps, expected->steps));
    g_assert_true(applied->new_layer && applied->all_layers);
    g_assert_cmpint(applied->maps[FP_MAP_FLOW], ==, MAP_ID);
    g_assert_null(fixture->warning);

    open_dialog(fixture, "kuwahara");
    g_assert_cmpfloat(shown_value(fixture, "radius"), ==, 2.5);
    g_assert_true(shown_request(fixture).new_layer);
    g_assert_true(gtk_toggle_button_get_active(find(fixture->window, GTK_TYPE_BUTTON, "Split")));

    fixture->host.is_layer = FALSE;
    open_dialog(fixture, "kuwahara");
    g_assert_false(shown_request(fixture).new_layer);
}

static void test_cancel_is_forgotten(Fixture *fixture)
{
    open_dialog(fixture, "kuwahara");
    type_number(fixture->window, "radius", "2.5");
    click(fixture->window, "Cancel");
    g_assert_cmpint(fixture->n_finished, ==, 1);
    g_assert_false(fixture->applied || fixture->apply_started);

    open_dialog(fixture, "kuwahara");
    g_assert_cmpfloat(shown_value(fixture, "radius"), ==, 6);
}

static void test_stopping_the_run(Fixture *fixture)
{
    fixture->apply_blocks = TRUE;
    open_dialog(fixture, "kuwahara");
    type_number(fixture->window, "radius", "3");
    click(fixture->window, "OK");
    GtkProgressBar *bar =
        find(find(fixture->window, GTK_TYPE_STACK, NULL), GTK_TYPE_PROGRESS_BAR, NULL);
    WAIT_UNTIL(gtk_progress_bar_get_fraction(bar) == 0.5);
    press_key(fixture, GDK_KEY_z, GDK_CONTROL_MASK);
    g_assert_cmpfloat(shown_value(fixture, "radius"), ==, 3);

    click(fixture->window, "Cancel");
    WAIT_UNTIL(shows_text(fixture, "The image is unchanged"));
    g_assert_cmpint(fixture->n_finished, ==, 0);
    click(fixture->window, "Reset");
    g_assert_cmpfloat(shown_value(fixture, "radius"), ==, 6);

    click(fixture->window, "OK");
    gtk_window_close(GTK_WINDOW(fixture->window));
    WAIT_UNTIL(fixture->n_finished);
    g_assert_false(fixture->applied);
}

static void test_failed_run(Fixture *fixture)
{
    fixture->apply_error = "The pixels of <this> are locked";
    open_dialog(fixture, "kuwahara");
    click(fixture->window, "OK");
    WAIT_UNTIL(shows_text(fixture, fixture->apply_error));
    g_assert_cmpint(fixture->n_finished, ==, 0);
    fixture->apply_error = NULL;
    press_ok(fixture);
}

static void test_lost_map_and_damaged_memory(Fixture *fixture)
{
    fixture->request.maps[FP_MAP_DETAIL] = 1234;
    open_dialog(fixture, "kuwahara");
    WAIT_UNTIL(shows_text(fixture, "not in this image"));
    g_assert_cmpint(shown_request(fixture).maps[FP_MAP_DETAIL], ==, FP_NO_MAP);

    g_autofree char *path = config_path("last-used.ini");
    g_autofree char *habits = config_path("dialog.ini");
    g_assert_true(g_file_set_contents(path, "rubbish", -1, NULL));
    g_assert_true(g_file_set_contents(habits, "rubbish", -1, NULL));
    open_dialog(fixture, "kuwahara");
    WAIT_UNTIL(shows_text(fixture, path));
    press_ok(fixture);
    g_assert_nonnull(strstr(fixture->warning, path));
}

static void test_switching_filters(Fixture *fixture)
{
    fixture_host_init(fixture, 40, 30);
    fixture->request.maps[FP_MAP_DETAIL] = MAP_ID;
    open_dialog(fixture, "kuwahara radius=3");
    for (const FpFilter *const *filter = fp_filters; *filter; filter++) {
        gboolean takes_map = ((*filter)->maps & 1U << FP_MAP_DETAIL) != 0;
        choose_filter(fixture, *filter);
        FpRequest request = shown_request(fixture);

        g_assert_true(request.recipe.steps[0].filter == *filter);
        g_assert_cmpint(request.maps[FP_MAP_DETAIL], ==, takes_map ? MAP_ID : FP_NO_MAP);
        g_assert_cmpint(
            gtk_widget_is_visible(find(fixture->window, GTK_TYPE_COMBO_BOX, "Detail map")), ==,
            takes_map);
        g_assert_cmpint(gtk_widget_is_visible(find(fixture->window, GTK_TYPE_BUTTON, "Brush")), ==,
                        takes_map);
    }
    choose_filter(fixture, fp_filter_find("kuwahara", NULL));
    g_assert_cmpfloat(shown_value(fixture, "radius"), ==, 3);
}

static void test_clipboard(Fixture *fixture)
{
    GtkClipboard *clipboard = gtk_clipboard_get(GDK_SELECTION_CLIPBOARD);

    open_dialog(fixture, "kuwahara radius=3.25");
    press_key(fixture, GDK_KEY_c, GDK_CONTROL_MASK);
    g_autofree char *recipe = gtk_clipboard_wait_for_text(clipboard);
    press_key(fixture, GDK_KEY_C, GDK_CONTROL_MASK | GDK_SHIFT_MASK);
    g_autofree char *script = gtk_clipboard_wait_for_text(clipboard);
    g_assert_cmpstr(script, ==, "(kuwahara)");

    click(fixture->window, "Reset");
    paste_recipe(fixture, recipe);
    g_assert_cmpfloat(shown_value(fixture, "radius"), ==, 3.25);
    paste_recipe(fixture, "kuwahara radios=2");
    WAIT_UNTIL(shows_text(fixture, "radios"));
    g_assert_cmpfloat(shown_value(fixture, "radius"), ==, 3.25);
}

static void test_chain(Fixture *fixture)
{
    g_autofree char *second = g_strconcat("2. ", fp_filter_find("kuwahara", NULL)->label, NULL);
    g_autoptr(FpRecipe) expected = fp_recipe_parse("kuwahara radius=2 kuwahara radius=5", NULL);

    open_dialog(fixture, "kuwahara");
    paste_recipe(fixture, "kuwahara radius=2 kuwahara radius=4");
    click(fixture->window, second);
    type_number(fixture->window, "radius", "5");
    FpRecipe recipe = shown_request(fixture).recipe;
    for (int i = 0; i < 2; i++)
        g_assert_true(fp_settings_equal(&recipe.steps[i], &expected->steps[i]));

    click(fixture->window, "Remove this filter");
    g_assert_cmpint(shown_request(fixture).recipe.n_steps, ==, 1);
    g_assert_cmpfloat(shown_value(fixture, "radius"), ==, 5);
    g_action_group_activate_action(gtk_widget_get_action_group(fixture->window, "dialog"),
                                   "add-step", NULL);
    g_assert_cmpint(shown_request(fixture).recipe.n_steps, ==, 2);
}

/* A list of choices gives its focus to a button inside it. */
static GtkWidget *as_user_sees_it(GtkWidget *widget)
{
    GtkWidget *choices = gtk_widget_get_ancestor(widget, GTK_TYPE_COMBO_BOX);
    return choices ? choices : widget;
}

static void assert_tab_reaches_everything(Fixture *fixture)
{
    g_autoptr(GHashTable) reached = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) widgets = find_all(fixture->window, GTK_TYPE_WIDGET);
    FpSettings before = shown_settings(fixture);

    for (guint i = 0; i < 4 * FP_MAX_PARAMS; i++) {
        press_key(fixture, GDK_KEY_Tab, 0);
        GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(fixture->window));
        /* Tiles are one stop, and so are alternatives; the arrow keys reach the others. */
        g_hash_table_add(reached, focus);
        g_hash_table_add(reached, gtk_widget_get_parent(focus));
    }
    for (guint i = 0; i < widgets->len; i++) {
        GtkWidget *widget = widgets->pdata[i];
        if (!gtk_widget_get_can_focus(widget) || !gtk_widget_get_mapped(widget) ||
            !gtk_widget_is_sensitive(widget) || GTK_IS_SCROLLED_WINDOW(widget) ||
            GTK_IS_PANED(widget) /* F8 does */ ||
            GTK_IS_COLOR_BUTTON(gtk_widget_get_parent(widget)))
            continue;
        const char *name = atk_object_get_name(gtk_widget_get_accessible(as_user_sees_it(widget)));
        gboolean is_tile =
            g_str_equal(G_OBJECT_TYPE_NAME(widget), "FpTile") || GTK_IS_RADIO_BUTTON(widget);
        if (!name || !*name)
            g_error("a %s has no accessible name", G_OBJECT_TYPE_NAME(widget));
        if (!g_hash_table_contains(reached, is_tile ? gtk_widget_get_parent(widget) : widget))
            g_error("Tab does not reach “%s”", name);
    }
    FpSettings after = shown_settings(fixture);
    g_assert_true(fp_settings_equal(&before, &after));
}

static void assert_usable(Fixture *fixture)
{
    GtkRequisition least;

    /* The order of Tab follows the widgets' places. */
    wait_for_layout(fixture);
    assert_tab_reaches_everything(fixture);
    gtk_widget_get_preferred_size(fixture->window, &least, NULL);
    g_assert_cmpint(least.width, <=, 1024);
    g_assert_cmpint(least.height, <=, 600);
    g_assert_cmpint(gtk_widget_get_allocated_width(fixture->window), <=, 1366);
    g_assert_cmpint(gtk_widget_get_allocated_height(fixture->window), <=, 768 - 40);
}

static void test_keyboard_names_and_size(Fixture *fixture)
{
    fixture_host_init(fixture, 40, 30);
    open_dialog(fixture, "kuwahara");
    for (int i = 0; i < 40; i++) {
        press_key(fixture, GDK_KEY_Tab, GDK_SHIFT_MASK);
        g_assert_true(gtk_widget_get_mapped(gtk_window_get_focus(GTK_WINDOW(fixture->window))));
    }
    gtk_expander_set_expanded(find(fixture->window, GTK_TYPE_EXPANDER, NULL), TRUE);
    for (const FpFilter *const *filter = fp_filters; *filter; filter++) {
        choose_filter(fixture, *filter);
        assert_usable(fixture);
    }
}

static void assert_access_keys_differ(Fixture *fixture)
{
    g_autoptr(GPtrArray) labels = find_all(fixture->window, GTK_TYPE_LABEL);
    g_autoptr(GHashTable) keys = g_hash_table_new(NULL, NULL);

    for (guint i = 0; i < labels->len; i++) {
        guint key = gtk_label_get_mnemonic_keyval(labels->pdata[i]);
        if (key != GDK_KEY_VoidSymbol && !g_hash_table_add(keys, GUINT_TO_POINTER(key)))
            g_error("the access key of “%s” is taken", gtk_label_get_text(labels->pdata[i]));
    }
}

/* With every optional widget there. */
static void test_gallery_keyboard_names_and_size(Fixture *fixture)
{
    g_autoptr(FpRecipe) effect = fp_recipe_parse("look=gouache", NULL);

    fixture_host_init(fixture, 40, 30);
    fixture->host.read_selection = select_left_half;
    fixture->host.has_effects = TRUE;
    fixture->host.effect = effect;
    open_dialog(fixture, NULL);
    assert_usable(fixture);
    click(fixture->window, "Use the selection as the detail map");
    click(fixture->window, "Brush");
    assert_usable(fixture);
    assert_access_keys_differ(fixture);
}

/* Whatever the entry that opened it, and the filter's last-used settings. */
static void test_showing_again(Fixture *fixture)
{
    open_dialog(fixture, "kuwahara");
    click(fixture->window, "Looks");
    click(find(fixture->window, g_type_from_name("FpGallery"), NULL), fp_looks[1].label);
    type_number(fixture->window, "amount", "0.5");
    GtkSpinButton *advanced =
        find(find(fixture->window, GTK_TYPE_EXPANDER, NULL), GTK_TYPE_SPIN_BUTTON, NULL);
    gtk_spin_button_set_value(advanced, gtk_spin_button_get_value(advanced) * 0.5 + 0.3);
    press_ok(fixture);

    g_assert_cmpstr(fixture->applied_request.style, ==, fp_looks[1].label);
    fixture->request = fixture->applied_request;
    gtk_widget_destroy(fixture->window);
    fixture->window = fp_window_new(&fixture->host, &fixture->request,
                                    &(FpOpening){fp_filter_find("flow", NULL), .again = TRUE});
    gtk_widget_show(fixture->window);
    FpRequest shown = shown_request(fixture);
    g_assert_true(fp_recipe_equal(&shown.recipe, &fixture->applied_request.recipe));
    WAIT_UNTIL(shows_text(fixture, fp_looks[1].description));
    WAIT_UNTIL(shows_text(fixture, "what you applied last"));

    /* Afresh, the gallery starts from that look as it is made. */
    open_dialog(fixture, NULL);
    g_assert_true(shows_text(fixture, fp_looks[1].description));
    g_assert_cmpfloat(shown_value(fixture, "amount"), ==, 1);
}

int main(int argc, char **argv)
{
    fixture_init(&argc, &argv);
    fixture_add("/window/ok-is-remembered", test_ok_is_remembered);
    fixture_add("/window/cancel-is-forgotten", test_cancel_is_forgotten);
    fixture_add("/window/stopping-the-run", test_stopping_the_run);
    fixture_add("/window/failed-run", test_failed_run);
    fixture_add("/window/lost-map-and-damaged-memory", test_lost_map_and_damaged_memory);
    fixture_add("/window/switching-filters", test_switching_filters);
    fixture_add("/window/clipboard", test_clipboard);
    fixture_add("/window/chain", test_chain);
    fixture_add("/window/keyboard-names-and-size", test_keyboard_names_and_size);
    fixture_add("/window/gallery-keyboard-names-and-size", test_gallery_keyboard_names_and_size);
    fixture_add("/window/showing-again", test_showing_again);
    return g_test_run();
}
