/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The tools that say where detail is kept: the brush, the eraser and the selection. */
#include "detail-options.h"

#include "widgets.h"

#include <glib/gi18n-lib.h>

G_DECLARE_FINAL_TYPE(FpDetailOptions, fp_detail_options, FP, DETAIL_OPTIONS, GtkBox)

struct _FpDetailOptions {
    GtkBox parent;
    FpModel *model;
    FpBrush *brush;
    GtkWidget *paint, *erase, *show, *clear, *size, *selection, *keep;
};

G_DEFINE_TYPE(FpDetailOptions, fp_detail_options, GTK_TYPE_BOX)

static void show_brush(FpDetailOptions *options)
{
    FpTool tool = fp_brush_get_tool(options->brush);

    fp_toggle_quietly(options->paint, tool == FP_TOOL_BRUSH, options);
    fp_toggle_quietly(options->erase, tool == FP_TOOL_ERASER, options);
    fp_toggle_quietly(options->show, fp_brush_get_shown(options->brush), options);
    gtk_widget_set_visible(options->size, tool != FP_TOOL_NONE);
}

static void show_request(FpDetailOptions *options, FpModel *model)
{
    FpRequest request = fp_model_get_effective_request(model);

    gtk_widget_set_visible(GTK_WIDGET(options), fp_request_takes_map(&request, FP_MAP_DETAIL));
    gtk_widget_set_sensitive(options->clear, request.painting != NULL);
    gtk_widget_set_visible(options->selection, fp_model_get_host(model)->read_selection != NULL);
    fp_toggle_quietly(options->selection, request.maps[FP_MAP_DETAIL] == FP_SELECTION_MAP, options);
    gtk_widget_set_visible(options->keep, fp_request_makes_detail(&request));
    gtk_widget_set_sensitive(options->keep, !request.new_layer);
    fp_toggle_quietly(options->keep, request.keep_detail, options);
}

static void toggle_tool(GtkWidget *button, FpDetailOptions *options)
{
    FpTool tool = button == options->paint ? FP_TOOL_BRUSH : FP_TOOL_ERASER;
    fp_brush_set_tool(options->brush, gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(button))
                                          ? tool
                                          : FP_TOOL_NONE);
}

static void toggle_shown(GtkToggleButton *button, FpDetailOptions *options)
{
    fp_brush_set_shown(options->brush, gtk_toggle_button_get_active(button));
}

static void clear(GtkWidget *button, FpDetailOptions *options)
{
    /* The button is about to become insensitive. */
    if (gtk_widget_is_focus(button))
        gtk_widget_grab_focus(options->paint);
    fp_model_clear_painting(options->model);
}

static void toggle_selection(GtkToggleButton *check, FpDetailOptions *options)
{
    FpRequest request = *fp_model_get_request(options->model);
    request.maps[FP_MAP_DETAIL] =
        gtk_toggle_button_get_active(check) ? FP_SELECTION_MAP : FP_NO_MAP;
    fp_model_set_request(options->model, &request);
}

static void toggle_keep(GtkToggleButton *check, FpDetailOptions *options)
{
    FpRequest request = *fp_model_get_request(options->model);
    request.keep_detail = gtk_toggle_button_get_active(check);
    fp_model_set_request(options->model, &request);
}

static GtkWidget *add_toggle(FpDetailOptions *options, GtkWidget *row, const char *mnemonic,
                             const char *help, GCallback toggled)
{
    GtkWidget *button = fp_add(row, gtk_toggle_button_new_with_mnemonic(mnemonic));

    g_object_set(button, "tooltip-text", help, "hexpand", TRUE, "focus-on-click", FALSE, NULL);
    g_signal_connect(button, "toggled", toggled, options);
    return button;
}

static GtkWidget *add_check(FpDetailOptions *options, const char *mnemonic, const char *help,
                            GCallback toggled)
{
    GtkWidget *check = fp_add(options, fp_check_new(mnemonic, help));

    g_object_set(gtk_bin_get_child(GTK_BIN(check)), "wrap", TRUE, "xalign", 0.0, NULL);
    g_signal_connect(check, "toggled", toggled, options);
    return check;
}

static void add_tools(FpDetailOptions *options)
{
    GtkWidget *row = fp_add(options, fp_row_new(6)), *tools = fp_add(row, fp_row_new(0));

    fp_add_class(tools, "linked");
    options->paint = add_toggle(options, tools, _("_Brush"),
                                _("Paint on the preview where detail should stay, such as on a "
                                  "face. Arrow keys move the brush, and with Shift they paint."),
                                G_CALLBACK(toggle_tool));
    options->erase = add_toggle(options, tools, _("Era_ser"), _("Take painted detail away again"),
                                G_CALLBACK(toggle_tool));
    options->show = add_toggle(options, row, _("S_how"), _("Show the painted area in color"),
                               G_CALLBACK(toggle_shown));
    options->clear = fp_add(row, fp_icon_button_new(GTK_TYPE_BUTTON, "edit-clear-all-symbolic",
                                                    _("Clear the painted detail")));
    g_signal_connect(options->clear, "clicked", G_CALLBACK(clear), options);
}

static void add_size(FpDetailOptions *options)
{
    options->size = fp_add(options, fp_row_new(4));
    GtkWidget *label = fp_add(options->size, gtk_label_new_with_mnemonic(_("Si_ze")));
    GtkWidget *slider = fp_add(
        options->size, g_object_new(GTK_TYPE_SCALE, "adjustment", fp_brush_get_size(options->brush),
                                    "draw-value", FALSE, "hexpand", TRUE, NULL));

    fp_add_class(options->size, "control");
    gtk_label_set_mnemonic_widget(GTK_LABEL(label), slider);
    fp_name_widget(slider, _("Size of the brush and the eraser"));
    fp_ignore_passing_wheel(slider);
}

static void fp_detail_options_class_init(G_GNUC_UNUSED FpDetailOptionsClass *class)
{
}

static void fp_detail_options_init(FpDetailOptions *options)
{
    g_object_set(options, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 5, NULL);
    fp_add_class(GTK_WIDGET(options), "detail");
}

GtkWidget *fp_detail_options_new(FpModel *model, FpBrush *brush)
{
    FpDetailOptions *options = g_object_new(fp_detail_options_get_type(), NULL);

    options->model = model;
    options->brush = brush;
    fp_add(options, fp_heading_new(_("Keep detail")));
    add_tools(options);
    add_size(options);
    options->selection = add_check(options, _("Use the selection as the _detail map"),
                                   _("Filter the whole layer, and keep detail in what is selected"),
                                   G_CALLBACK(toggle_selection));
    options->keep =
        add_check(options, _("Kee_p it as a channel"),
                  _("Add the detail map to the image, to use it again"), G_CALLBACK(toggle_keep));
    g_signal_connect_object(brush, "changed", G_CALLBACK(show_brush), options, G_CONNECT_SWAPPED);
    show_brush(options);
    fp_model_watch(model, G_CALLBACK(show_request), options);
    return GTK_WIDGET(options);
}
