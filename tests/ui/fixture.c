/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A dialog on a made-up picture, and the means to work it as a user would. */
#include "fixture.h"

#include <glib/gstdio.h>
#include <string.h>

static gboolean has_display;

void fixture_init(int *argc, char ***argv)
{
    g_autofree char *config = g_dir_make_tmp("flowpaint-XXXXXX", NULL);

    g_assert_nonnull(config);
    g_setenv("XDG_CONFIG_HOME", config, TRUE);
    g_rmdir(config);
    g_test_init(argc, argv, NULL);
    gtk_disable_setlocale();
    gdk_set_allowed_backends("x11");
    has_display = gtk_init_check(NULL, NULL);
    if (has_display)
        g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, NULL);
}

char *config_path(const char *name)
{
    g_autofree char *folder = g_build_filename(g_get_user_config_dir(), "flowpaint", NULL);
    g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
    return g_build_filename(folder, name, NULL);
}

static void remove_tree(const char *path)
{
    g_autoptr(GDir) dir = g_dir_open(path, 0, NULL);
    for (const char *name; dir && (name = g_dir_read_name(dir));) {
        g_autofree char *child = g_build_filename(path, name, NULL);
        remove_tree(child);
    }
    g_remove(path);
}

static void run_test(gconstpointer test)
{
    if (!has_display) {
        g_test_skip("there is no display");
        return;
    }
    Fixture fixture = {.request.maps = {FP_NO_MAP, FP_NO_MAP, FP_NO_MAP}};
    fixture_host_init(&fixture, 420, 300);
    ((void (*)(Fixture *))test)(&fixture);
    g_clear_pointer(&fixture.window, gtk_widget_destroy);
    g_free(fixture.warning);
    remove_tree(g_get_user_config_dir());
}

void fixture_add(const char *path, void (*test)(Fixture *))
{
    g_test_add_data_func(path, test, run_test);
}

void spin(gint64 deadline)
{
    g_assert_cmpint(g_get_monotonic_time(), <, deadline);
    if (!g_main_context_iteration(NULL, FALSE))
        g_usleep(1000);
}

static void note_finish(Fixture *fixture, gboolean applied)
{
    fixture->n_finished++;
    fixture->applied = applied;
}

void open_dialog_without_waiting(Fixture *fixture, const char *text)
{
    g_autoptr(FpRecipe) recipe = fp_recipe_parse(text ? text : "kuwahara", NULL);

    g_assert_nonnull(recipe);
    g_clear_pointer(&fixture->window, gtk_widget_destroy);
    fixture->request.recipe = *recipe;
    fixture->n_finished = 0;
    fixture->window = fp_window_new(&fixture->host, &fixture->request,
                                    &(FpOpening){.filter = text ? recipe->steps[0].filter : NULL});
    fixture->canvas = find(fixture->window, FP_TYPE_CANVAS, NULL);
    g_signal_connect_swapped(fixture->window, "finished", G_CALLBACK(note_finish), fixture);
    gtk_widget_show(fixture->window);
    WAIT_UNTIL(fp_canvas_get_viewport(fixture->canvas)->width > 1);
}

void wait_for_picture(Fixture *fixture)
{
    FpUpdater *updater = fp_preview_get_updater(find(fixture->window, FP_TYPE_PREVIEW, NULL));
    WAIT_UNTIL(!fp_updater_is_busy(updater));
}

void open_dialog(Fixture *fixture, const char *recipe)
{
    open_dialog_without_waiting(fixture, recipe);
    wait_for_picture(fixture);
}

void wait_for_layout(Fixture *fixture)
{
    GdkFrameClock *clock = gtk_widget_get_frame_clock(fixture->window);
    gint64 frame = gdk_frame_clock_get_frame_counter(clock);

    gdk_frame_clock_begin_updating(clock);
    WAIT_UNTIL(gdk_frame_clock_get_frame_counter(clock) > frame + 2);
    gdk_frame_clock_end_updating(clock);
}

void press_ok(Fixture *fixture)
{
    click(fixture->window, "OK");
    WAIT_UNTIL(fixture->n_finished);
    g_assert_true(fixture->applied);
}

static void collect(GtkWidget *widget, gpointer widgets)
{
    g_ptr_array_add(widgets, widget);
    if (GTK_IS_CONTAINER(widget))
        gtk_container_forall(GTK_CONTAINER(widget), collect, widgets);
}

GPtrArray *find_all(gpointer root, GType type)
{
    GPtrArray *widgets = g_ptr_array_new();

    collect(root, widgets);
    for (guint i = widgets->len; i-- > 0;)
        if (!G_TYPE_CHECK_INSTANCE_TYPE(widgets->pdata[i], type))
            g_ptr_array_remove_index(widgets, i);
    return widgets;
}

gpointer find(gpointer root, GType type, const char *name)
{
    g_autoptr(GPtrArray) widgets = find_all(root, type);

    for (guint i = 0; i < widgets->len; i++) {
        GtkWidget *widget = widgets->pdata[i];
        if (!name || g_str_equal(gtk_widget_get_name(widget), name) ||
            g_strcmp0(atk_object_get_name(gtk_widget_get_accessible(widget)), name) == 0)
            return widget;
    }
    return NULL;
}

void click(gpointer root, const char *name)
{
    GtkWidget *button = find(root, GTK_TYPE_BUTTON, name);
    g_assert_nonnull(button);
    g_assert_true(gtk_widget_is_sensitive(button));
    gtk_button_clicked(GTK_BUTTON(button));
}

void choose_filter(Fixture *fixture, const FpFilter *filter)
{
    click(find(fixture->window, GTK_TYPE_BOX, "Filters"), filter->label);
}

void type_number(gpointer root, const char *setting, const char *text)
{
    GtkWidget *field = find(find(root, GTK_TYPE_BOX, setting), GTK_TYPE_SPIN_BUTTON, NULL);
    gtk_entry_set_text(GTK_ENTRY(field), text);
    gtk_widget_activate(field);
}

void send_key(Fixture *fixture, GdkEventType type, guint key, GdkModifierType modifiers)
{
    GdkDisplay *display = gtk_widget_get_display(fixture->window);
    GdkEvent *event = gdk_event_new(type);
    g_autofree GdkKeymapKey *keys = NULL;
    int n_keys = 0;

    g_assert_true(gdk_keymap_get_entries_for_keyval(gdk_keymap_get_for_display(display), key, &keys,
                                                    &n_keys));
    event->key.window = g_object_ref(gtk_widget_get_window(fixture->window));
    event->key.keyval = key;
    event->key.hardware_keycode = (guint16)keys[0].keycode;
    event->key.state = modifiers;
    gdk_event_set_device(event, gdk_seat_get_keyboard(gdk_display_get_default_seat(display)));
    gtk_main_do_event(event);
    gdk_event_free(event);
}

void press_key(Fixture *fixture, guint key, GdkModifierType modifiers)
{
    send_key(fixture, GDK_KEY_PRESS, key, modifiers);
    send_key(fixture, GDK_KEY_RELEASE, key, modifiers);
}

void send_pointer(Fixture *fixture, GdkEventType type, double x, double y)
{
    GdkEvent *event = gdk_event_new(type);

    event->any.window = g_object_ref(gtk_widget_get_window(GTK_WIDGET(fixture->canvas)));
    /* The three kinds of event start alike. */
    event->button.x = x;
    event->button.y = y;
    if (type == GDK_SCROLL)
        event->scroll.direction = GDK_SCROLL_UP;
    else if (type != GDK_MOTION_NOTIFY)
        event->button.button = GDK_BUTTON_PRIMARY;
    gtk_widget_event(GTK_WIDGET(fixture->canvas), event);
    gdk_event_free(event);
}

void drag(Fixture *fixture, double x, double y, double to_x, double to_y)
{
    send_pointer(fixture, GDK_BUTTON_PRESS, x, y);
    send_pointer(fixture, GDK_MOTION_NOTIFY, to_x, to_y);
    send_pointer(fixture, GDK_BUTTON_RELEASE, to_x, to_y);
}

void paste_recipe(Fixture *fixture, const char *text)
{
    GtkClipboard *clipboard = gtk_clipboard_get(GDK_SELECTION_CLIPBOARD);

    gtk_clipboard_set_text(clipboard, text, -1);
    gtk_widget_grab_focus(GTK_WIDGET(fixture->canvas));
    press_key(fixture, GDK_KEY_v, GDK_CONTROL_MASK);
    /* Requests are answered in turn. */
    g_free(gtk_clipboard_wait_for_text(clipboard));
}

gboolean shows_text(Fixture *fixture, const char *text)
{
    g_autoptr(GPtrArray) labels = find_all(fixture->window, GTK_TYPE_LABEL);

    for (guint i = 0; i < labels->len; i++)
        if (gtk_widget_get_mapped(labels->pdata[i]) &&
            strstr(gtk_label_get_text(labels->pdata[i]), text))
            return TRUE;
    return FALSE;
}

FpRequest shown_request(Fixture *fixture)
{
    return fp_window_get_request(FP_WINDOW(fixture->window));
}

FpSettings shown_settings(Fixture *fixture)
{
    FpRequest request = shown_request(fixture);
    return request.recipe.steps[request.recipe.n_steps - 1];
}

double shown_value(Fixture *fixture, const char *setting)
{
    FpSettings settings = shown_settings(fixture);
    int index = fp_filter_find_param(settings.filter, setting, NULL);

    g_assert_cmpint(index, >=, 0);
    return settings.values[index];
}
