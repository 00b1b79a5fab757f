/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The shown filter's presets and the user's own, each on the user's picture. */
#include "preset-strip.h"

#include "tile.h"
#include "widgets.h"

#include <glib/gi18n-lib.h>

G_DECLARE_FINAL_TYPE(FpPresetStrip, fp_preset_strip, FP, PRESET_STRIP, GtkBox)

struct _FpPresetStrip {
    GtkBox parent;
    const FpStudio *studio;
    const FpFilter *filter; /* whose tiles it holds, or NULL */
    GtkWidget *tiles;
};

G_DEFINE_TYPE(FpPresetStrip, fp_preset_strip, GTK_TYPE_BOX)

/* Of several tiles with the settings in use, the one that was chosen is marked. */
static void mark_tiles(FpPresetStrip *strip, FpModel *model)
{
    g_autoptr(GList) tiles = gtk_container_get_children(GTK_CONTAINER(strip->tiles));
    FpTile *marked = NULL;

    for (GList *tile = tiles; tile; tile = tile->next) {
        const FpOffer *offer = fp_tile_get_offer(tile->data);
        if (fp_offer_is_in_use(offer, fp_model_get_settings(model)) &&
            (!marked || fp_offer_is(offer, fp_model_get_origin(model))))
            marked = tile->data;
    }
    if (marked && !gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(marked)))
        fp_tile_reveal(marked);
    for (GList *tile = tiles; tile; tile = tile->next)
        fp_tile_set_marked(tile->data, tile->data == marked);
}

static GtkWidget *add_tile(FpPresetStrip *strip, const FpOffer *offer)
{
    return fp_add(strip->tiles, fp_tile_new(strip->studio, FP_TILE_PRESET, offer));
}

static void add_built_in_tiles(FpPresetStrip *strip)
{
    FpOffer defaults = {.label = _("Default")};
    gboolean defaults_shown = FALSE;

    fp_settings_init(&defaults.settings, strip->filter);
    for (int i = 0; i < strip->filter->n_presets; i++) {
        const FpPreset *preset = &strip->filter->presets[i];
        FpOffer offer = {.settings = defaults.settings, .label = _(preset->label)};
        if (preset->superseded)
            continue;
        fp_settings_apply_preset(&offer.settings, preset);
        add_tile(strip, &offer);
        defaults_shown |= fp_settings_equal(&offer.settings, &defaults.settings);
    }
    if (!defaults_shown)
        gtk_box_reorder_child(GTK_BOX(strip->tiles), add_tile(strip, &defaults), 0);
}

static void add_users_tiles(FpPresetStrip *strip, const GArray *offers)
{
    for (guint i = 0; i < offers->len; i++) {
        const FpOffer *offer = &g_array_index(offers, FpOffer, i);
        if (offer->own && offer->settings.filter == strip->filter)
            add_tile(strip, offer);
    }
}

static void update(FpPresetStrip *strip, FpModel *model)
{
    const FpFilter *filter = fp_model_get_settings(model)->filter;

    gtk_widget_set_visible(GTK_WIDGET(strip), fp_model_get_page(model) == FP_PAGE_FILTERS);
    if (fp_model_get_page(model) != FP_PAGE_FILTERS)
        return;
    if (filter != strip->filter) {
        strip->filter = filter;
        fp_remove_children(strip->tiles);
        add_built_in_tiles(strip);
        add_users_tiles(strip, fp_model_get_catalogue(model)->offers);
    }
    mark_tiles(strip, model);
}

static void refill(FpPresetStrip *strip, FpModel *model)
{
    strip->filter = NULL;
    update(strip, model);
}

/* Most mice have no sideways wheel. */
static gboolean scroll_sideways(GtkScrolledWindow *scroller, GdkEventScroll *event)
{
    GtkAdjustment *position = gtk_scrolled_window_get_hadjustment(scroller);
    double steps = fp_wheel_steps(event);

    gtk_adjustment_set_value(position, gtk_adjustment_get_value(position) -
                                           steps * gtk_adjustment_get_step_increment(position));
    return steps != 0 && event->delta_x == 0;
}

static void fp_preset_strip_class_init(G_GNUC_UNUSED FpPresetStripClass *class)
{
}

static void fp_preset_strip_init(FpPresetStrip *strip)
{
    strip->tiles = fp_tile_box(fp_row_new(2));
    atk_object_set_name(gtk_widget_get_accessible(strip->tiles), _("Presets"));
    GtkWidget *scroller = fp_add(strip, fp_scroller_new(strip->tiles, GTK_ORIENTATION_HORIZONTAL));
    g_signal_connect(scroller, "scroll-event", G_CALLBACK(scroll_sideways), NULL);
    fp_add_class(GTK_WIDGET(strip), "presets");
}

GtkWidget *fp_preset_strip_new(const FpStudio *studio)
{
    FpPresetStrip *strip = g_object_new(fp_preset_strip_get_type(), NULL);
    strip->studio = studio;
    g_signal_connect_object(studio->model, "catalogue-changed", G_CALLBACK(refill), strip,
                            G_CONNECT_SWAPPED);
    fp_model_watch(studio->model, G_CALLBACK(update), strip);
    return GTK_WIDGET(strip);
}
