/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The buttons that keep what is shown: as a favorite, or as a preset to rename and delete later. */
#include "preset-buttons.h"

#include "prompt.h"
#include "settings/user-presets.h"
#include "widgets.h"

#include <glib/gi18n-lib.h>

static void show_as_own(FpModel *model, const char *name)
{
    FpSettings settings = *fp_model_get_settings(model);
    FpOffer offer = fp_offer_of_own(name, &settings);

    fp_model_load_catalogue(model);
    const FpOffer *stored = fp_catalogue_find(fp_model_get_catalogue(model), &offer);
    fp_model_set_settings(model, &settings, stored);
}

static gboolean save(const char *name, gpointer model, GError **error)
{
    if (!fp_user_preset_save(fp_model_get_settings(model), name, error))
        return FALSE;
    show_as_own(model, name);
    return TRUE;
}

static gboolean would_replace(const char *name, gpointer model)
{
    return fp_user_preset_exists(fp_model_get_settings(model)->filter, name);
}

/* Losing a star is no reason to fail. `to` may be NULL. */
static void move_star(FpModel *model, const FpOffer *from, const char *to)
{
    if (!fp_catalogue_is_favorite(fp_model_get_catalogue(model), from))
        return;
    fp_favorite_set(from, FALSE, NULL);
    if (to) {
        FpOffer renamed = fp_offer_of_own(to, &from->settings);
        fp_favorite_set(&renamed, TRUE, NULL);
    }
}

static gboolean rename_origin(const char *name, gpointer model, GError **error)
{
    const FpOffer *origin = fp_model_get_origin(model);
    if (!fp_user_preset_rename(origin->settings.filter, origin->label, name, error))
        return FALSE;
    move_star(model, origin, name);
    show_as_own(model, name);
    return TRUE;
}

static gboolean delete_origin(G_GNUC_UNUSED const char *name, gpointer model, GError **error)
{
    const FpOffer *origin = fp_model_get_origin(model);
    if (!fp_user_preset_delete(origin->settings.filter, origin->label, error))
        return FALSE;
    move_star(model, origin, NULL);
    fp_model_load_catalogue(model);
    return TRUE;
}

static void ask_to_save(GtkWidget *button, FpModel *model)
{
    const FpOffer *origin = fp_model_get_origin(model);
    fp_prompt(button, &(FpPrompt){.question = _("Save these settings as:"),
                                  .name = origin->own ? origin->label : "",
                                  .verb = _("Save"),
                                  .would_replace = would_replace,
                                  .act = save,
                                  .data = model});
}

static void ask_to_rename(GtkWidget *button, FpModel *model)
{
    fp_prompt(button, &(FpPrompt){.question = _("New name:"),
                                  .name = fp_model_get_origin(model)->label,
                                  .verb = _("Rename"),
                                  .act = rename_origin,
                                  .data = model});
}

static void ask_to_delete(GtkWidget *button, FpModel *model)
{
    g_autofree char *question =
        g_strdup_printf(_("Delete the preset “%s”?"), fp_model_get_origin(model)->label);
    fp_prompt(button,
              &(FpPrompt){
                  .question = question, .verb = _("Delete"), .act = delete_origin, .data = model});
}

static void enable_if_own(GtkWidget *button, FpModel *model)
{
    gtk_widget_set_sensitive(button, fp_model_get_origin(model)->own);
}

static void show_star(GtkToggleButton *button)
{
    gtk_image_set_from_icon_name(GTK_IMAGE(gtk_button_get_image(GTK_BUTTON(button))),
                                 gtk_toggle_button_get_active(button) ? "starred-symbolic"
                                                                      : "non-starred-symbolic",
                                 GTK_ICON_SIZE_BUTTON);
}

static void add_button_for_own(GtkWidget *bar, FpModel *model, const char *icon, const char *name,
                               void (*ask)(GtkWidget *, FpModel *))
{
    GtkWidget *button = fp_add(bar, fp_icon_button_new(GTK_TYPE_BUTTON, icon, name));
    g_signal_connect(button, "clicked", G_CALLBACK(ask), model);
    fp_model_watch(model, G_CALLBACK(enable_if_own), button);
}

GtkWidget *fp_preset_buttons_new(FpModel *model)
{
    GtkWidget *bar = fp_row_new(2);
    GtkWidget *star = fp_add(
        bar, fp_icon_button_new(GTK_TYPE_TOGGLE_BUTTON, "non-starred-symbolic", _("Favorite")));
    GtkWidget *keep = fp_add(bar, g_object_new(GTK_TYPE_BUTTON, "label", _("Sa_ve as a preset"),
                                               "use-underline", TRUE, "relief", GTK_RELIEF_NONE,
                                               "hexpand", TRUE, "focus-on-click", FALSE, NULL));

    fp_add_class(bar, "tools");
    g_object_set(star, "action-name", "dialog.favorite", "tooltip-text",
                 _("Keep this at the top of the gallery (Ctrl+D)"), NULL);
    g_signal_connect(star, "toggled", G_CALLBACK(show_star), NULL);
    g_signal_connect(keep, "clicked", G_CALLBACK(ask_to_save), model);
    add_button_for_own(bar, model, "document-edit-symbolic", _("Rename the preset"), ask_to_rename);
    add_button_for_own(bar, model, "user-trash-symbolic", _("Delete the preset"), ask_to_delete);
    return bar;
}
