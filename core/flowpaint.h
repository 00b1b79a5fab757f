/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Flowpaint: structure-adaptive filters that turn photographs into paintings and drawings.
 *
 * Parse a recipe, describe the picture to a renderer, and run it:
 *
 *     g_autoptr(FpRecipe) recipe = fp_recipe_parse("kuwahara radius=8", &error);
 *     g_autoptr(FpRenderer) renderer = fp_renderer_new(&extent, FALSE, read_pixels, photo);
 *     fp_renderer_run(renderer, recipe, &extent, write_pixels, result, &error);
 *
 * Pixels are four floats: red, green and blue on the sRGB curve in the picture's own primaries,
 * and straight (not premultiplied) alpha. Callbacks run on the thread that called
 * fp_renderer_run(). A renderer serves one thread at a time; any number of renderers can run at
 * once, and can share a recipe. */
#pragma once

#include <glib.h>

G_BEGIN_DECLS

#if defined(FP_BUILDING_LIBRARY) && defined(__GNUC__)
#define FP_API __attribute__((visibility("default")))
#else
#define FP_API
#endif

#define FP_ERROR (fp_error_quark())

typedef enum {
    FP_ERROR_RECIPE,    /* an unknown name, a bad value, or a recipe beyond the limits */
    FP_ERROR_PRESET,    /* the user's preset file cannot be read or written */
    FP_ERROR_INPUT,     /* the picture, a map or a rectangle cannot be used */
    FP_ERROR_MEMORY,    /* an allocation failed */
    FP_ERROR_DEVICE,    /* the device asked for is missing or failed */
    FP_ERROR_CANCELLED, /* the progress callback returned FALSE */
} FpError;

FP_API GQuark fp_error_quark(void);

typedef struct {
    int x, y, width, height;
} FpRect;

/* A chain of filters with their settings. */
typedef struct FpRecipe FpRecipe;

FP_API FpRecipe *fp_recipe_parse(const char *text, GError **error);
/* Every value spelt out, with presets expanded. Free it with g_free(). */
FP_API char *fp_recipe_to_string(const FpRecipe *recipe);
FP_API void fp_recipe_free(FpRecipe *recipe);

/* Fetch or deliver `rect`, which lies inside the picture's extent. `stride` counts the floats from
 * one row to the next. Returning FALSE, with `error` set, ends the run with that error. */
typedef gboolean (*FpReadFunc)(const FpRect *rect, float *rgba, gsize stride, gpointer data,
                               GError **error);
typedef gboolean (*FpWriteFunc)(const FpRect *rect, const float *rgba, gsize stride, gpointer data,
                                GError **error);
/* Called many times a second with a fraction that rises to 1. Returning FALSE cancels the run. */
typedef gboolean (*FpProgressFunc)(double fraction, gpointer data);

/* Further pictures that steer a filter. Filters that have no use for one ignore it. */
typedef enum {
    FP_MAP_DETAIL,  /* white keeps detail; black and transparent are painted as usual */
    FP_MAP_FLOW,    /* strokes follow this picture's edges wherever it is opaque */
    FP_MAP_TEXTURE, /* paper, or hatching's strokes, repeated beyond its extent */
} FpMap;

/* One picture, and the means to filter it. */
typedef struct FpRenderer FpRenderer;

/* `extent` is the whole layer, whatever part is rendered: it fixes the borders, the automatic scale
 * and the origin of all patterns. NULL means an endless plane. Without `has_alpha` the alpha that
 * `read` gives is ignored. */
FP_API FpRenderer *fp_renderer_new(const FpRect *extent, gboolean has_alpha, FpReadFunc read,
                                   gpointer data);
FP_API void fp_renderer_free(FpRenderer *renderer);

/* `extent` places the map in the picture's coordinates, which `read` is given too; NULL means
 * endless. A NULL `read` removes the map. */
FP_API void fp_renderer_set_map(FpRenderer *renderer, FpMap map, const FpRect *extent,
                                FpReadFunc read, gpointer data);
/* 0, the default, leaves the number to OpenMP. */
FP_API void fp_renderer_set_threads(FpRenderer *renderer, int threads);
FP_API void fp_renderer_set_progress(FpRenderer *renderer, FpProgressFunc progress, gpointer data);

/* Filters the part of `area` inside the extent, which comes out the same as that part of the whole.
 * Reads and writes alternate, so `write` must not change what `read` gives. */
FP_API gboolean fp_renderer_run(FpRenderer *renderer, const FpRecipe *recipe, const FpRect *area,
                                FpWriteFunc write, gpointer data, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpRecipe, fp_recipe_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpRenderer, fp_renderer_free)

G_END_DECLS
