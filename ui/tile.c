/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A button that shows what an offer makes of the user's picture, and a box of such buttons. */
#include "tile.h"

#include "settings/user-presets.h"
#include "thumbnail.h"
#include "widgets.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define LONGEST_NAME 28 /* characters that a preset's tile widens for */
#define STAR_CORNER 26  /* the side of the picture's corner that belongs to the star */
#define STAR_RADIUS 8

static const struct {
    int width, height;
} sizes[] = {
    [FP_TILE_FILTER] = {60, 45},
    [FP_TILE_PRESET] = {104, 70},
    [FP_TILE_LOOK] = {108, 96},
};

struct _FpTile {
    GtkToggleButton parent;
    FpModel *model;
    FpTileKind kind;
    FpOffer offer;
    GtkWidget *picture;
    gboolean marking;
};

G_DEFINE_TYPE(FpTile, fp_tile, GTK_TYPE_TOGGLE_BUTTON)

static FpSettings settings_if_chosen(const FpTile *tile)
{
    if (tile->kind == FP_TILE_FILTER)
        return *fp_model_recall(tile->model, tile->offer.settings.filter);
    FpSettings settings = *fp_model_get_settings(tile->model);
    fp_settings_take_preset(&settings, &tile->offer.settings);
    return settings;
}

static void update(FpTile *tile, G_GNUC_UNUSED FpModel *model)
{
    FpSettings settings = settings_if_chosen(tile);
    if (tile->picture)
        fp_thumbnail_set_settings(FP_THUMBNAIL(tile->picture), &settings);
}

static void clicked(GtkButton *button)
{
    FpTile *tile = FP_TILE(button);
    FpSettings settings = settings_if_chosen(tile);

    if (tile->marking)
        GTK_BUTTON_CLASS(fp_tile_parent_class)->clicked(button);
    else
        fp_model_set_settings(tile->model, &settings, &tile->offer);
}

static gboolean is_favorite(const FpTile *tile)
{
    return fp_catalogue_is_favorite(fp_model_get_catalogue(tile->model), &tile->offer);
}

/* Its colours are fixed, as it has to stand out from any picture. */
static gboolean draw_star(FpTile *tile, cairo_t *cr)
{
    gboolean favorite = is_favorite(tile);
    if (!favorite && !(gtk_widget_get_state_flags(GTK_WIDGET(tile)) & GTK_STATE_FLAG_PRELIGHT))
        return GDK_EVENT_PROPAGATE;

    cairo_translate(cr, sizes[tile->kind].width - STAR_CORNER / 2.0, STAR_CORNER / 2.0);
    for (int i = 0; i < 10; i++) {
        double radius = i % 2 ? 0.45 * STAR_RADIUS : STAR_RADIUS;
        cairo_line_to(cr, radius * sin(i * G_PI / 5), -radius * cos(i * G_PI / 5));
    }
    cairo_close_path(cr);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_set_line_width(cr, 3);
    cairo_set_source_rgba(cr, 0, 0, 0, 0.55);
    cairo_stroke_preserve(cr);
    cairo_set_source_rgb(cr, 1, favorite ? 0.8 : 1, favorite ? 0.2 : 1);
    cairo_set_line_width(cr, 1.2);
    if (favorite)
        cairo_fill_preserve(cr);
    cairo_stroke(cr);
    return GDK_EVENT_PROPAGATE;
}

static gboolean press_star(FpTile *tile, const GdkEventButton *event)
{
    int x, y;
    gtk_widget_translate_coordinates(GTK_WIDGET(tile), tile->picture, (int)event->x, (int)event->y,
                                     &x, &y);
    if (event->button != GDK_BUTTON_PRIMARY || y > STAR_CORNER ||
        x < sizes[tile->kind].width - STAR_CORNER)
        return GDK_EVENT_PROPAGATE;

    /* The gallery makes its tiles anew. */
    FpOffer offer = tile->offer;
    if (event->type == GDK_BUTTON_PRESS)
        fp_model_set_favorite(tile->model, &offer, !is_favorite(tile));
    return GDK_EVENT_STOP;
}

static void fp_tile_class_init(FpTileClass *class)
{
    GTK_BUTTON_CLASS(class)->clicked = clicked;
}

static void fp_tile_init(FpTile *tile)
{
    gtk_button_set_relief(GTK_BUTTON(tile), GTK_RELIEF_NONE);
    fp_add_class(GTK_WIDGET(tile), "tile");
}

static GtkWidget *new_label(FpTileKind kind, const char *name)
{
    GtkWidget *label = fp_text_new(name);

    if (kind == FP_TILE_FILTER)
        g_object_set(label, "wrap-mode", PANGO_WRAP_WORD, NULL);
    else
        g_object_set(label, "xalign", 0.5, "justify", GTK_JUSTIFY_CENTER, "wrap",
                     kind == FP_TILE_LOOK, "hexpand", FALSE, NULL);
    if (kind == FP_TILE_LOOK)
        g_object_set(label, "lines", 2, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    if (kind == FP_TILE_PRESET && g_utf8_strlen(name, -1) > LONGEST_NAME)
        g_object_set(label, "ellipsize", PANGO_ELLIPSIZE_END, "width-chars", LONGEST_NAME, NULL);
    return label;
}

GtkWidget *fp_tile_new(const FpStudio *studio, FpTileKind kind, const FpOffer *offer)
{
    FpTile *tile = g_object_new(FP_TYPE_TILE, NULL);
    GtkWidget *box = fp_add(tile, kind == FP_TILE_FILTER ? fp_row_new(9) : fp_column_new(3));

    tile->model = studio->model;
    tile->kind = kind;
    tile->offer = *offer;
    tile->picture =
        fp_add(box, fp_thumbnail_new(studio->thumbnails, sizes[kind].width, sizes[kind].height));
    g_signal_connect(tile->picture, "destroy", G_CALLBACK(gtk_widget_destroyed), &tile->picture);
    fp_add(box, new_label(kind, offer->label));
    fp_name_widget(GTK_WIDGET(tile), offer->label);
    if (offer->look)
        gtk_widget_set_tooltip_text(GTK_WIDGET(tile), _(offer->look->description));
    if (offer->own)
        fp_add_class(GTK_WIDGET(tile), "own");
    if (kind == FP_TILE_LOOK) {
        g_signal_connect_data(tile->picture, "draw", G_CALLBACK(draw_star), tile, NULL,
                              G_CONNECT_AFTER | G_CONNECT_SWAPPED);
        g_signal_connect(tile, "button-press-event", G_CALLBACK(press_star), NULL);
    }
    fp_model_watch(studio->model, G_CALLBACK(update), tile);
    return GTK_WIDGET(tile);
}

const FpOffer *fp_tile_get_offer(FpTile *tile)
{
    return &tile->offer;
}

void fp_tile_set_marked(FpTile *tile, gboolean marked)
{
    tile->marking = TRUE;
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(tile), marked);
    tile->marking = FALSE;
    /* Enter chooses a tile, and on the chosen one means OK. */
    gtk_widget_set_receives_default(GTK_WIDGET(tile), !marked);
}

/* Done in a frame, as only then does a new tile have its place. */
static gboolean reveal(GtkWidget *widget, G_GNUC_UNUSED GdkFrameClock *clock,
                       G_GNUC_UNUSED gpointer data)
{
    GtkScrollable *viewport = GTK_SCROLLABLE(gtk_widget_get_ancestor(widget, GTK_TYPE_VIEWPORT));
    GtkAllocation place;

    gtk_widget_get_allocation(widget, &place);
    if (!gtk_widget_get_mapped(widget))
        return G_SOURCE_REMOVE;
    if (place.width <= 1)
        return G_SOURCE_CONTINUE;
    gtk_adjustment_clamp_page(gtk_scrollable_get_hadjustment(viewport), place.x,
                              place.x + place.width);
    gtk_adjustment_clamp_page(gtk_scrollable_get_vadjustment(viewport), place.y,
                              place.y + place.height);
    return G_SOURCE_REMOVE;
}

void fp_tile_reveal(FpTile *tile)
{
    gtk_widget_add_tick_callback(GTK_WIDGET(tile), reveal, NULL, NULL);
}

static gboolean is_marked(gpointer tile)
{
    return gtk_toggle_button_get_active(tile);
}

static gboolean comes_before(GtkWidget *a, GtkWidget *b)
{
    GtkAllocation first, second;
    gtk_widget_get_allocation(a, &first);
    gtk_widget_get_allocation(b, &second);
    return first.y != second.y ? first.y < second.y : first.x < second.x;
}

/* The marked tile, or else the first. */
static gboolean enter(GtkContainer *box)
{
    g_autoptr(GList) children = gtk_container_get_children(box);
    GtkWidget *target = NULL;

    for (GList *child = children; child; child = child->next) {
        if (!FP_IS_TILE(child->data) || !gtk_widget_get_visible(child->data))
            continue;
        if (!target || is_marked(child->data) > is_marked(target) ||
            (is_marked(child->data) == is_marked(target) && comes_before(child->data, target)))
            target = child->data;
    }
    if (target)
        gtk_widget_grab_focus(target);
    return target != NULL;
}

static gboolean move_focus(GtkContainer *box, GtkDirectionType direction)
{
    if (!gtk_container_get_focus_child(box))
        return enter(box);
    if (direction == GTK_DIR_TAB_FORWARD || direction == GTK_DIR_TAB_BACKWARD)
        g_signal_stop_emission_by_name(box, "focus");
    return FALSE;
}

GtkWidget *fp_tile_box(GtkWidget *container)
{
    fp_add_class(container, "tiles");
    g_signal_connect(container, "focus", G_CALLBACK(move_focus), NULL);
    return container;
}
