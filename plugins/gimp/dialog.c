/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The interactive run: shows the dialog in ui/. */
#include "dialog.h"

#include <glib/gi18n-lib.h>

#include "adapter-window.h"
#include "dialog-host.h"
#include "session.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

/* Previews and thumbnails free planes of ever new sizes. Left alone, glibc would move them into its
 * heap, where the holes add 150 MB on a large photo. */
static void give_large_blocks_back(void)
{
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 2 << 20);
    mallopt(M_TRIM_THRESHOLD, 8 << 20);
#endif
}

static void finish(gboolean *result, gboolean applied)
{
    *result = applied;
    gtk_main_quit();
}

static void stay_above_gimp(GtkWidget *window)
{
    g_autoptr(GRecMutexLocker) lock = fp_session_lock();
    fp_stay_above_gimp(window);
}

gboolean fp_dialog_run(const gint32 *drawables, int n_drawables, const FpOpening *opening,
                       FpRequest *request, GError **error)
{
    if (!fp_start_gtk()) {
        g_set_error_literal(error, FP_ERROR, FP_ERROR_INPUT,
                            _("There is no display to show the dialog on."));
        return FALSE;
    }
    give_large_blocks_back();
    g_autoptr(FpHost) host = fp_gimp_host_new(drawables, n_drawables, error);
    if (!host)
        return FALSE;

    /* From here on the dialog's own thread is talking to GIMP. */
    GtkWidget *window = fp_window_new(host, request, opening);
    gboolean applied = FALSE;
    g_signal_connect_swapped(window, "finished", G_CALLBACK(finish), &applied);
    stay_above_gimp(window);
    gtk_widget_show(window);
    gtk_main();

    g_clear_pointer(&request->painting, g_bytes_unref);
    *request = fp_window_get_request(FP_WINDOW(window));
    if (request->painting)
        g_bytes_ref(request->painting);
    gtk_widget_destroy(window);
    if (!applied)
        g_set_error_literal(error, FP_ERROR, FP_ERROR_CANCELLED, _("Cancelled"));
    return applied;
}
