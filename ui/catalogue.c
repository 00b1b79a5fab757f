/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the gallery offers: every look, the user's own presets, and which of them are favorites. */
#include "catalogue.h"

#include "settings/store.h"
#include "settings/user-presets.h"

#include <glib/gi18n-lib.h>

/* The favorites are one value there: words parted by spaces. */
#define FILE_NAME "dialog.ini"
#define GROUP "gallery"
#define KEY "favorites"

FpOffer fp_offer_of_look(const FpLook *look)
{
    FpOffer offer = {.label = _(look->label), .look = look};
    fp_settings_init_look(&offer.settings, look);
    return offer;
}

FpOffer fp_offer_of_own(const char *name, const FpSettings *settings)
{
    return (FpOffer){.settings = *settings, .label = g_intern_string(name), .own = TRUE};
}

gboolean fp_offer_is(const FpOffer *a, const FpOffer *b)
{
    return a->look == b->look && a->own == b->own && a->settings.filter == b->settings.filter &&
           g_strcmp0(a->label, b->label) == 0;
}

gboolean fp_offer_is_in_use(const FpOffer *offer, const FpSettings *settings)
{
    FpSettings chosen = *settings;
    fp_settings_take_preset(&chosen, &offer->settings);
    return fp_settings_equal(&chosen, settings);
}

gboolean fp_offer_matches(const FpOffer *offer, const char *search)
{
    const FpLook *look = offer->look;
    g_autoptr(GString) words = g_string_new(offer->label);

    g_string_append_printf(words, " %s", _(offer->settings.filter->label));
    if (look)
        g_string_append_printf(words, " %s %s %s", look->name, _(look->description),
                               _(fp_families[look->family].label));
    /* Chinese has no spaces to find words by. */
    return g_str_match_string(search, words->str, TRUE) ||
           (g_unichar_iswide(g_utf8_get_char(search)) && strstr(words->str, search));
}

static char *word_for(const FpOffer *offer)
{
    if (offer->look)
        return g_strdup(offer->look->name);
    g_autofree char *name = g_uri_escape_string(offer->label, NULL, FALSE);
    return g_strconcat(offer->settings.filter->name, "/", name, NULL);
}

static GPtrArray *read_favorites(FpStore *store)
{
    const char *text = store ? fp_ini_get(fp_store_group(store, GROUP), KEY) : NULL;
    g_auto(GStrv) words = g_strsplit(text ? text : "", " ", -1);
    GPtrArray *favorites = g_ptr_array_new_with_free_func(g_free);

    for (char **word = words; *word; word++)
        g_ptr_array_add(favorites, g_strdup(*word));
    return favorites;
}

gboolean fp_catalogue_is_favorite(const FpCatalogue *catalogue, const FpOffer *offer)
{
    g_autofree char *word = offer->look || offer->own ? word_for(offer) : NULL;
    return word && g_ptr_array_find_with_equal_func(catalogue->favorites, word, g_str_equal, NULL);
}

gboolean fp_favorite_set(const FpOffer *offer, gboolean favorite, GError **error)
{
    g_autoptr(FpStore) store = fp_store_open(FILE_NAME, FP_STORE_CHANGE, error);
    if (!store)
        return FALSE;

    g_autoptr(GPtrArray) favorites = read_favorites(store);
    g_autofree char *word = word_for(offer);
    guint place;
    while (g_ptr_array_find_with_equal_func(favorites, word, g_str_equal, &place))
        g_ptr_array_remove_index(favorites, place);
    if (favorite)
        g_ptr_array_add(favorites, g_steal_pointer(&word));
    g_ptr_array_add(favorites, NULL);
    g_autofree char *text = g_strjoinv(" ", (char **)favorites->pdata);
    fp_ini_set(fp_store_group(store, GROUP), KEY, text);
    return fp_store_commit(store, error);
}

static void add_own(const char *name, const FpSettings *settings, gpointer offers)
{
    FpOffer offer = fp_offer_of_own(name, settings);
    g_array_append_val(offers, offer);
}

static int compare_labels(gconstpointer a, gconstpointer b)
{
    g_autofree char *first = g_utf8_casefold(((const FpOffer *)a)->label, -1);
    g_autofree char *second = g_utf8_casefold(((const FpOffer *)b)->label, -1);
    return g_utf8_collate(first, second);
}

gboolean fp_catalogue_load(FpCatalogue *catalogue, GError **error)
{
    g_autoptr(FpStore) store = fp_store_open(FILE_NAME, FP_STORE_READ, NULL);
    g_autoptr(GArray) own = g_array_new(FALSE, FALSE, sizeof(FpOffer));
    gboolean all_read = fp_user_preset_foreach(add_own, own, error);

    fp_catalogue_clear(catalogue);
    *catalogue = (FpCatalogue){.offers = g_array_new(FALSE, FALSE, sizeof(FpOffer)),
                               .favorites = read_favorites(store)};
    for (const FpLook *look = fp_looks; look->name; look++) {
        FpOffer offer = fp_offer_of_look(look);
        g_array_append_val(catalogue->offers, offer);
    }
    g_array_sort(own, compare_labels);
    g_array_append_vals(catalogue->offers, own->data, own->len);
    return all_read;
}

void fp_catalogue_clear(FpCatalogue *catalogue)
{
    g_clear_pointer(&catalogue->offers, g_array_unref);
    g_clear_pointer(&catalogue->favorites, g_ptr_array_unref);
}

const FpOffer *fp_catalogue_find(const FpCatalogue *catalogue, const FpOffer *offer)
{
    for (guint i = 0; i < catalogue->offers->len; i++)
        if (fp_offer_is(&g_array_index(catalogue->offers, FpOffer, i), offer))
            return &g_array_index(catalogue->offers, FpOffer, i);
    return NULL;
}

int fp_look_get_controls(const FpLook *look, int rows[FP_MAX_PARAMS])
{
    const FpFilter *filter = fp_filter_find(look->filter, NULL);
    g_auto(GStrv) names = g_strsplit(look->controls, " ", FP_MAX_PARAMS);
    int n_rows = 0;

    for (char **name = names; *name; name++) {
        rows[n_rows] = fp_filter_find_param(filter, *name, NULL);
        n_rows += rows[n_rows] >= 0;
    }
    return n_rows;
}

const FpLook *fp_look_nearest(const FpSettings *settings)
{
    const FpLook *nearest = NULL;
    int fewest = G_MAXINT;

    for (const FpLook *look = fp_looks; look->name; look++) {
        if (!g_str_equal(look->filter, settings->filter->name))
            continue;
        FpSettings own;
        int n_different = 0;
        fp_settings_init_look(&own, look);
        for (int i = 0; i < own.filter->n_params; i++)
            n_different += own.values[i] != settings->values[i];
        if (n_different < fewest)
            nearest = look;
        fewest = MIN(fewest, n_different);
    }
    return nearest;
}

static gboolean is_adjusted(const FpOffer *offer, const FpSettings *settings)
{
    FpOffer adjusted = *offer;
    int rows[FP_MAX_PARAMS];

    for (int i = fp_look_get_controls(offer->look, rows); i-- > 0;)
        adjusted.settings.values[rows[i]] = settings->values[rows[i]];
    return fp_offer_is_in_use(&adjusted, settings);
}

FpOffer fp_catalogue_recognize(const FpCatalogue *catalogue, const FpSettings *settings)
{
    for (guint i = 0; i < catalogue->offers->len; i++)
        if (fp_offer_is_in_use(&g_array_index(catalogue->offers, FpOffer, i), settings))
            return g_array_index(catalogue->offers, FpOffer, i);

    const FpLook *nearest = fp_look_nearest(settings);
    FpOffer offer = nearest ? fp_offer_of_look(nearest) : (FpOffer){0};
    return nearest && is_adjusted(&offer, settings) ? offer : (FpOffer){0};
}
