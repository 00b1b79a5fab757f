/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What Flowpaint's own hosts may ask of a renderer beyond the public API. */
#pragma once

#include "flowpaint.h"

/* An interactive renderer keeps what it has analysed, up to a fixed amount of memory, and reuses it
 * in later runs: for another area, another zoom, or a recipe that differs only in a late stage. */
typedef enum {
    FP_REUSE_NONE,     /* the default: every run reads the picture afresh, as video needs */
    FP_REUSE_SETTINGS, /* for a preview: analyse the area asked for, and keep it */
    FP_REUSE_CHUNKS,   /* for GEGL: also analyse well beyond it, as its neighbours will follow */
} FpReuse;

void fp_renderer_set_reuse(FpRenderer *renderer, FpReuse reuse);
/* The pixels of the picture or of a map have changed: drop what was kept. Setting a map again drops
 * only what depends on it. */
void fp_renderer_invalidate(FpRenderer *renderer);

/* Renders the picture as seen from afar: 0 < zoom <= 1. `area` and the rectangles given to `write`
 * are in view pixels, counted from the extent's corner; the view is ceil(zoom * size) across. A
 * NULL recipe gives the picture itself. Zoom 1 gives the pixels of fp_renderer_run(). */
gboolean fp_renderer_run_zoomed(FpRenderer *renderer, const FpRecipe *recipe, double zoom,
                                const FpRect *area, FpWriteFunc write, gpointer data,
                                GError **error);

/* Whether the recipe makes parts of this picture, which has no alpha, transparent. */
gboolean fp_renderer_adds_alpha(FpRenderer *renderer, const FpRecipe *recipe);

/* The part of the extent that rendering `area` may read, which depends on the kind of reuse. */
FpRect fp_renderer_required(FpRenderer *renderer, const FpRecipe *recipe, const FpRect *area);
/* The part of the result that may change when the pixels in `changed` do. */
FpRect fp_renderer_affected(FpRenderer *renderer, const FpRecipe *recipe, const FpRect *changed);

typedef enum {
    FP_DEVICE_DEFAULT, /* as FLOWPAINT_DEVICE says, else automatic */
    FP_DEVICE_AUTO,    /* a GPU if one works, else the CPU */
    FP_DEVICE_CPU,
    FP_DEVICE_CUDA,
} FpDevice;

void fp_renderer_set_device(FpRenderer *renderer, FpDevice device);
/* What the last run ended on, such as "CPU (avx2)"; NULL before the first. */
const char *fp_renderer_get_device_name(const FpRenderer *renderer);
/* Why a GPU that is present was passed over, for the host to show. It is handed out once in a
 * process; otherwise NULL. Free it with g_free(). */
char *fp_take_device_notice(void);

/* What `scale` means on a picture of this extent: itself, or the automatic value for 0. */
double fp_resolve_scale(double scale, const FpRect *extent);
