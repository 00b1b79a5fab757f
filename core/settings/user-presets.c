/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The user's own presets, and the settings last used with each filter. Each is a group of an INI
 * file, with a key for each setting; docs/recipes.md gives the format. */
#include "settings/user-presets.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "settings/store.h"
#include "settings/words.h"

#define PRESETS_FILE "presets.ini"
#define LAST_USED_FILE "last-used.ini"

/* The group `FILTER/NAME` for a name that is about to be stored. */
static char *make_header(const FpFilter *filter, const char *name, GError **error)
{
    g_autofree char *trimmed = g_strstrip(g_strdup(name));
    if (!*trimmed || !g_utf8_validate(trimmed, -1, NULL) ||
        g_utf8_strlen(trimmed, -1) > FP_MAX_PRESET_NAME_CHARS) {
        g_set_error(error, FP_ERROR, FP_ERROR_RECIPE,
                    _("A preset’s name must be text of 1 to %d characters."),
                    FP_MAX_PRESET_NAME_CHARS);
        return NULL;
    }
    GString *group = g_string_append_c(g_string_new(filter->name), '/');
    for (const char *p = trimmed; *p; p++) {
        if (g_ascii_iscntrl(*p) || strchr("[]%", *p))
            g_string_append_printf(group, "%%%02X", *p);
        else
            g_string_append_c(group, *p);
    }
    return g_string_free(group, FALSE);
}

/* NULL if the group is not a preset of this filter. */
static char *name_of_group(const FpFilter *filter, const FpIniGroup *group)
{
    const char *header = group->header->value;
    gsize length = strcspn(header, "/\\");
    g_autofree char *typed = g_strndup(header, length);
    if (!header[length] || fp_word_find(typed, (const char *const[]){filter->name, NULL}) < 0)
        return NULL;
    /* Someone who types `100%` into the file means just that. */
    const char *escaped = header + length + 1;
    char *name = g_uri_unescape_string(escaped, NULL);
    if (!name || !g_utf8_validate(name, -1, NULL)) {
        g_free(name);
        name = g_strdup(escaped);
    }
    if (!*g_strstrip(name))
        g_clear_pointer(&name, g_free);
    return name;
}

static char *comparable(const char *name)
{
    g_autofree char *valid = g_strstrip(g_utf8_make_valid(name, -1));
    g_autofree char *folded = g_utf8_casefold(valid, -1);
    return g_utf8_normalize(folded, -1, G_NORMALIZE_DEFAULT);
}

/* A file edited by hand may hold names that differ only in case, so the exact one comes first. */
static FpIniGroup *find_group(const FpStore *store, const FpFilter *filter, const char *name)
{
    g_autofree char *wanted = comparable(name);
    FpIniGroup *found = NULL;
    for (guint i = 0; i < store->ini->groups->len; i++) {
        FpIniGroup *group = store->ini->groups->pdata[i];
        g_autofree char *stored = name_of_group(filter, group);
        if (!stored)
            continue;
        if (strcmp(stored, name) == 0)
            return group;
        g_autofree char *key = comparable(stored);
        if (!found && strcmp(key, wanted) == 0)
            found = group;
    }
    return found;
}

static int compare_names(gconstpointer a, gconstpointer b)
{
    g_autofree char *first = comparable(*(const char *const *)a);
    g_autofree char *second = comparable(*(const char *const *)b);
    return g_utf8_collate(first, second);
}

static char **list_names(const FpStore *store, const FpFilter *filter)
{
    GPtrArray *names = g_ptr_array_new();
    for (guint i = 0; i < store->ini->groups->len; i++) {
        char *name = name_of_group(filter, store->ini->groups->pdata[i]);
        if (name)
            g_ptr_array_add(names, name);
    }
    g_ptr_array_sort(names, compare_names);
    g_ptr_array_add(names, NULL);
    return (char **)g_ptr_array_free(names, FALSE);
}

static FpIniGroup *require_group(const FpStore *store, const FpFilter *filter, const char *name,
                                 GError **error)
{
    FpIniGroup *group = find_group(store, filter, name);
    if (!group) {
        g_auto(GStrv) names = list_names(store, filter);
        g_autofree char *shown = fp_word_excerpt(name);
        g_autofree char *problem =
            g_strdup_printf(_("You have no preset “%s” for the filter “%s”."), shown, filter->name);
        fp_word_set_unknown(error, problem, name, (const char *const *)names);
    }
    return group;
}

static gboolean read_group(const FpStore *store, const FpIniGroup *group, FpSettings *settings,
                           GError **error)
{
    FpSettings changed = *settings;
    for (guint i = 0; group && i < group->lines->len; i++) {
        const FpIniLine *line = group->lines->pdata[i];
        g_autoptr(GError) cause = NULL;
        if (line->key && !fp_settings_set_by_name(&changed, line->key, line->value, &cause)) {
            g_autofree char *shown = fp_word_excerpt(group->header->value);
            g_set_error(error, FP_ERROR, FP_ERROR_PRESET, _("Cannot use [%s] in “%s”: %s"), shown,
                        store->shown_path, cause->message);
            return FALSE;
        }
    }
    *settings = changed;
    return TRUE;
}

static void write_group(FpIniGroup *group, const FpSettings *settings, gboolean as_preset)
{
    const FpFilter *filter = settings->filter;
    const char *keys[FP_MAX_PARAMS + 1] = {NULL};
    int n_keys = 0;

    for (int i = 0; i < filter->n_params; i++) {
        if (as_preset && (i == FP_SCALE_INDEX || i == fp_filter_amount_index(filter)))
            continue;
        g_autofree char *value = fp_param_format(&filter->params[i], settings->values[i]);
        keys[n_keys++] = filter->params[i].name;
        fp_ini_set(group, filter->params[i].name, value);
    }
    fp_ini_keep_only(group, keys);
}

void fp_settings_take_preset(FpSettings *settings, const FpSettings *preset)
{
    FpSettings taken = *preset;
    int from = fp_filter_amount_index(settings->filter), to = fp_filter_amount_index(taken.filter);

    taken.values[FP_SCALE_INDEX] = settings->values[FP_SCALE_INDEX];
    if (from >= 0 && to >= 0)
        taken.values[to] = settings->values[from];
    *settings = taken;
}

char **fp_user_preset_list(const FpFilter *filter, GError **error)
{
    g_autoptr(FpStore) store = fp_store_open(PRESETS_FILE, FP_STORE_READ, error);
    return store ? list_names(store, filter) : NULL;
}

gboolean fp_user_preset_exists(const FpFilter *filter, const char *name)
{
    g_autoptr(FpStore) store = fp_store_open(PRESETS_FILE, FP_STORE_READ, NULL);
    return store && find_group(store, filter, name);
}

gboolean fp_user_preset_load(FpSettings *settings, const char *name, GError **error)
{
    g_autoptr(FpStore) store = fp_store_open(PRESETS_FILE, FP_STORE_READ, error);
    FpIniGroup *group = store ? require_group(store, settings->filter, name, error) : NULL;
    FpSettings preset = *settings;
    if (!group || !read_group(store, group, &preset, error))
        return FALSE;
    fp_settings_take_preset(settings, &preset);
    return TRUE;
}

gboolean fp_user_preset_foreach(FpUserPresetFunc func, gpointer data, GError **error)
{
    g_autoptr(FpStore) store = fp_store_open(PRESETS_FILE, FP_STORE_READ, error);
    gboolean all_read = store != NULL;

    for (const FpFilter *const *filter = fp_filters; store && *filter; filter++) {
        for (guint i = 0; i < store->ini->groups->len; i++) {
            g_autofree char *name = name_of_group(*filter, store->ini->groups->pdata[i]);
            if (!name)
                continue;
            FpSettings settings, preset;
            fp_settings_init(&settings, *filter);
            preset = settings;
            if (read_group(store, store->ini->groups->pdata[i], &preset, all_read ? error : NULL)) {
                fp_settings_take_preset(&settings, &preset);
                func(name, &settings, data);
            } else {
                all_read = FALSE;
            }
        }
    }
    return all_read;
}

gboolean fp_user_preset_save(const FpSettings *settings, const char *name, GError **error)
{
    g_autofree char *header = make_header(settings->filter, name, error);
    g_autoptr(FpStore) store = header ? fp_store_open(PRESETS_FILE, FP_STORE_CHANGE, error) : NULL;
    if (!store)
        return FALSE;

    g_autofree char *trimmed = g_strstrip(g_strdup(name));
    FpIniGroup *group = find_group(store, settings->filter, trimmed);
    if (group)
        fp_ini_rename(group, header);
    write_group(group ? group : fp_ini_add(store->ini, header), settings, TRUE);
    return fp_store_commit(store, error);
}

gboolean fp_user_preset_rename(const FpFilter *filter, const char *name, const char *new_name,
                               GError **error)
{
    g_autofree char *header = make_header(filter, new_name, error);
    g_autoptr(FpStore) store = header ? fp_store_open(PRESETS_FILE, FP_STORE_CHANGE, error) : NULL;
    FpIniGroup *group = store ? require_group(store, filter, name, error) : NULL;
    if (!group)
        return FALSE;
    if (strcmp(group->header->text, header) == 0)
        return TRUE;

    /* Without a name for the moment, it cannot hide another that has the new one. */
    fp_ini_rename(group, "");
    if (find_group(store, filter, new_name)) {
        g_autofree char *shown = fp_word_excerpt(new_name);
        g_set_error(error, FP_ERROR, FP_ERROR_RECIPE, _("You already have a preset “%s”."), shown);
        return FALSE;
    }
    fp_ini_rename(group, header);
    return fp_store_commit(store, error);
}

gboolean fp_user_preset_delete(const FpFilter *filter, const char *name, GError **error)
{
    g_autoptr(FpStore) store = fp_store_open(PRESETS_FILE, FP_STORE_CHANGE, error);
    FpIniGroup *group = store ? require_group(store, filter, name, error) : NULL;
    if (!group)
        return FALSE;
    fp_ini_remove(store->ini, group);
    return fp_store_commit(store, error);
}

gboolean fp_last_used_load(FpSettings *settings, GError **error)
{
    g_autoptr(FpStore) store = fp_store_open(LAST_USED_FILE, FP_STORE_READ, error);
    return store &&
           read_group(store, fp_ini_find(store->ini, settings->filter->name), settings, error);
}

gboolean fp_last_used_save(const FpSettings *settings, GError **error)
{
    g_autoptr(FpStore) store = fp_store_open(LAST_USED_FILE, FP_STORE_CHANGE, error);
    if (!store)
        return FALSE;
    write_group(fp_store_group(store, settings->filter->name), settings, FALSE);
    return fp_store_commit(store, error);
}
