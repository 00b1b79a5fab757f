/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finding things in the filters' tables, and the values of one filter's settings. */
#include "settings/settings.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "settings/words.h"

const FpFilter *fp_filter_find(const char *name, GError **error)
{
    g_autoptr(GPtrArray) list = g_ptr_array_new();
    for (int i = 0; fp_filters[i]; i++)
        g_ptr_array_add(list, (gpointer)fp_filters[i]->name);
    g_ptr_array_add(list, NULL);
    const char *const *names = (const char *const *)list->pdata;

    int index = fp_word_find(name, names);
    if (index >= 0)
        return fp_filters[index];
    g_autofree char *shown = fp_word_excerpt(name);
    g_autofree char *problem = g_strdup_printf(_("There is no filter “%s”."), shown);
    fp_word_set_unknown(error, problem, name, names);
    return NULL;
}

int fp_filter_find_param(const FpFilter *filter, const char *name, GError **error)
{
    const char *names[FP_MAX_PARAMS + 2] = {NULL};
    for (int i = 0; i < filter->n_params; i++)
        names[i] = filter->params[i].name;

    int index = fp_word_find(name, names);
    if (index < 0 && error) {
        g_autofree char *shown = fp_word_excerpt(name);
        g_autofree char *problem =
            g_strdup_printf(_("The filter “%s” has no setting “%s”."), filter->name, shown);
        /* Not a row, but it may be what was meant. */
        if (g_ascii_strcasecmp(name, "preset") != 0)
            names[filter->n_params] = "preset";
        fp_word_set_unknown(error, problem, name, names);
    }
    return index;
}

int fp_filter_amount_index(const FpFilter *filter)
{
    return fp_filter_find_param(filter, "amount", NULL);
}

const FpPreset *fp_filter_find_preset(const FpFilter *filter, const char *name, GError **error)
{
    g_autofree const char **names = g_new0(const char *, filter->n_presets + 1);
    for (int i = 0; i < filter->n_presets; i++)
        names[i] = filter->presets[i].name;

    int index = fp_word_find(name, names);
    if (index >= 0)
        return &filter->presets[index];
    g_autofree char *shown = fp_word_excerpt(name);
    g_autofree char *problem =
        g_strdup_printf(_("The filter “%s” has no preset “%s”."), filter->name, shown);
    fp_word_set_unknown(error, problem, name, names);
    return NULL;
}

void fp_settings_init(FpSettings *settings, const FpFilter *filter)
{
    *settings = (FpSettings){.filter = filter};
    for (int i = 0; i < filter->n_params; i++)
        settings->values[i] = filter->params[i].initial;
}

gboolean fp_settings_set(FpSettings *settings, int index, double value, GError **error)
{
    g_return_val_if_fail(index >= 0 && index < settings->filter->n_params, FALSE);

    if (!fp_param_check(&settings->filter->params[index], value, error))
        return FALSE;
    settings->values[index] = value == 0 ? 0 : value;
    return TRUE;
}

gboolean fp_settings_set_by_name(FpSettings *settings, const char *name, const char *text,
                                 GError **error)
{
    int index = fp_filter_find_param(settings->filter, name, error);
    return index >= 0 &&
           fp_param_parse(&settings->filter->params[index], text, &settings->values[index], error);
}

void fp_settings_apply_preset(FpSettings *settings, const FpPreset *preset)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) pairs = fp_words_split(preset->settings, &error);

    for (guint i = 0; pairs && !error && i < pairs->len; i++) {
        const FpWord *pair = &g_array_index(pairs, FpWord, i);
        fp_settings_set_by_name(settings, pair->name, pair->value ? pair->value : "", &error);
    }
    /* Only a mistake in a filter's table can fail, and the tests walk them all. */
    if (error)
        g_critical("Preset %s of %s: %s", preset->name, settings->filter->name, error->message);
}

static gboolean condition_holds(const FpSettings *settings, const FpCondition *condition)
{
    int index = fp_filter_find_param(settings->filter, condition->name, NULL);
    g_return_val_if_fail(index >= 0, TRUE);

    for (char **text = condition->values; *text; text++) {
        double value;
        if (fp_param_parse(&settings->filter->params[index], *text, &value, NULL) &&
            value == settings->values[index])
            return !condition->negated;
    }
    return condition->negated;
}

gboolean fp_settings_applies(const FpSettings *settings, int index)
{
    g_autoptr(GArray) conditions = fp_param_conditions(&settings->filter->params[index]);
    for (guint i = 0; i < conditions->len; i++)
        if (!condition_holds(settings, &g_array_index(conditions, FpCondition, i)))
            return FALSE;
    return TRUE;
}

gboolean fp_settings_equal(const FpSettings *a, const FpSettings *b)
{
    if (a->filter != b->filter)
        return FALSE;
    for (int i = 0; i < a->filter->n_params; i++)
        if (a->values[i] != b->values[i])
            return FALSE;
    return TRUE;
}

char *fp_settings_to_string(const FpSettings *settings)
{
    const FpFilter *filter = settings->filter;
    GString *text = g_string_new(filter->name);
    for (int i = 0; i < filter->n_params; i++) {
        g_autofree char *value = fp_param_format(&filter->params[i], settings->values[i]);
        g_string_append_printf(text, " %s=%s", filter->params[i].name, value);
    }
    return g_string_free(text, FALSE);
}

double fp_resolve_scale(double scale, const FpRect *extent)
{
    if (scale > 0)
        return scale;
    return extent ? MAX(1.0, sqrt((double)extent->width * extent->height) / 1000) : 1.0;
}
