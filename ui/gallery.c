/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Every look on the user's picture, by family, after the favorites and the user's own presets. */
#include "gallery.h"

#include "tile.h"
#include "widgets.h"

#include <glib/gi18n-lib.h>

#define FEWEST_COLUMNS 3
#define COLUMN_WIDTH 116
#define MARGINS 18 /* with the scroll bar */

/* The families follow. */
enum { SECTION_FAVORITES = -2, SECTION_OWN };

struct _FpGallery {
    GtkBox parent;
    const FpStudio *studio;
    GtkWidget *search, *grid, *nothing;
    GPtrArray *items; /* the grid's children in order: each heading, then its tiles */
    FpOffer marked;
    int columns;
};

G_DEFINE_TYPE(FpGallery, fp_gallery, GTK_TYPE_BOX)

static void place(FpGallery *gallery, GtkWidget *item, int cell)
{
    gtk_container_child_set(GTK_CONTAINER(gallery->grid), item, "left-attach",
                            cell % gallery->columns, "top-attach", cell / gallery->columns, "width",
                            FP_IS_TILE(item) ? 1 : gallery->columns, NULL);
    gtk_widget_show(item);
}

/* Shows the tiles that the search finds, and the headings that have any. */
static void arrange(FpGallery *gallery)
{
    const char *search = gtk_entry_get_text(GTK_ENTRY(gallery->search));
    const int columns = gallery->columns;
    GtkWidget *heading = NULL;
    int cell = 0;

    for (guint i = 0; i < gallery->items->len; i++) {
        GtkWidget *item = gallery->items->pdata[i];
        if (!FP_IS_TILE(item))
            heading = item;
        if (item == heading || !fp_offer_matches(fp_tile_get_offer(FP_TILE(item)), search)) {
            gtk_widget_hide(item);
            continue;
        }
        if (heading) {
            cell = (cell + columns - 1) / columns * columns;
            place(gallery, g_steal_pointer(&heading), cell);
            cell += columns;
        }
        place(gallery, item, cell++);
    }
    gtk_widget_set_visible(gallery->nothing, cell == 0);
}

/* The first that is shown: of this offer, or for NULL of any. */
static FpTile *find_tile(FpGallery *gallery, const FpOffer *offer)
{
    for (guint i = 0; i < gallery->items->len; i++) {
        GtkWidget *item = gallery->items->pdata[i];
        if (FP_IS_TILE(item) && gtk_widget_get_visible(item) &&
            (!offer || fp_offer_is(offer, fp_tile_get_offer(FP_TILE(item)))))
            return FP_TILE(item);
    }
    return NULL;
}

static void reveal_marked(FpGallery *gallery)
{
    FpTile *tile = find_tile(gallery, &gallery->marked);
    if (tile)
        fp_tile_reveal(tile);
}

static int count_columns(GtkWidget *gallery)
{
    return MAX(FEWEST_COLUMNS, (gtk_widget_get_allocated_width(gallery) - MARGINS) / COLUMN_WIDTH);
}

static gboolean reflow(GtkWidget *widget, G_GNUC_UNUSED GdkFrameClock *clock,
                       G_GNUC_UNUSED gpointer data)
{
    FP_GALLERY(widget)->columns = count_columns(widget);
    arrange(FP_GALLERY(widget));
    return G_SOURCE_REMOVE;
}

/* Widgets cannot be moved during GTK's layout, so that waits for the next frame. */
static void follow_width(GtkWidget *widget)
{
    if (count_columns(widget) != FP_GALLERY(widget)->columns)
        gtk_widget_add_tick_callback(widget, reflow, NULL, NULL);
}

/* A look stays marked while it is adjusted. */
static void mark_tiles(FpGallery *gallery, FpModel *model)
{
    const FpOffer *origin = fp_model_get_origin(model);
    GtkWidget *focus = gtk_container_get_focus_child(GTK_CONTAINER(gallery->grid));
    gboolean clicked = focus && fp_offer_is(origin, fp_tile_get_offer(FP_TILE(focus)));
    gboolean moved = !fp_offer_is(origin, &gallery->marked);

    gallery->marked = *origin;
    for (guint i = 0; i < gallery->items->len; i++) {
        GtkWidget *item = gallery->items->pdata[i];
        if (FP_IS_TILE(item))
            fp_tile_set_marked(FP_TILE(item),
                               fp_offer_is(origin, fp_tile_get_offer(FP_TILE(item))));
    }
    if (moved && !clicked)
        reveal_marked(gallery);
}

static gboolean belongs(const FpCatalogue *catalogue, const FpOffer *offer, int section)
{
    if (section == SECTION_FAVORITES)
        return fp_catalogue_is_favorite(catalogue, offer);
    return section == (offer->look ? (int)offer->look->family : SECTION_OWN);
}

static const char *title_of(int section)
{
    if (section >= 0)
        return _(fp_families[section].label);
    return section == SECTION_OWN ? _("My presets") : _("Favorites");
}

static void add_item(FpGallery *gallery, GtkWidget *item)
{
    gtk_grid_attach(GTK_GRID(gallery->grid), item, 0, 0, 1, 1);
    g_ptr_array_add(gallery->items, item);
}

static void refill(FpGallery *gallery)
{
    FpModel *model = gallery->studio->model;
    const FpCatalogue *catalogue = fp_model_get_catalogue(model);
    GtkWidget *focus = gtk_container_get_focus_child(GTK_CONTAINER(gallery->grid));
    FpOffer focused = focus ? *fp_tile_get_offer(FP_TILE(focus)) : (FpOffer){0};

    fp_remove_children(gallery->grid);
    g_ptr_array_set_size(gallery->items, 0);
    for (int section = SECTION_FAVORITES; section < FP_N_FAMILIES; section++) {
        GtkWidget *heading = fp_text_new(title_of(section));
        fp_add_class(heading, "heading");
        add_item(gallery, heading);
        for (guint i = 0; i < catalogue->offers->len; i++) {
            const FpOffer *offer = &g_array_index(catalogue->offers, FpOffer, i);
            if (belongs(catalogue, offer, section))
                add_item(gallery, fp_tile_new(gallery->studio, FP_TILE_LOOK, offer));
        }
    }
    arrange(gallery);
    mark_tiles(gallery, model);

    /* The last of the two tiles of a favorite is where it was before. */
    for (guint i = 0; focused.label && i < gallery->items->len; i++) {
        GtkWidget *item = gallery->items->pdata[i];
        if (FP_IS_TILE(item) && fp_offer_is(&focused, fp_tile_get_offer(FP_TILE(item))))
            gtk_widget_grab_focus(item);
    }
}

/* One that is found by its name goes before those found by other words. */
static void choose_first(FpGallery *gallery)
{
    const char *search = gtk_entry_get_text(GTK_ENTRY(gallery->search));
    FpTile *tile = find_tile(gallery, NULL);

    for (guint i = gallery->items->len; i-- > 0;) {
        GtkWidget *item = gallery->items->pdata[i];
        if (FP_IS_TILE(item) &&
            g_str_match_string(search, fp_tile_get_offer(FP_TILE(item))->label, TRUE))
            tile = FP_TILE(item);
    }
    if (tile) {
        gtk_widget_grab_focus(GTK_WIDGET(tile));
        gtk_button_clicked(GTK_BUTTON(tile));
    }
}

static void end_search(GtkEntry *search)
{
    gtk_entry_set_text(search, "");
}

static void grab_focus(GtkWidget *widget)
{
    FpGallery *gallery = FP_GALLERY(widget);
    FpTile *tile = find_tile(gallery, &gallery->marked);

    if (!tile)
        tile = find_tile(gallery, NULL);
    gtk_widget_grab_focus(tile ? GTK_WIDGET(tile) : gallery->search);
}

static void finalize(GObject *object)
{
    g_ptr_array_unref(FP_GALLERY(object)->items);
    G_OBJECT_CLASS(fp_gallery_parent_class)->finalize(object);
}

static void fp_gallery_class_init(FpGalleryClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WIDGET_CLASS(class)->grab_focus = grab_focus;
}

static void fp_gallery_init(FpGallery *gallery)
{
    gallery->items = g_ptr_array_new();
    gtk_orientable_set_orientation(GTK_ORIENTABLE(gallery), GTK_ORIENTATION_VERTICAL);
    gallery->columns = FEWEST_COLUMNS;
    gtk_widget_set_size_request(GTK_WIDGET(gallery), FEWEST_COLUMNS * COLUMN_WIDTH + MARGINS, -1);
    fp_add_class(GTK_WIDGET(gallery), "gallery");

    gallery->search = fp_add(gallery, gtk_search_entry_new());
    gtk_entry_set_placeholder_text(GTK_ENTRY(gallery->search), _("Search the looks"));
    atk_object_set_name(gtk_widget_get_accessible(gallery->search), _("Search the looks"));
    g_signal_connect_swapped(gallery->search, "changed", G_CALLBACK(arrange), gallery);
    g_signal_connect_swapped(gallery->search, "activate", G_CALLBACK(choose_first), gallery);
    g_signal_connect(gallery->search, "stop-search", G_CALLBACK(end_search), NULL);

    gallery->nothing = fp_add(gallery, fp_text_new(_("No look matches.")));
    g_object_set(gallery->nothing, "xalign", 0.5, "margin", 24, NULL);
    fp_add_class(gallery->nothing, "dim-label");

    gallery->grid = fp_tile_box(g_object_new(GTK_TYPE_GRID, "column-homogeneous", TRUE, NULL));
    atk_object_set_name(gtk_widget_get_accessible(gallery->grid), _("Looks"));
    /* The columns must not keep it from shrinking. Whole rows can fill the view, and then only a
     * scroll bar that stays says that there are more. */
    g_object_set(fp_add(gallery, fp_scroller_new(gallery->grid, GTK_ORIENTATION_VERTICAL)),
                 "hscrollbar-policy", GTK_POLICY_EXTERNAL, "overlay-scrolling", FALSE, NULL);
    g_signal_connect(gallery, "size-allocate", G_CALLBACK(follow_width), NULL);
    g_signal_connect(gallery, "map", G_CALLBACK(reveal_marked), NULL);
}

GtkWidget *fp_gallery_new(const FpStudio *studio)
{
    FpGallery *gallery = g_object_new(FP_TYPE_GALLERY, NULL);

    gallery->studio = studio;
    refill(gallery);
    g_signal_connect_object(studio->model, "catalogue-changed", G_CALLBACK(refill), gallery,
                            G_CONNECT_SWAPPED);
    fp_model_watch(studio->model, G_CALLBACK(mark_tiles), gallery);
    return GTK_WIDGET(gallery);
}

void fp_gallery_start_search(FpGallery *gallery)
{
    gtk_widget_grab_focus(gallery->search);
}
