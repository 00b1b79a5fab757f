/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Prints the filters' tables and the looks as JSON, for the tests that walk them from Python. */
#include <stdio.h>

#include "settings/looks.h"

static const char *separator(int index)
{
    return index > 0 ? "," : "";
}

static void print_setting(const FpParam *param)
{
    static const char *const types[] = {
        [FP_PARAM_REAL] = "real",     [FP_PARAM_INT] = "int",     [FP_PARAM_BOOL] = "bool",
        [FP_PARAM_CHOICE] = "choice", [FP_PARAM_COLOR] = "color", [FP_PARAM_SEED] = "seed",
    };
    g_autofree char *initial = fp_param_format(param, param->initial);
    double min, max, slider_min, slider_max;

    fp_param_range(param, &min, &max);
    fp_param_slider_range(param, &slider_min, &slider_max);
    printf("\n{\"name\":\"%s\",\"type\":\"%s\",\"default\":\"%s\",\"main\":%d,"
           "\"range\":[%.10g,%.10g],\"slider\":[%.10g,%.10g],\"choices\":[",
           param->name, types[param->type], initial, param->main, min, max, slider_min, slider_max);
    for (int i = 0; param->choices && param->choices[i].name; i++)
        printf("%s\"%s\"", separator(i), param->choices[i].name);
    printf("]}");
}

static void print_filter(const FpFilter *filter)
{
    static const char *const maps[] = {
        [FP_MAP_DETAIL] = "detail", [FP_MAP_FLOW] = "flow", [FP_MAP_TEXTURE] = "texture"};

    printf("\n\"%s\":{\"label\":\"%s\",\"maps\":[", filter->name, filter->label);
    for (int map = 0, n = 0; map < (int)G_N_ELEMENTS(maps); map++)
        if (filter->maps & 1u << map)
            printf("%s\"%s\"", separator(n++), maps[map]);
    printf("],\"presets\":[");
    for (int i = 0; i < filter->n_presets; i++)
        printf("%s\"%s\"", separator(i), filter->presets[i].name);
    printf("],\"settings\":[");
    for (int i = 0; i < filter->n_params; i++) {
        printf("%s", separator(i));
        print_setting(&filter->params[i]);
    }
    printf("]}");
}

static void print_look(const FpLook *look)
{
    FpSettings settings;
    fp_settings_init_look(&settings, look);
    int tint = fp_filter_find_param(settings.filter, "ink-tint", NULL);

    printf("\n\"%s\":{\"family\":\"%s\",\"filter\":\"%s\",\"shows_colors\":%d}", look->name,
           fp_families[look->family].name, look->filter, tint < 0 || settings.values[tint] > 0);
}

int main(void)
{
    printf("[{");
    for (int i = 0; fp_filters[i]; i++) {
        printf("%s", separator(i));
        print_filter(fp_filters[i]);
    }
    printf("},{");
    for (int i = 0; fp_looks[i].name; i++) {
        printf("%s", separator(i));
        print_look(&fp_looks[i]);
    }
    printf("}]\n");
    return 0;
}
