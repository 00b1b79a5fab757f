/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A filter's table as frei0r parameters. */
#include "sliders.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static void add(FpSliders *sliders, FpSliderKind kind, int row, int type, const char *name,
                const char *help)
{
    sliders->sliders[sliders->count++] = (FpSlider){
        .kind = kind, .row = row, .info = {g_intern_string(name), type, g_intern_string(help)}};
}

static void add_preset(FpSliders *sliders)
{
    const FpFilter *filter = sliders->filter;
    g_autoptr(GString) help = g_string_new(FP_PRESET_HELP);

    g_string_append(help, " [" FP_CUSTOM_PRESET);
    for (int i = 0; i < filter->n_presets; i++)
        g_string_append_printf(help, ", %s", filter->presets[i].name);
    g_string_append_c(help, ']');
    add(sliders, FP_SLIDER_PRESET, 0, F0R_PARAM_STRING, "preset", help->str);
}

/* What the ends of a slider stand for, or the names of the choices. */
static char *describe_values(const FpParam *param)
{
    double low, high;

    if (param->type == FP_PARAM_CHOICE)
        return fp_param_describe_values(param);
    fp_param_slider_range(param, &low, &high);
    g_autofree char *from = fp_param_format(param, low);
    g_autofree char *to = fp_param_format(param, high);
    return g_strdup_printf("%s to %s", from, to);
}

static void add_row(FpSliders *sliders, int row)
{
    const FpParam *param = &sliders->filter->params[row];

    if (param->type == FP_PARAM_BOOL) {
        add(sliders, FP_SLIDER_ROW, row, F0R_PARAM_BOOL, param->name, param->help);
    } else if (param->type == FP_PARAM_COLOR) {
        g_autofree char *opacity = g_strconcat(param->name, "-alpha", NULL);
        add(sliders, FP_SLIDER_ROW, row, F0R_PARAM_COLOR, param->name, param->help);
        add(sliders, FP_SLIDER_OPACITY, row, F0R_PARAM_DOUBLE, opacity,
            "The opacity of that color [0 to 1]");
    } else {
        int type = param->type == FP_PARAM_CHOICE ? F0R_PARAM_STRING : F0R_PARAM_DOUBLE;
        g_autofree char *values = describe_values(param);
        g_autofree char *help = g_strdup_printf("%s [%s]", param->help, values);
        add(sliders, FP_SLIDER_ROW, row, type, param->name, help);
    }
}

static FpSliders *sliders_new(const FpFilter *filter)
{
    FpSliders *sliders = g_new0(FpSliders, 1);

    sliders->filter = filter;
    sliders->title = g_strjoin(" ", "Flowpaint", filter ? filter->label : NULL, NULL);
    sliders->help = filter ? filter->help : FP_CHAIN_HELP;
    if (!filter) {
        add(sliders, FP_SLIDER_RECIPE, 0, F0R_PARAM_STRING, "recipe",
            "Filters and their settings. In MLT write a colon for each equals sign, as in "
            "“kuwahara radius:8 sharpness:12”");
        return sliders;
    }
    add_preset(sliders);
    for (int row = 0; row < filter->n_params; row++)
        add_row(sliders, row);
    return sliders;
}

const FpSliders *fp_sliders_get(const char *name)
{
    static GMutex mutex;
    static GHashTable *by_filter;
    const FpFilter *filter = name ? fp_filter_find(name, NULL) : NULL;
    g_autoptr(GMutexLocker) lock = g_mutex_locker_new(&mutex);

    if (!by_filter)
        by_filter = g_hash_table_new(NULL, NULL);
    if (!g_hash_table_contains(by_filter, filter))
        g_hash_table_insert(by_filter, (gpointer)filter, sliders_new(filter));
    return g_hash_table_lookup(by_filter, filter);
}

/* Channel 0 of 0xrrggbbaa is red. */
static float channel_of(double color, int channel)
{
    return (float)((guint32)color >> (24 - 8 * channel) & 0xff) / 255;
}

static FpSliderValue initial_value(const FpParam *param)
{
    double initial = param->initial, low, high;

    if (param->type == FP_PARAM_CHOICE)
        return (FpSliderValue){.text = fp_param_format(param, initial)};
    if (param->type == FP_PARAM_COLOR)
        return (FpSliderValue){
            .color = {channel_of(initial, 0), channel_of(initial, 1), channel_of(initial, 2)}};
    fp_param_slider_range(param, &low, &high);
    return (FpSliderValue){.number = (initial - low) / (high - low)};
}

void fp_sliders_init_values(const FpSliders *sliders, FpSliderValue *values)
{
    for (int i = 0; i < sliders->count; i++) {
        int row = sliders->sliders[i].row;
        switch (sliders->sliders[i].kind) {
        case FP_SLIDER_RECIPE:
            values[i].text = g_strdup(FP_DEFAULT_RECIPE);
            break;
        case FP_SLIDER_PRESET:
            values[i].text = g_strdup(FP_CUSTOM_PRESET);
            break;
        case FP_SLIDER_ROW:
            values[i] = initial_value(&sliders->filter->params[row]);
            break;
        case FP_SLIDER_OPACITY:
            values[i].number = channel_of(sliders->filter->params[row].initial, 3);
            break;
        }
    }
}

void fp_sliders_clear_values(const FpSliders *sliders, FpSliderValue *values)
{
    for (int i = 0; i < sliders->count; i++)
        if (sliders->sliders[i].info.type == F0R_PARAM_STRING)
            g_free(values[i].text);
}

/* Smooth keyframes overshoot. Refusing those frames would flash the unfiltered picture. */
static double within_slider(const FpSlider *slider, double position)
{
    if (position >= 0 && position <= 1)
        return position;
    fp_report_once(_("“%s” is a slider from 0 to 1. A value beyond that counts as the nearer end."),
                   slider->info.name);
    return position > 1;
}

static guint32 to_byte(const FpSlider *slider, double channel)
{
    return (guint32)lround(255 * within_slider(slider, channel));
}

static double number_at(const FpParam *param, double position)
{
    double low, high;

    fp_param_slider_range(param, &low, &high);
    double number = fmin(low + position * (high - low), high);
    return param->type == FP_PARAM_REAL ? number : round(number);
}

/* An empty text means the default, so that ffmpeg's positional list can leave one out. */
static gboolean apply(const FpSlider *slider, const FpSliderValue *value, FpControls *controls,
                      GError **error)
{
    const FpFilter *filter = controls->settings.filter;
    const FpParam *param = &filter->params[slider->row];
    double *setting = &controls->settings.values[slider->row];

    if (slider->kind == FP_SLIDER_PRESET) {
        if (!*value->text || g_ascii_strcasecmp(value->text, FP_CUSTOM_PRESET) == 0)
            return TRUE;
        controls->preset = fp_filter_find_preset(filter, value->text, error);
        return controls->preset != NULL;
    }
    if (param->type == FP_PARAM_CHOICE)
        return !*value->text || fp_param_parse(param, value->text, setting, error);

    if (slider->kind == FP_SLIDER_OPACITY)
        *setting += to_byte(slider, value->number);
    else if (param->type == FP_PARAM_COLOR)
        *setting = to_byte(slider, value->color.r) << 24 | to_byte(slider, value->color.g) << 16 |
                   to_byte(slider, value->color.b) << 8;
    else
        *setting = number_at(param, within_slider(slider, value->number));
    return TRUE;
}

/* MLT takes any text with `=` in it for keyframes, and frees their current value while another
 * thread reads it. So here a recipe may also be written without one, as “kuwahara radius:8”. */
static FpRecipe *parse_recipe(const char *text, GError **error)
{
    FpRecipe *recipe = fp_recipe_parse(text, NULL);
    if (recipe)
        return recipe;

    /* Not in quotes, nor in a value such as my:NAME, nor after GEGL's name space. */
    g_autoptr(GRegex) colon =
        g_regex_new("([\"']).*?\\1(*SKIP)(*FAIL)|(?<![^\\s,;])(?!flowpaint:)[\\w-]+\\K:",
                    G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL);
    g_autofree char *usual = g_regex_replace_literal(colon, text, -1, 0, "=", 0, NULL);
    return fp_recipe_parse(usual ? usual : text, error);
}

FpRecipe *fp_sliders_to_recipe(const FpSliders *sliders, const FpSliderValue *values,
                               GError **error)
{
    FpControls controls;

    if (!sliders->filter)
        return parse_recipe(values[0].text, error);

    fp_controls_init(&controls, sliders->filter);
    for (int i = 0; i < sliders->count; i++)
        if (!apply(&sliders->sliders[i], &values[i], &controls, error))
            return NULL;
    return fp_controls_to_recipe(&controls);
}
