/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The commands that buttons, the menu and keys share. */
#include "actions.h"

#include "widgets.h"

#include <glib/gi18n-lib.h>

/* The parameters of an action's handler, of which only the last is ever needed. */
#define ACTION_ON(data) \
    G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *value, gpointer data

static void undo(ACTION_ON(model))
{
    fp_model_travel(model, -1);
}

static void redo(ACTION_ON(model))
{
    fp_model_travel(model, +1);
}

static void reset(ACTION_ON(model))
{
    FpSettings settings = fp_model_get_baseline(model);
    FpOffer origin = *fp_model_get_origin(model);
    fp_model_set_settings(model, &settings,
                          fp_model_get_page(model) == FP_PAGE_LOOKS ? &origin : NULL);
}

static void set_favorite(G_GNUC_UNUSED GSimpleAction *action, GVariant *state, gpointer model)
{
    fp_model_set_favorite(model, fp_model_get_origin(model), g_variant_get_boolean(state));
}

static void add_step(ACTION_ON(model))
{
    fp_model_add_step(model);
}

static void copy(FpModel *model, const char *text, const char *news)
{
    GtkClipboard *clipboard = gtk_clipboard_get(GDK_SELECTION_CLIPBOARD);
    gtk_clipboard_set_text(clipboard, text, -1);
    /* The text would otherwise go with this process, which ends with the dialog. */
    gtk_clipboard_store(clipboard);
    fp_model_tell(model, GTK_MESSAGE_INFO, news);
}

static void copy_recipe(ACTION_ON(model))
{
    g_autofree char *text = fp_recipe_to_string(&fp_model_get_request(model)->recipe);
    copy(model, text, _("The recipe is on the clipboard."));
}

static void copy_script(ACTION_ON(model))
{
    const FpHost *host = fp_model_get_host(model);
    FpRequest request = fp_model_get_effective_request(model);
    g_autofree char *text = host->to_script(&request, host->data);
    copy(model, text,
         fp_request_makes_detail(&request)
             ? _("The Script-Fu call is on the clipboard. It needs the detail map as a channel.")
             : _("The Script-Fu call is on the clipboard."));
}

static void receive_recipe(G_GNUC_UNUSED GtkClipboard *clipboard, const char *text, gpointer data)
{
    g_autoptr(FpModel) model = data;
    g_autoptr(GError) error = NULL;
    g_autoptr(FpRecipe) recipe = text ? fp_recipe_parse(text, &error) : NULL;

    if (!recipe) {
        fp_model_tell(model, GTK_MESSAGE_ERROR,
                      error ? error->message : _("There is no text on the clipboard."));
        return;
    }
    FpRequest request = *fp_model_get_request(model);
    request.recipe = *recipe;
    fp_model_set_request(model, &request);
    fp_model_tell(model, GTK_MESSAGE_INFO, _("The recipe has been pasted."));
}

static void paste(ACTION_ON(model))
{
    gtk_clipboard_request_text(gtk_clipboard_get(GDK_SELECTION_CLIPBOARD), receive_recipe,
                               g_object_ref(model));
}

static void zoom_in(ACTION_ON(canvas))
{
    fp_canvas_zoom_by_steps(canvas, 1);
}

static void zoom_out(ACTION_ON(canvas))
{
    fp_canvas_zoom_by_steps(canvas, -1);
}

static void fit(ACTION_ON(canvas))
{
    fp_canvas_fit(canvas);
}

static void actual_size(ACTION_ON(canvas))
{
    fp_canvas_zoom_to(canvas, 1);
}

static void set_split(GSimpleAction *action, GVariant *state, gpointer canvas)
{
    g_simple_action_set_state(action, state);
    fp_canvas_set_split(canvas, g_variant_get_boolean(state));
}

static void enable(GActionMap *actions, const char *name, gboolean enabled)
{
    g_simple_action_set_enabled(G_SIMPLE_ACTION(g_action_map_lookup_action(actions, name)),
                                enabled);
}

static void update(GActionMap *actions, FpModel *model)
{
    const FpOffer *origin = fp_model_get_origin(model);

    enable(actions, "undo", fp_model_can_travel(model, -1));
    enable(actions, "redo", fp_model_can_travel(model, +1));
    enable(actions, "add-step", fp_model_get_request(model)->recipe.n_steps < FP_MAX_CHAIN);
    enable(actions, "favorite", origin->label != NULL);
    g_simple_action_set_state(
        G_SIMPLE_ACTION(g_action_map_lookup_action(actions, "favorite")),
        g_variant_new_boolean(fp_catalogue_is_favorite(fp_model_get_catalogue(model), origin)));
}

/* The first key of an action is the one that the menu shows. */
static const struct {
    const char *action, *key;
} keys[] = {
    {"undo", "<Primary>z"},
    {"redo", "<Primary>y"},
    {"redo", "<Primary><Shift>z"},
    {"copy-recipe", "<Primary>c"},
    {"copy-script", "<Primary><Shift>c"},
    {"paste", "<Primary>v"},
    {"favorite", "<Primary>d"},
    {"zoom-in", "<Primary>plus"},
    {"zoom-in", "<Primary>equal"},
    {"zoom-in", "<Primary>KP_Add"},
    {"zoom-out", "<Primary>minus"},
    {"zoom-out", "<Primary>KP_Subtract"},
    {"fit", "<Primary>0"},
    {"actual-size", "<Primary>1"},
    {"split", "<Primary>b"},
};

static gboolean activate_by_key(G_GNUC_UNUSED GtkAccelGroup *group, GtkWidget *window,
                                G_GNUC_UNUSED guint key, G_GNUC_UNUSED GdkModifierType modifiers,
                                const char *action)
{
    GActionGroup *actions = gtk_widget_get_action_group(window, "dialog");
    if (actions)
        g_action_group_activate_action(actions, action, NULL);
    return TRUE;
}

static void bind_keys(GtkWindow *window)
{
    g_autoptr(GtkAccelGroup) group = gtk_accel_group_new();
    for (gsize i = 0; i < G_N_ELEMENTS(keys); i++) {
        guint key;
        GdkModifierType modifiers;
        gtk_accelerator_parse(keys[i].key, &key, &modifiers);
        gtk_accel_group_connect(
            group, key, modifiers, 0,
            g_cclosure_new(G_CALLBACK(activate_by_key), (gpointer)keys[i].action, NULL));
    }
    gtk_window_add_accel_group(window, group);
}

GActionGroup *fp_actions_install(GtkWindow *window, FpModel *model, FpCanvas *canvas)
{
    static const GActionEntry on_model[] = {
        {"undo", .activate = undo},
        {"redo", .activate = redo},
        {"reset", .activate = reset},
        {"add-step", .activate = add_step},
        {"copy-recipe", .activate = copy_recipe},
        {"copy-script", .activate = copy_script},
        {"paste", .activate = paste},
        {"favorite", .state = "false", .change_state = set_favorite},
    };
    static const GActionEntry on_canvas[] = {
        {"zoom-in", .activate = zoom_in},
        {"zoom-out", .activate = zoom_out},
        {"fit", .activate = fit},
        {"actual-size", .activate = actual_size},
        {"split", .state = "false", .change_state = set_split},
    };
    GSimpleActionGroup *group = g_simple_action_group_new();
    GActionMap *actions = G_ACTION_MAP(group);

    g_action_map_add_action_entries(actions, on_model, G_N_ELEMENTS(on_model), model);
    g_action_map_add_action_entries(actions, on_canvas, G_N_ELEMENTS(on_canvas), canvas);
    fp_model_watch(model, G_CALLBACK(update), group);
    bind_keys(window);
    gtk_widget_insert_action_group(GTK_WIDGET(window), "dialog", G_ACTION_GROUP(group));
    return G_ACTION_GROUP(group);
}

static void append_item(GMenu *menu, const char *label, const char *action)
{
    g_autofree char *detailed = g_strconcat("dialog.", action, NULL);
    g_autoptr(GMenuItem) item = g_menu_item_new(label, detailed);

    for (gsize i = G_N_ELEMENTS(keys); i-- > 0;)
        if (g_str_equal(keys[i].action, action))
            g_menu_item_set_attribute(item, "accel", "s", keys[i].key);
    g_menu_append_item(menu, item);
}

static GtkWidget *new_menu_button(void)
{
    GtkWidget *button = fp_icon_button_new(GTK_TYPE_MENU_BUTTON, "open-menu-symbolic", _("Menu"));
    g_autoptr(GMenu) menu = g_menu_new();
    g_autoptr(GMenu) chain = g_menu_new();

    append_item(menu, _("Copy as a Recipe"), "copy-recipe");
    append_item(menu, _("Copy as a Script-Fu Call"), "copy-script");
    append_item(menu, _("Paste a Recipe"), "paste");
    append_item(chain, _("Add Another Filter on Top"), "add-step");
    g_menu_append_section(menu, NULL, G_MENU_MODEL(chain));
    /* A menu shows its keys; a popover would not. */
    g_object_set(button, "use-popover", FALSE, "menu-model", menu, NULL);
    gtk_widget_set_halign(GTK_WIDGET(gtk_menu_button_get_popup(GTK_MENU_BUTTON(button))),
                          GTK_ALIGN_END);
    return button;
}

GtkWidget *fp_actions_toolbar_new(void)
{
    GtkWidget *bar = fp_row_new(0);
    fp_add_class(bar, "tools");
    g_object_set(fp_add(bar, fp_icon_button_new(GTK_TYPE_BUTTON, "edit-undo-symbolic", _("Undo"))),
                 "action-name", "dialog.undo", NULL);
    g_object_set(fp_add(bar, fp_icon_button_new(GTK_TYPE_BUTTON, "edit-redo-symbolic", _("Redo"))),
                 "action-name", "dialog.redo", NULL);
    fp_add(bar, new_menu_button());
    return bar;
}
