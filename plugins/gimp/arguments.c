/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads the strings among a procedure's arguments. */
#include "arguments.h"

#include <glib/gi18n-lib.h>

#include "settings/recipe.h"
#include "settings/words.h"

static const FpOption *find_option(const char *name, const FpOption *options, int n_options,
                                   GError **error)
{
    g_autofree const char **names = g_new0(const char *, n_options + 1);
    for (int i = 0; i < n_options; i++)
        names[i] = options[i].param.name;

    int index = fp_word_find(name, names);
    if (index >= 0)
        return &options[index];
    g_autofree char *shown = fp_word_excerpt(name);
    g_autofree char *problem = g_strdup_printf(_("There is no option “%s”."), shown);
    fp_word_set_unknown(error, problem, name, names);
    return NULL;
}

static gboolean set_option(const FpOption *option, const char *text, GError **error)
{
    double value = 0;

    if (!text) {
        g_set_error(error, FP_ERROR, FP_ERROR_RECIPE,
                    _("“%s” stands alone. Write each setting as name=value."), option->param.name);
        return FALSE;
    }
    if (option->text) {
        g_free(*option->text);
        *option->text = g_strdup(text);
        return TRUE;
    }
    if (!fp_param_parse(&option->param, text, &value, error))
        return FALSE;
    *option->number = (int)value;
    return TRUE;
}

gboolean fp_argument_read_options(const char *string, const FpOption *options, int n_options,
                                  GError **error)
{
    g_autoptr(GArray) words = fp_words_split(fp_argument_text(string), error);
    if (!words)
        return FALSE;

    for (guint i = 0; i < words->len; i++) {
        const FpWord *word = &g_array_index(words, FpWord, i);
        const FpOption *option = find_option(word->name, options, n_options, error);
        if (!option || !set_option(option, word->value, error))
            return FALSE;
    }
    return TRUE;
}
