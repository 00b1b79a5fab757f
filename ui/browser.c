/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The left of the window: the gallery of looks or the list of filters, as the model's page says. */
#include "browser.h"

#include "gallery.h"
#include "thumbnail.h"
#include "tile.h"
#include "widgets.h"

#include <glib/gi18n-lib.h>

#define LEAST_WIDTH 184

struct _FpBrowser {
    GtkBox parent;
    const FpStudio *studio;
    GtkWidget *tabs[FP_N_PAGES], *pages[FP_N_PAGES];
};

G_DEFINE_TYPE(FpBrowser, fp_browser, GTK_TYPE_BOX)

static void mark_filter(FpTile *tile, FpModel *model)
{
    gboolean marked =
        fp_tile_get_offer(tile)->settings.filter == fp_model_get_settings(model)->filter;

    if (marked && !gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(tile)))
        fp_tile_reveal(tile);
    fp_tile_set_marked(tile, marked);
}

static GtkWidget *new_filter_list(const FpStudio *studio)
{
    GtkWidget *tiles = fp_tile_box(fp_column_new(2));

    atk_object_set_name(gtk_widget_get_accessible(tiles), _("Filters"));
    for (const FpFilter *const *filter = fp_filters; *filter; filter++) {
        FpOffer offer = {.settings.filter = *filter, .label = _((*filter)->label)};
        GtkWidget *tile = fp_add(tiles, fp_tile_new(studio, FP_TILE_FILTER, &offer));
        gtk_widget_set_tooltip_text(tile, _((*filter)->help));
        fp_model_watch(studio->model, G_CALLBACK(mark_filter), tile);
    }
    return fp_scroller_new(tiles, GTK_ORIENTATION_VERTICAL);
}

static void show_page(FpBrowser *browser, FpModel *model)
{
    for (FpDialogPage page = 0; page < FP_N_PAGES; page++)
        gtk_widget_set_visible(browser->pages[page], page == fp_model_get_page(model));
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(browser->tabs[fp_model_get_page(model)]), TRUE);
}

static void follow_tabs(FpBrowser *browser, GtkToggleButton *tab)
{
    FpDialogPage page =
        GTK_WIDGET(tab) == browser->tabs[FP_PAGE_LOOKS] ? FP_PAGE_LOOKS : FP_PAGE_FILTERS;
    if (gtk_toggle_button_get_active(tab) && page != fp_model_get_page(browser->studio->model))
        fp_model_set_page(browser->studio->model, page);
}

/* A tab's access key goes on to the tiles. */
static gboolean enter_page(GtkWidget *tab, G_GNUC_UNUSED gboolean cycling, GtkWidget *browser)
{
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(tab), TRUE);
    gtk_widget_grab_focus(browser);
    return TRUE;
}

static void follow_framing(GtkToggleButton *whole, FpThumbnails *thumbnails)
{
    fp_thumbnails_set_whole(thumbnails, gtk_toggle_button_get_active(whole));
}

/* One of a row of buttons that are joined, of which one is down. */
static GtkWidget *add_alternative(GtkWidget *row, GtkWidget *other, const char *mnemonic,
                                  const char *help)
{
    return fp_add(row, g_object_new(GTK_TYPE_RADIO_BUTTON, "group", other, "draw-indicator", FALSE,
                                    "label", mnemonic, "use-underline", TRUE, "tooltip-text", help,
                                    "hexpand", TRUE, "focus-on-click", FALSE, NULL));
}

static GtkWidget *add_joined_row(gpointer container)
{
    GtkWidget *row = fp_add(container, fp_row_new(0));
    fp_add_class(row, "linked");
    return row;
}

static void add_tabs(FpBrowser *browser)
{
    GtkWidget *row = add_joined_row(browser), **tabs = browser->tabs;

    fp_add_class(row, "tabs");
    gtk_box_set_homogeneous(GTK_BOX(row), TRUE);
    tabs[FP_PAGE_LOOKS] =
        add_alternative(row, NULL, _("Loo_ks"), _("Finished styles, ready for any photo"));
    tabs[FP_PAGE_FILTERS] = add_alternative(row, tabs[FP_PAGE_LOOKS], _("_Filters"),
                                            _("The filters behind the looks, with their presets"));
    for (FpDialogPage page = 0; page < FP_N_PAGES; page++) {
        g_signal_connect_swapped(tabs[page], "toggled", G_CALLBACK(follow_tabs), browser);
        g_signal_connect(tabs[page], "mnemonic-activate", G_CALLBACK(enter_page), browser);
    }
}

static void add_framing(FpBrowser *browser)
{
    FpThumbnails *thumbnails = browser->studio->thumbnails;
    GtkWidget *bar = fp_add(browser, fp_row_new(8));
    GtkWidget *label = fp_add(bar, gtk_label_new(_("Thumbnails:"))), *row = add_joined_row(bar);
    GtkWidget *near = add_alternative(row, NULL, _("Close-_up"),
                                      _("Thumbnails show a part of the result, near enough to see "
                                        "the strokes"));
    GtkWidget *whole = add_alternative(
        row, near, _("_Whole photo"), _("Thumbnails show the whole result, as it looks from afar"));

    fp_add_class(bar, "framing");
    /* The list of filters is too narrow for it. */
    g_object_bind_property(browser->pages[FP_PAGE_LOOKS], "visible", label, "visible",
                           G_BINDING_DEFAULT);
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(whole), fp_thumbnails_get_whole(thumbnails));
    g_signal_connect(whole, "toggled", G_CALLBACK(follow_framing), thumbnails);
}

static void grab_focus(GtkWidget *widget)
{
    FpBrowser *browser = FP_BROWSER(widget);
    GtkWidget *page = browser->pages[fp_model_get_page(browser->studio->model)];

    if (FP_IS_GALLERY(page))
        gtk_widget_grab_focus(page);
    else if (!gtk_container_get_focus_child(GTK_CONTAINER(page)))
        gtk_widget_child_focus(page, GTK_DIR_TAB_FORWARD);
}

static void fp_browser_class_init(FpBrowserClass *class)
{
    GTK_WIDGET_CLASS(class)->grab_focus = grab_focus;
}

static void fp_browser_init(FpBrowser *browser)
{
    g_object_set(browser, "orientation", GTK_ORIENTATION_VERTICAL, "width-request", LEAST_WIDTH,
                 "hexpand", FALSE, NULL);
    fp_add_class(GTK_WIDGET(browser), "browser");
}

GtkWidget *fp_browser_new(const FpStudio *studio)
{
    FpBrowser *browser = g_object_new(FP_TYPE_BROWSER, NULL);

    browser->studio = studio;
    add_tabs(browser);
    browser->pages[FP_PAGE_LOOKS] = fp_add(browser, fp_gallery_new(studio));
    browser->pages[FP_PAGE_FILTERS] = fp_add(browser, new_filter_list(studio));
    add_framing(browser);
    fp_model_watch(studio->model, G_CALLBACK(show_page), browser);
    return GTK_WIDGET(browser);
}

void fp_browser_start_search(FpBrowser *browser)
{
    fp_model_set_page(browser->studio->model, FP_PAGE_LOOKS);
    fp_gallery_start_search(FP_GALLERY(browser->pages[FP_PAGE_LOOKS]));
}
