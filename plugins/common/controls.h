/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One filter as GEGL and frei0r present it: a control for every setting, and a preset above them.
 */
#pragma once

#include "settings/recipe.h"

/* The preset that leaves every setting to its control. */
#define FP_CUSTOM_PRESET "custom"
#define FP_DEFAULT_RECIPE "kuwahara"

#define FP_CHAIN_HELP N_("Apply a chain of Flowpaint filters written as text")
#define FP_PRESET_HELP N_("Any preset but the custom one overrides the settings that it names")
#define FP_RECIPE_HELP N_("Filters and their settings, such as “kuwahara radius=8 sharpness=12”")
#define FP_SCALE_GAP_HELP N_("A “scale” between 0 (automatic) and 1 counts as 1")

typedef struct {
    FpSettings settings;    /* as the controls stand, so `scale` may lie between 0 and 1 */
    const FpPreset *preset; /* NULL for custom */
} FpControls;

void fp_controls_init(FpControls *controls, const FpFilter *filter);
/* The preset overrides the settings it names. A slider cannot skip the gap in `scale`, so a value
 * there counts as 1, which is reported. */
FpRecipe *fp_controls_to_recipe(const FpControls *controls);

/* Prints a line on standard error, unless this process has printed the same one before. Both hosts
 * ask for the same work again and again, and neither has a way to take an error back. */
void fp_report_once(const char *format, ...) G_GNUC_PRINTF(1, 2);
/* Reports why a GPU was passed over, if one was. */
void fp_report_device_notice(void);
