/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The value of one setting: its range, and its spelling in every locale. */
#include "settings/param.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#include "settings/words.h"

#define DIGITS "0123456789"

static gboolean is_scale(const FpParam *param)
{
    return strcmp(param->name, "scale") == 0;
}

static int count_choices(const FpParam *param)
{
    int n = 0;
    while (param->choices[n].name)
        n++;
    return n;
}

static const char **choice_names(const FpParam *param)
{
    const char **names = g_new0(const char *, count_choices(param) + 1);
    for (int i = 0; param->choices[i].name; i++)
        names[i] = param->choices[i].name;
    return names;
}

void fp_param_range(const FpParam *param, double *min, double *max)
{
    *min = 0;
    switch (param->type) {
    case FP_PARAM_BOOL:
        *max = 1;
        break;
    case FP_PARAM_CHOICE:
        *max = count_choices(param) - 1;
        break;
    case FP_PARAM_COLOR:
        *max = G_MAXUINT32;
        break;
    case FP_PARAM_SEED:
        *max = G_MAXINT32;
        break;
    default:
        *min = param->min;
        *max = param->max;
    }
}

void fp_param_slider_range(const FpParam *param, double *min, double *max)
{
    *min = param->slider_min;
    *max = param->slider_max;
    if (*min == 0 && *max == 0)
        fp_param_range(param, min, max);
}

static gboolean allows(const FpParam *param, double value)
{
    double min, max;
    fp_param_range(param, &min, &max);
    if (is_scale(param) && value < 1)
        return value == 0;
    return value >= min && value <= max && (param->type == FP_PARAM_REAL || value == floor(value));
}

/* The fewest digits that read back as the same number; %g drops trailing zeros. */
static char *format_number(double value)
{
    static const char *const formats[] = {"%.15g", "%.16g", "%.17g"};
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    for (gsize i = 0; i < G_N_ELEMENTS(formats); i++) {
        g_ascii_formatd(text, sizeof text, formats[i], value == 0 ? 0 : value);
        if (g_ascii_strtod(text, NULL) == value)
            break;
    }
    return g_strdup(text);
}

char *fp_param_format(const FpParam *param, double value)
{
    if (!allows(param, value))
        return format_number(value);
    switch (param->type) {
    case FP_PARAM_BOOL:
        return g_strdup(value != 0 ? "true" : "false");
    case FP_PARAM_CHOICE:
        return g_strdup(param->choices[(int)value].name);
    case FP_PARAM_COLOR: {
        guint32 rgba = (guint32)value;
        return (rgba & 0xff) == 0xff ? g_strdup_printf("#%06x", rgba >> 8)
                                     : g_strdup_printf("#%08x", rgba);
    }
    default:
        return format_number(value);
    }
}

char *fp_param_describe_values(const FpParam *param)
{
    if (param->type == FP_PARAM_CHOICE) {
        g_autofree const char **names = choice_names(param);
        return g_strjoinv(", ", (char **)names);
    }
    if (param->type == FP_PARAM_BOOL)
        return g_strdup("true, false");
    if (param->type == FP_PARAM_COLOR)
        return g_strdup(_("#rrggbb or #rrggbbaa"));

    double min, max;
    fp_param_range(param, &min, &max);
    g_autofree char *from = format_number(min);
    g_autofree char *to = format_number(max);
    if (is_scale(param))
        return g_strdup_printf(_("0 (automatic), or 1 to %s"), to);
    /* Translators: a range of numbers, as in "1 to 64". */
    return g_strdup_printf(_("%s to %s"), from, to);
}

static gboolean refuse(const FpParam *param, const char *text, GError **error)
{
    g_autofree char *shown = fp_word_excerpt(text);
    g_autofree char *allowed = fp_param_describe_values(param);
    if (param->type == FP_PARAM_INT || param->type == FP_PARAM_SEED)
        g_set_error(error, FP_ERROR, FP_ERROR_RECIPE,
                    _("“%s” cannot be “%s”. Allowed: whole numbers, %s."), param->name, shown,
                    allowed);
    else
        g_set_error(error, FP_ERROR, FP_ERROR_RECIPE, _("“%s” cannot be “%s”. Allowed: %s."),
                    param->name, shown, allowed);
    return FALSE;
}

gboolean fp_param_check(const FpParam *param, double value, GError **error)
{
    if (allows(param, value))
        return TRUE;
    g_autofree char *text = format_number(value);
    return refuse(param, text, error);
}

/* These three give NaN, which no range holds, for text that they cannot read. */
static double read_bool(const char *word)
{
    static const char *const names[] = {"false", "true", "no", "yes", "off", "on", "0", "1", NULL};
    int index = fp_word_find(word, names);
    return index < 0 ? NAN : (double)(index % 2);
}

static double read_color(const char *word)
{
    gsize digits = word[0] == '#' ? strspn(word + 1, DIGITS "abcdef") : 0;
    if ((digits != 6 && digits != 8) || word[1 + digits])
        return NAN;
    guint64 number = g_ascii_strtoull(word + 1, NULL, 16);
    return (double)(digits == 6 ? number << 8 | 0xff : number);
}

static double read_number(const char *word)
{
    /* strtod() alone would also take hexadecimal. */
    if (!*word || word[strspn(word, DIGITS "+-.,e")])
        return NAN;
    g_autofree char *pointed = g_strdelimit(g_strdup(word), ",", '.');
    char *end;
    double value = g_ascii_strtod(pointed, &end);
    return *end ? NAN : value;
}

/* `1,500` is one and a half to some people, and fifteen hundred to others. */
static gboolean may_group_thousands(const char *word)
{
    word += strspn(word, "+-");
    gsize lead = strspn(word, DIGITS);
    return lead >= 1 && lead <= 3 && word[0] != '0' && word[lead] == ',' &&
           strspn(word + lead + 1, DIGITS) == 3;
}

static gboolean parse_choice(const FpParam *param, const char *text, double *value, GError **error)
{
    g_autofree const char **names = choice_names(param);
    int index = fp_word_find(text, names);
    if (index < 0) {
        g_autofree char *shown = fp_word_excerpt(text);
        g_autofree char *problem = g_strdup_printf(_("“%s” cannot be “%s”."), param->name, shown);
        fp_word_set_unknown(error, problem, text, names);
        return FALSE;
    }
    *value = index;
    return TRUE;
}

gboolean fp_param_parse(const FpParam *param, const char *text, double *value, GError **error)
{
    if (param->type == FP_PARAM_CHOICE)
        return parse_choice(param, text, value, error);

    g_autofree char *word = fp_word_fold(text);
    double number;
    if (param->type == FP_PARAM_BOOL) {
        number = read_bool(word);
    } else if (param->type == FP_PARAM_COLOR) {
        number = read_color(word);
    } else if (is_scale(param) && strcmp(word, "auto") == 0) {
        number = 0;
    } else if (may_group_thousands(word)) {
        g_autofree char *shown = fp_word_excerpt(text);
        g_set_error(error, FP_ERROR, FP_ERROR_RECIPE,
                    _("The comma in “%s=%s” is ambiguous. Write a decimal point, and nothing "
                      "between thousands."),
                    param->name, shown);
        return FALSE;
    } else {
        number = read_number(word);
    }
    if (!allows(param, number))
        return refuse(param, text, error);
    *value = number == 0 ? 0 : number;
    return TRUE;
}

static void clear_condition(gpointer data)
{
    FpCondition *condition = data;
    g_free(condition->name);
    g_strfreev(condition->values);
}

GArray *fp_param_conditions(const FpParam *param)
{
    GArray *conditions = g_array_new(FALSE, FALSE, sizeof(FpCondition));
    g_auto(GStrv) terms = g_strsplit(param->when ? param->when : "", " ", -1);

    g_array_set_clear_func(conditions, clear_condition);
    for (char **term = terms; *term; term++) {
        const char *sign = *term + strcspn(*term, "!=");
        FpCondition condition = {.name = g_strndup(*term, sign - *term),
                                 .values = g_strsplit(sign + strspn(sign, "!="), "|", -1),
                                 .negated = *sign == '!'};
        g_array_append_val(conditions, condition);
    }
    return conditions;
}
