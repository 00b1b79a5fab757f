/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tests painting detail on the preview, and the selection as the detail map. */
#include "fixture.h"

#define RECIPE "kuwahara radius=6"
#define WIDTH 420
#define HEIGHT 300

static FpPaintedMap painted_map(Fixture *fixture, const FpMapPicture *under)
{
    FpPaintedMap map = {.painting = shown_request(fixture).painting, .zoom = 1};
    if (under)
        map.under = *under;
    return map;
}

/* Of the painting, on top of `under`, at a pixel of the picture. */
static float detail_at(Fixture *fixture, const FpMapPicture *under, int x, int y)
{
    FpPaintedMap map = painted_map(fixture, under);
    float rgba[4];

    g_assert_true(fp_painted_map_read(&(FpRect){x, y, 1, 1}, rgba, 4, &map, NULL));
    return rgba[0];
}

/* In the picture's pixels. */
static void stroke(Fixture *fixture, double x, double y, double to_x, double to_y)
{
    const FpViewport *viewport = fp_canvas_get_viewport(fixture->canvas);
    FpRect bounds = fp_viewport_get_bounds(viewport);

    drag(fixture, bounds.x + x * viewport->zoom, bounds.y + y * viewport->zoom,
         bounds.x + to_x * viewport->zoom, bounds.y + to_y * viewport->zoom);
    /* The brush's outline goes with the pointer. */
    send_pointer(fixture, GDK_MOTION_NOTIFY, -1000, -1000);
}

static void assert_shows_painting(Fixture *fixture, const FpMapPicture *under)
{
    FpPaintedMap map = painted_map(fixture, under);
    FpMapPicture picture = {fixture->host.extent, fp_painted_map_read, &map};

    wait_for_picture(fixture);
    g_assert_cmpint(difference(fixture, RECIPE, &picture, 0, 1), <=, 1);
    g_assert_cmpint(difference(fixture, RECIPE, under, 0, 1), >, 20);
}

static void test_brush_eraser_and_undo(Fixture *fixture)
{
    open_dialog(fixture, RECIPE);
    stroke(fixture, 100, 200, 300, 200);
    g_assert_null(shown_request(fixture).painting);

    click(fixture->window, "Brush");
    stroke(fixture, 100, 200, 300, 200);
    g_assert_cmpfloat(detail_at(fixture, NULL, 200, 210), ==, 1);
    g_assert_cmpfloat(detail_at(fixture, NULL, 200, 230), ==, 0);
    g_assert_cmpfloat(detail_at(fixture, NULL, 330, 200), ==, 0);
    assert_shows_painting(fixture, NULL);

    click(fixture->window, "Eraser");
    stroke(fixture, 200, 150, 200, 250);
    g_assert_cmpfloat(detail_at(fixture, NULL, 200, 200), ==, 0);
    g_assert_cmpfloat(detail_at(fixture, NULL, 120, 200), ==, 1);
    assert_shows_painting(fixture, NULL);

    press_key(fixture, GDK_KEY_z, GDK_CONTROL_MASK);
    g_assert_cmpfloat(detail_at(fixture, NULL, 200, 200), ==, 1);
    click(fixture->window, "Clear the painted detail");
    g_assert_null(shown_request(fixture).painting);
    assert_shows(fixture, RECIPE);
    click(fixture->window, "Undo");
    assert_shows_painting(fixture, NULL);
}

static void test_size_and_zoom(Fixture *fixture)
{
    fixture_host_init(fixture, 1600, 900);
    open_dialog(fixture, RECIPE " scale=6");
    click(fixture->window, "Brush");
    gtk_range_set_value(find(fixture->window, GTK_TYPE_SCALE, "Size of the brush and the eraser"),
                        20);
    int n_read = fixture->n_pixels_read;
    stroke(fixture, 1200, 600, 1200, 600);

    /* A fifth of the mean side across. */
    g_assert_cmpfloat_with_epsilon(detail_at(fixture, NULL, 1200 + 120, 600), 0.5, 0.05);
    g_assert_cmpfloat_with_epsilon(detail_at(fixture, NULL, 1200, 600 - 120), 0.5, 0.05);
    wait_for_picture(fixture);
    g_assert_cmpint(fixture->n_pixels_read, ==, n_read);
}

static guint32 shown_color(Fixture *fixture, int x, int y)
{
    FpRect bounds = fp_viewport_get_bounds(fp_canvas_get_viewport(fixture->canvas));
    g_autoptr(cairo_surface_t) seen = draw_widget(fixture->canvas);
    return color_at(seen, bounds.x + x, bounds.y + y);
}

static void test_showing(Fixture *fixture)
{
    open_dialog(fixture, RECIPE);
    click(fixture->window, "Brush");
    stroke(fixture, 100, 200, 150, 200);
    wait_for_picture(fixture);
    guint32 inside = shown_color(fixture, 120, 200), outside = shown_color(fixture, 300, 200);

    click(fixture->window, "Show");
    g_assert_cmphex(shown_color(fixture, 120, 200), !=, inside);
    g_assert_cmphex(shown_color(fixture, 300, 200), ==, outside);
    click(fixture->window, "Show");
    g_assert_cmphex(shown_color(fixture, 120, 200), ==, inside);
}

static void test_keys(Fixture *fixture)
{
    open_dialog(fixture, RECIPE);
    click(fixture->window, "Brush");
    press_key(fixture, GDK_KEY_space, 0);
    g_assert_cmpfloat(detail_at(fixture, NULL, WIDTH / 2, HEIGHT / 2), ==, 1);

    /* A stride is half the radius, which is 21 pixels. */
    for (int i = 0; i < 8; i++)
        press_key(fixture, GDK_KEY_Down, 0);
    for (int i = 0; i < 10; i++)
        press_key(fixture, GDK_KEY_Left, GDK_SHIFT_MASK);
    send_key(fixture, GDK_KEY_RELEASE, GDK_KEY_Shift_L, GDK_SHIFT_MASK);
    g_assert_cmpfloat(detail_at(fixture, NULL, WIDTH / 2, HEIGHT / 2 + 42), ==, 0);
    g_assert_cmpfloat(detail_at(fixture, NULL, WIDTH / 2 - 100, HEIGHT / 2 + 85), ==, 1);
    press_key(fixture, GDK_KEY_z, GDK_CONTROL_MASK);
    g_assert_cmpfloat(detail_at(fixture, NULL, WIDTH / 2, HEIGHT / 2 + 85), ==, 0);

    /* Escape puts the brush down before it closes the dialog. */
    press_key(fixture, GDK_KEY_Escape, 0);
    g_assert_cmpint(fixture->n_finished, ==, 0);
    g_assert_false(gtk_toggle_button_get_active(find(fixture->window, GTK_TYPE_BUTTON, "Brush")));
}

static void test_keeping_and_returning(Fixture *fixture)
{
    open_dialog(fixture, RECIPE);
    click(fixture->window, "As a new layer");
    g_assert_false(shown_request(fixture).keep_detail);
    click(fixture->window, "Brush");
    stroke(fixture, 100, 200, 300, 200);
    g_assert_true(shown_request(fixture).keep_detail);
    click(fixture->window, "As a new layer");
    g_assert_false(shown_request(fixture).keep_detail);
    click(fixture->window, "Keep it as a channel");

    choose_filter(fixture, fp_filter_find("flow", NULL));
    g_assert_true(!shown_request(fixture).painting && !shown_request(fixture).keep_detail);
    choose_filter(fixture, fp_filter_find("kuwahara", NULL));
    press_ok(fixture);
    g_assert_true(fixture->applied_request.keep_detail);

    g_autoptr(GBytes) painting = g_bytes_ref(fixture->applied_request.painting);
    fixture->request.painting = painting;
    open_dialog(fixture, RECIPE);
    click(fixture->window, "Show");
    assert_shows_painting(fixture, NULL);
}

static void test_selection(Fixture *fixture)
{
    FpMapPicture left_half = white_map;

    left_half.extent.width = WIDTH / 2;
    open_dialog(fixture, RECIPE);
    g_assert_false(shows_text(fixture, "Use the selection"));
    fixture->host.read_selection = select_left_half;
    open_dialog(fixture, RECIPE);
    click(fixture->window, "Use the selection as the detail map");
    g_assert_cmpint(shown_request(fixture).maps[FP_MAP_DETAIL], ==, FP_SELECTION_MAP);
    wait_for_picture(fixture);
    g_assert_cmpint(difference(fixture, RECIPE, &left_half, 0, 1), <=, 1);

    guint32 inside = shown_color(fixture, 100, 200), outside = shown_color(fixture, 300, 200);
    click(fixture->window, "Show");
    WAIT_UNTIL(shown_color(fixture, 100, 200) != inside);
    g_assert_cmphex(shown_color(fixture, 300, 200), ==, outside);
    click(fixture->window, "Show");

    click(fixture->window, "Eraser");
    stroke(fixture, 50, 200, 150, 200);
    g_assert_cmpfloat(detail_at(fixture, &left_half, 100, 200), ==, 0);
    g_assert_cmpfloat(detail_at(fixture, &left_half, 100, 250), ==, 1);
    assert_shows_painting(fixture, &left_half);

    gtk_combo_box_set_active(find(fixture->window, GTK_TYPE_COMBO_BOX, "Detail map"), 1);
    g_assert_false(gtk_toggle_button_get_active(
        find(fixture->window, GTK_TYPE_BUTTON, "Use the selection as the detail map")));
}

int main(int argc, char **argv)
{
    fixture_init(&argc, &argv);
    fixture_add("/detail/brush-eraser-and-undo", test_brush_eraser_and_undo);
    fixture_add("/detail/size-and-zoom", test_size_and_zoom);
    fixture_add("/detail/showing", test_showing);
    fixture_add("/detail/keys", test_keys);
    fixture_add("/detail/keeping-and-returning", test_keeping_and_returning);
    fixture_add("/detail/selection", test_selection);
    return g_test_run();
}
