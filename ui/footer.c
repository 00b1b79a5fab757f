/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The bottom of the window: the output options and the buttons, and the run that OK starts. */
#include "footer.h"

#include "options.h"
#include "widgets.h"

#include <glib/gi18n-lib.h>

#define TICK_MS 100

typedef struct {
    FpFooter *footer;
    const FpHost *host;
    FpPainter *painter;
    FpRequest request;
    /* Atomic. A stop can come too late, so it is the outcome that says what happened. */
    int stopped, permille;
    GError *error;
} Run;

struct _FpFooter {
    GtkBox parent;
    const FpStudio *studio;
    GtkWidget *stack, *options, *progress, *reset, *cancel, *ok;
    Run *run;
    GCancellable *cancellable;
    guint tick;
    gboolean closing;
};

G_DEFINE_TYPE(FpFooter, fp_footer, GTK_TYPE_BOX)

static gboolean report_progress(double fraction, gpointer data)
{
    Run *run = data;
    g_atomic_int_set(&run->permille, (int)(fraction * 1000));
    return !g_atomic_int_get(&run->stopped);
}

static void apply(gpointer data, G_GNUC_UNUSED GCancellable *cancellable)
{
    Run *run = data;
    fp_painter_forget(run->painter);
    run->host->apply(&run->request, report_progress, run, run->host->data, &run->error);
}

static void free_run(gpointer data)
{
    g_autofree Run *run = data;
    g_clear_error(&run->error);
}

static gboolean show_progress(gpointer data)
{
    FpFooter *footer = data;
    gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(footer->progress),
                                  g_atomic_int_get(&footer->run->permille) / 1000.0);
    return G_SOURCE_CONTINUE;
}

static void set_run(FpFooter *footer, Run *run)
{
    footer->run = run;
    g_clear_handle_id(&footer->tick, g_source_remove);
    if (run)
        footer->tick = g_timeout_add(TICK_MS, show_progress, footer);
    gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(footer->progress), 0);
    gtk_stack_set_visible_child(GTK_STACK(footer->stack), run ? footer->progress : footer->options);
    gtk_widget_set_sensitive(footer->reset, !run);
    gtk_widget_set_sensitive(footer->ok, !run);
    g_signal_emit_by_name(footer, "running", run != NULL);
}

static void finish_run(gpointer data)
{
    const Run *run = data;
    FpFooter *footer = run->footer;

    g_clear_handle_id(&footer->tick, g_source_remove);
    footer->run = NULL;
    if (!run->error || footer->closing) {
        g_signal_emit_by_name(footer, "finished", !run->error);
        return;
    }
    set_run(footer, NULL);
    g_debug("not applied: %s", run->error->message);
    if (g_error_matches(run->error, FP_ERROR, FP_ERROR_CANCELLED))
        fp_model_tell(footer->studio->model, GTK_MESSAGE_INFO,
                      _("Stopped. The image is unchanged."));
    else
        fp_model_tell(footer->studio->model, GTK_MESSAGE_ERROR, run->error->message);
}

static void start_run(FpFooter *footer)
{
    static const FpTaskFuncs funcs = {.run = apply, .done = finish_run, .free = free_run};
    const FpStudio *studio = footer->studio;

    /* A number that is still being typed counts. */
    GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(gtk_widget_get_toplevel(footer->ok)));
    if (GTK_IS_SPIN_BUTTON(focus))
        gtk_spin_button_update(GTK_SPIN_BUTTON(focus));

    Run *run = g_new(Run, 1);
    *run = (Run){footer, fp_model_get_host(studio->model), studio->painter,
                 .request = fp_model_get_effective_request(studio->model)};
    set_run(footer, run);
    fp_worker_push(studio->worker, FP_PRIORITY_PICTURE, &funcs, run, footer->cancellable);
    g_debug("applying");
}

void fp_footer_cancel(FpFooter *footer)
{
    if (footer->run)
        g_atomic_int_set(&footer->run->stopped, TRUE);
    else
        g_signal_emit_by_name(footer, "finished", FALSE);
}

void fp_footer_close(FpFooter *footer)
{
    footer->closing = TRUE;
    fp_footer_cancel(footer);
}

static void destroy(GtkWidget *widget)
{
    FpFooter *footer = FP_FOOTER(widget);
    if (footer->run)
        g_atomic_int_set(&footer->run->stopped, TRUE);
    footer->run = NULL;
    fp_cancel_and_clear(&footer->cancellable);
    g_clear_handle_id(&footer->tick, g_source_remove);
    GTK_WIDGET_CLASS(fp_footer_parent_class)->destroy(widget);
}

static void fp_footer_class_init(FpFooterClass *class)
{
    GTK_WIDGET_CLASS(class)->destroy = destroy;
    g_signal_new("running", FP_TYPE_FOOTER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_BOOLEAN);
    g_signal_new("finished", FP_TYPE_FOOTER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_BOOLEAN);
}

static void fp_footer_init(FpFooter *footer)
{
    footer->cancellable = g_cancellable_new();
    footer->stack = fp_add(footer, g_object_new(GTK_TYPE_STACK, "hexpand", TRUE, NULL));
    footer->options = fp_add(footer->stack, fp_row_new(12));
    footer->progress =
        fp_add(footer->stack, g_object_new(GTK_TYPE_PROGRESS_BAR, "text", _("Applying…"),
                                           "show-text", TRUE, "valign", GTK_ALIGN_CENTER, NULL));

    GtkWidget *buttons = fp_add(footer, fp_row_new(8));
    gtk_box_set_homogeneous(GTK_BOX(buttons), TRUE);
    footer->reset = fp_add(buttons, gtk_button_new_with_mnemonic(_("_Reset")));
    footer->cancel = fp_add(buttons, gtk_button_new_with_mnemonic(_("_Cancel")));
    footer->ok = fp_add(buttons, gtk_button_new_with_mnemonic(_("_OK")));
    g_object_set(footer->reset, "action-name", "dialog.reset", "tooltip-text",
                 _("Return the settings to those of the look, or to the filter’s defaults"), NULL);
    gtk_widget_set_can_default(footer->ok, TRUE);
    fp_add_class(footer->ok, "suggested-action");
    fp_add_class(buttons, "buttons");
    fp_add_class(GTK_WIDGET(footer), "footer");
    g_signal_connect_swapped(footer->cancel, "clicked", G_CALLBACK(fp_footer_cancel), footer);
    g_signal_connect_swapped(footer->ok, "clicked", G_CALLBACK(start_run), footer);
}

GtkWidget *fp_footer_new(const FpStudio *studio, FpUpdater *updater)
{
    FpFooter *footer = g_object_new(FP_TYPE_FOOTER, "spacing", 24, NULL);
    GtkWidget *output = fp_output_options_new(studio->model);

    footer->studio = studio;
    fp_add(footer->options, fp_device_options_new(studio->model, updater));
    gtk_box_pack_end(GTK_BOX(footer->options), output, FALSE, FALSE, 0);
    gtk_widget_show(output);
    return GTK_WIDGET(footer);
}

GtkWidget *fp_footer_get_ok_button(FpFooter *footer)
{
    return footer->ok;
}
