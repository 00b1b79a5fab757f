/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Starts GTK 3 beside GIMP 2.10's GTK 2. libgimpui is GTK 2 as well, and cannot be linked. */
#include "adapter-window.h"

#include <libgimp/gimp.h>

#ifdef GDK_WINDOWING_X11
#include <gdk/gdkx.h>
#endif

/* GIMP's themes are for GTK 2, so only their brightness can be followed. The desktop's theme may
 * have no variant of that brightness; GTK's own has both. Named before GTK starts, it is the only
 * one that gets loaded. */
static void follow_theme(void)
{
    g_autofree char *theme = gimp_gimprc_query("theme");
    g_autofree char *lowered = g_ascii_strdown(theme ? theme : "Dark", -1);

    if (!strstr(lowered, "system"))
        g_setenv("GTK_THEME", strstr(lowered, "light") ? "Adwaita" : "Adwaita:dark", TRUE);
}

gboolean fp_start_gtk(void)
{
    follow_theme();
    /* GIMP 2.10 is an X client under Wayland too, and only another one can stay above it. */
    gdk_set_allowed_backends("x11,*");
    /* GTK would load the OpenGL driver, which can take longer than the rest of its start. */
    g_setenv("GDK_GL", "disable", FALSE);
    g_set_prgname("flowpaint");
    if (gimp_wm_class())
        gdk_set_program_class(gimp_wm_class());
    if (gimp_display_name())
        g_setenv("DISPLAY", gimp_display_name(), TRUE);
    return gtk_init_check(NULL, NULL);
}

G_GNUC_UNUSED static guint32 image_window_handle(void)
{
    gint32 display = gimp_default_display();
    return display != -1 ? gimp_display_get_window_handle(display)
                         : gimp_progress_get_window_handle();
}

void fp_stay_above_gimp(GtkWidget *window)
{
#ifdef GDK_WINDOWING_X11
    GdkDisplay *display = gtk_widget_get_display(window);
    if (GDK_IS_X11_DISPLAY(display)) {
        guint32 handle = image_window_handle();
        g_autoptr(GdkWindow) parent =
            handle ? gdk_x11_window_foreign_new_for_display(display, handle) : NULL;
        gtk_widget_realize(window);
        if (parent)
            gdk_window_set_transient_for(gtk_widget_get_window(window), parent);
        /* Dated by the user's click in GIMP, the window is allowed to take the focus. */
        if (gimp_user_time())
            gdk_x11_window_set_user_time(gtk_widget_get_window(window), gimp_user_time());
        return;
    }
#endif
    gtk_window_set_keep_above(GTK_WINDOW(window), TRUE);
}
