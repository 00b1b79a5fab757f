/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Flowpaint's procedures, described for either GIMP: their signatures, and what a call asks for. */
#include "procedures.h"

#include <glib/gi18n-lib.h>

#include "arguments.h"

#define RECIPE_ARGUMENT                                                                         \
    {                                                                                           \
        FP_ARGUMENT_TEXT, "recipe", "Filters and their settings, such as \"kuwahara radius=8\"" \
    }

enum { GUIDED_RECIPE, GUIDED_MAPS, GUIDED_OPTIONS = GUIDED_MAPS + FP_N_MAPS };

static const FpProcedure general_procedures[] = {
    {
        .kind = FP_PROCEDURE_RECIPE,
        .name = FP_RECIPE_PROCEDURE,
        .blurb = N_("Turn a photograph into a painting or a drawing"),
        .help = "Applies a recipe: one filter or a chain of them, each followed by its name=value "
                "settings. Run interactively with an empty recipe, it opens the gallery of looks.",
        /* Translators: in GIMP's menu. */
        .label = N_("Looks..."),
        .arguments = {RECIPE_ARGUMENT},
    },
    {
        .kind = FP_PROCEDURE_GUIDED,
        .name = FP_GUIDED_PROCEDURE,
        .blurb = "Apply a recipe with control maps, or to all layers",
        .help = "As " FP_RECIPE_PROCEDURE ". A map goes to every filter of the chain that takes "
                "one, and lies over the drawable as GIMP shows the two.",
        .arguments =
            {
                RECIPE_ARGUMENT,
                {.type = FP_ARGUMENT_MAP,
                 .name = "detail-map",
                 .help = "White keeps detail (-1 for none)"},
                {.type = FP_ARGUMENT_MAP,
                 .name = "flow-guide",
                 .help = "Strokes follow its edges where it is opaque (-1 for none)"},
                {.type = FP_ARGUMENT_MAP,
                 .name = "texture",
                 .help = "Strokes or paper for hatching, paper for watercolor (-1 for none)"},
                {.type = FP_ARGUMENT_TEXT,
                 .name = "options",
                 .help = "layers=one|all and output=in-place|new-layer, or \"\""},
            },
    },
    {
        .kind = FP_PROCEDURE_BATCH,
        .name = FP_RECIPE_PROCEDURE "-batch",
        .blurb = "Apply a recipe to many files",
        .help = "Loads, filters and saves each file. A file that fails does not stop the others; "
                "the procedure then ends with an error that names it.",
        .arguments =
            {
                RECIPE_ARGUMENT,
                {.type = FP_ARGUMENT_FILES,
                 .name = "files",
                 .help = "Literal names of files, or of folders of pictures"},
                {.type = FP_ARGUMENT_TEXT,
                 .name = "output",
                 .help = "A folder or, for one input, a file"},
                {.type = FP_ARGUMENT_TEXT,
                 .name = "options",
                 .help =
                     "format=EXTENSION, quality=1..100, skip-existing=true, overwrite-inputs=true, "
                     "recursive=true, clips=true, steady=0..10, strip=true, detail-map=FILE, "
                     "flow-guide=FILE, texture=FILE, "
                     "or \"\""},
            },
    },
};

/* Choices and colours are passed as recipes spell them. */
static FpArgumentType argument_type(const FpParam *param)
{
    switch (param->type) {
    case FP_PARAM_REAL:
        return FP_ARGUMENT_REAL;
    case FP_PARAM_BOOL:
        return FP_ARGUMENT_BOOL;
    case FP_PARAM_CHOICE:
    case FP_PARAM_COLOR:
        return FP_ARGUMENT_TEXT;
    default:
        return FP_ARGUMENT_INT;
    }
}

static char *describe_argument(const FpParam *param)
{
    g_autofree char *values =
        param->type == FP_PARAM_BOOL ? g_strdup("TRUE or FALSE") : fp_param_describe_values(param);
    g_autofree char *initial = fp_param_format(param, param->initial);

    return g_strdup_printf("%s (%s; default %s)", param->help, values, initial);
}

static FpProcedure describe_filter(const FpFilter *filter)
{
    g_autofree char *name = g_strconcat(FP_RECIPE_PROCEDURE "-", filter->name, NULL);
    g_autofree char *label = g_strconcat(filter->label, "...", NULL);
    g_autoptr(GString) help = g_string_new(filter->help);
    FpProcedure procedure = {.kind = FP_PROCEDURE_FILTER,
                             .name = g_intern_string(name),
                             .blurb = filter->help,
                             .label = g_intern_string(label),
                             .filter = filter};
    FpArgument *argument = procedure.arguments;

    g_string_append(help, "\n\nFurther settings:");
    for (int i = 0; i < filter->n_params; i++) {
        const FpParam *param = &filter->params[i];
        g_autofree char *text = describe_argument(param);

        if (param->main)
            *argument++ = (FpArgument){.type = argument_type(param),
                                       .name = param->name,
                                       .help = g_intern_string(text),
                                       .param = param};
        else
            g_string_append_printf(help, "\n%s: %s", param->name, text);
    }
    *argument = (FpArgument){.type = FP_ARGUMENT_TEXT,
                             .name = "settings",
                             .help = "Further name=value pairs, which override the above, or \"\""};

    g_string_append(help, "\n\nPresets:");
    for (int i = 0; i < filter->n_presets; i++)
        if (!filter->presets[i].superseded)
            g_string_append_printf(help, " %s", filter->presets[i].name);
    procedure.help = g_intern_string(help->str);
    return procedure;
}

const GArray *fp_procedures(void)
{
    static GArray *procedures;

    if (procedures)
        return procedures;
    procedures = g_array_new(FALSE, FALSE, sizeof(FpProcedure));
    g_array_append_vals(procedures, general_procedures, G_N_ELEMENTS(general_procedures));
    for (const FpFilter *const *filter = fp_filters; *filter; filter++) {
        FpProcedure procedure = describe_filter(*filter);
        g_array_append_val(procedures, procedure);
    }
    return procedures;
}

const FpProcedure *fp_procedure_find(const char *name)
{
    const GArray *procedures = fp_procedures();

    for (guint i = 0; i < procedures->len; i++)
        if (g_str_equal(g_array_index(procedures, FpProcedure, i).name, name))
            return &g_array_index(procedures, FpProcedure, i);
    return NULL;
}

static gboolean read_setting(FpSettings *settings, const FpArgument *argument, const FpValue *value,
                             GError **error)
{
    double number = 0;

    if (argument->type != FP_ARGUMENT_TEXT)
        number = value->number;
    else if (!fp_param_parse(argument->param, value->text, &number, error))
        return FALSE;
    return fp_settings_set(settings, (int)(argument->param - settings->filter->params), number,
                           error);
}

static FpRecipe *read_filter(const FpProcedure *procedure, const FpValue *value, GError **error)
{
    FpSettings settings;

    fp_settings_init(&settings, procedure->filter);
    for (const FpArgument *argument = procedure->arguments; argument->param; argument++)
        if (!read_setting(&settings, argument, value++, error))
            return NULL;
    return fp_settings_apply_text(&settings, value->text, error) ? fp_recipe_new(&settings) : NULL;
}

static gboolean read_guidance(const FpValue *values, FpRequest *request, GError **error)
{
    static const FpChoice layers[] = {{.name = "one"}, {.name = "all"}, {0}};
    static const FpChoice outputs[] = {{.name = "in-place"}, {.name = "new-layer"}, {0}};
    const FpOption options[] = {
        {{.name = "layers", .type = FP_PARAM_CHOICE, .choices = layers},
         .number = &request->all_layers},
        {{.name = "output", .type = FP_PARAM_CHOICE, .choices = outputs},
         .number = &request->new_layer},
    };

    for (int map = 0; map < FP_N_MAPS; map++)
        request->maps[map] = values[GUIDED_MAPS + map].map;
    return fp_argument_read_options(values[GUIDED_OPTIONS].text, options, G_N_ELEMENTS(options),
                                    error);
}

gboolean fp_procedure_read(const FpProcedure *procedure, const FpValue *values, FpRequest *request,
                           GError **error)
{
    g_autoptr(FpRecipe) recipe = procedure->filter
                                     ? read_filter(procedure, values, error)
                                     : fp_recipe_parse(values[GUIDED_RECIPE].text, error);
    if (!recipe)
        return FALSE;
    fp_request_init(request, recipe);
    return procedure->kind != FP_PROCEDURE_GUIDED || read_guidance(values, request, error);
}
