/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A drawable and its image, as the dialog's host. */
#include "dialog-host.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "adapter.h"
#include "apply.h"
#include "dialog-color.h"
#include "drawable.h"
#include "effect.h"
#include "procedures.h"
#include "session.h"

/* Fetching pixels from GIMP is slower than filtering them, so a picture of up to this size stays
 * in GEGL's tile cache once it has been read. That is 8-bit RGB of over 50 megapixels. */
#define PICTURE_CACHE_BYTES ((guint64)160 << 20)

typedef struct {
    FpHost host;
    char *name, *effect_obstacle;
    FpRecipe *effect;
    const gint32 *drawables;
    int n_drawables;
    FpDrawable *drawable, *selection, *maps[FP_N_MAPS];
    FpDrawable *with_effect, *shown; /* the latter is the former, or `drawable` */
    FpScreenColors *colors;
    GArray *map_sources;
    int n_layers;
    guint64 usual_cache_bytes;
} GimpHost;

/* The user can go on editing while the dialog is open. */
static gboolean is_intact(const FpDrawable *drawable)
{
    return gimp_item_is_valid(ITEM(drawable->id)) &&
           gimp_drawable_get_width(DRAWABLE(drawable->id)) == drawable->extent.width &&
           gimp_drawable_get_height(DRAWABLE(drawable->id)) == drawable->extent.height &&
           gimp_drawable_get_format(DRAWABLE(drawable->id)) == drawable->original_format;
}

static gboolean read_if_intact(const FpRect *rect, float *rgba, gsize stride, gpointer drawable,
                               GError **error)
{
    g_autoptr(GRecMutexLocker) lock = fp_session_lock();

    if (is_intact(drawable))
        return fp_drawable_read(rect, rgba, stride, drawable, error);
    g_set_error_literal(error, FP_ERROR, FP_ERROR_INPUT,
                        _("A layer that the preview needs has been deleted, resized or converted. "
                          "Close this dialog and open it again."));
    return FALSE;
}

static gboolean read_picture(const FpRect *rect, float *rgba, gsize stride, gpointer data,
                             GError **error)
{
    return read_if_intact(rect, rgba, stride, ((GimpHost *)data)->shown, error);
}

static void read_selection(double zoom, const FpRect *area, float *coverage, gpointer data)
{
    const FpDrawable *selection = ((GimpHost *)data)->selection;
    GeglRectangle own = {area->x - (int)round(selection->extent.x * zoom),
                         area->y - (int)round(selection->extent.y * zoom), area->width,
                         area->height};
    g_autoptr(GRecMutexLocker) lock = fp_session_lock();

    /* Not as stored: a selection from a file can be on the sRGB curve, and GIMP then decodes it. */
    if (is_intact(selection))
        gegl_buffer_get(selection->buffer, &own, zoom, babl_format("Y float"), coverage,
                        GEGL_AUTO_ROWSTRIDE, GEGL_ABYSS_NONE);
    else
        memset(coverage, 0, sizeof *coverage * area->width * area->height);
}

static void mix(const float *before, const float *after, const float *coverage, float *mixed,
                int n_pixels, gpointer data)
{
    fp_screen_colors_mix(((GimpHost *)data)->colors, before, after, coverage, mixed, n_pixels);
}

static void to_screen(const float *rgba, guint8 *screen, int n_pixels, gpointer data)
{
    fp_screen_colors_convert(((GimpHost *)data)->colors, rgba, screen, n_pixels);
}

static gboolean open_map(FpMap map, int id, FpMapPicture *picture, gpointer data, GError **error)
{
    GimpHost *self = data;
    FpDrawable *drawable = fp_drawable_open_map(id, map, self->drawable->id, error);

    if (!drawable)
        return FALSE;
    *picture = (FpMapPicture){.extent = drawable->extent, .read = read_if_intact, .data = drawable};
    fp_drawable_free(self->maps[map]);
    self->maps[map] = drawable;
    return TRUE;
}

static gboolean include_effect(gboolean included, gpointer data, GError **error)
{
    GimpHost *self = data;

    if (included && !self->with_effect &&
        !(self->with_effect = fp_drawable_open_under_effect(self->drawable->id, FALSE, error)))
        return FALSE;
    self->shown = included ? self->with_effect : self->drawable;
    return TRUE;
}

static void set_cache_size(guint64 bytes)
{
    g_autoptr(GRecMutexLocker) lock = fp_session_lock();
    g_object_set(gegl_config(), "tile-cache-size", bytes, NULL);
}

static void enlarge_cache(const GimpHost *self)
{
    const FpDrawable *drawable = self->drawable;
    guint64 bytes =
        (guint64)drawable->extent.width * drawable->extent.height * drawable->pixels.bytes;

    if (bytes <= PICTURE_CACHE_BYTES)
        set_cache_size(self->usual_cache_bytes + bytes);
}

/* The picture is read afresh, so that what the user has painted meanwhile is not overwritten. */
static gboolean apply(const FpRequest *request, FpProgressFunc progress, gpointer progress_data,
                      gpointer data, GError **error)
{
    const GimpHost *self = data;

    set_cache_size(self->usual_cache_bytes);
    gboolean done =
        fp_apply(self->drawables, self->n_drawables, request, progress, progress_data, error);
    enlarge_cache(self);
    return done;
}

/* IDs mean nothing in another session, so maps are variables like the image and the drawable. */
static char *to_script(const FpRequest *request, G_GNUC_UNUSED gpointer data)
{
    static const char *const variables[FP_N_MAPS] = {"detail-map", "flow-guide", "texture"};
    static const char *const keys[FP_N_MAPS] = {
        FP_SCRIPT_KEY("detail-map"), FP_SCRIPT_KEY("flow-guide"), FP_SCRIPT_KEY("texture")};
    g_autofree char *recipe = fp_recipe_to_string(&request->recipe);
    gboolean guided = request->all_layers || request->new_layer, used[FP_N_MAPS];

    for (int map = 0; map < FP_N_MAPS; map++) {
        used[map] = request->maps[map] != FP_NO_MAP || (map == FP_MAP_DETAIL && request->painting);
        guided |= used[map];
    }

    GString *script = g_string_new(guided ? "(" FP_GUIDED_PROCEDURE : "(" FP_RECIPE_PROCEDURE);
    g_string_append(script, FP_SCRIPT_KEY("run-mode") "RUN-NONINTERACTIVE");
    g_string_append(script, FP_SCRIPT_KEY("image") "image" FP_SCRIPT_DRAWABLE);
    /* A recipe that is spelt out holds only the tables' names and numbers, so nothing to escape. */
    g_string_append_printf(script, FP_SCRIPT_KEY("recipe") "\"%s\"", recipe);
    for (int map = 0; guided && map < FP_N_MAPS; map++)
        g_string_append_printf(script, "%s%s", keys[map], used[map] ? variables[map] : "-1");
    if (guided)
        g_string_append_printf(script, FP_SCRIPT_KEY("options") "\"layers=%s output=%s\"",
                               request->all_layers ? "all" : "one",
                               request->new_layer ? "new-layer" : "in-place");
    g_string_append_c(script, ')');
    return g_string_free(script, FALSE);
}

static void warn(const char *text, G_GNUC_UNUSED gpointer data)
{
    g_autoptr(GRecMutexLocker) lock = fp_session_lock();
    gimp_message(text);
}

static void add_map_source(GimpHost *self, gint32 id)
{
    FpMapSource source = {.id = id, .name = gimp_item_get_name(ITEM(id))};
    g_array_append_val(self->map_sources, source);
}

/* Takes `items`. Groups and masks can be maps too. */
static void add_map_sources(GimpHost *self, GArray *items)
{
    for (guint i = 0; i < items->len; i++) {
        gint32 item = g_array_index(items, gint32, i);
        add_map_source(self, item);
        if (!gimp_item_is_layer(ITEM(item)))
            continue;
        gint32 mask = ID_OF(gimp_layer_get_mask(LAYER(item)));
        if (mask != -1)
            add_map_source(self, mask);
        if (gimp_item_is_group(ITEM(item)))
            add_map_sources(self, fp_list_children(item));
        else
            self->n_layers++;
    }
    g_array_unref(items);
}

static void clear_map_source(gpointer source)
{
    g_free(((FpMapSource *)source)->name);
}

FpHost *fp_gimp_host_new(const gint32 *drawables, int n_drawables, GError **error)
{
    const gint32 id = n_drawables > 0 ? drawables[0] : -1;
    if (!fp_drawable_check(id, error))
        return NULL;

    g_autofree char *obstacle = fp_effects ? fp_effects->find_obstacle(id) : NULL;
    const gboolean keeps_effects = fp_effects && !obstacle;
    g_autoptr(FpRecipe) effect = keeps_effects && n_drawables == 1 ? fp_effects->find(id) : NULL;
    FpDrawable *drawable = keeps_effects ? fp_drawable_open_under_effect(id, effect != NULL, error)
                                         : fp_drawable_open(id, error);
    if (!drawable)
        return NULL;

    GimpHost *self = g_new0(GimpHost, 1);
    gint32 image = fp_image_of(id);

    self->drawables = drawables;
    self->n_drawables = n_drawables;
    self->effect = g_steal_pointer(&effect);
    self->effect_obstacle = g_steal_pointer(&obstacle);
    self->name = gimp_item_get_name(ITEM(id));
    self->drawable = self->shown = drawable;
    self->selection = fp_drawable_open_selection(id);
    self->colors = fp_screen_colors_new(drawable);
    self->map_sources = g_array_new(FALSE, FALSE, sizeof(FpMapSource));
    g_array_set_clear_func(self->map_sources, clear_map_source);
    add_map_sources(self, fp_list_layers(image));
    add_map_sources(self, fp_list_channels(image));
    g_object_get(gegl_config(), "tile-cache-size", &self->usual_cache_bytes, NULL);
    enlarge_cache(self);

    self->host = (FpHost){
        .name = self->name,
        .extent = drawable->extent,
        .has_alpha = drawable->has_alpha,
        .is_layer = gimp_item_is_layer(ITEM(id)),
        .has_more_layers = gimp_item_is_layer(ITEM(id)) && self->n_layers > 1,
        .map_sources = (const FpMapSource *)self->map_sources->data,
        .n_map_sources = (int)self->map_sources->len,
        .threads = fp_session_threads(),
        .has_effects = fp_effects != NULL,
        .effect_obstacle = self->effect_obstacle,
        .effect = self->effect,
        .to_script = to_script,
        .warn = warn,
        .read = read_picture,
        .read_selection = self->selection ? read_selection : NULL,
        .mix = mix,
        .to_screen = to_screen,
        .open_map = open_map,
        .include_effect = include_effect,
        .apply = apply,
        .data = self,
    };
    return &self->host;
}

void fp_gimp_host_free(FpHost *host)
{
    GimpHost *self = host->data;

    for (int map = 0; map < FP_N_MAPS; map++)
        fp_drawable_free(self->maps[map]);
    fp_drawable_free(self->selection);
    fp_drawable_free(self->with_effect);
    fp_drawable_free(self->drawable);
    fp_screen_colors_free(self->colors);
    g_array_unref(self->map_sources);
    g_clear_pointer(&self->effect, fp_recipe_free);
    g_free(self->effect_obstacle);
    g_free(self->name);
    g_free(self);
}
