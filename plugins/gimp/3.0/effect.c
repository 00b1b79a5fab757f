/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Layer effects in GIMP 3.
 *
 * libgimp cannot undo a change to an effect, but it can undo deleting one and adding another. So
 * that is how an effect is edited, unless others lie on it: a new one always goes on top. */
#include "effect.h"

#include <glib/gi18n-lib.h>

#include "adapter.h"
#include "effect-mask.h"
#include "session.h"

#define OPERATION "flowpaint:recipe"
#define NAME_PREFIX "Flowpaint - "

static GObject *settings_of(GimpDrawableFilter *effect)
{
    return G_OBJECT(gimp_drawable_filter_get_config(effect));
}

static char *find_module_obstacle(GimpDrawable *layer)
{
    g_autofree char *folder = g_build_filename(g_get_user_data_dir(), "gegl-0.4", "plug-ins", NULL);
    g_autofree char *shown = g_filename_display_name(folder);
    GimpDrawableFilter *trial = gimp_drawable_filter_new(layer, OPERATION, NULL);

    if (!trial)
        return g_strdup_printf(_("Flowpaint’s GEGL module is not installed, so GIMP cannot keep an "
                                 "effect. Copy flowpaint.so into %s and restart GIMP."),
                               shown);

    gboolean current =
        g_object_class_find_property(G_OBJECT_GET_CLASS(settings_of(trial)), "as-merged") != NULL;
    gimp_drawable_filter_delete(trial);
    return current ? NULL
                   : g_strdup(_("The GEGL module that GIMP has loaded is from an older Flowpaint, "
                                "so GIMP cannot keep an effect. Replace it and restart GIMP."));
}

static char *find_obstacle(gint32 drawable)
{
    if (!gimp_item_id_is_layer(drawable))
        return g_strdup(_("GIMP cannot keep an effect on a mask or a channel."));
    if (gimp_layer_is_floating_sel(LAYER(drawable)))
        return g_strdup(_("GIMP cannot keep an effect on a floating selection."));
    return find_module_obstacle(DRAWABLE(drawable));
}

/* The uppermost Flowpaint effect, and in `place` the number of effects above it. */
static GimpDrawableFilter *find_effect(gint32 drawable, int *place)
{
    g_autofree GimpDrawableFilter **effects = gimp_drawable_get_filters(DRAWABLE(drawable));

    for (*place = 0; effects && effects[*place]; ++*place) {
        g_autofree char *operation = gimp_drawable_filter_get_operation_name(effects[*place]);
        if (g_strcmp0(operation, OPERATION) == 0)
            return effects[*place];
    }
    return NULL;
}

static GimpDrawableFilter *require_effect(gint32 layer, int *place, GError **error)
{
    GimpDrawableFilter *effect = find_effect(layer, place);

    if (!effect)
        g_set_error_literal(error, FP_ERROR, FP_ERROR_INPUT,
                            _("The effect that was being edited has been deleted."));
    return effect;
}

static FpRecipe *find(gint32 drawable)
{
    int place = 0;
    GimpDrawableFilter *effect = find_effect(drawable, &place);
    g_autofree char *text = NULL;

    if (effect)
        g_object_get(settings_of(effect), "recipe", &text, NULL);
    return text ? fp_recipe_parse(text, NULL) : NULL;
}

static void merge_beneath(gint32 snapshot, gboolean replacing)
{
    g_autofree GimpDrawableFilter **effects = gimp_drawable_get_filters(DRAWABLE(snapshot));
    int place = 0;
    int first = replacing && find_effect(snapshot, &place) ? place + 1 : 0;
    gboolean any = FALSE;

    for (int i = 0; effects && effects[i]; i++) {
        if (i >= first && gimp_drawable_filter_get_visible(effects[i]))
            any = TRUE;
        else
            gimp_drawable_filter_delete(effects[i]);
    }
    if (any)
        fp_merge_effects(snapshot);
}

/* Takes effect with gimp_drawable_filter_update() or gimp_drawable_append_filter(). */
static void set_recipe(GimpDrawableFilter *effect, const FpRecipe *recipe)
{
    g_autofree char *text = fp_recipe_to_string(recipe);
    g_object_set(settings_of(effect), "recipe", text, "as-merged", TRUE, NULL);
}

/* How GIMP shows and blends an effect. */
typedef struct {
    char *name;
    double opacity;
    GimpLayerMode mode;
} Blending;

static void blending_clear(Blending *blending)
{
    g_free(blending->name);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Blending, blending_clear)

/* libgimp's object starts from the defaults, and would send those with any update. */
static void set_blending(GimpDrawableFilter *effect, const Blending *blending)
{
    gimp_drawable_filter_set_opacity(effect, blending->opacity);
    gimp_drawable_filter_set_blend_mode(effect, blending->mode);
}

/* A name that the user gave the effect is kept. */
static Blending blending_of(GimpDrawableFilter *effect, const char *style)
{
    g_autofree char *name = gimp_drawable_filter_get_name(effect);

    return (Blending){
        name && !g_str_has_prefix(name, NAME_PREFIX) ? g_steal_pointer(&name)
                                                     : g_strconcat(NAME_PREFIX, style, NULL),
        gimp_drawable_filter_get_opacity(effect), gimp_drawable_filter_get_blend_mode(effect)};
}

static gboolean append(gint32 layer, const FpRecipe *recipe, const Blending *blending,
                       GError **error)
{
    GimpDrawableFilter *effect =
        gimp_drawable_filter_new(DRAWABLE(layer), OPERATION, blending->name);

    if (!effect)
        return fp_session_fail(error);
    set_recipe(effect, recipe);
    set_blending(effect, blending);
    gimp_drawable_append_filter(DRAWABLE(layer), effect);
    return fp_call_succeeded() || fp_session_fail(error);
}

static gboolean add(gint32 layer, const FpRecipe *recipe, const char *style, GError **error)
{
    g_auto(Blending) blending = {g_strconcat(NAME_PREFIX, style, NULL), 1, GIMP_LAYER_MODE_REPLACE};
    return append(layer, recipe, &blending, error);
}

static void copy_selection(GimpImage *image, gint32 channel)
{
    gimp_channel_combine_masks(GIMP_CHANNEL(gimp_image_get_selection(image)), CHANNEL(channel),
                               GIMP_CHANNEL_OP_REPLACE, 0, 0);
}

static gboolean replace(gint32 layer, FpPutResult put, gpointer data, GError **error)
{
    int place = 0;
    GimpDrawableFilter *effect = require_effect(layer, &place, error);
    if (!effect)
        return FALSE;

    GimpImage *image = gimp_item_get_image(ITEM(layer));
    gboolean masked = FALSE;
    g_auto(FpSnapshot) selection, mask;
    gboolean saved = fp_snapshot_take(&selection, ID_OF(gimp_image_get_selection(image)));
    if (!fp_effect_mask_take(&mask, layer, place, &masked) || !saved)
        return fp_session_fail(error);

    const gboolean selects = masked || !gimp_selection_is_empty(image);
    if (masked)
        copy_selection(image, mask.id);
    else if (selects)
        gimp_selection_none(image);
    gboolean done = put(data, error);
    if (done)
        gimp_drawable_filter_delete(effect);
    if (selects)
        copy_selection(image, selection.id);
    return done;
}

/* Nothing enters the undo history, so the image is marked as changed by other means. */
static void edit_without_undo(gint32 layer, GimpDrawableFilter *effect, const FpRecipe *recipe,
                              const Blending *blending)
{
    GimpImage *image = gimp_item_get_image(ITEM(layer));
    GimpParasite *mark = gimp_parasite_new("flowpaint-edit", GIMP_PARASITE_UNDOABLE, 1, "");

    set_recipe(effect, recipe);
    set_blending(effect, blending);
    gimp_drawable_filter_update(effect);

    gimp_image_undo_freeze(image);
    gimp_image_attach_parasite(image, mark);
    gimp_image_detach_parasite(image, gimp_parasite_get_name(mark));
    gimp_image_undo_thaw(image);
    gimp_parasite_free(mark);
    gimp_message(_("The effect is changed. GIMP cannot undo that, as other effects lie on it."));
}

typedef struct {
    gint32 layer;
    const FpRecipe *recipe;
    const Blending *blending;
} Successor;

static gboolean append_successor(gpointer data, GError **error)
{
    const Successor *successor = data;
    return append(successor->layer, successor->recipe, successor->blending, error);
}

static gboolean edit(gint32 layer, const FpRecipe *recipe, const char *style, GError **error)
{
    int place = 0;
    GimpDrawableFilter *effect = require_effect(layer, &place, error);
    if (!effect)
        return FALSE;

    g_auto(Blending) blending = blending_of(effect, style);
    if (place == 0)
        return replace(layer, append_successor, &(Successor){layer, recipe, &blending}, error);
    edit_without_undo(layer, effect, recipe, &blending);
    return TRUE;
}

const FpEffects *const fp_effects = &(const FpEffects){
    .find_obstacle = find_obstacle,
    .find = find,
    .merge_beneath = merge_beneath,
    .add = add,
    .edit = edit,
    .replace = replace,
};
