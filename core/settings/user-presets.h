/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The user's own presets, and the settings last used with each filter.
 *
 * Every call reads the file afresh, and any number of threads and processes may call at once. A
 * file that is missing holds nothing. One that is damaged, oversize, of a newer format or (for a
 * change) read-only gives FP_ERROR_PRESET and is left as it is. A name that is unknown, taken or
 * unusable gives FP_ERROR_RECIPE. Messages are ready to show.
 *
 * A name is any Unicode text. Letter case and surrounding spaces do not tell names apart. */
#pragma once

#include "settings/settings.h"

#define FP_MAX_PRESET_NAME_CHARS 200

/* Makes `settings` those of `preset`, whatever its filter, but for `scale` and `amount`. */
void fp_settings_take_preset(FpSettings *settings, const FpSettings *preset);

/* The names in the user's alphabetical order, or NULL on failure. Free them with g_strfreev(). */
char **fp_user_preset_list(const FpFilter *filter, GError **error);
/* Whether saving under this name would replace a preset. */
gboolean fp_user_preset_exists(const FpFilter *filter, const char *name);
/* Applies a preset of `settings->filter`, which leaves `scale` and `amount`. On failure nothing
 * changes. */
gboolean fp_user_preset_load(FpSettings *settings, const char *name, GError **error);
/* Hands over every preset that can be used, on top of its filter's defaults. It fails with the
 * first that cannot, but goes on to the end. */
typedef void (*FpUserPresetFunc)(const char *name, const FpSettings *settings, gpointer data);
gboolean fp_user_preset_foreach(FpUserPresetFunc func, gpointer data, GError **error);
/* Stores every value but those two, in place of any preset of that name. */
gboolean fp_user_preset_save(const FpSettings *settings, const char *name, GError **error);
/* Refuses to replace another preset. */
gboolean fp_user_preset_rename(const FpFilter *filter, const char *name, const char *new_name,
                               GError **error);
gboolean fp_user_preset_delete(const FpFilter *filter, const char *name, GError **error);

/* Applies what was last saved for `settings->filter`, every row included. If nothing was, it
 * succeeds and changes nothing. On failure nothing changes. */
gboolean fp_last_used_load(FpSettings *settings, GError **error);
gboolean fp_last_used_save(const FpSettings *settings, GError **error);
