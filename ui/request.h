/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Everything that a user can ask for, in the dialog or through a script. */
#pragma once

#include "engine/renderer.h"
#include "settings/settings.h"

#define FP_NO_MAP (-1)

/* Copy it by assignment. */
typedef struct {
    FpRecipe recipe;
    gint32 maps[FP_N_MAPS]; /* for each FpMap a drawable's ID, or FP_NO_MAP */
    gboolean all_layers;    /* every layer, inside groups too, but for others that serve as maps */
    gboolean new_layer;     /* filter a copy, put above the original */
    gboolean as_effect;     /* keep the result as a layer effect, and write no pixels */
    /* The result, as an effect or as pixels, takes the place of the layer's Flowpaint effect. */
    gboolean replace_effect;
    FpDevice device;
} FpRequest;
