/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a filter's file is written with.
 *
 * The file defines a structure called `Settings`: a float for each real, an FpColor for each
 * colour, and an int for each other row of its table. */
#pragma once

#include "engine/job.h"
#include "filters/rows.h"

#include <glib/gi18n-lib.h>

#define ROW(kind, field, row_name, row_label, row_help, ...)                            \
    {                                                                                   \
        .type = FP_PARAM_##kind, .offset = offsetof(Settings, field), .name = row_name, \
        .label = row_label, .help = row_help, __VA_ARGS__                               \
    }

/* After the field, the name, the label and the help: the default, and the range or the choices. */
#define VALUE(value, low, high) .initial = (value), .min = (low), .max = (high)
#define SLIDER(low, high) .slider_min = (low), .slider_max = (high)
#define PIXELS .unit = FP_UNIT_PIXELS
#define DEGREES .unit = FP_UNIT_DEGREES
#define MAIN .main = TRUE
#define ALWAYS .when = NULL

/* After a preset's settings. */
#define SUPERSEDED .superseded = TRUE

#define MAP(name) (1U << FP_MAP_##name)

/* Defines the filter from the file's `params`, `presets` and `build`. */
#define FP_DEFINE_FILTER(symbol, filter_name, filter_label, filter_help, filter_maps)  \
    G_STATIC_ASSERT(G_N_ELEMENTS(params) <= FP_MAX_PARAMS);                            \
    const FpFilter fp_filter_##symbol = {                                              \
        filter_name, filter_label,          filter_help, params, G_N_ELEMENTS(params), \
        presets,     G_N_ELEMENTS(presets), filter_maps, build}
