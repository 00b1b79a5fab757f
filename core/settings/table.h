/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The description of a filter. Every host builds its interface from these tables.
 *
 * Labels and help texts are marked with N_() and translated where they are shown. Names, and the
 * order of rows and choices, are public: new ones go at the end. */
#pragma once

#include "flowpaint.h"

#define FP_MAX_PARAMS 48
#define FP_N_MAPS (FP_MAP_TEXTURE + 1)

typedef enum {
    FP_PARAM_REAL,
    FP_PARAM_INT,
    FP_PARAM_BOOL,   /* 0 or 1 */
    FP_PARAM_CHOICE, /* an index into `choices` */
    FP_PARAM_COLOR,  /* the number 0xrrggbbaa, on the sRGB curve */
    FP_PARAM_SEED,   /* an integer of which only the identity matters */
} FpParamType;

typedef enum {
    FP_UNIT_NONE,
    FP_UNIT_PIXELS, /* of the picture reduced by `scale` */
    FP_UNIT_DEGREES,
} FpUnit;

typedef struct {
    const char *name, *label;
} FpChoice;

typedef struct {
    const char *name, *label, *help;
    FpParamType type;
    FpUnit unit;
    double initial;
    double min, max;               /* reals and integers; ask fp_param_range() */
    double slider_min, slider_max; /* both 0: the whole range; ask fp_param_slider_range() */
    const FpChoice *choices;       /* ends with a NULL name */
    /* When the setting has an effect; NULL for always. Conditions on other settings, joined by
     * spaces, must all hold. Each is `name=a|b` (one of these values) or `name!=a|b` (none). */
    const char *when;
    gboolean main; /* shown first in the dialog, and a typed argument of the PDB procedure */
    gsize offset;  /* of the field that receives it in the filter's own settings structure */
} FpParam;

typedef struct {
    const char *name, *label;
    const char *settings; /* `name=value` pairs, never `scale` or `amount` */
    gboolean superseded;  /* by a look: it still works by name, but is no longer offered */
} FpPreset;

/* Row 0 of every filter is `scale`: 0 for automatic, or 1 to 32, and nothing in between. */
#define FP_SCALE_INDEX 0

typedef struct FpJob FpJob;
typedef struct FpPlane FpPlane;

typedef struct {
    const char *name, *label, *help;
    const FpParam *params;
    int n_params;
    const FpPreset *presets;
    int n_presets;
    guint maps; /* a bit, 1 << FpMap, for each map that it takes */
    /* Lays out the pipeline on `image` and returns its last plane. */
    FpPlane *(*build)(FpJob *job, FpPlane *image, const void *settings);
} FpFilter;

/* Every filter in menu order, ending with NULL. */
extern const FpFilter *const fp_filters[];
