/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The filters of a chain, to choose the one to edit or to remove one. */
#include "step-list.h"

#include "widgets.h"

#include <glib/gi18n-lib.h>

typedef struct {
    FpModel *model;
    int step;
    GtkWidget *radio;
} Row;

static void choose(GtkToggleButton *radio, const Row *row)
{
    if (gtk_toggle_button_get_active(radio) && fp_model_get_step(row->model) != row->step)
        fp_model_set_step(row->model, row->step);
}

static void remove_step(const Row *row)
{
    fp_model_remove_step(row->model, row->step);
}

static void update_row(GtkWidget *widget, FpModel *model)
{
    const Row *row = g_object_get_data(G_OBJECT(widget), "row");
    const FpRecipe *recipe = &fp_model_get_request(model)->recipe;

    gtk_widget_set_visible(widget, row->step < recipe->n_steps);
    if (row->step >= recipe->n_steps)
        return;
    g_autofree char *label =
        g_strdup_printf("%d. %s", row->step + 1, fp_model_get_step_name(model, row->step));
    gtk_button_set_label(GTK_BUTTON(row->radio), label);
    gtk_label_set_ellipsize(GTK_LABEL(gtk_bin_get_child(GTK_BIN(row->radio))), PANGO_ELLIPSIZE_END);
    if (row->step == fp_model_get_step(model))
        gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(row->radio), TRUE);
}

static void add_row(GtkWidget *list, FpModel *model, int step)
{
    GtkWidget *widget = fp_add(list, fp_row_new(0));
    Row *row = g_new(Row, 1);

    *row = (Row){model, step,
                 gtk_radio_button_new_from_widget(g_object_get_data(G_OBJECT(list), "group"))};
    g_object_set_data(G_OBJECT(list), "group", row->radio);
    g_object_set_data_full(G_OBJECT(widget), "row", row, g_free);
    gtk_widget_set_hexpand(fp_add(widget, row->radio), TRUE);
    GtkWidget *remove = fp_add(widget, fp_icon_button_new(GTK_TYPE_BUTTON, "window-close-symbolic",
                                                          _("Remove this filter")));
    g_signal_connect_swapped(remove, "clicked", G_CALLBACK(remove_step), row);
    g_signal_connect(row->radio, "toggled", G_CALLBACK(choose), row);
    fp_model_watch(model, G_CALLBACK(update_row), widget);
}

static void update(GtkWidget *list, FpModel *model)
{
    g_autoptr(GList) rows = gtk_container_get_children(GTK_CONTAINER(list));
    int n_steps = fp_model_get_request(model)->recipe.n_steps;

    for (int step = (int)g_list_length(rows); step < n_steps; step++)
        add_row(list, model, step);
    gtk_widget_set_visible(list, n_steps > 1);
}

GtkWidget *fp_step_list_new(FpModel *model)
{
    GtkWidget *list = fp_column_new(0);
    fp_add_class(list, "steps");
    fp_model_watch(model, G_CALLBACK(update), list);
    return list;
}
