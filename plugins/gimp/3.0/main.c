/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The GIMP 3 plug-in: installs the procedures, and unpacks their calls. */
#include <glib/gi18n-lib.h>

#include "arguments.h"
#include "run.h"
#include "session.h"

/* GIMP sorts a menu by its entries' paths. This section comes first by its second slash, or in a
 * language that ignores punctuation by its digit. */
#define TOP_OF_MENU FP_MENU "//[0]"

/* The batch procedure takes only the first of these. */
enum { ARG_RUN_MODE, ARG_IMAGE, ARG_DRAWABLES, ARG_OWN };

/* Not a GimpImageProcedure. That would keep last values of its own, on disk and in the image, and
 * put them in place of the arguments of an interactive call. */
G_DECLARE_FINAL_TYPE(FpPdbProcedure, fp_pdb_procedure, FP, PDB_PROCEDURE, GimpProcedure)

struct _FpPdbProcedure {
    GimpProcedure parent;
};

G_DEFINE_TYPE(FpPdbProcedure, fp_pdb_procedure, GIMP_TYPE_PROCEDURE)

static FpValue unpack(const FpArgument *argument, const GValue *value)
{
    static const char *const no_files[] = {NULL};

    switch (argument->type) {
    case FP_ARGUMENT_REAL:
        return (FpValue){.number = g_value_get_double(value)};
    case FP_ARGUMENT_INT:
        return (FpValue){.number = g_value_get_int(value)};
    case FP_ARGUMENT_BOOL:
        return (FpValue){.number = g_value_get_boolean(value)};
    case FP_ARGUMENT_TEXT:
        return (FpValue){.text = fp_argument_text(g_value_get_string(value))};
    case FP_ARGUMENT_MAP:
        return (FpValue){.map = ID_OF(g_value_get_object(value))};
    default:
        return (FpValue){.files = g_value_get_boxed(value) ? g_value_get_boxed(value) : no_files};
    }
}

static GimpValueArray *run(GimpProcedure *self, const GimpValueArray *args)
{
    FpCall call = {.procedure = fp_procedure_find(gimp_procedure_get_name(self)),
                   .mode = GIMP_VALUES_GET_ENUM(args, ARG_RUN_MODE)};
    const FpArgument *arguments = call.procedure->arguments;
    const gboolean is_batch = call.procedure->kind == FP_PROCEDURE_BATCH;
    GimpItem **items =
        is_batch ? NULL : g_value_get_boxed(gimp_value_array_index(args, ARG_DRAWABLES));
    g_autoptr(GArray) drawables = g_array_new(FALSE, FALSE, sizeof(gint32));
    GError *error = NULL;

    for (; items && *items; items++)
        g_array_append_vals(drawables, &(gint32){ID_OF(*items)}, 1);
    call.drawables = (const gint32 *)drawables->data;
    call.n_drawables = (int)drawables->len;
    for (int i = 0; arguments[i].name; i++)
        call.values[i] = unpack(&arguments[i],
                                gimp_value_array_index(args, (is_batch ? ARG_IMAGE : ARG_OWN) + i));
    /* What a failed call says is passed on in our own error, and not shown twice. */
    gimp_plug_in_set_pdb_error_handler(gimp_get_plug_in(), GIMP_PDB_ERROR_HANDLER_PLUGIN);

    GimpPDBStatusType status = fp_call_run(&call, &error);
    GimpValueArray *results = gimp_procedure_new_return_values(self, status, error);
    if (status == GIMP_PDB_SUCCESS && is_batch)
        GIMP_VALUES_SET_INT(results, 1, call.n_written);
    return results;
}

static void fp_pdb_procedure_class_init(FpPdbProcedureClass *klass)
{
    GIMP_PROCEDURE_CLASS(klass)->run = run;
}

static void fp_pdb_procedure_init(G_GNUC_UNUSED FpPdbProcedure *self)
{
}

/* A choice is a string, not a GimpChoice: given a name that is not among those, Script-Fu would
 * pass the default without an error. */
static void add_argument(GimpProcedure *procedure, const FpArgument *argument)
{
    const FpParam *param = argument->param;
    const char *name = argument->name, *help = argument->help;
    const char *label = param ? param->label : name;
    g_autofree char *initial = param ? fp_param_format(param, param->initial) : g_strdup("");
    double min = 0, max = 0;

    if (param)
        fp_param_range(param, &min, &max);
    switch (argument->type) {
    case FP_ARGUMENT_REAL:
        gimp_procedure_add_double_argument(procedure, name, label, help, min, max, param->initial,
                                           G_PARAM_READWRITE);
        break;
    case FP_ARGUMENT_INT:
        gimp_procedure_add_int_argument(procedure, name, label, help, (int)min,
                                        (int)MIN(max, G_MAXINT), (int)param->initial,
                                        G_PARAM_READWRITE);
        break;
    case FP_ARGUMENT_BOOL:
        gimp_procedure_add_boolean_argument(procedure, name, label, help, param->initial != 0,
                                            G_PARAM_READWRITE);
        break;
    case FP_ARGUMENT_TEXT:
        gimp_procedure_add_string_argument(procedure, name, label, help, initial,
                                           G_PARAM_READWRITE);
        break;
    case FP_ARGUMENT_MAP:
        gimp_procedure_add_drawable_argument(procedure, name, label, help, TRUE, G_PARAM_READWRITE);
        break;
    case FP_ARGUMENT_FILES:
        gimp_procedure_add_string_array_argument(procedure, name, label, help, G_PARAM_READWRITE);
        break;
    }
}

static void add_image_arguments(GimpProcedure *procedure)
{
    gimp_procedure_add_image_argument(procedure, "image", "Image", "The image", FALSE,
                                      G_PARAM_READWRITE);
    gimp_procedure_add_core_object_array_argument(
        procedure, "drawables", "Drawables", "The layers, masks or channels to filter",
        GIMP_TYPE_DRAWABLE, G_PARAM_READWRITE | GIMP_PARAM_NO_VALIDATE);
    gimp_procedure_set_image_types(procedure, FP_IMAGE_TYPES);
    gimp_procedure_set_sensitivity_mask(procedure, GIMP_PROCEDURE_SENSITIVE_DRAWABLE |
                                                       GIMP_PROCEDURE_SENSITIVE_DRAWABLES);
}

G_DECLARE_FINAL_TYPE(FpPlugIn, fp_plug_in, FP, PLUG_IN, GimpPlugIn)

struct _FpPlugIn {
    GimpPlugIn parent;
};

G_DEFINE_TYPE(FpPlugIn, fp_plug_in, GIMP_TYPE_PLUG_IN)

static GList *query_procedures(G_GNUC_UNUSED GimpPlugIn *plug_in)
{
    GList *names = NULL;

    fp_session_bind_translations();
    for (guint i = 0; i < fp_procedures()->len; i++)
        names = g_list_append(names, g_strdup(g_array_index(fp_procedures(), FpProcedure, i).name));
    return names;
}

static GimpProcedure *create_procedure(GimpPlugIn *plug_in, const char *name)
{
    fp_session_bind_translations();
    const FpProcedure *described = fp_procedure_find(name);
    if (!described)
        return NULL;

    GimpProcedure *procedure =
        g_object_new(fp_pdb_procedure_get_type(), "plug-in", plug_in, "name", name,
                     "procedure-type", GIMP_PDB_PROC_TYPE_PLUGIN, NULL);
    gimp_procedure_set_documentation(procedure, _(described->blurb), described->help, name);
    gimp_procedure_set_attribution(procedure, FP_CREDITS);
    gimp_procedure_add_enum_argument(procedure, "run-mode", "Run mode", "The run mode",
                                     GIMP_TYPE_RUN_MODE, GIMP_RUN_NONINTERACTIVE,
                                     G_PARAM_READWRITE);
    if (described->kind == FP_PROCEDURE_BATCH)
        gimp_procedure_add_int_return_value(procedure, FP_BATCH_RESULT, NULL, FP_BATCH_RESULT_HELP,
                                            0, G_MAXINT, 0, G_PARAM_READWRITE);
    else
        add_image_arguments(procedure);
    for (const FpArgument *argument = described->arguments; argument->name; argument++)
        add_argument(procedure, argument);

    if (described->label) {
        gimp_procedure_set_menu_label(procedure, _(described->label));
        gimp_procedure_add_menu_path(procedure, described->filter ? FP_MENU : TOP_OF_MENU);
    }
    return procedure;
}

/* libgimp would look for translations only inside the plug-in's own folder. */
static gboolean set_i18n(G_GNUC_UNUSED GimpPlugIn *plug_in, G_GNUC_UNUSED const char *procedure,
                         G_GNUC_UNUSED char **domain, G_GNUC_UNUSED char **folder)
{
    return FALSE;
}

static void fp_plug_in_class_init(FpPlugInClass *klass)
{
    GimpPlugInClass *plug_in_class = GIMP_PLUG_IN_CLASS(klass);

    plug_in_class->query_procedures = query_procedures;
    plug_in_class->create_procedure = create_procedure;
    plug_in_class->set_i18n = set_i18n;
}

/* libgimp starts babl before it says which procedure is wanted, or how. */
static void fp_plug_in_init(G_GNUC_UNUSED FpPlugIn *self)
{
    fp_session_prepare(TRUE);
}

GIMP_MAIN(fp_plug_in_get_type())
