/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Prints the effects' descriptions for Kdenlive, which by itself would show no text parameter:
 * no recipe, no preset and no choice. The build runs it. */
#include <glib/gi18n-lib.h>
#include <stdio.h>

#include "settings/looks.h"
#include "sliders.h"

/* Beyond this many values a whole number gets a slider and not a list. */
#define LONGEST_LIST 24

G_GNUC_PRINTF(1, 2) static void print(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_markup_vprintf_escaped(format, arguments);
    va_end(arguments);
    (void)fputs(text, stdout);
}

typedef struct {
    GString *values, *labels;
} List;

static void list_add(List *list, const char *value, const char *label)
{
    g_autofree char *plain = g_strdelimit(g_strdup(label), ",", ';');

    g_string_append_printf(list->values, "%s%s", list->values->len ? ";" : "", value);
    g_string_append_printf(list->labels, "%s%s", list->labels->len ? "," : "", plain);
}

static void list_print(const List *list, const char *initial)
{
    print("type='list' default='%s' paramlist='%s'>\n      <paramlistdisplay>%s</paramlistdisplay>",
          initial, list->values->str, list->labels->str);
}

/* Kdenlive can multiply a position but not shift it. So a range shows in its own units if it starts
 * at 0, as a list if it is a few whole numbers, and otherwise in per cent. */
static void print_number(const FpParam *param, double position, List *list)
{
    double low, high;

    fp_param_slider_range(param, &low, &high);
    if (param->type == FP_PARAM_SEED) {
        print("type='constant' default='%g' min='0' max='1000' factor='1000'>", position);
    } else if (low == 0) {
        int decimals = param->type == FP_PARAM_INT ? 0 : high > 1 ? 2 : 4;
        print("type='animated' default='%.9g' min='0' max='%g' factor='%g' decimals='%d'>",
              position, high, high, decimals);
    } else if (param->type == FP_PARAM_INT && high - low < LONGEST_LIST) {
        for (int step = 0; step <= (int)(high - low); step++) {
            g_autofree char *value = g_strdup_printf("%g", step / (high - low));
            g_autofree char *label = fp_param_format(param, low + step);
            list_add(list, value, label);
        }
        g_autofree char *initial = g_strdup_printf("%g", position);
        list_print(list, initial);
    } else {
        print("type='animated' default='%.9g' min='0' max='100' factor='100' decimals='1' "
              "suffix='%%'>",
              position);
    }
}

static void print_row(const FpParam *param, const FpSliderValue *initial, List *list)
{
    if (param->type == FP_PARAM_CHOICE) {
        for (const FpChoice *choice = param->choices; choice->name; choice++)
            list_add(list, choice->name, choice->label);
        list_print(list, initial->text);
    } else if (param->type == FP_PARAM_BOOL) {
        print("type='bool' default='%g'>", initial->number);
    } else if (param->type == FP_PARAM_COLOR) {
        print("type='color' default='0x%08x'>", (guint32)param->initial | 0xff);
    } else {
        print_number(param, initial->number, list);
    }
    print("\n      <name>%s</name>", param->label);
}

static void print_parameter(const FpFilter *filter, const FpSlider *slider,
                            const FpSliderValue *initial)
{
    g_autoptr(GString) values = g_string_new(NULL);
    g_autoptr(GString) labels = g_string_new(NULL);
    List list = {values, labels};

    print("    <parameter name='%s' ", slider->info.name);
    if (!filter) {
        for (const FpLook *look = fp_looks; look->name; look++) {
            g_autofree char *recipe = g_strconcat("look:", look->name, NULL);
            list_add(&list, recipe, look->label);
        }
        for (const FpFilter *const *each = fp_filters; *each; each++)
            list_add(&list, (*each)->name, (*each)->label);
        print("type='keywords' default='%s' paramlist='%s'>\n"
              "      <paramlistdisplay>%s</paramlistdisplay>\n"
              "      <name>Recipe, with colons: kuwahara radius:8</name>",
              initial->text, values->str, labels->str);
    } else if (slider->kind == FP_SLIDER_PRESET) {
        list_add(&list, FP_CUSTOM_PRESET, "Custom");
        for (int i = 0; i < filter->n_presets; i++)
            list_add(&list, filter->presets[i].name, filter->presets[i].label);
        list_print(&list, initial->text);
        print("\n      <name>Preset</name>");
    } else if (slider->kind == FP_SLIDER_OPACITY) {
        print("type='animated' default='%g' min='0' max='100' factor='100' suffix='%%'>\n"
              "      <name>%s: opacity</name>",
              initial->number, filter->params[slider->row].label);
    } else {
        print_row(&filter->params[slider->row], initial, &list);
    }
    print("\n      <comment>%s</comment>\n    </parameter>\n", slider->info.explanation);
}

static void print_effect(const char *name)
{
    const FpSliders *sliders = fp_sliders_get(name);
    g_autofree char *service = g_strjoin("_", "frei0r.flowpaint", name, NULL);
    FpSliderValue initial[FP_MAX_SLIDERS];

    print("  <effect tag='%s' id='%s'>\n    <name>%s</name>\n    <description>%s</description>\n"
          "    <author>Flowpaint</author>\n",
          service, service, sliders->title, sliders->help);
    fp_sliders_init_values(sliders, initial);
    for (int i = 0; i < sliders->count; i++)
        print_parameter(sliders->filter, &sliders->sliders[i], &initial[i]);
    fp_sliders_clear_values(sliders, initial);
    print("  </effect>\n");
}

int main(void)
{
    print("<?xml version='1.0' encoding='UTF-8'?>\n<!DOCTYPE kpartgui>\n<group>\n");
    print_effect(NULL);
    for (const FpFilter *const *filter = fp_filters; *filter; filter++)
        print_effect((*filter)->name);
    print("</group>\n");
    return fflush(stdout) != 0;
}
