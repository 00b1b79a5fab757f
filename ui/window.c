/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The dialog: lays out its parts, starts them from what was last used, and shares out the keys. */
#include "window.h"

#include "actions.h"
#include "browser.h"
#include "effect-options.h"
#include "footer.h"
#include "habits.h"
#include "preset-strip.h"
#include "preview.h"
#include "settings-panel.h"
#include "settings/user-presets.h"
#include "thumbnail.h"
#include "ui-resources.h"
#include "widgets.h"

#include <glib/gi18n-lib.h>

enum { PANE_BROWSER, PANE_CANVAS, PANE_PRESETS, PANE_SETTINGS, PANE_FOOTER, N_PANES };

struct _FpWindow {
    GtkWindow parent;
    FpStudio studio;
    FpHabits habits;
    GActionGroup *actions;
    GtkWidget *body, *advanced, *panes[N_PANES];
    GtkPaned *divider; /* between the browser and the rest */
    FpDialogPage page; /* that it is placed for */
    FpPreview *preview;
    FpFooter *footer;
    guint16 peek_key; /* the hardware key that is being held to see the original, or 0 */
};

G_DEFINE_TYPE(FpWindow, fp_window, GTK_TYPE_WINDOW)

static void set_peek_key(FpWindow *window, guint16 key)
{
    window->peek_key = key;
    fp_canvas_set_peeking(fp_preview_get_canvas(window->preview), key != 0);
}

static gboolean is_peek_key(FpWindow *window, const GdkEventKey *event)
{
    GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(window));
    if (event->state & gtk_accelerator_get_default_mod_mask())
        return FALSE;
    if (event->keyval == GDK_KEY_space)
        return FP_IS_CANVAS(focus) && !fp_brush_get_tool(fp_preview_get_brush(window->preview));
    return gdk_keyval_to_lower(event->keyval) == GDK_KEY_b &&
           (!GTK_IS_ENTRY(focus) || GTK_IS_SPIN_BUTTON(focus));
}

static gboolean holds_focus(FpWindow *window, int pane)
{
    GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(window));
    return focus &&
           (focus == window->panes[pane] || gtk_widget_is_ancestor(focus, window->panes[pane]));
}

static void cycle_panes(FpWindow *window, int direction)
{
    int pane = N_PANES - 1;
    while (pane >= 0 && !holds_focus(window, pane))
        pane--;
    do
        pane = pane < 0 ? PANE_CANVAS : (pane + direction + N_PANES) % N_PANES;
    while (!gtk_widget_get_visible(window->panes[pane]));

    gtk_widget_grab_focus(window->panes[pane]);
    if (!holds_focus(window, pane))
        gtk_widget_child_focus(window->panes[pane], GTK_DIR_TAB_FORWARD);
}

static gboolean is_search_key(const GdkEventKey *event)
{
    return (event->state & gtk_accelerator_get_default_mod_mask()) == GDK_CONTROL_MASK &&
           gdk_keyval_to_lower(event->keyval) == GDK_KEY_f &&
           !GTK_IS_POPOVER(gtk_grab_get_current());
}

/* It would take Escape for itself even with nothing to clear. */
static gboolean is_in_empty_search(FpWindow *window)
{
    GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(window));
    return GTK_IS_SEARCH_ENTRY(focus) && gtk_entry_get_text_length(GTK_ENTRY(focus)) == 0;
}

static gboolean key_press(GtkWidget *widget, GdkEventKey *event)
{
    FpWindow *window = FP_WINDOW(widget);

    if (is_peek_key(window, event)) {
        set_peek_key(window, event->hardware_keycode);
        return GDK_EVENT_STOP;
    }
    if (event->keyval == GDK_KEY_F6) {
        cycle_panes(window, event->state & GDK_SHIFT_MASK ? -1 : 1);
        return GDK_EVENT_STOP;
    }
    if (is_search_key(event) && gtk_widget_is_sensitive(window->body)) {
        fp_browser_start_search(FP_BROWSER(window->panes[PANE_BROWSER]));
        return GDK_EVENT_STOP;
    }
    /* The focus comes first, so that a text field keeps its own copy and paste. */
    if (!(event->keyval == GDK_KEY_Escape && is_in_empty_search(window)) &&
        gtk_window_propagate_key_event(GTK_WINDOW(window), event))
        return GDK_EVENT_STOP;
    if (event->keyval == GDK_KEY_Escape) {
        fp_footer_cancel(window->footer);
        return GDK_EVENT_STOP;
    }
    /* An open popover keeps the shortcuts from changing what it asks about. */
    return (!GTK_IS_POPOVER(gtk_grab_get_current()) &&
            gtk_window_activate_key(GTK_WINDOW(window), event)) ||
           gtk_bindings_activate_event(G_OBJECT(window), event);
}

static gboolean key_release(GtkWidget *widget, GdkEventKey *event)
{
    if (event->hardware_keycode == FP_WINDOW(widget)->peek_key)
        set_peek_key(FP_WINDOW(widget), 0);
    return GTK_WIDGET_CLASS(fp_window_parent_class)->key_release_event(widget, event);
}

static gboolean focus_out(GtkWidget *widget, GdkEventFocus *event)
{
    if (FP_WINDOW(widget)->peek_key)
        set_peek_key(FP_WINDOW(widget), 0);
    return GTK_WIDGET_CLASS(fp_window_parent_class)->focus_out_event(widget, event);
}

static gboolean delete_event(GtkWidget *widget, G_GNUC_UNUSED GdkEventAny *event)
{
    fp_footer_close(FP_WINDOW(widget)->footer);
    return GDK_EVENT_STOP;
}

static void set_running(FpWindow *window, gboolean running)
{
    gtk_widget_set_sensitive(window->body, !running);
    fp_updater_set_paused(fp_preview_get_updater(window->preview), running);
    fp_thumbnails_set_paused(window->studio.thumbnails, running);
    /* Without their actions, keys and buttons cannot change what is being applied. */
    gtk_widget_insert_action_group(GTK_WIDGET(window), "dialog", running ? NULL : window->actions);
}

static void note_gallery_width(FpWindow *window)
{
    if (window->page == FP_PAGE_LOOKS)
        window->habits.gallery_width = gtk_paned_get_position(window->divider);
}

/* The list of filters gains nothing from the width that the user has given the gallery. */
static void place_divider(FpWindow *window, FpModel *model)
{
    if (window->page == fp_model_get_page(model))
        return;
    note_gallery_width(window);
    window->page = fp_model_get_page(model);
    gtk_paned_set_position(window->divider,
                           window->page == FP_PAGE_LOOKS ? window->habits.gallery_width : -1);
}

static void save_habits(FpWindow *window)
{
    FpHabits *habits = &window->habits;
    g_autoptr(GVariant) split = g_action_group_get_action_state(window->actions, "split");

    habits->maximized = gtk_window_is_maximized(GTK_WINDOW(window));
    if (!habits->maximized)
        gtk_window_get_size(GTK_WINDOW(window), &habits->width, &habits->height);
    habits->split = g_variant_get_boolean(split);
    habits->advanced = gtk_expander_get_expanded(GTK_EXPANDER(window->advanced));
    habits->whole_thumbnails = fp_thumbnails_get_whole(window->studio.thumbnails);
    note_gallery_width(window);
    fp_habits_save(habits);
}

static void save_last_used(FpWindow *window)
{
    const FpHost *host = fp_model_get_host(window->studio.model);
    const FpRequest *request = fp_model_get_request(window->studio.model);
    const FpLook *look = fp_model_get_origin(window->studio.model)->look;
    g_autoptr(GError) error = NULL;

    for (int i = 0; i < request->recipe.n_steps && !error; i++)
        fp_last_used_save(&request->recipe.steps[i], &error);
    if (error)
        host->warn(error->message, host->data);
    if (host->is_layer)
        window->habits.new_layer = request->new_layer;
    if (host->has_effects)
        window->habits.merge = !request->as_effect;
    if (look)
        window->habits.look = look;
    window->habits.from_looks = fp_model_get_page(window->studio.model) == FP_PAGE_LOOKS;
    window->habits.device = request->device;
}

static void finish(FpWindow *window, gboolean applied)
{
    if (applied)
        save_last_used(window);
    save_habits(window);
    g_debug("closing");
    g_signal_emit_by_name(window, "finished", applied);
}

static void destroy(GtkWidget *widget)
{
    FpWindow *window = FP_WINDOW(widget);

    /* The widgets cancel their tasks as they go; only then can the worker be waited for. */
    GTK_WIDGET_CLASS(fp_window_parent_class)->destroy(widget);
    g_clear_pointer(&window->studio.thumbnails, fp_thumbnails_free);
    g_clear_pointer(&window->studio.worker, fp_worker_free);
    g_clear_pointer(&window->studio.painter, fp_painter_free);
    g_clear_object(&window->actions);
    g_clear_object(&window->studio.model);
}

static void fp_window_class_init(FpWindowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    widget_class->key_press_event = key_press;
    widget_class->key_release_event = key_release;
    widget_class->focus_out_event = focus_out;
    widget_class->delete_event = delete_event;
    widget_class->destroy = destroy;
    g_signal_new("finished", FP_TYPE_WINDOW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_BOOLEAN);

    g_autoptr(GtkCssProvider) style = gtk_css_provider_new();
    fp_ui_register_resource();
    gtk_css_provider_load_from_resource(style, "/flowpaint/style.css");
    gtk_style_context_add_provider_for_screen(gdk_screen_get_default(), GTK_STYLE_PROVIDER(style),
                                              GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

static void fp_window_init(FpWindow *window)
{
    fp_add_class(GTK_WIDGET(window), "flowpaint");
    g_object_set(window, "role", "flowpaint", "icon-name", "gimp", "window-position",
                 GTK_WIN_POS_CENTER, NULL);
    fp_habits_load(&window->habits);
}

/* Returns whether every map is still there. */
static gboolean restore_options(FpRequest *request, const FpHost *host, const FpHabits *habits)
{
    gboolean complete = TRUE;

    request->new_layer = habits->new_layer && host->is_layer;
    request->all_layers = request->all_layers && host->has_more_layers;
    request->as_effect = host->has_effects && !habits->merge;
    request->device = habits->device;
    for (int map = 0; map < FP_N_MAPS; map++) {
        int id = request->maps[map];
        if (id == FP_SELECTION_MAP ? !host->read_selection
                                   : id != FP_NO_MAP && fp_host_find_map(host, id) < 0) {
            request->maps[map] = FP_NO_MAP;
            complete = FALSE;
        }
    }
    return complete;
}

/* The menu entry of another filter is a wish for that filter, so the effect is only offered. */
static void restore_recipe(FpRequest *request, const FpHost *host, const FpHabits *habits,
                           const FpOpening *opening, GError **error)
{
    request->replace_effect = host->effect && (!opening->filter || opening->again ||
                                               opening->filter == host->effect->steps[0].filter);
    if (request->replace_effect || !opening->again)
        request->style = NULL;
    if (request->replace_effect) {
        request->recipe = *host->effect;
    } else if (!opening->again && !opening->filter) {
        request->recipe.n_steps = 1;
        fp_settings_init_look(request->recipe.steps, habits->look ? habits->look : fp_looks);
    } else if (!opening->again && request->recipe.n_steps == 1) {
        fp_last_used_load(request->recipe.steps, error);
    }
}

/* A map that is in use should not be out of sight. */
static gboolean uses_chosen_map(FpModel *model)
{
    FpRequest request = fp_model_get_effective_request(model);
    for (int map = 0; map < FP_N_MAPS; map++)
        if (request.maps[map] >= 0)
            return TRUE;
    return FALSE;
}

static void lay_out(FpWindow *window)
{
    const FpStudio *studio = &window->studio;
    GtkWidget *column = fp_add(window, fp_column_new(0)), **panes = window->panes;
    gboolean on_looks = fp_model_get_page(studio->model) == FP_PAGE_LOOKS;

    /* First, as it starts to read the picture and shows the others' messages. */
    window->preview = FP_PREVIEW(fp_preview_new(studio));
    window->body = fp_add(column, fp_column_new(0));
    window->divider = GTK_PANED(fp_add(window->body, gtk_paned_new(GTK_ORIENTATION_HORIZONTAL)));
    panes[PANE_CANVAS] = GTK_WIDGET(fp_preview_get_canvas(window->preview));
    panes[PANE_BROWSER] = fp_add(window->divider, fp_browser_new(studio));
    GtkWidget *row = fp_add(window->divider, fp_row_new(0));
    gtk_container_child_set(GTK_CONTAINER(window->divider), panes[PANE_BROWSER], "shrink", FALSE,
                            NULL);
    gtk_container_child_set(GTK_CONTAINER(window->divider), row, "shrink", FALSE, NULL);
    window->page = FP_PAGE_FILTERS;
    fp_model_watch(studio->model, G_CALLBACK(place_divider), window);
    GtkWidget *middle = fp_add(row, fp_column_new(0));
    fp_add(middle, GTK_WIDGET(window->preview));
    panes[PANE_PRESETS] = fp_preset_strip_new(studio);
    gtk_container_add(GTK_CONTAINER(middle), panes[PANE_PRESETS]);
    /* Whoever comes for a look sees its few settings only. */
    window->advanced = g_object_new(
        GTK_TYPE_EXPANDER, "expanded",
        (window->habits.advanced && !on_looks) || uses_chosen_map(studio->model), NULL);
    panes[PANE_SETTINGS] =
        fp_add(row, fp_settings_panel_new(studio->model, fp_preview_get_brush(window->preview),
                                          GTK_EXPANDER(window->advanced)));
    gtk_container_add(GTK_CONTAINER(window->body), fp_effect_bar_new(studio->model));
    panes[PANE_FOOTER] =
        fp_add(column, fp_footer_new(studio, fp_preview_get_updater(window->preview)));
    window->footer = FP_FOOTER(panes[PANE_FOOTER]);

    g_signal_connect_swapped(window->footer, "running", G_CALLBACK(set_running), window);
    g_signal_connect_swapped(window->footer, "finished", G_CALLBACK(finish), window);
    /* GTK leaves it to the canvas to notice that it should draw its focus. */
    g_signal_connect_object(window, "notify::focus-visible", G_CALLBACK(gtk_widget_queue_draw),
                            panes[PANE_CANVAS], G_CONNECT_SWAPPED);
    gtk_widget_grab_default(fp_footer_get_ok_button(window->footer));
    gtk_widget_grab_focus(panes[on_looks ? PANE_BROWSER : PANE_CANVAS]);
}

GtkWidget *fp_window_new(const FpHost *host, const FpRequest *request, const FpOpening *opening)
{
    g_autofree char *title = g_strdup_printf("%s – Flowpaint", host->name);
    FpWindow *window = g_object_new(FP_TYPE_WINDOW, "title", title, NULL);
    FpStudio *studio = &window->studio;
    const FpHabits *habits = &window->habits;
    g_autoptr(GError) error = NULL;
    FpRequest restored = *request;
    gboolean has_maps = restore_options(&restored, host, habits);
    gboolean on_looks = !opening->filter || (opening->again && habits->from_looks);

    restore_recipe(&restored, host, habits, opening, &error);
    studio->model = fp_model_new(host, &restored, on_looks ? FP_PAGE_LOOKS : FP_PAGE_FILTERS,
                                 error ? NULL : &error);
    studio->worker = fp_worker_new();
    studio->painter = fp_painter_new(host);
    studio->thumbnails = fp_thumbnails_new(studio);
    fp_thumbnails_set_whole(studio->thumbnails, habits->whole_thumbnails);
    lay_out(window);
    window->actions = fp_actions_install(GTK_WINDOW(window), studio->model,
                                         fp_preview_get_canvas(window->preview));
    g_action_group_change_action_state(window->actions, "split",
                                       g_variant_new_boolean(habits->split));
    fp_habits_size_window(habits, GTK_WINDOW(window));

    if (error)
        fp_model_tell(studio->model, GTK_MESSAGE_WARNING, error->message);
    else if (!has_maps)
        fp_model_tell(studio->model, GTK_MESSAGE_WARNING,
                      _("The map that was used last time is not in this image."));
    else if (opening->filter && opening->filter != restored.recipe.steps[0].filter)
        fp_model_tell(studio->model, GTK_MESSAGE_INFO, _("This is what you applied last."));
    return GTK_WIDGET(window);
}

FpRequest fp_window_get_request(FpWindow *window)
{
    return fp_model_get_effective_request(window->studio.model);
}
