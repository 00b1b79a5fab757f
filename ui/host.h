/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a program hands the dialog, and what the dialog asks of it in return. */
#pragma once

#include "painting.h"
#include "request.h"

/* A picture that can serve as a map. */
typedef struct {
    int id;
    char *name;
} FpMapSource;

typedef struct {
    const char *name; /* of the picture, for the title */
    FpRect extent;
    gboolean has_alpha;
    gboolean is_layer, has_more_layers;
    const FpMapSource *map_sources;
    int n_map_sources;
    int threads; /* 0 leaves the number to core */

    /* The program knows layer effects, so the dialog offers "Merge". It asks for an effect only if
     * that is off, there is no obstacle, and no map is in use. */
    gboolean has_effects;
    const char *effect_obstacle; /* a sentence on why this picture cannot keep one, or NULL */
    const FpRecipe *effect;      /* that of the picture's Flowpaint effect, or NULL */

    /* These two are called on the main thread. */
    char *(*to_script)(const FpRequest *request, gpointer data);
    /* Shows a message that must outlive the dialog. */
    void (*warn)(const char *text, gpointer data);

    /* The rest are all called on one other thread. */
    FpReadFunc read;
    /* Fills `coverage`, 0 to 1, for `area` in the view pixels of fp_renderer_run_zoomed().
     * NULL when everything is selected. */
    void (*read_selection)(double zoom, const FpRect *area, float *coverage, gpointer data);
    /* Gives what a result makes of the picture under that coverage. Needed with a selection. */
    void (*mix)(const float *before, const float *after, const float *coverage, float *mixed,
                int n_pixels, gpointer data);
    /* Converts core's pixels to the red, green, blue and straight alpha that the screen should show
     * once they are stored in the picture. */
    void (*to_screen)(const float *rgba, guint8 *screen, int n_pixels, gpointer data);
    /* `id` is a map source's, or FP_SELECTION_MAP. The picture lasts until that map is opened anew.
     */
    gboolean (*open_map)(FpMap map, int id, FpMapPicture *picture, gpointer data, GError **error);
    /* Whether `read` is to give the picture with its `effect`, as a second one would see it. At the
     * start it gives what lies beneath. Needed with an effect. */
    gboolean (*include_effect)(gboolean included, gpointer data, GError **error);
    /* Carries out the request. On failure, a cancel included, it leaves the picture as it was. */
    gboolean (*apply)(const FpRequest *request, FpProgressFunc progress, gpointer progress_data,
                      gpointer data, GError **error);
    gpointer data;
} FpHost;

/* The place of `id` among the map sources, or -1. */
static inline int fp_host_find_map(const FpHost *host, int id)
{
    int place = host->n_map_sources - 1;
    while (place >= 0 && host->map_sources[place].id != id)
        place--;
    return place;
}
