/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a filter's file is written with.
 *
 * The file defines a structure called `Settings`: a float for each real, an FpColor for each
 * colour, and an int for each other row of its table. The compiler checks that. */
#pragma once

#include "filters/rows.h"
#include "graph/job.h"

#include <glib/gi18n-lib.h>

/* Where the values of a table's rows are put, for `build` to read as its `Settings`. */
typedef union {
    char bytes[1024];
    double alignment;
} FpSettingsRoom;

#define FIELD_REAL float
#define FIELD_COLOR FpColor
#define FIELD_INT int
#define FIELD_BOOL int
#define FIELD_CHOICE int
#define FIELD_SEED int

/* Does not compile unless the field has the type that this kind of row fills. */
#define OFFSET(kind, field) \
    _Generic(((Settings *)0)->field, FIELD_##kind : offsetof(Settings, field))

#define ROW(kind, field, row_name, row_label, row_help, ...)                      \
    {                                                                             \
        .type = FP_PARAM_##kind, .offset = OFFSET(kind, field), .name = row_name, \
        .label = row_label, .help = row_help, __VA_ARGS__                         \
    }

/* After the field, the name, the label and the help: the default, and the range or the choices. */
#define VALUE(value, low, high) .initial = (value), .min = (low), .max = (high)
#define SLIDER(low, high) .slider_min = (low), .slider_max = (high)
#define PIXELS .unit = FP_UNIT_PIXELS
#define DEGREES .unit = FP_UNIT_DEGREES
#define MAIN .main = TRUE
#define ALWAYS .when = NULL

#define MAP(name) (1U << FP_MAP_##name)

/* Defines the filter from the file's `params`, `presets` and `build`. */
#define FP_DEFINE_FILTER(symbol, filter_name, filter_label, filter_help, filter_maps) \
    G_STATIC_ASSERT(G_N_ELEMENTS(params) <= FP_MAX_PARAMS);                           \
    G_STATIC_ASSERT(sizeof(Settings) <= sizeof(FpSettingsRoom));                      \
    const FpFilter fp_filter_##symbol = {.name = (filter_name),                       \
                                         .label = (filter_label),                     \
                                         .help = (filter_help),                       \
                                         .params = params,                            \
                                         .n_params = G_N_ELEMENTS(params),            \
                                         .presets = presets,                          \
                                         .n_presets = G_N_ELEMENTS(presets),          \
                                         .maps = (filter_maps),                       \
                                         .build = build}
