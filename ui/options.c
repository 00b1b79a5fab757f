/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The choices beside the recipe: maps, where the result goes, and what computes it. */
#include "options.h"

#include "effect-options.h"
#include "widgets.h"

#include <glib/gi18n-lib.h>

static const struct {
    const char *label, *help;
} maps[FP_N_MAPS] = {
    [FP_MAP_DETAIL] = {.label = N_("Detail map"),
                       .help = N_("A layer or channel that is white where detail should be kept, "
                                  "such as on a face")},
    [FP_MAP_FLOW] = {.label = N_("Flow guide"),
                     .help = N_("Strokes follow the edges in this layer wherever it is opaque")},
    [FP_MAP_TEXTURE] = {.label = N_("Texture"),
                        .help = N_("A layer or channel to use as strokes or paper")},
};

static FpMap map_of(gpointer choices)
{
    return GPOINTER_TO_INT(g_object_get_data(choices, "map"));
}

/* The first choice is "None"; the host's sources follow. */
static int choice_in_use(GtkComboBox *choices, FpModel *model)
{
    int id = fp_model_get_request(model)->maps[map_of(choices)];
    return id == FP_SELECTION_MAP ? -1 : fp_host_find_map(fp_model_get_host(model), id) + 1;
}

static void choose_map(GtkComboBox *choices, FpModel *model)
{
    FpRequest request = *fp_model_get_request(model);
    int choice = gtk_combo_box_get_active(choices);

    if (choice == choice_in_use(choices, model))
        return;
    request.maps[map_of(choices)] =
        choice < 1 ? FP_NO_MAP : fp_model_get_host(model)->map_sources[choice - 1].id;
    fp_model_set_request(model, &request);
}

static void show_map(GtkComboBox *choices, FpModel *model)
{
    gtk_combo_box_set_active(choices, choice_in_use(choices, model));
    gtk_widget_set_visible(gtk_widget_get_parent(GTK_WIDGET(choices)),
                           fp_request_takes_map(fp_model_get_request(model), map_of(choices)));
}

static void add_map(GtkWidget *column, FpModel *model, FpMap map)
{
    const FpHost *host = fp_model_get_host(model);
    GtkWidget *row = fp_add(column, fp_row_new(8));
    GtkWidget *label = fp_add(row, fp_text_new(_(maps[map].label)));
    GtkWidget *choices = fp_add(row, fp_choices_new());

    gtk_box_set_homogeneous(GTK_BOX(row), TRUE);
    gtk_widget_set_tooltip_text(row, _(maps[map].help));
    gtk_label_set_mnemonic_widget(GTK_LABEL(label), choices);
    atk_object_set_name(gtk_widget_get_accessible(choices), _(maps[map].label));
    gtk_combo_box_set_popup_fixed_width(GTK_COMBO_BOX(choices), FALSE);
    gtk_combo_box_text_append_text(GTK_COMBO_BOX_TEXT(choices), C_("map", "None"));
    for (int i = 0; i < host->n_map_sources; i++)
        gtk_combo_box_text_append_text(GTK_COMBO_BOX_TEXT(choices), host->map_sources[i].name);

    g_object_set_data(G_OBJECT(choices), "map", GINT_TO_POINTER(map));
    g_signal_connect(choices, "changed", G_CALLBACK(choose_map), model);
    fp_model_watch(model, G_CALLBACK(show_map), choices);
}

static void show_if_maps_taken(GtkWidget *column, FpModel *model)
{
    gboolean taken = FALSE;
    for (FpMap map = 0; map < FP_N_MAPS; map++)
        taken |= fp_request_takes_map(fp_model_get_request(model), map);
    gtk_widget_set_visible(column, taken);
}

GtkWidget *fp_map_options_new(FpModel *model)
{
    GtkWidget *column = fp_column_new(6);
    fp_add_class(column, "maps");
    for (FpMap map = 0; map < FP_N_MAPS; map++)
        add_map(column, model, map);
    fp_model_watch(model, G_CALLBACK(show_if_maps_taken), column);
    return column;
}

static gboolean *field_of(gpointer check, FpRequest *request)
{
    return G_STRUCT_MEMBER_P(request, GPOINTER_TO_INT(g_object_get_data(check, "field")));
}

static void toggle(GtkToggleButton *check, FpModel *model)
{
    FpRequest request = *fp_model_get_request(model);
    *field_of(check, &request) = gtk_toggle_button_get_active(check);
    fp_model_set_request(model, &request);
}

static void show_check(GtkWidget *check, FpModel *model)
{
    FpRequest request = fp_model_get_effective_request(model);
    fp_toggle_quietly(check, *field_of(check, &request), model);
    gtk_widget_set_sensitive(check, !request.replace_effect);
}

/* `field` is the offset of a gboolean in the request. */
static void add_check(GtkWidget *row, FpModel *model, const char *mnemonic, const char *help,
                      glong field, gboolean possible)
{
    GtkWidget *check = fp_add(row, fp_check_new(mnemonic, help));

    g_object_set_data(G_OBJECT(check), "field", GINT_TO_POINTER(field));
    g_signal_connect(check, "toggled", G_CALLBACK(toggle), model);
    if (possible)
        fp_model_watch(model, G_CALLBACK(show_check), check);
    else
        gtk_widget_set_sensitive(check, FALSE);
}

GtkWidget *fp_output_options_new(FpModel *model)
{
    const FpHost *host = fp_model_get_host(model);
    GtkWidget *row = fp_row_new(12);

    if (host->has_effects)
        fp_add(row, fp_merge_option_new(model));
    add_check(row, model, _("As a _new layer"),
              _("Keep the original, and put the result in a layer above it"),
              G_STRUCT_OFFSET(FpRequest, new_layer), host->is_layer);
    add_check(row, model, _("All _layers"),
              _("Filter every layer, such as the frames of an animation"),
              G_STRUCT_OFFSET(FpRequest, all_layers), host->has_more_layers);
    return row;
}

static void choose_device(GtkToggleButton *radio, FpModel *model)
{
    FpRequest request = *fp_model_get_request(model);
    request.device = GPOINTER_TO_INT(g_object_get_data(G_OBJECT(radio), "device"));
    if (gtk_toggle_button_get_active(radio))
        fp_model_set_request(model, &request);
}

static GtkWidget *new_device_popover(FpModel *model)
{
    static const struct {
        FpDevice device;
        const char *label;
    } devices[] = {
        {FP_DEVICE_DEFAULT, N_("Automatic")},
        {FP_DEVICE_CPU, N_("Processor")},
        {FP_DEVICE_CUDA, N_("NVIDIA graphics card (CUDA)")},
        {FP_DEVICE_OPENCL, N_("Any graphics card (OpenCL)")},
    };
    GtkWidget *popover = gtk_popover_new(NULL);
    GtkWidget *column = fp_add(popover, fp_column_new(6));
    GtkWidget *radio = NULL;

    g_object_set(column, "margin", 12, NULL);
    fp_add(column, fp_heading_new(_("Compute on")));
    for (gsize i = 0; i < G_N_ELEMENTS(devices); i++) {
        radio = fp_add(column, gtk_radio_button_new_with_label_from_widget(GTK_RADIO_BUTTON(radio),
                                                                           _(devices[i].label)));
        g_object_set_data(G_OBJECT(radio), "device", GINT_TO_POINTER(devices[i].device));
        if (devices[i].device == fp_model_get_request(model)->device)
            gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(radio), TRUE);
        g_signal_connect(radio, "clicked", G_CALLBACK(choose_device), model);
    }
    return popover;
}

static void show_device(FpUpdater *updater, GtkLabel *label)
{
    const char *name = fp_updater_get_device_name(updater);
    if (!name || fp_updater_get_error(updater))
        name = _("Device");
    if (!g_str_equal(name, gtk_label_get_text(label)))
        gtk_label_set_text(label, name);
}

GtkWidget *fp_device_options_new(FpModel *model, FpUpdater *updater)
{
    GtkWidget *button = g_object_new(GTK_TYPE_MENU_BUTTON, "relief", GTK_RELIEF_NONE, "popover",
                                     new_device_popover(model), "direction", GTK_ARROW_UP, NULL);
    fp_remove_children(button);
    GtkWidget *row = fp_add(button, fp_row_new(4));
    GtkWidget *label = fp_add(row, gtk_label_new(_("Device")));

    fp_add(row, gtk_image_new_from_icon_name("pan-up-symbolic", GTK_ICON_SIZE_BUTTON));
    fp_add_class(row, "dim-label");
    gtk_label_set_ellipsize(GTK_LABEL(label), PANGO_ELLIPSIZE_END);
    gtk_widget_set_tooltip_text(button, _("The device in use"));
    atk_object_set_name(gtk_widget_get_accessible(button), _("Device"));
    g_signal_connect_object(updater, "status-changed", G_CALLBACK(show_device), label, 0);
    return button;
}
