/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Everything that a user can ask for, in the dialog or through a script. */
#pragma once

#include "render/renderer.h"
#include "settings/recipe.h"

#define FP_NO_MAP (-1)
/* As the detail map. The selection then no longer confines the result. */
#define FP_SELECTION_MAP G_MININT32

/* Copy it by assignment. */
typedef struct {
    FpRecipe recipe;
    const char *style;      /* the name that the user knows it by, which is never freed; or NULL */
    gint32 maps[FP_N_MAPS]; /* for each FpMap a drawable's ID, or FP_NO_MAP */
    GBytes *painting;       /* strokes on top of the detail map (painting.h); borrowed, or NULL */
    gboolean keep_detail;   /* add the detail map, with those strokes, to the image as a channel */
    gboolean all_layers;    /* every layer, inside groups too, but for others that serve as maps */
    gboolean new_layer;     /* filter a copy, put above the original */
    gboolean as_effect;     /* keep the result as a layer effect, and write no pixels */
    /* The result, as an effect or as pixels, takes the place of the layer's Flowpaint effect. */
    gboolean replace_effect;
    FpDevice device;
} FpRequest;

gboolean fp_request_takes_map(const FpRequest *request, FpMap map);
/* Drops the maps, and the painting, that no filter of the recipe takes. */
void fp_request_drop_unused_maps(FpRequest *request);
/* Whether the detail map is one that the image does not hold: painted, or the selection. */
gboolean fp_request_makes_detail(const FpRequest *request);
/* Whether the result stays within the selection. An effect that is edited keeps its own. */
gboolean fp_request_is_confined(const FpRequest *request);
/* Whether two requests give the same picture. */
gboolean fp_request_looks_equal(const FpRequest *a, const FpRequest *b);
