/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Layer effects: a recipe that GIMP keeps with a layer, and runs through the GEGL module.
 * The session's lock must be held. */
#pragma once

#include "flowpaint.h"

/* Puts the result in the layer. It runs with the selection that the result belongs under. */
typedef gboolean (*FpPutResult)(gpointer data, GError **error);

typedef struct {
    /* A sentence on why the drawable cannot keep an effect, or NULL. */
    char *(*find_obstacle)(gint32 drawable);
    /* The recipe of the layer's uppermost Flowpaint effect, or NULL. */
    FpRecipe *(*find)(gint32 drawable);
    /* Merges into a snapshot the effects that a new one would lie on; or, with `replacing`, those
     * beneath the one that find() gives. */
    void (*merge_beneath)(gint32 snapshot, gboolean replacing);

    /* Adds an effect on top, under the selection. `style` goes into its name. */
    gboolean (*add)(gint32 layer, const FpRecipe *recipe, const char *style, GError **error);
    /* These two replace the effect that find() gives. The result goes under the selection that the
     * effect was made with, whatever is selected now. */
    gboolean (*edit)(gint32 layer, const FpRecipe *recipe, const char *style, GError **error);
    gboolean (*replace)(gint32 layer, FpPutResult put, gpointer data, GError **error);
} FpEffects;

/* NULL in GIMP 2.10. */
extern const FpEffects *const fp_effects;
