/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The canvas with its toolbar, its signs of work under way, and its messages. */
#include "preview.h"

#include "toast.h"
#include "widgets.h"

#include <glib/gi18n-lib.h>

/* Work that ends before the first tick shows no sign, which would only flicker. */
#define TICK_MS 150

struct _FpPreview {
    GtkBox parent;
    FpCanvas *canvas;
    FpUpdater *updater;
    FpBrush *brush;
    GtkWidget *zoom, *spinner, *progress, *error;
    guint tick;
};

G_DEFINE_TYPE(FpPreview, fp_preview, GTK_TYPE_BOX)

static gboolean show_progress(gpointer data)
{
    FpPreview *preview = data;
    gtk_spinner_start(GTK_SPINNER(preview->spinner));
    gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(preview->progress),
                                  fp_updater_get_fraction(preview->updater));
    return G_SOURCE_CONTINUE;
}

static void show_status(FpPreview *preview)
{
    const char *error = fp_updater_get_error(preview->updater);
    gtk_label_set_text(GTK_LABEL(preview->error), error);
    gtk_widget_set_visible(preview->error, error != NULL);

    if (!fp_updater_is_busy(preview->updater)) {
        g_clear_handle_id(&preview->tick, g_source_remove);
        gtk_spinner_stop(GTK_SPINNER(preview->spinner));
        gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(preview->progress), 0);
    } else if (!preview->tick) {
        preview->tick = g_timeout_add(TICK_MS, show_progress, preview);
    }
}

static void show_zoom(FpPreview *preview)
{
    /* Translators: the zoom. */
    g_autofree char *text =
        g_strdup_printf(_("%.0f%%"), 100 * fp_canvas_get_viewport(preview->canvas)->zoom);
    gtk_label_set_text(GTK_LABEL(preview->zoom), text);
}

static void follow_peek_button(GtkWidget *button, GtkStateFlags before, FpCanvas *canvas)
{
    if ((gtk_widget_get_state_flags(button) ^ before) & GTK_STATE_FLAG_ACTIVE)
        fp_canvas_set_peeking(canvas, !(before & GTK_STATE_FLAG_ACTIVE));
}

static GtkWidget *add_action(GtkWidget *bar, GtkWidget *button, const char *action)
{
    g_object_set(button, "action-name", action, "relief", GTK_RELIEF_NONE, "focus-on-click", FALSE,
                 NULL);
    return fp_add(bar, button);
}

static GtkWidget *new_toolbar(FpPreview *preview)
{
    GtkWidget *bar = fp_row_new(2), *button;
    fp_add_class(bar, "tools");

    add_action(bar, fp_icon_button_new(GTK_TYPE_BUTTON, "zoom-out-symbolic", _("Zoom out")),
               "dialog.zoom-out");
    preview->zoom = fp_add(bar, gtk_label_new(NULL));
    gtk_label_set_width_chars(GTK_LABEL(preview->zoom), 6);
    fp_add_class(preview->zoom, "dim-label");
    add_action(bar, fp_icon_button_new(GTK_TYPE_BUTTON, "zoom-in-symbolic", _("Zoom in")),
               "dialog.zoom-in");
    button = add_action(bar, gtk_button_new_with_label(_("Fit")), "dialog.fit");
    gtk_widget_set_tooltip_text(button, _("Show the whole picture (Ctrl+0)"));
    g_autofree char *actual_size = g_strdup_printf(_("%.0f%%"), 100.0);
    button = add_action(bar, gtk_button_new_with_label(actual_size), "dialog.actual-size");
    gtk_widget_set_tooltip_text(button, _("Show exactly the pixels that OK will write (Ctrl+1)"));

    preview->spinner = fp_add(bar, gtk_spinner_new());
    g_object_set(preview->spinner, "hexpand", TRUE, "valign", GTK_ALIGN_CENTER, NULL);
    atk_object_set_name(gtk_widget_get_accessible(preview->spinner), _("Updating the preview"));

    button = add_action(bar, gtk_toggle_button_new_with_label(_("Split")), "dialog.split");
    gtk_widget_set_tooltip_text(button, _("Show before and after side by side (Ctrl+B)"));
    button = add_action(bar, gtk_button_new_with_label(_("Before")), NULL);
    gtk_widget_set_tooltip_text(button, _("Hold this button, or the B key, to see the original"));
    g_signal_connect_object(button, "state-flags-changed", G_CALLBACK(follow_peek_button),
                            preview->canvas, 0);
    return bar;
}

static GtkWidget *lay_over(GtkWidget *overlay, GtkWidget *widget, gboolean takes_clicks)
{
    gtk_overlay_add_overlay(GTK_OVERLAY(overlay), widget);
    gtk_overlay_set_overlay_pass_through(GTK_OVERLAY(overlay), widget, !takes_clicks);
    gtk_widget_show(widget);
    return widget;
}

static void destroy(GtkWidget *widget)
{
    FpPreview *preview = FP_PREVIEW(widget);
    g_clear_handle_id(&preview->tick, g_source_remove);
    g_clear_object(&preview->updater);
    g_clear_object(&preview->brush);
    GTK_WIDGET_CLASS(fp_preview_parent_class)->destroy(widget);
}

static void fp_preview_class_init(FpPreviewClass *class)
{
    GTK_WIDGET_CLASS(class)->destroy = destroy;
}

static void fp_preview_init(FpPreview *preview)
{
    gtk_orientable_set_orientation(GTK_ORIENTABLE(preview), GTK_ORIENTATION_VERTICAL);
}

GtkWidget *fp_preview_new(const FpStudio *studio)
{
    const FpRect *extent = &fp_model_get_host(studio->model)->extent;
    FpPreview *preview = g_object_new(FP_TYPE_PREVIEW, NULL);
    GtkWidget *overlay = fp_add(preview, gtk_overlay_new());

    preview->canvas = FP_CANVAS(fp_add(overlay, fp_canvas_new(extent->width, extent->height)));
    gtk_widget_set_size_request(GTK_WIDGET(preview->canvas), 300, 200);
    preview->updater = fp_updater_new(studio, preview->canvas);
    preview->brush = fp_brush_new(studio, preview->canvas);

    preview->progress = lay_over(overlay, gtk_progress_bar_new(), FALSE);
    gtk_widget_set_valign(preview->progress, GTK_ALIGN_END);
    fp_add_class(preview->progress, "osd");
    preview->error = lay_over(overlay, fp_text_new(NULL), FALSE);
    g_object_set(preview->error, "halign", GTK_ALIGN_CENTER, "valign", GTK_ALIGN_CENTER,
                 "max-width-chars", 50, NULL);
    fp_add_class(preview->error, "toast");
    lay_over(overlay, fp_toast_new(studio->model), TRUE);
    fp_add(preview, new_toolbar(preview));

    g_signal_connect_swapped(preview->canvas, "view-changed", G_CALLBACK(show_zoom), preview);
    g_signal_connect_swapped(preview->updater, "status-changed", G_CALLBACK(show_status), preview);
    show_status(preview);
    return GTK_WIDGET(preview);
}

FpCanvas *fp_preview_get_canvas(FpPreview *preview)
{
    return preview->canvas;
}

FpUpdater *fp_preview_get_updater(FpPreview *preview)
{
    return preview->updater;
}

FpBrush *fp_preview_get_brush(FpPreview *preview)
{
    return preview->brush;
}
