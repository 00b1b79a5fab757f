/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What each procedure last applied, which GIMP keeps for one session, for Repeat and Re-Show. */
#include "last-values.h"

#include "adapter.h"

#define LATEST_KEY "flowpaint-latest-dialog"
/* The recipe, its name, the image, three maps, the device, five switches, and the painting. */
#define FORMAT "(smsiiiiibbbbb@ay)"
#define TYPE G_VARIANT_TYPE("(smsiiiiibbbbbay)")

void fp_last_values_keep(const char *procedure, gint32 image, const FpLastValues *last)
{
    const FpRequest *request = &last->request;
    g_autofree char *recipe = fp_recipe_to_string(&request->recipe);
    gsize size = 0;
    gconstpointer dabs = request->painting ? g_bytes_get_data(request->painting, &size) : NULL;
    g_autoptr(GVariant) values = g_variant_new(
        FORMAT, recipe, request->style, image, request->maps[FP_MAP_DETAIL],
        request->maps[FP_MAP_FLOW], request->maps[FP_MAP_TEXTURE], request->device,
        request->all_layers, request->new_layer, request->as_effect, request->keep_detail,
        last->from_dialog, g_variant_new_fixed_array(G_VARIANT_TYPE_BYTE, dabs, size, 1));

    fp_keep_data(procedure, g_variant_get_data(values), g_variant_get_size(values));
    if (last->from_dialog)
        fp_keep_data(LATEST_KEY, procedure, strlen(procedure));
}

gboolean fp_last_values_recall(const char *procedure, gint32 image, FpLastValues *last)
{
    g_autoptr(GBytes) data = fp_kept_data(procedure);
    if (!data)
        return FALSE;

    g_autoptr(GVariant) values = g_variant_new_from_bytes(TYPE, data, FALSE);
    g_autoptr(GVariant) painting = NULL;
    g_autofree char *text = NULL, *style = NULL;
    FpLastValues kept = {0};
    FpRequest *request = &kept.request;
    gint32 own_image;

    g_variant_get(values, FORMAT, &text, &style, &own_image, &request->maps[FP_MAP_DETAIL],
                  &request->maps[FP_MAP_FLOW], &request->maps[FP_MAP_TEXTURE], &request->device,
                  &request->all_layers, &request->new_layer, &request->as_effect,
                  &request->keep_detail, &kept.from_dialog, &painting);
    g_autoptr(FpRecipe) recipe = fp_recipe_parse(text, NULL);
    if (!recipe)
        return FALSE;
    request->recipe = *recipe;
    request->style = g_intern_string(style);
    /* A copy, as its floats must be aligned. */
    if (own_image == image && g_variant_get_size(painting) > 0)
        request->painting = g_bytes_new(g_variant_get_data(painting), g_variant_get_size(painting));
    *last = kept;
    return TRUE;
}

gboolean fp_last_values_are_latest(const char *procedure)
{
    g_autoptr(GBytes) latest = fp_kept_data(LATEST_KEY);
    g_autoptr(GBytes) name = g_bytes_new_static(procedure, strlen(procedure));
    return latest && g_bytes_equal(latest, name);
}

void fp_last_values_clear(FpLastValues *last)
{
    g_clear_pointer(&last->request.painting, g_bytes_unref);
}
