/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The rows of a filter's table as GObject properties, with the hints that GIMP's dialogs read. */
#include "properties.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "common/controls.h"

#define FLAGS G_PARAM_READWRITE

/* What an XCF stores for a choice: its position, or its name if that is a number. GIMP writes the
 * name to its settings files, and reads a number there back as this value. */
static int enum_value(const FpChoice *choices, int position)
{
    guint64 number = 0;

    return g_ascii_string_to_unsigned(choices[position].name, 10, 0, G_MAXINT, &number, NULL)
               ? (int)number
               : position;
}

static int position_of(const FpChoice *choices, int value)
{
    int position = 0;

    while (choices[position + 1].name && enum_value(choices, position) != value)
        position++;
    return position;
}

/* A filter's two operations share their enumerations. */
static GType enum_type(const FpFilter *filter, const char *property, const FpChoice *choices)
{
    g_autofree char *name = g_strjoin("-", "FpEnum", filter->name, property, NULL);
    GType type = g_type_from_name(name);

    if (type)
        return type;
    GArray *values = g_array_new(TRUE, TRUE, sizeof(GEnumValue));
    for (int i = 0; choices[i].name; i++) {
        GEnumValue value = {enum_value(choices, i), _(choices[i].label), choices[i].name};
        g_array_append_val(values, value);
    }
    return g_enum_register_static(name, (GEnumValue *)g_array_free(values, FALSE));
}

static GeglColor *color_new(double setting)
{
    guint32 bytes = GUINT32_TO_BE((guint32)setting);
    GeglColor *color = gegl_color_new(NULL);

    gegl_color_set_pixel(color, babl_format("R'G'B'A u8"), &bytes);
    return color;
}

static double color_to_setting(GeglColor *color)
{
    guint32 bytes = 0;

    gegl_color_get_pixel(color, babl_format("R'G'B'A u8"), &bytes);
    return GUINT32_FROM_BE(bytes);
}

/* About a hundred small steps and ten large ones along the slider, and digits enough to show the
 * finest of the step, the default and the minimum, which GIMP would otherwise round. */
static void choose_steps(GeglParamSpecDouble *spec, const FpParam *param)
{
    double step = pow(10, floor(log10((spec->ui_maximum - spec->ui_minimum) / 50)));
    int digits = MAX(2, (int)-lround(log10(step)));

    for (; digits < 6; digits++) {
        double unit = pow(10, -digits);
        if (fabs(remainder(param->initial, unit)) + fabs(remainder(param->min, unit)) < 1e-9)
            break;
    }
    gegl_param_spec_double_set_steps(spec, step, param->unit == FP_UNIT_DEGREES ? 15 : 10 * step);
    gegl_param_spec_double_set_digits(spec, digits);
}

static GParamSpec *spec_new(const FpFilter *filter, const FpParam *param, const char *help)
{
    const char *name = param->name, *label = _(param->label);
    double min, max, low, high;
    GParamSpec *spec = NULL;

    fp_param_range(param, &min, &max);
    fp_param_slider_range(param, &low, &high);
    switch (param->type) {
    case FP_PARAM_REAL:
        spec = gegl_param_spec_double(name, label, help, min, max, param->initial, low, high, 1,
                                      FLAGS);
        choose_steps(GEGL_PARAM_SPEC_DOUBLE(spec), param);
        break;
    case FP_PARAM_INT:
        spec = gegl_param_spec_int(name, label, help, (int)min, (int)max, (int)param->initial,
                                   (int)low, (int)high, 1, FLAGS);
        gegl_param_spec_int_set_steps(GEGL_PARAM_SPEC_INT(spec), 1, high - low > 20 ? 5 : 2);
        break;
    case FP_PARAM_BOOL:
        spec = g_param_spec_boolean(name, label, help, param->initial != 0, FLAGS);
        break;
    case FP_PARAM_CHOICE:
        spec = gegl_param_spec_enum(name, label, help, enum_type(filter, name, param->choices),
                                    enum_value(param->choices, (int)param->initial), FLAGS);
        break;
    case FP_PARAM_COLOR: {
        g_autofree char *initial = fp_param_format(param, param->initial);
        spec = gegl_param_spec_color_from_string(name, label, help, initial, FLAGS);
        break;
    }
    case FP_PARAM_SEED:
        spec = gegl_param_spec_seed(name, label, help, FLAGS);
        G_PARAM_SPEC_UINT(spec)->default_value = (guint)param->initial;
        G_PARAM_SPEC_UINT(spec)->maximum = GEGL_PARAM_SPEC_SEED(spec)->ui_maximum = (guint)max;
        break;
    }
    return spec;
}

GParamSpec *fp_property_new(const FpFilter *filter, int row)
{
    const FpParam *param = &filter->params[row];
    g_autofree char *help =
        g_strjoin("\n", _(param->help), row == FP_SCALE_INDEX ? _(FP_SCALE_GAP_HELP) : NULL, NULL);
    GParamSpec *spec = spec_new(filter, param, help);

    if (param->unit != FP_UNIT_NONE)
        gegl_param_spec_set_property_key(
            spec, "unit", param->unit == FP_UNIT_DEGREES ? "degree" : "pixel-distance");
    return spec;
}

double fp_property_get(const FpParam *param, const GValue *value)
{
    switch (param->type) {
    case FP_PARAM_REAL:
        return g_value_get_double(value);
    case FP_PARAM_INT:
        return g_value_get_int(value);
    case FP_PARAM_BOOL:
        return g_value_get_boolean(value);
    case FP_PARAM_CHOICE:
        return position_of(param->choices, g_value_get_enum(value));
    case FP_PARAM_COLOR:
        return g_value_get_object(value) ? color_to_setting(g_value_get_object(value))
                                         : param->initial;
    case FP_PARAM_SEED:
        return g_value_get_uint(value);
    }
    g_return_val_if_reached(param->initial);
}

void fp_property_set(const FpParam *param, GValue *value, double setting)
{
    switch (param->type) {
    case FP_PARAM_REAL:
        g_value_set_double(value, setting);
        break;
    case FP_PARAM_INT:
        g_value_set_int(value, (int)setting);
        break;
    case FP_PARAM_BOOL:
        g_value_set_boolean(value, setting != 0);
        break;
    case FP_PARAM_CHOICE:
        g_value_set_enum(value, enum_value(param->choices, (int)setting));
        break;
    case FP_PARAM_COLOR:
        g_value_take_object(value, color_new(setting));
        break;
    case FP_PARAM_SEED:
        g_value_set_uint(value, (guint)setting);
        break;
    }
}

GParamSpec *fp_property_new_preset(const FpFilter *filter)
{
    g_autofree FpChoice *choices = g_new0(FpChoice, filter->n_presets + 2);

    choices[0] = (FpChoice){.name = FP_CUSTOM_PRESET, .label = N_("Custom")};
    for (int i = 0; i < filter->n_presets; i++)
        choices[i + 1] =
            (FpChoice){.name = filter->presets[i].name, .label = filter->presets[i].label};
    return gegl_param_spec_enum("preset", _("Built-in preset"), _(FP_PRESET_HELP),
                                enum_type(filter, "preset", choices), 0, FLAGS);
}

const FpPreset *fp_property_get_preset(const FpFilter *filter, const GValue *value)
{
    int position = g_value_get_enum(value);
    return position > 0 ? &filter->presets[position - 1] : NULL;
}

void fp_property_set_preset(const FpFilter *filter, GValue *value, const FpPreset *preset)
{
    g_value_set_enum(value, preset ? (int)(preset - filter->presets) + 1 : 0);
}
