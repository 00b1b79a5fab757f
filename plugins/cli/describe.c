/* SPDX-License-Identifier: GPL-3.0-or-later */
/* --list-looks, --list and --describe. */
#include "describe.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "wording.h"

enum { LINE_WIDTH = 79, NAME_WIDTH = 12, DETAIL_INDENT = 6 };

/* Continues a line that has reached `column`; further lines are indented as far. */
static void print_wrapped(const char *text, int column)
{
    g_auto(GStrv) words = g_strsplit(text, " ", -1);
    glong position = column;

    for (char **word = words; *word; word++) {
        const glong length = g_utf8_strlen(*word, -1);
        if (position > column && position + 1 + length > LINE_WIDTH) {
            g_print("\n%*s", column, "");
            position = column;
        }
        const gboolean first = position == column;
        g_print("%s%s", first ? "" : " ", *word);
        position += length + !first;
    }
    g_print("\n");
}

static void print_detail(const char *text)
{
    g_print("%*s", DETAIL_INDENT, "");
    print_wrapped(text, DETAIL_INDENT);
}

void fp_print_filters(void)
{
    for (const FpFilter *const *filter = fp_filters; *filter; filter++)
        g_print("%-*s%s\n", NAME_WIDTH, (*filter)->name, _((*filter)->help));
}

void fp_print_looks(void)
{
    for (const FpLook *look = fp_looks; look->name; look++)
        g_print("%s\t%s\t%s\t%s\n", look->name, fp_families[look->family].name, look->filter,
                _(look->description));
}

static void print_setting(const FpParam *param, double value)
{
    g_autofree char *initial = fp_param_format(param, value);
    g_autofree char *values = fp_wording_values(param, "");
    g_autofree char *summary = g_strdup_printf("%s: %s", _(param->label), values);
    g_autofree char *condition = fp_wording_condition(param, "");

    g_print("  %s=%s\n", param->name, initial);
    print_detail(summary);
    print_detail(_(param->help));
    if (condition)
        print_detail(condition);
}

void fp_print_look(const FpLook *look)
{
    FpSettings settings;
    fp_settings_init_look(&settings, look);
    g_autofree char *with_amount = g_strconcat(look->controls, " amount", NULL);
    g_auto(GStrv) names = g_strsplit(with_amount, " ", -1);

    g_print("look=%s: %s\n", look->name, _(look->label));
    print_wrapped(_(look->description), 0);
    g_print("\n");
    g_print(_("Its main settings; “--describe %s” shows the others:"), look->filter);
    g_print("\n");
    for (char **name = names; *name; name++) {
        const int index = fp_filter_find_param(settings.filter, *name, NULL);
        if (index >= 0)
            print_setting(&settings.filter->params[index], settings.values[index]);
    }
}

void fp_print_filter(const FpFilter *filter)
{
    g_print("%s: %s\n", filter->name, _(filter->label));
    print_wrapped(_(filter->help), 0);

    g_print("\n%s\n", _("Settings, with their defaults:"));
    for (int i = 0; i < filter->n_params; i++)
        print_setting(&filter->params[i], filter->params[i].initial);

    if (filter->n_presets)
        g_print("\n%s\n", _("Presets:"));
    for (int i = 0; i < filter->n_presets; i++) {
        const FpPreset *preset = &filter->presets[i];
        if (preset->superseded)
            continue;
        g_print("  preset=%s\n", preset->name);
        print_detail(*preset->settings ? preset->settings : _(preset->label));
    }
}
