/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Made-up tables with a row of every type, so that these tests outlast changes to the filters. */
#include "settings/looks.h"

#define SCALE                                             \
    {                                                     \
        .name = "scale", .type = FP_PARAM_REAL, .max = 32 \
    }

static const FpChoice tips[] = {{"round", "Round"}, {"flat", "Flat"}, {"fan-out", "Fan"}, {0}};

static const FpParam brush_params[] = {
    SCALE,
    {.name = "radius", .initial = 6, .min = 1, .max = 64, .slider_min = 2, .slider_max = 20},
    {.name = "stroke-length", .initial = 0.5, .min = -2000, .max = 2000},
    {.name = "passes", .type = FP_PARAM_INT, .initial = 1, .min = 1, .max = 10},
    {.name = "wet", .type = FP_PARAM_BOOL, .when = "tip=flat|fan-out passes!=1|2"},
    {.name = "tip", .type = FP_PARAM_CHOICE, .choices = tips},
    {.name = "ink", .type = FP_PARAM_COLOR, .initial = 0x000000ff},
    {.name = "seed", .type = FP_PARAM_SEED},
};

static const FpPreset brush_presets[] = {{"bold", "Bold", "radius=20 tip=flat"}};

static const FpFilter brush = {
    .name = "brush",
    .params = brush_params,
    .n_params = G_N_ELEMENTS(brush_params),
    .presets = brush_presets,
    .n_presets = G_N_ELEMENTS(brush_presets),
};

static const FpParam pen_params[] = {SCALE, {.name = "width", .initial = 1, .max = 8}};

static const FpFilter pen = {
    .name = "ink-pen",
    .params = pen_params,
    .n_params = G_N_ELEMENTS(pen_params),
};

const FpFilter *const fp_filters[] = {&brush, &pen, NULL};

const FpLook fp_looks[] = {
    {.name = "broad-wash", .filter = "brush", .preset = "bold"},
    {.name = "sketch", .filter = "ink-pen"},
    {0},
};
