/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Starts GTK with GIMP 3's own theme and icons. */
#include "adapter-window.h"

#include <libgimp/gimp.h>
#include <libgimp/gimpui.h>

gboolean fp_start_gtk(void)
{
    /* gimp_ui_init() would end the process if there were no display. */
    const char *name = gimp_display_name();
    if (!name && !g_getenv("DISPLAY") && !g_getenv("WAYLAND_DISPLAY"))
        return FALSE;

    /* GTK would load the OpenGL driver, which can take longer than the rest of its start. */
    g_setenv("GDK_GL", "disable", FALSE);
    gimp_ui_init("flowpaint");
    return TRUE;
}

void fp_stay_above_gimp(GtkWidget *window)
{
    GimpDisplay *display = gimp_default_display();
    g_autoptr(GBytes) handle =
        display ? gimp_display_get_window_handle(display) : gimp_progress_get_window_handle();

    /* It is empty where GIMP has no window. */
    if (handle && g_bytes_get_size(handle) > 0)
        gimp_window_set_transient_for(GTK_WINDOW(window), handle);
}
