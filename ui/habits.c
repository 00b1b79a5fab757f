/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How the user left the dialog last time. */
#include "habits.h"

#include "settings/store.h"

#define FILE_NAME "dialog.ini"
#define GROUP "dialog"
#define FIRST_WIDTH 1280
#define FIRST_HEIGHT 780
#define WINDOW_FRAME 64 /* room for the title bar and the borders */

static const char *const device_names[] = {
    [FP_DEVICE_DEFAULT] = "default", [FP_DEVICE_AUTO] = "auto",     [FP_DEVICE_CPU] = "cpu",
    [FP_DEVICE_CUDA] = "cuda",       [FP_DEVICE_OPENCL] = "opencl",
};

static const struct {
    const char *key;
    glong offset;
} switches[] = {
    {"maximized", G_STRUCT_OFFSET(FpHabits, maximized)},
    {"split", G_STRUCT_OFFSET(FpHabits, split)},
    {"advanced", G_STRUCT_OFFSET(FpHabits, advanced)},
    {"whole-thumbnails", G_STRUCT_OFFSET(FpHabits, whole_thumbnails)},
    {"new-layer", G_STRUCT_OFFSET(FpHabits, new_layer)},
    {"merge", G_STRUCT_OFFSET(FpHabits, merge)},
    {"from-looks", G_STRUCT_OFFSET(FpHabits, from_looks)},
};

static const char *get_text(const FpIniGroup *group, const char *key)
{
    const char *text = fp_ini_get(group, key);
    return text ? text : "";
}

static int get_length(const FpIniGroup *group, const char *key)
{
    guint64 length = 0;
    g_ascii_string_to_unsigned(get_text(group, key), 10, 0, G_MAXINT, &length, NULL);
    return (int)length;
}

static void set_length(FpIniGroup *group, const char *key, int length)
{
    g_autofree char *text = g_strdup_printf("%d", length);
    fp_ini_set(group, key, text);
}

void fp_habits_load(FpHabits *habits)
{
    g_autoptr(FpStore) store = fp_store_open(FILE_NAME, FP_STORE_READ, NULL);
    const FpIniGroup *group = store ? fp_store_group(store, GROUP) : NULL;

    *habits = (FpHabits){.width = get_length(group, "width"),
                         .height = get_length(group, "height"),
                         .gallery_width = get_length(group, "gallery-width"),
                         .look = fp_look_find(get_text(group, "look"), NULL)};
    for (gsize i = 0; i < G_N_ELEMENTS(switches); i++)
        G_STRUCT_MEMBER(gboolean, habits, switches[i].offset) =
            g_str_equal(get_text(group, switches[i].key), "true");
    for (FpDevice i = 0; i < G_N_ELEMENTS(device_names); i++)
        if (g_str_equal(get_text(group, "device"), device_names[i]))
            habits->device = i;
}

void fp_habits_save(const FpHabits *habits)
{
    g_autoptr(FpStore) store = fp_store_open(FILE_NAME, FP_STORE_CHANGE, NULL);
    if (!store)
        return;

    FpIniGroup *group = fp_store_group(store, GROUP);
    set_length(group, "width", habits->width);
    set_length(group, "height", habits->height);
    set_length(group, "gallery-width", habits->gallery_width);
    for (gsize i = 0; i < G_N_ELEMENTS(switches); i++)
        fp_ini_set(group, switches[i].key,
                   G_STRUCT_MEMBER(const gboolean, habits, switches[i].offset) ? "true" : "false");
    fp_ini_set(group, "look", habits->look ? habits->look->name : "");
    fp_ini_set(group, "device", device_names[habits->device]);
    fp_store_commit(store, NULL);
}

/* That of the monitor with the pointer, where the window will open. */
static GdkRectangle work_area(GdkDisplay *display)
{
    GdkRectangle area;
    int x, y;

    gdk_device_get_position(gdk_seat_get_pointer(gdk_display_get_default_seat(display)), NULL, &x,
                            &y);
    gdk_monitor_get_workarea(gdk_display_get_monitor_at_point(display, x, y), &area);
    return area;
}

void fp_habits_size_window(const FpHabits *habits, GtkWindow *window)
{
    GdkRectangle room = work_area(gtk_widget_get_display(GTK_WIDGET(window)));
    int width = habits->width > 0 ? habits->width : MAX(FIRST_WIDTH, room.width * 3 / 4);
    int height = habits->height > 0 ? habits->height : MAX(FIRST_HEIGHT, room.height * 3 / 4);

    gtk_window_set_default_size(window, MIN(width, room.width - WINDOW_FRAME),
                                MIN(height, room.height - WINDOW_FRAME));
    if (habits->maximized)
        gtk_window_maximize(window);
}
