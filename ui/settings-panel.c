/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The name and the settings of the step that is being edited, those that matter most first. */
#include "settings-panel.h"

#include "actions.h"
#include "control.h"
#include "detail-options.h"
#include "options.h"
#include "preset-buttons.h"
#include "step-list.h"
#include "widgets.h"

#include <glib/gi18n-lib.h>

#define WIDTH 320

G_DECLARE_FINAL_TYPE(FpSettingsPanel, fp_settings_panel, FP, SETTINGS_PANEL, GtkBox)

struct _FpSettingsPanel {
    GtkBox parent;
    /* What the controls were made for. */
    const FpFilter *filter;
    FpDialogPage page;
    FpOffer origin;
    GtkWidget *title, *help, *main, *advanced;
};

G_DEFINE_TYPE(FpSettingsPanel, fp_settings_panel, GTK_TYPE_BOX)

/* Fills `rows` with the settings to show first, in order, and returns how many there are. */
static int find_first_rows(FpModel *model, int rows[FP_MAX_PARAMS + 2])
{
    const FpSettings *settings = fp_model_get_settings(model);
    const FpLook *look = fp_model_get_origin(model)->look;
    int n_rows = 0;

    rows[n_rows++] = FP_SCALE_INDEX;
    rows[n_rows++] = fp_filter_amount_index(settings->filter);
    if (!look)
        look = fp_look_nearest(settings);
    if (look && fp_model_get_page(model) == FP_PAGE_LOOKS)
        return n_rows + fp_look_get_controls(look, rows + n_rows);
    for (int i = 0; i < settings->filter->n_params; i++)
        if (settings->filter->params[i].main)
            rows[n_rows++] = i;
    return n_rows;
}

static void add_controls(FpSettingsPanel *panel, FpModel *model)
{
    gboolean added[FP_MAX_PARAMS] = {FALSE};
    int rows[FP_MAX_PARAMS + 2];

    for (int i = 0, n_rows = find_first_rows(model, rows); i < n_rows; i++) {
        if (!added[rows[i]])
            gtk_container_add(GTK_CONTAINER(panel->main), fp_control_new(model, rows[i], TRUE));
        added[rows[i]] = TRUE;
    }
    for (int i = 0; i < panel->filter->n_params; i++)
        if (!added[i])
            gtk_container_add(GTK_CONTAINER(panel->advanced), fp_control_new(model, i, FALSE));
}

static const char *describe(FpModel *model)
{
    const FpOffer *origin = fp_model_get_origin(model);

    if (fp_model_get_page(model) != FP_PAGE_LOOKS || !origin->label)
        return _(fp_model_get_settings(model)->filter->help);
    return origin->look ? _(origin->look->description) : _("A preset that you saved.");
}

static void update(FpSettingsPanel *panel, FpModel *model)
{
    const FpFilter *filter = fp_model_get_settings(model)->filter;
    const FpOffer *origin = fp_model_get_origin(model);
    FpDialogPage page = fp_model_get_page(model);

    if (filter == panel->filter && page == panel->page &&
        (page != FP_PAGE_LOOKS || fp_offer_is(origin, &panel->origin)))
        return;
    panel->filter = filter;
    panel->page = page;
    panel->origin = *origin;
    gtk_label_set_text(GTK_LABEL(panel->title),
                       fp_model_get_step_name(model, fp_model_get_step(model)));
    gtk_label_set_text(GTK_LABEL(panel->help), describe(model));
    fp_remove_children(panel->main);
    fp_remove_children(panel->advanced);
    add_controls(panel, model);
}

static void grab_focus(GtkWidget *widget)
{
    gtk_widget_child_focus(FP_SETTINGS_PANEL(widget)->main, GTK_DIR_TAB_FORWARD);
}

/* GTK would open the expander, and leave the focus where it was. */
static gboolean follow_access_key(GtkWidget *advanced)
{
    gtk_widget_grab_focus(advanced);
    return FALSE;
}

static void fp_settings_panel_class_init(FpSettingsPanelClass *class)
{
    GTK_WIDGET_CLASS(class)->grab_focus = grab_focus;
}

static void fp_settings_panel_init(FpSettingsPanel *panel)
{
    g_object_set(panel, "orientation", GTK_ORIENTATION_VERTICAL, "width-request", WIDTH, "hexpand",
                 FALSE, NULL);
    fp_add_class(GTK_WIDGET(panel), "settings");
}

GtkWidget *fp_settings_panel_new(FpModel *model, FpBrush *brush, GtkExpander *advanced)
{
    FpSettingsPanel *panel = g_object_new(fp_settings_panel_get_type(), NULL);

    GtkWidget *header = fp_add(panel, fp_row_new(0));
    fp_add_class(header, "header");
    panel->title = fp_add(header, fp_text_new(NULL));
    g_object_set(panel->title, "lines", 2, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    fp_add_class(panel->title, "title");
    fp_add(header, fp_actions_toolbar_new());

    GtkWidget *content = fp_column_new(10);
    fp_add_class(content, "content");
    fp_add(panel, fp_scroller_new(content, GTK_ORIENTATION_VERTICAL));
    gtk_container_add(GTK_CONTAINER(content), fp_step_list_new(model));
    panel->help = fp_add(content, fp_text_new(NULL));
    fp_add_class(panel->help, "help");
    panel->main = fp_add(content, fp_column_new(6));
    gtk_container_add(GTK_CONTAINER(content), fp_detail_options_new(model, brush));
    fp_add(content, GTK_WIDGET(advanced));
    gtk_expander_set_label_widget(advanced, fp_heading_new(_("_Advanced")));
    gtk_widget_show(gtk_expander_get_label_widget(advanced));
    g_signal_connect(advanced, "mnemonic-activate", G_CALLBACK(follow_access_key), NULL);
    GtkWidget *rest = fp_add(advanced, fp_column_new(10));
    gtk_widget_set_margin_top(rest, 8);
    gtk_container_add(GTK_CONTAINER(rest), fp_map_options_new(model));
    panel->advanced = fp_add(rest, fp_column_new(6));
    /* GTK would let the focus into a closed expander. */
    g_object_bind_property(advanced, "expanded", rest, "visible", G_BINDING_SYNC_CREATE);
    fp_add_class(fp_add(panel, fp_preset_buttons_new(model)), "keeping");

    fp_model_watch(model, G_CALLBACK(update), panel);
    return GTK_WIDGET(panel);
}
