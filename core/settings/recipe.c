/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Recipes: from words to a chain of settings, and back to text. */
#include "settings/recipe.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "settings/looks.h"
#include "settings/user-presets.h"
#include "settings/words.h"

#define GEGL_PREFIX "flowpaint:"

static gboolean word_is(const char *typed, const char *name)
{
    return fp_word_find(typed, (const char *const[]){name, NULL}) == 0;
}

static gboolean apply_named_preset(FpSettings *settings, const char *name, GError **error)
{
    gsize prefix = strlen(FP_USER_PRESET_PREFIX);
    if (g_ascii_strncasecmp(name, FP_USER_PRESET_PREFIX, prefix) == 0)
        return fp_user_preset_load(settings, name + prefix, error);
    if (word_is(name, "custom"))
        return TRUE;

    const FpPreset *preset = fp_filter_find_preset(settings->filter, name, error);
    if (preset)
        fp_settings_apply_preset(settings, preset);
    return preset != NULL;
}

static gboolean find_preset_of_look(const FpFilter *filter, const char *name, const char **preset,
                                    GError **error)
{
    const FpLook *look = fp_look_find(name, error);
    if (!look)
        return FALSE;
    if (strcmp(look->filter, filter->name) != 0) {
        g_set_error(error, FP_ERROR, FP_ERROR_RECIPE,
                    _("The look “%s” belongs to the filter “%s”, not to “%s”."), look->name,
                    look->filter, filter->name);
        return FALSE;
    }
    *preset = look->preset;
    return TRUE;
}

/* Like any other name that is given twice, `preset` takes its last value; a look counts as one. */
static gboolean apply_pairs(FpSettings *settings, const GArray *words, guint first, guint end,
                            GError **error)
{
    const char *preset = NULL;
    for (guint i = first; i < end; i++) {
        const FpWord *pair = &g_array_index(words, FpWord, i);
        if (word_is(pair->name, "preset"))
            preset = pair->value;
        if (word_is(pair->name, "look") &&
            !find_preset_of_look(settings->filter, pair->value, &preset, error))
            return FALSE;
    }
    if (preset && !apply_named_preset(settings, preset, error))
        return FALSE;

    for (guint i = first; i < end; i++) {
        const FpWord *pair = &g_array_index(words, FpWord, i);
        if (!word_is(pair->name, "preset") && !word_is(pair->name, "look") &&
            !fp_settings_set_by_name(settings, pair->name, pair->value, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean starts_step(const FpWord *word)
{
    return !word->value || word_is(word->name, "look");
}

/* The index of the first word from `first` on that starts a step, or the number of words. */
static guint end_of_step(const GArray *words, guint first)
{
    while (first < words->len && !starts_step(&g_array_index(words, FpWord, first)))
        first++;
    return first;
}

static void refuse_lone_word(const char *word, GError **error)
{
    g_autofree char *shown = fp_word_excerpt(word);
    g_set_error(error, FP_ERROR, FP_ERROR_RECIPE,
                _("“%s” stands alone. Write each setting as name=value."), shown);
}

gboolean fp_settings_apply_text(FpSettings *settings, const char *pairs, GError **error)
{
    g_autoptr(GArray) words = fp_words_split(pairs ? pairs : "", error);
    if (!words)
        return FALSE;

    for (guint i = 0; i < words->len; i++) {
        if (!g_array_index(words, FpWord, i).value) {
            refuse_lone_word(g_array_index(words, FpWord, i).name, error);
            return FALSE;
        }
    }
    FpSettings changed = *settings;
    if (!apply_pairs(&changed, words, 0, words->len, error))
        return FALSE;
    *settings = changed;
    return TRUE;
}

/* A lone word that is no filter is often a look, or a setting or a preset of the filter before. */
static const FpFilter *find_next_filter(const FpWord *start, const FpFilter *previous,
                                        GError **error)
{
    const char *word = start->name;

    if (start->value) {
        const FpLook *look = fp_look_find(start->value, error);
        return look ? fp_filter_find(look->filter, error) : NULL;
    }
    if (g_ascii_strncasecmp(word, GEGL_PREFIX, strlen(GEGL_PREFIX)) == 0)
        word += strlen(GEGL_PREFIX);
    if (fp_filter_find(word, NULL))
        return fp_filter_find(word, NULL);

    const FpPreset *preset = previous ? fp_filter_find_preset(previous, word, NULL) : NULL;
    const FpLook *look = fp_look_find(word, NULL);
    if (preset)
        g_set_error(error, FP_ERROR, FP_ERROR_RECIPE, _("“%s” is a preset. Write preset=%s."),
                    preset->name, preset->name);
    else if (look)
        g_set_error(error, FP_ERROR, FP_ERROR_RECIPE, _("“%s” is a look. Write look=%s."),
                    look->name, look->name);
    else if (word_is(word, "look") ||
             (previous &&
              (word_is(word, "preset") || fp_filter_find_param(previous, word, NULL) >= 0)))
        refuse_lone_word(word, error);
    else
        fp_filter_find(word, error);
    return NULL;
}

FpRecipe *fp_recipe_parse(const char *text, GError **error)
{
    g_autoptr(GArray) words = fp_words_split(text ? text : "", error);
    if (!words)
        return NULL;
    if (words->len == 0 || !starts_step(&g_array_index(words, FpWord, 0))) {
        g_set_error_literal(
            error, FP_ERROR, FP_ERROR_RECIPE,
            _("A recipe must start with the name of a filter or with a look, as in “kuwahara "
              "radius=8” or “look=gouache”."));
        return NULL;
    }

    g_autoptr(FpRecipe) recipe = g_new0(FpRecipe, 1);
    const FpFilter *filter = NULL;
    for (guint i = 0, end; i < words->len; i = end) {
        const FpWord *start = &g_array_index(words, FpWord, i);
        filter = find_next_filter(start, filter, error);
        if (!filter)
            return NULL;
        if (recipe->n_steps == FP_MAX_CHAIN) {
            g_set_error(error, FP_ERROR, FP_ERROR_RECIPE,
                        _("The recipe has more than the limit of %d filters."), FP_MAX_CHAIN);
            return NULL;
        }
        FpSettings *step = &recipe->steps[recipe->n_steps++];
        fp_settings_init(step, filter);
        end = end_of_step(words, i + 1);
        if (!apply_pairs(step, words, start->value ? i : i + 1, end, error))
            return NULL;
    }
    return g_steal_pointer(&recipe);
}

FpRecipe *fp_recipe_new(const FpSettings *settings)
{
    FpRecipe *recipe = g_new0(FpRecipe, 1);
    recipe->steps[recipe->n_steps++] = *settings;
    return recipe;
}

gboolean fp_recipe_equal(const FpRecipe *a, const FpRecipe *b)
{
    if (a->n_steps != b->n_steps)
        return FALSE;
    for (int i = 0; i < a->n_steps; i++)
        if (!fp_settings_equal(&a->steps[i], &b->steps[i]))
            return FALSE;
    return TRUE;
}

char *fp_recipe_to_string(const FpRecipe *recipe)
{
    GString *text = g_string_new(NULL);
    for (int i = 0; i < recipe->n_steps; i++) {
        g_autofree char *step = fp_settings_to_string(&recipe->steps[i]);
        g_string_append_printf(text, "%s%s", i > 0 ? " " : "", step);
    }
    return g_string_free(text, FALSE);
}

void fp_recipe_free(FpRecipe *recipe)
{
    g_free(recipe);
}
