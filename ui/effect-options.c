/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The choices of a host that can keep a result as a layer effect. */
#include "effect-options.h"

#include "widgets.h"

#include <glib/gi18n-lib.h>

static void toggle_merge(GtkToggleButton *check, FpModel *model)
{
    FpRequest request = *fp_model_get_request(model);
    request.as_effect = !gtk_toggle_button_get_active(check);
    fp_model_set_request(model, &request);
}

static void show_merge(GtkWidget *check, FpModel *model)
{
    fp_toggle_quietly(check, !fp_model_get_effective_request(model).as_effect, model);
    gtk_widget_set_sensitive(check, !fp_model_get_effect_obstacle(model));
}

GtkWidget *fp_merge_option_new(FpModel *model)
{
    GtkWidget *check = fp_check_new(
        _("_Merge"),
        _("Write the result into the pixels, and not as an effect that stays editable"));

    g_signal_connect(check, "toggled", G_CALLBACK(toggle_merge), model);
    fp_model_watch(model, G_CALLBACK(show_merge), check);
    return check;
}

static void toggle_editing(GtkToggleButton *check, FpModel *model)
{
    FpRequest request = *fp_model_get_request(model);

    request.replace_effect = gtk_toggle_button_get_active(check);
    if (request.replace_effect)
        request.recipe = *fp_model_get_host(model)->effect;
    fp_model_set_request(model, &request);
}

static void show_editing(GtkWidget *check, FpModel *model)
{
    fp_toggle_quietly(check, fp_model_get_request(model)->replace_effect, model);
}

/* Nothing needs saying to someone who has asked for pixels. */
static void show_obstacle(GtkWidget *label, FpModel *model)
{
    const char *obstacle =
        fp_model_get_request(model)->as_effect ? fp_model_get_effect_obstacle(model) : NULL;
    /* Translators: %s is a whole sentence, the reason. */
    g_autofree char *text =
        obstacle ? g_strdup_printf(_("%s OK will write pixels."), obstacle) : NULL;

    if (text && !g_str_equal(text, gtk_label_get_text(GTK_LABEL(label))))
        g_debug("no effect: %s", obstacle);
    gtk_label_set_text(GTK_LABEL(label), text);
    gtk_widget_set_visible(gtk_widget_get_parent(label),
                           obstacle || fp_model_get_host(model)->effect);
}

GtkWidget *fp_effect_bar_new(FpModel *model)
{
    GtkWidget *bar = fp_row_new(12);

    fp_add_class(bar, "effect");
    if (fp_model_get_host(model)->effect) {
        fp_add(bar, gtk_label_new(_("This layer has a Flowpaint effect.")));
        GtkWidget *check =
            fp_add(bar, fp_check_new(_("_Edit it in place"),
                                     _("Change that effect, and do not add a second one")));
        g_signal_connect(check, "toggled", G_CALLBACK(toggle_editing), model);
        fp_model_watch(model, G_CALLBACK(show_editing), check);
    }
    GtkWidget *obstacle = fp_add(bar, fp_text_new(NULL));
    gtk_label_set_xalign(GTK_LABEL(obstacle), 1);
    fp_model_watch(model, G_CALLBACK(show_obstacle), obstacle);
    return bar;
}
