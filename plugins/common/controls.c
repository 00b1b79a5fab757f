/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One filter as GEGL and frei0r present it, and their way of reporting problems. */
#include "common/controls.h"

#include <glib/gi18n-lib.h>
#include <stdio.h>

#include "render/renderer.h"

void fp_controls_init(FpControls *controls, const FpFilter *filter)
{
    fp_settings_init(&controls->settings, filter);
    controls->preset = NULL;
}

FpRecipe *fp_controls_to_recipe(const FpControls *controls)
{
    FpSettings settings = controls->settings;
    double *scale = &settings.values[FP_SCALE_INDEX];

    if (*scale > 0 && *scale < 1) {
        fp_report_once("%s", _(FP_SCALE_GAP_HELP));
        *scale = 1;
    }
    if (controls->preset)
        fp_settings_apply_preset(&settings, controls->preset);
    return fp_recipe_new(&settings);
}

void fp_report_once(const char *format, ...)
{
    static GMutex mutex;
    static GHashTable *reported;

    va_list arguments;
    va_start(arguments, format);
    char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    g_autoptr(GMutexLocker) lock = g_mutex_locker_new(&mutex);
    if (!reported)
        reported = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    /* g_printerr() would mangle the quotation marks: ffmpeg never leaves the C locale. */
    if (g_hash_table_add(reported, message))
        (void)fprintf(stderr, "flowpaint: %s\n", message);
}

void fp_report_device_notice(void)
{
    g_autofree char *notice = fp_take_device_notice();
    if (notice)
        fp_report_once("%s", notice);
}
