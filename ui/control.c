/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The widgets for one row of the shown filter's table: a label, an editor and a way to reset it. */
#include "control.h"

#include "number.h"
#include "widgets.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define FRESH_SEEDS 1000000 /* few enough to fit the field, and to read out */

G_DECLARE_FINAL_TYPE(FpControl, fp_control, FP, CONTROL, GtkBox)

struct _FpControl {
    GtkBox parent;
    FpModel *model;
    const FpFilter *filter;
    const FpParam *param;
    int index;
    gboolean first;
    GtkWidget *line, *editor, *reset;
    GtkWidget *automatic; /* for the stroke size only */
    gboolean showing;     /* the widgets are being set, and not by the user */
};

G_DEFINE_TYPE(FpControl, fp_control, GTK_TYPE_BOX)

static void set_value(FpControl *control, double value)
{
    if (!control->showing)
        fp_model_set_value(control->model, control->index, value);
}

static GdkRGBA unpack_color(double value)
{
    guint32 color = (guint32)value;
    return (GdkRGBA){(color >> 24) / 255.0, (color >> 16 & 255) / 255.0, (color >> 8 & 255) / 255.0,
                     (color & 255) / 255.0};
}

static double pack_color(const GdkRGBA *color)
{
    const double channels[] = {color->red, color->green, color->blue, color->alpha};
    double value = 0;
    for (gsize i = 0; i < G_N_ELEMENTS(channels); i++)
        value = value * 256 + round(channels[i] * 255);
    return value;
}

static void read_editor(FpControl *control)
{
    GdkRGBA color;
    switch (control->param->type) {
    case FP_PARAM_BOOL:
        set_value(control, gtk_switch_get_active(GTK_SWITCH(control->editor)));
        break;
    case FP_PARAM_CHOICE:
        set_value(control, gtk_combo_box_get_active(GTK_COMBO_BOX(control->editor)));
        break;
    case FP_PARAM_COLOR:
        gtk_color_chooser_get_rgba(GTK_COLOR_CHOOSER(control->editor), &color);
        set_value(control, pack_color(&color));
        break;
    default:
        set_value(control, fp_number_get_value(FP_NUMBER(control->editor)));
    }
}

static void write_editor(FpControl *control, double value)
{
    GdkRGBA color;
    switch (control->param->type) {
    case FP_PARAM_BOOL:
        gtk_switch_set_active(GTK_SWITCH(control->editor), value != 0);
        break;
    case FP_PARAM_CHOICE:
        gtk_combo_box_set_active(GTK_COMBO_BOX(control->editor), (int)value);
        break;
    case FP_PARAM_COLOR:
        color = unpack_color(value);
        gtk_color_chooser_set_rgba(GTK_COLOR_CHOOSER(control->editor), &color);
        break;
    default:
        fp_number_set_value(FP_NUMBER(control->editor), value);
    }
}

static double automatic_scale(const FpControl *control)
{
    return round(10 * fp_resolve_scale(0, &fp_model_get_host(control->model)->extent)) / 10;
}

static double baseline(const FpControl *control)
{
    return fp_model_get_baseline(control->model).values[control->index];
}

static void update(FpControl *control, FpModel *model)
{
    const FpSettings *settings = fp_model_get_settings(model);
    if (settings->filter != control->filter)
        return;
    double value = settings->values[control->index];
    gboolean applies = fp_settings_applies(settings, control->index);

    control->showing = TRUE;
    if (control->automatic)
        gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(control->automatic), value == 0);
    write_editor(control, control->automatic && value == 0 ? automatic_scale(control) : value);
    control->showing = FALSE;

    gtk_widget_set_sensitive(control->reset, value != baseline(control));
    gtk_widget_set_sensitive(GTK_WIDGET(control), applies);
    gtk_widget_set_visible(GTK_WIDGET(control), applies || control->first);
}

static void reset(FpControl *control)
{
    /* The button is about to become insensitive. */
    if (gtk_widget_is_focus(control->reset))
        gtk_widget_grab_focus(control->editor);
    set_value(control, baseline(control));
}

static void toggle_automatic(FpControl *control)
{
    gboolean automatic = gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(control->automatic));
    set_value(control, automatic ? 0 : fp_number_get_value(FP_NUMBER(control->editor)));
}

static void draw_seed(FpControl *control)
{
    double min, max;
    fp_param_range(control->param, &min, &max);
    int count = (int)MIN(max - min + 1, FRESH_SEEDS);
    double offset = fp_number_get_value(FP_NUMBER(control->editor)) - min;
    set_value(control, min + fmod(offset + g_random_int_range(1, count), count));
}

static void set_editor(FpControl *control, gpointer container, GtkWidget *editor,
                       const char *signal)
{
    control->editor = fp_add(container, editor);
    g_signal_connect_swapped(editor, signal, G_CALLBACK(read_editor), control);
}

static void add_number(FpControl *control)
{
    double min, max, slider_min, slider_max;
    fp_param_range(control->param, &min, &max);
    fp_param_slider_range(control->param, &slider_min, &slider_max);

    if (control->index == FP_SCALE_INDEX) {
        min = slider_min = 1;
        control->automatic = fp_add(control->line, gtk_toggle_button_new_with_label(_("Auto")));
        gtk_widget_set_valign(control->automatic, GTK_ALIGN_CENTER);
        gtk_widget_set_tooltip_text(control->automatic,
                                    _("Suit the stroke size to the size of the picture"));
        fp_add_class(control->automatic, "automatic");
        g_signal_connect_swapped(control->automatic, "toggled", G_CALLBACK(toggle_automatic),
                                 control);
    }
    set_editor(control, control->line, fp_number_new(control->param, min, max), "edited");
    GtkWidget *slider =
        fp_add(control, fp_number_add_slider(FP_NUMBER(control->editor), slider_min, slider_max));
    atk_object_set_name(gtk_widget_get_accessible(slider), _(control->param->label));
}

static void add_seed(FpControl *control)
{
    double min, max;
    fp_param_range(control->param, &min, &max);
    GtkWidget *button =
        fp_add(control->line, fp_icon_button_new(GTK_TYPE_BUTTON, "media-playlist-shuffle-symbolic",
                                                 _("New seed")));
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(draw_seed), control);
    set_editor(control, control->line, fp_number_new(control->param, min, max), "edited");
}

static void add_choices(FpControl *control)
{
    GtkWidget *choices = fp_choices_new();
    for (const FpChoice *choice = control->param->choices; choice->name; choice++)
        gtk_combo_box_text_append_text(GTK_COMBO_BOX_TEXT(choices), _(choice->label));
    set_editor(control, control, choices, "changed");
}

static void add_editor(FpControl *control)
{
    switch (control->param->type) {
    case FP_PARAM_BOOL:
        set_editor(control, control->line,
                   g_object_new(GTK_TYPE_SWITCH, "valign", GTK_ALIGN_CENTER, NULL),
                   "notify::active");
        break;
    case FP_PARAM_CHOICE:
        add_choices(control);
        break;
    case FP_PARAM_COLOR:
        set_editor(control, control->line,
                   g_object_new(GTK_TYPE_COLOR_BUTTON, "use-alpha", TRUE, "show-editor", TRUE,
                                "title", _(control->param->label), NULL),
                   "color-set");
        break;
    case FP_PARAM_SEED:
        add_seed(control);
        break;
    default:
        add_number(control);
    }
}

static void fp_control_class_init(G_GNUC_UNUSED FpControlClass *class)
{
}

static void fp_control_init(FpControl *control)
{
    gtk_orientable_set_orientation(GTK_ORIENTABLE(control), GTK_ORIENTATION_VERTICAL);
    fp_add_class(GTK_WIDGET(control), "control");
}

GtkWidget *fp_control_new(FpModel *model, int index, gboolean first)
{
    const FpFilter *filter = fp_model_get_settings(model)->filter;
    const FpParam *param = &filter->params[index];
    FpControl *control = g_object_new(fp_control_get_type(), "name", param->name, NULL);
    g_autofree char *reset_name = g_strdup_printf(_("Reset “%s”"), _(param->label));
    g_autofree char *tooltip =
        g_strconcat(_(param->help), "\n\n", _("In recipes:"), " ", param->name, NULL);

    control->model = model;
    control->filter = filter;
    control->param = param;
    control->index = index;
    control->first = first;
    control->line = fp_add(control, fp_row_new(4));
    GtkWidget *label = fp_add(control->line, fp_text_new(_(param->label)));
    control->reset = fp_add(control->line,
                            fp_icon_button_new(GTK_TYPE_BUTTON, "edit-undo-symbolic", reset_name));
    fp_add_class(control->reset, "reset");
    g_signal_connect_swapped(control->reset, "clicked", G_CALLBACK(reset), control);
    add_editor(control);

    gtk_widget_set_tooltip_text(label, tooltip);
    gtk_widget_set_tooltip_text(control->editor, tooltip);
    gtk_label_set_mnemonic_widget(GTK_LABEL(label), control->editor);
    atk_object_set_name(gtk_widget_get_accessible(control->editor), _(param->label));
    fp_model_watch(model, G_CALLBACK(update), control);
    return GTK_WIDGET(control);
}
