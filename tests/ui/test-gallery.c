/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tests the gallery of looks: choosing, adjusting, searching, favorites, and true thumbnails. */
#include "fixture.h"

#include "settings/user-presets.h"
#include "ui/gallery.h"
#include "ui/subject.h"
#include "ui/thumbnail.h"
#include "ui/tile.h"

static GtkWidget *gallery_of(Fixture *fixture)
{
    return find(fixture->window, FP_TYPE_GALLERY, NULL);
}

static int top_of(gpointer widget)
{
    GtkAllocation place;
    gtk_widget_get_allocation(widget, &place);
    return place.y;
}

static int compare_places(gconstpointer a, gconstpointer b)
{
    GtkAllocation first, second;
    gtk_widget_get_allocation(*(GtkWidget *const *)a, &first);
    gtk_widget_get_allocation(*(GtkWidget *const *)b, &second);
    return first.y != second.y ? first.y - second.y : first.x - second.x;
}

/* In reading order. */
static GPtrArray *shown_tiles(Fixture *fixture)
{
    GPtrArray *tiles = find_all(gallery_of(fixture), FP_TYPE_TILE);

    wait_for_layout(fixture);
    for (guint i = tiles->len; i-- > 0;)
        if (!gtk_widget_get_mapped(tiles->pdata[i]))
            g_ptr_array_remove_index(tiles, i);
    g_ptr_array_sort(tiles, compare_places);
    return tiles;
}

static const char *first_label(Fixture *fixture)
{
    g_autoptr(GPtrArray) tiles = shown_tiles(fixture);
    return fp_tile_get_offer(tiles->pdata[0])->label;
}

static void assert_uses(Fixture *fixture, const FpLook *look, const char *pairs)
{
    g_autofree char *text = g_strdup_printf("look=%s %s", look->name, pairs);
    g_autoptr(FpRecipe) expected = fp_recipe_parse(text, NULL);
    FpRequest shown = shown_request(fixture);
    g_assert_true(fp_recipe_equal(&shown.recipe, expected));
}

static void assert_plain_words(const char *label)
{
    static const char *const jargon[] = {"sigma", "tensor", "etf",    "anisotrop", "dog",
                                         "gauss", "kernel", "lambda", "kuwahara",  "bilateral"};
    g_autofree char *lowered = g_ascii_strdown(label, -1);

    for (gsize i = 0; i < G_N_ELEMENTS(jargon); i++)
        if (strstr(lowered, jargon[i]))
            g_error("“%s” is in a look's first view", label);
}

static void assert_first_view(Fixture *fixture, const FpLook *look)
{
    g_autoptr(GPtrArray) controls = find_all(fixture->window, g_type_from_name("FpControl"));
    g_autoptr(GPtrArray) labels = find_all(fixture->window, GTK_TYPE_LABEL);
    g_autofree char *expected = g_strdup_printf(" scale amount %s", look->controls);
    g_autoptr(GString) first = g_string_new(NULL);

    g_assert_cmpint(controls->len, ==, shown_settings(fixture).filter->n_params);
    for (guint i = 0; i < controls->len; i++)
        if (gtk_widget_is_visible(controls->pdata[i]))
            g_string_append_printf(first, " %s", gtk_widget_get_name(controls->pdata[i]));
    g_assert_cmpstr(first->str, ==, expected);
    for (guint i = 0; i < labels->len; i++)
        if (gtk_widget_is_visible(labels->pdata[i]))
            assert_plain_words(gtk_label_get_text(labels->pdata[i]));
}

static void test_every_look(Fixture *fixture)
{
    fixture_host_init(fixture, 40, 30);
    open_dialog(fixture, NULL);
    assert_uses(fixture, fp_looks, "");
    wait_for_layout(fixture);
    for (const FpLook *look = fp_looks; look->name; look++) {
        GtkWidget *tile = find(gallery_of(fixture), FP_TYPE_TILE, look->label);
        const char *next = fp_families[look->family + 1].label;

        g_assert_cmpint(
            top_of(tile), >,
            top_of(find(gallery_of(fixture), GTK_TYPE_LABEL, fp_families[look->family].label)));
        if (next)
            g_assert_cmpint(top_of(tile), <,
                            top_of(find(gallery_of(fixture), GTK_TYPE_LABEL, next)));
        gtk_button_clicked(GTK_BUTTON(tile));
        assert_uses(fixture, look, "");
        g_assert_true(gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(tile)));
        g_assert_true(shows_text(fixture, look->description));
        assert_first_view(fixture, look);
    }
}

static void test_adjusting(Fixture *fixture)
{
    const FpLook *look = fp_look_find("gouache", NULL), *other = fp_look_find("comic", NULL);

    fixture_host_init(fixture, 40, 30);
    open_dialog(fixture, NULL);
    click(gallery_of(fixture), look->label);
    type_number(fixture->window, "mark-size", "22.5");
    type_number(fixture->window, "iterations", "5");
    g_assert_true(shows_text(fixture, look->description));
    click(fixture->window, "Reset");
    assert_uses(fixture, look, "");

    type_number(fixture->window, "mark-size", "22.5");
    click(find(fixture->window, GTK_TYPE_BOX, "mark-size"), NULL);
    assert_uses(fixture, look, "");

    type_number(fixture->window, "amount", "0.5");
    type_number(fixture->window, "scale", "2");
    click(gallery_of(fixture), other->label);
    assert_uses(fixture, other, "amount=0.5 scale=2");
    press_key(fixture, GDK_KEY_z, GDK_CONTROL_MASK);
    g_assert_true(shows_text(fixture, look->description));
    paste_recipe(fixture, "look=comic amount=0.25");
    g_assert_true(shows_text(fixture, other->description));
}

static void test_keys(Fixture *fixture)
{
    fixture_host_init(fixture, 40, 30);
    open_dialog(fixture, NULL);
    g_autoptr(GPtrArray) tiles = shown_tiles(fixture);

    press_key(fixture, GDK_KEY_Right, 0);
    g_assert_true(gtk_widget_is_focus(tiles->pdata[1]));
    press_key(fixture, GDK_KEY_Down, 0);
    FpTile *below = FP_TILE(gtk_window_get_focus(GTK_WINDOW(fixture->window)));
    g_assert_cmpint(top_of(below), >, top_of(tiles->pdata[1]));
    press_key(fixture, GDK_KEY_Return, 0);
    WAIT_UNTIL(gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(below)));
    assert_uses(fixture, fp_tile_get_offer(below)->look, "");
    press_key(fixture, GDK_KEY_Return, 0);
    WAIT_UNTIL(fixture->n_finished);
    g_assert_true(fixture->applied);
}

static void test_search(Fixture *fixture)
{
    const FpLook *look = fp_look_find("ink-portrait", NULL);

    fixture_host_init(fixture, 40, 30);
    open_dialog(fixture, "kuwahara");
    press_key(fixture, GDK_KEY_f, GDK_CONTROL_MASK);
    g_autoptr(GPtrArray) all = shown_tiles(fixture);
    GtkEntry *search = GTK_ENTRY(gtk_window_get_focus(GTK_WINDOW(fixture->window)));

    gtk_entry_set_text(search, "PORTR  ink");
    g_autoptr(GPtrArray) found = shown_tiles(fixture);
    g_assert_cmpint(found->len, <, all->len / 2);
    g_assert_true(
        g_ptr_array_find(found, find(gallery_of(fixture), FP_TYPE_TILE, look->label), NULL));
    g_assert_false(shows_text(fixture, "No look matches"));
    press_key(fixture, GDK_KEY_Return, 0);
    assert_uses(fixture, look, "");

    press_key(fixture, GDK_KEY_f, GDK_CONTROL_MASK);
    gtk_entry_set_text(search, "<zzz>");
    g_assert_true(shows_text(fixture, "No look matches"));
    g_assert_false(shows_text(fixture, fp_families[FP_FAMILY_PENCIL].label));
    press_key(fixture, GDK_KEY_Escape, 0);
    g_autoptr(GPtrArray) again = shown_tiles(fixture);
    g_assert_cmpint(again->len, ==, all->len);
    g_assert_cmpint(fixture->n_finished, ==, 0);
    press_key(fixture, GDK_KEY_Escape, 0);
    g_assert_cmpint(fixture->n_finished, ==, 1);
}

static int count_columns(Fixture *fixture)
{
    g_autoptr(GPtrArray) tiles = shown_tiles(fixture);
    int count = 1;

    while (top_of(tiles->pdata[count]) == top_of(tiles->pdata[0]))
        count++;
    return count;
}

static void test_widening(Fixture *fixture)
{
    fixture_host_init(fixture, 40, 30);
    open_dialog(fixture, NULL);
    GtkPaned *divider = find(fixture->window, GTK_TYPE_PANED, NULL);
    g_assert_cmpint(count_columns(fixture), ==, 3);
    gtk_paned_set_position(divider, 620);
    WAIT_UNTIL(count_columns(fixture) == 5);

    click(fixture->window, "Filters");
    WAIT_UNTIL(gtk_paned_get_position(divider) < 300);
    press_ok(fixture);
    open_dialog(fixture, NULL);
    WAIT_UNTIL(count_columns(fixture) == 5);

    press_key(fixture, GDK_KEY_F8, 0);
    press_key(fixture, GDK_KEY_Home, 0);
    WAIT_UNTIL(count_columns(fixture) == 3);
}

static void click_star(GtkWidget *tile)
{
    GdkEvent *event = gdk_event_new(GDK_BUTTON_PRESS);

    event->button.window = g_object_ref(gtk_button_get_event_window(GTK_BUTTON(tile)));
    event->button.button = GDK_BUTTON_PRIMARY;
    event->button.x = gtk_widget_get_allocated_width(tile) - 16;
    event->button.y = 16;
    gtk_widget_event(tile, event);
    gdk_event_free(event);
}

static void test_favorites_and_own(Fixture *fixture)
{
    const FpLook *look = fp_look_find("comic", NULL);
    const char *name = "Öl; \"#1\" & <b>";
    g_autoptr(FpRecipe) mine = fp_recipe_parse("xdog line-width=3.5", NULL);

    fixture_host_init(fixture, 40, 30);
    FpSettings faded = mine->steps[0];
    g_assert_true(fp_settings_apply_text(&faded, "amount=0.5", NULL));
    g_assert_true(fp_user_preset_save(&faded, name, NULL));
    g_autoptr(FpRecipe) by_name = fp_recipe_parse("xdog preset='my:Öl; \"#1\" & <b>'", NULL);
    g_assert_true(fp_recipe_equal(by_name, mine));
    open_dialog(fixture, NULL);
    g_assert_cmpstr(first_label(fixture), ==, name);
    g_assert_false(shows_text(fixture, "Favorites"));
    click_star(find(gallery_of(fixture), FP_TYPE_TILE, look->label));
    assert_uses(fixture, fp_looks, "");

    open_dialog(fixture, NULL);
    g_assert_cmpstr(first_label(fixture), ==, look->label);
    click(gallery_of(fixture), look->label);
    click(fixture->window, "Favorite");
    g_assert_false(shows_text(fixture, "Favorites"));
    click(gallery_of(fixture), name);
    FpRequest shown = shown_request(fixture);
    g_assert_true(fp_recipe_equal(&shown.recipe, mine));
    press_key(fixture, GDK_KEY_d, GDK_CONTROL_MASK);

    open_dialog(fixture, NULL);
    g_assert_true(shows_text(fixture, "Favorites"));
    g_assert_cmpstr(first_label(fixture), ==, name);
}

static const FpFrame *frame_of(gpointer tile)
{
    return fp_thumbnail_get_frame(find(tile, FP_TYPE_THUMBNAIL, NULL));
}

/* That it is drawn as a part of what a click on it then asks for. Returns the part. */
static FpView assert_true_thumbnail(Fixture *fixture, GtkWidget *tile)
{
    WAIT_UNTIL(frame_of(tile));
    FpView view = frame_of(tile)->view;
    g_autoptr(cairo_surface_t) seen = draw_widget(find(tile, FP_TYPE_THUMBNAIL, NULL));
    int left = (cairo_image_surface_get_width(seen) - view.area.width) / 2;
    int top = (cairo_image_surface_get_height(seen) - view.area.height) / 2;

    gtk_button_clicked(GTK_BUTTON(tile));
    FpRequest request = shown_request(fixture);
    g_autofree char *recipe = fp_recipe_to_string(&request.recipe);
    g_autofree guint8 *expected = render_plainly(fixture, recipe, view.zoom, NULL);
    const FpRect *extent = &fixture->host.extent;
    int width = fp_view_of_whole(extent->width, extent->height, view.zoom).area.width;

    /* Its corners are round. */
    for (int y = 4; y < view.area.height - 4; y++)
        for (int x = 0; x < view.area.width; x++)
            g_assert_cmpint(ABS((int)(color_at(seen, left + x, top + y) >> 8 & 255) -
                                expected[4 * ((view.area.y + y) * width + view.area.x + x) + 1]),
                            <=, 1);
    return view;
}

static void test_thumbnails_are_true(Fixture *fixture)
{
    fixture_host_init(fixture, 330, 240);
    open_dialog(fixture, NULL);
    type_number(fixture->window, "scale", "2");
    g_autoptr(GPtrArray) tiles = shown_tiles(fixture);
    for (guint i = 0; i < tiles->len; i++) {
        FpView view = assert_true_thumbnail(fixture, tiles->pdata[i]);
        g_assert_cmpfloat(view.area.width / view.zoom, <, 0.6 * 330);
    }

    click(fixture->window, "Whole photo");
    FpView view = assert_true_thumbnail(fixture, tiles->pdata[0]);
    FpView whole = fp_view_of_whole(330, 240, view.zoom);
    g_assert_true(fp_view_equal(&view, &whole));

    /* Those of a chain, and on the other page. */
    paste_recipe(fixture, "kuwahara radius=3 xdog");
    assert_true_thumbnail(fixture, tiles->pdata[1]);
    click(fixture->window, "Filters");
    wait_for_layout(fixture);
    assert_true_thumbnail(fixture,
                          find(find(fixture->window, GTK_TYPE_BOX, "Presets"), FP_TYPE_TILE, NULL));
    assert_true_thumbnail(fixture,
                          find(find(fixture->window, GTK_TYPE_BOX, "Filters"), FP_TYPE_TILE, NULL));
}

static guint count_frames(GPtrArray *tiles)
{
    guint count = 0;
    for (guint i = 0; i < tiles->len; i++)
        count += frame_of(tiles->pdata[i]) != NULL;
    return count;
}

static void test_preview_then_those_in_view(Fixture *fixture)
{
    for (int i = 0; i < 30; i++) {
        g_autofree char *text = g_strdup_printf("kuwahara radius=%d", i + 1);
        g_autoptr(FpRecipe) recipe = fp_recipe_parse(text, NULL);
        g_assert_true(fp_user_preset_save(recipe->steps, text, NULL));
    }
    fixture->read_blocks = TRUE;
    open_dialog_without_waiting(fixture, NULL);
    g_autoptr(GPtrArray) tiles = shown_tiles(fixture);
    GtkAdjustment *scroll = gtk_scrolled_window_get_vadjustment(
        find(gallery_of(fixture), GTK_TYPE_SCROLLED_WINDOW, NULL));

    gtk_adjustment_set_value(scroll, gtk_adjustment_get_upper(scroll));
    wait_for_layout(fixture);
    g_atomic_int_set(&fixture->read_blocks, FALSE);
    WAIT_UNTIL(frame_of(tiles->pdata[tiles->len - 1]));
    /* The very first may have been started before the scrolling. */
    g_assert_null(frame_of(tiles->pdata[5]));
    g_assert_cmpint(count_frames(tiles), <, 24);
    g_autofree char *recipe = g_strconcat("look=", fp_looks->name, NULL);
    assert_shows(fixture, recipe);
}

/* Minutes of work on a thumbnail must give way. */
static void test_preview_is_not_held_up(Fixture *fixture)
{
    g_autoptr(FpRecipe) slow = fp_recipe_parse("kuwahara radius=64 iterations=10", NULL);

    fixture_host_init(fixture, 1000, 1000);
    g_assert_true(fp_user_preset_save(slow->steps, "Slow", NULL));
    open_dialog(fixture, NULL);
    click(fixture->window, "Whole photo");
    wait_for_layout(fixture);
    paste_recipe(fixture, "kuwahara radius=2");
    wait_for_picture(fixture);
    g_assert_null(frame_of(find(gallery_of(fixture), FP_TYPE_TILE, "Slow")));
}

static void test_subject(void)
{
    enum { WIDTH = 300, HEIGHT = 200 };
    g_autofree float *rgba = g_new(float, 4 * WIDTH * HEIGHT);
    g_autofree float *coverage = g_new(float, WIDTH *HEIGHT);
    double x, y;

    /* Spots on skin to the left, and the same on green to the right. */
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        int column = i % WIDTH, row = i / WIDTH;
        gboolean spot = ABS(ABS(column - 150) - 70) < 30 && ABS(row - 80) < 30 && column % 20 < 6 &&
                        row % 20 < 6;
        const float skin[] = {0.6f, 0.42f, 0.33f, 1}, green[] = {0.33f, 0.6f, 0.25f, 1};
        for (int c = 0; c < 4; c++)
            rgba[4 * i + c] = (column < 150 ? skin : green)[c] * (spot && c < 3 ? 0.2f : 1);
        coverage[i] = column >= 150;
    }
    fp_find_subject(rgba, NULL, WIDTH, HEIGHT, 80, &x, &y);
    g_assert_cmpfloat_with_epsilon(x * WIDTH, 80, 25);
    g_assert_cmpfloat_with_epsilon(y * HEIGHT, 80, 25);
    fp_find_subject(rgba, coverage, WIDTH, HEIGHT, 80, &x, &y);
    g_assert_cmpfloat_with_epsilon(x * WIDTH, 220, 25);
}

int main(int argc, char **argv)
{
    fixture_init(&argc, &argv);
    fixture_add("/gallery/every-look", test_every_look);
    fixture_add("/gallery/adjusting", test_adjusting);
    fixture_add("/gallery/keys", test_keys);
    fixture_add("/gallery/search", test_search);
    fixture_add("/gallery/widening", test_widening);
    fixture_add("/gallery/favorites-and-own", test_favorites_and_own);
    fixture_add("/gallery/thumbnails-are-true", test_thumbnails_are_true);
    fixture_add("/gallery/preview-then-those-in-view", test_preview_then_those_in_view);
    fixture_add("/gallery/preview-is-not-held-up", test_preview_is_not_held_up);
    g_test_add_func("/gallery/subject", test_subject);
    return g_test_run();
}
