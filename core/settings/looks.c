/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finding a look, and the settings that it stands for. */
#include "settings/looks.h"

#include <glib/gi18n-lib.h>

#include "settings/words.h"

const FpChoice fp_families[] = {
    [FP_FAMILY_PAINT] = {.name = "paint", .label = N_("Paintings")},
    [FP_FAMILY_COMIC] = {.name = "comic", .label = N_("Comics")},
    [FP_FAMILY_INK] = {.name = "ink", .label = N_("Ink and prints")},
    [FP_FAMILY_PENCIL] = {.name = "pencil", .label = N_("Pencil and chalk")},
    {0},
};

const FpLook *fp_look_find(const char *name, GError **error)
{
    g_autoptr(GPtrArray) list = g_ptr_array_new();
    for (const FpLook *look = fp_looks; look->name; look++)
        g_ptr_array_add(list, (gpointer)look->name);
    g_ptr_array_add(list, NULL);
    const char *const *names = (const char *const *)list->pdata;

    int index = fp_word_find(name, names);
    if (index >= 0)
        return &fp_looks[index];
    g_autofree char *shown = fp_word_excerpt(name);
    g_autofree char *problem = g_strdup_printf(_("There is no look “%s”."), shown);
    fp_word_set_unknown(error, problem, name, names);
    return NULL;
}

void fp_settings_init_look(FpSettings *settings, const FpLook *look)
{
    fp_settings_init(settings, fp_filter_find(look->filter, NULL));
    if (look->preset)
        fp_settings_apply_preset(settings,
                                 fp_filter_find_preset(settings->filter, look->preset, NULL));
}
