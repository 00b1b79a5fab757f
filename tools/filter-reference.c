/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes the manual's filter reference from the tables, or checks that it is up to date. */
#include <stdlib.h>

#include "cli/wording.h"

static const char introduction[] =
    "# Filter reference\n"
    "\n"
    "<!-- Generated from the filters' tables. To update it: ninja -C build filter-reference -->\n"
    "\n"
    "Every setting and preset, under the name that recipes, scripts and GEGL use.\n"
    "`flowpaint --describe FILTER` shows the same on a terminal.\n"
    "\n"
    "- Lengths are in pixels of the picture reduced by `scale`.\n"
    "- Names in **bold** are the main settings. In the order shown, they are the typed arguments "
    "of\n  `plug-in-flowpaint-FILTER`.\n"
    "- A preset changes only the settings that it names.\n"
    "\n";

/* Appends a table cell of plain text, in which `code` may stand. */
static void append_cell(GString *page, const char *text)
{
    gboolean in_code = FALSE;

    g_string_append(page, "| ");
    for (const char *c = text; *c; c++) {
        in_code ^= *c == '`';
        if (*c == '|' || (!in_code && (*c == '*' || *c == '<' || *c == '_')))
            g_string_append_c(page, '\\');
        g_string_append_c(page, *c);
    }
    g_string_append_c(page, ' ');
}

static char *as_sentence(const char *text)
{
    return g_strconcat(text, g_str_has_suffix(text, ".") ? "" : ".", NULL);
}

static void append_setting(GString *page, const FpParam *param)
{
    const char *emphasis = param->main ? "**" : "";
    g_autofree char *initial = fp_param_format(param, param->initial);
    g_autofree char *values = fp_wording_values(param, "`");
    g_autofree char *help = as_sentence(param->help);
    g_autofree char *condition = fp_wording_condition(param, "`");
    g_autofree char *effect = g_strjoin(" ", help, condition, NULL);

    g_string_append_printf(page, "| %s`%s`%s ", emphasis, param->name, emphasis);
    append_cell(page, param->label);
    g_string_append_printf(page, "| `%s` ", initial);
    append_cell(page, values);
    append_cell(page, effect);
    g_string_append(page, "|\n");
}

static void append_preset(GString *page, const FpPreset *preset)
{
    g_string_append_printf(page, "| `%s` ", preset->name);
    append_cell(page, preset->superseded ? "Not offered: a look has superseded it" : preset->label);
    if (*preset->settings)
        g_string_append_printf(page, "| `%s` |\n", preset->settings);
    else
        g_string_append(page, "| none |\n");
}

static void append_filter(GString *page, const FpFilter *filter)
{
    g_autofree char *help = as_sentence(filter->help);
    g_autofree char *maps = fp_wording_maps(filter);

    g_string_append_printf(page, "\n## %s\n\n%s\n", filter->name, help);
    if (maps)
        g_string_append_printf(page, "Control maps: %s.\n", maps);

    g_string_append(page, "\n| Setting | In the dialog | Default | Values | Effect |\n"
                          "| --- | --- | --- | --- | --- |\n");
    for (int i = 0; i < filter->n_params; i++)
        append_setting(page, &filter->params[i]);

    if (filter->n_presets)
        g_string_append(page, "\n| Preset | In the dialog | Settings |\n| --- | --- | --- |\n");
    for (int i = 0; i < filter->n_presets; i++)
        append_preset(page, &filter->presets[i]);
}

static char *make_page(void)
{
    GString *page = g_string_new(introduction);

    g_string_append(page, "| Filter | In the menu | What it does |\n| --- | --- | --- |\n");
    for (const FpFilter *const *filter = fp_filters; *filter; filter++) {
        g_string_append_printf(page, "| [`%s`](#%s) ", (*filter)->name, (*filter)->name);
        append_cell(page, (*filter)->label);
        append_cell(page, (*filter)->help);
        g_string_append(page, "|\n");
    }
    for (const FpFilter *const *filter = fp_filters; *filter; filter++)
        append_filter(page, *filter);
    return g_string_free(page, FALSE);
}

static gboolean check(const char *path, const char *page, GError **error)
{
    g_autofree char *present = NULL;
    if (!g_file_get_contents(path, &present, NULL, error))
        return FALSE;
    if (g_str_equal(present, page))
        return TRUE;
    g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_FAILED,
                "%s is stale. Run: ninja -C build filter-reference", path);
    return FALSE;
}

int main(int argc, char **argv)
{
    const gboolean writing = argc == 3 && g_str_equal(argv[1], "write");
    if (!writing && !(argc == 3 && g_str_equal(argv[1], "check"))) {
        g_printerr("Usage: filter-reference write|check FILE\n");
        return EXIT_FAILURE;
    }

    g_autofree char *page = make_page();
    g_autoptr(GError) error = NULL;
    if (writing ? g_file_set_contents(argv[2], page, -1, &error) : check(argv[2], page, &error))
        return EXIT_SUCCESS;
    g_printerr("%s\n", error->message);
    return EXIT_FAILURE;
}
