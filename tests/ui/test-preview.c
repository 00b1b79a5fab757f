/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tests what the canvas shows, pixel by pixel, and how it is moved. */
#include "fixture.h"

#define RECIPE "kuwahara radius=4"

static void test_every_filter_is_true(Fixture *fixture)
{
    open_dialog(fixture, RECIPE);
    g_assert_cmpint(difference(fixture, NULL, NULL, 0, 1), >, 50);
    for (const FpFilter *const *filter = fp_filters; *filter; filter++) {
        g_autofree char *recipe = g_strconcat((*filter)->name, " scale=2", NULL);
        paste_recipe(fixture, recipe);
        assert_shows(fixture, recipe);
    }
}

static void test_large_picture(Fixture *fixture)
{
    fixture_host_init(fixture, 1500, 1000);
    open_dialog(fixture, RECIPE " scale=4");
    const FpViewport *viewport = fp_canvas_get_viewport(fixture->canvas);
    g_assert_true(viewport->fitted && viewport->zoom < 0.6);
    assert_shows(fixture, RECIPE " scale=4");

    int n_read = fixture->n_pixels_read;
    type_number(fixture->window, "radius", "3");
    wait_for_picture(fixture);
    g_assert_cmpint(fixture->n_pixels_read, ==, n_read);

    click(fixture->window, "100%");
    double x = viewport->x, y = viewport->y;
    drag(fixture, 300, 200, 177, 255);
    g_assert_cmpfloat_with_epsilon(viewport->x, x - 123, 1e-9);
    g_assert_cmpfloat_with_epsilon(viewport->y, y + 55, 1e-9);
    assert_shows(fixture, "kuwahara radius=3 scale=4");

    double pointed_at = 100 - viewport->x;
    send_pointer(fixture, GDK_SCROLL, 100, 100);
    g_assert_cmpfloat(viewport->zoom, >, 1);
    g_assert_cmpfloat_with_epsilon((100 - viewport->x) / viewport->zoom, pointed_at, 1e-6);
    press_key(fixture, GDK_KEY_0, GDK_CONTROL_MASK);
    g_assert_true(viewport->fitted);
}

static void test_last_change_wins(Fixture *fixture)
{
    open_dialog(fixture, RECIPE);
    for (int radius = 30; radius >= 2; radius--) {
        g_autofree char *text = g_strdup_printf("%d", radius);
        type_number(fixture->window, "radius", text);
        g_main_context_iteration(NULL, FALSE);
    }
    assert_shows(fixture, "kuwahara radius=2");
}

static void test_split_and_peek(Fixture *fixture)
{
    open_dialog(fixture, RECIPE);
    send_key(fixture, GDK_KEY_PRESS, GDK_KEY_b, 0);
    assert_shows(fixture, NULL);
    send_key(fixture, GDK_KEY_RELEASE, GDK_KEY_b, 0);
    assert_shows(fixture, RECIPE);

    click(fixture->window, "Split");
    g_assert_cmpint(difference(fixture, NULL, NULL, 0, 0.45), <=, 1);
    g_assert_cmpint(difference(fixture, RECIPE, NULL, 0.55, 1), <=, 1);

    FpRect bounds = fp_viewport_get_bounds(fp_canvas_get_viewport(fixture->canvas));
    drag(fixture, bounds.x + 0.5 * bounds.width, 200, bounds.x + 0.8 * bounds.width, 200);
    g_assert_cmpint(difference(fixture, NULL, NULL, 0, 0.75), <=, 1);
    g_assert_cmpint(difference(fixture, RECIPE, NULL, 0.85, 1), <=, 1);
}

static void test_selection(Fixture *fixture)
{
    fixture->host.read_selection = select_left_half;
    open_dialog(fixture, RECIPE);
    for (int i = 0; i < 2; i++) {
        g_assert_cmpint(difference(fixture, RECIPE, NULL, 0, 0.49), <=, 1);
        g_assert_cmpint(difference(fixture, NULL, NULL, 0.51, 1), <=, 1);
        click(fixture->window, "Zoom out");
        wait_for_picture(fixture);
    }
}

static void test_transparency(Fixture *fixture)
{
    fixture->host.has_alpha = TRUE;
    open_dialog(fixture, RECIPE);
    assert_shows(fixture, RECIPE);

    FpRect bounds = fp_viewport_get_bounds(fp_canvas_get_viewport(fixture->canvas));
    g_autoptr(cairo_surface_t) seen = draw_widget(fixture->canvas);
    guint32 first = color_at(seen, bounds.x + 20, bounds.y + 20);
    guint32 second = color_at(seen, bounds.x + 28, bounds.y + 20);
    g_assert_cmphex(MIN(first, second), ==, 0x666666);
    g_assert_cmphex(MAX(first, second), ==, 0x999999);
}

static void test_maps(Fixture *fixture)
{
    open_dialog(fixture, RECIPE);
    GtkComboBox *choices = find(fixture->window, GTK_TYPE_COMBO_BOX, "Detail map");

    gtk_combo_box_set_active(choices, 1);
    wait_for_picture(fixture);
    g_assert_cmpint(difference(fixture, RECIPE, &white_map, 0, 1), <=, 1);
    g_assert_cmpint(difference(fixture, RECIPE, NULL, 0, 1), >, 20);

    gtk_combo_box_set_active(choices, 2);
    WAIT_UNTIL(shows_text(fixture, "The map has been deleted"));
    gtk_combo_box_set_active(choices, 0);
    assert_shows(fixture, RECIPE);
    g_assert_false(shows_text(fixture, "The map has been deleted"));
}

static void test_device(Fixture *fixture)
{
    open_dialog(fixture, RECIPE);
    GtkMenuButton *button = find(fixture->window, GTK_TYPE_MENU_BUTTON, "Device");
    FpUpdater *updater = fp_preview_get_updater(find(fixture->window, FP_TYPE_PREVIEW, NULL));

    g_assert_true(shows_text(fixture, "CPU ("));
    click(gtk_menu_button_get_popover(button), "NVIDIA graphics card (CUDA)");
    wait_for_picture(fixture);
    g_assert_nonnull(fp_updater_get_error(updater));
    g_assert_nonnull(strstr(fp_updater_get_error(updater), "CUDA"));
    click(gtk_menu_button_get_popover(button), "Processor");
    assert_shows(fixture, RECIPE);
    g_assert_cmpint(fp_window_get_request(FP_WINDOW(fixture->window)).device, ==, FP_DEVICE_CPU);
}

/* The window answers, and shows that it is busy, while its host is slow; and can be closed then. */
static void test_slow_host(Fixture *fixture)
{
    gboolean spinning = FALSE;

    fixture->read_blocks = TRUE;
    open_dialog_without_waiting(fixture, RECIPE);
    GtkSpinner *spinner = find(fixture->window, GTK_TYPE_SPINNER, NULL);
    WAIT_UNTIL((g_object_get(spinner, "active", &spinning, NULL), spinning));
    type_number(fixture->window, "radius", "5");
    g_assert_cmpfloat(shown_value(fixture, "radius"), ==, 5);
    press_key(fixture, GDK_KEY_Escape, 0);
    g_assert_cmpint(fixture->n_finished, ==, 1);
    g_atomic_int_set(&fixture->read_blocks, FALSE);
}

static void test_odd_sizes(Fixture *fixture)
{
    static const int sizes[][2] = {{1, 1}, {3, 2}, {40000, 2}, {1, 3000}};

    for (gsize i = 0; i < G_N_ELEMENTS(sizes); i++) {
        fixture_host_init(fixture, sizes[i][0], sizes[i][1]);
        open_dialog(fixture, RECIPE);
        click(fixture->window, "100%");
        assert_shows(fixture, RECIPE);
    }
}

int main(int argc, char **argv)
{
    g_setenv("CUDA_VISIBLE_DEVICES", "-1", TRUE);
    fixture_init(&argc, &argv);
    fixture_add("/preview/every-filter-is-true", test_every_filter_is_true);
    fixture_add("/preview/large-picture", test_large_picture);
    fixture_add("/preview/last-change-wins", test_last_change_wins);
    fixture_add("/preview/split-and-peek", test_split_and_peek);
    fixture_add("/preview/selection", test_selection);
    fixture_add("/preview/transparency", test_transparency);
    fixture_add("/preview/maps", test_maps);
    fixture_add("/preview/device", test_device);
    fixture_add("/preview/slow-host", test_slow_host);
    fixture_add("/preview/odd-sizes", test_odd_sizes);
    return g_test_run();
}
