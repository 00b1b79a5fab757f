/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The GIMP 2.10 plug-in: installs the procedures, and unpacks their calls. */
#include "arguments.h"
#include "run.h"
#include "session.h"

/* GIMP sorts a menu's entries, but puts one whose path ends in a slash above a separator. */
#define TOP_OF_MENU FP_MENU "/"

/* The batch procedure takes only the first of these. */
static const GimpParamDef leading_args[] = {
    {GIMP_PDB_INT32, "run-mode",
     "The run mode { RUN-INTERACTIVE (0), RUN-NONINTERACTIVE (1), RUN-WITH-LAST-VALS (2) }"},
    {GIMP_PDB_IMAGE, "image", "The image"},
    {GIMP_PDB_DRAWABLE, "drawable", "The layer, mask or channel to filter"},
};
enum { ARG_RUN_MODE, ARG_IMAGE, ARG_DRAWABLE };

static int count_leading_args(const FpProcedure *procedure)
{
    return procedure->kind == FP_PROCEDURE_BATCH ? 1 : G_N_ELEMENTS(leading_args);
}

static void install(const FpProcedure *procedure)
{
    static const GimpPDBArgType types[] = {
        [FP_ARGUMENT_REAL] = GIMP_PDB_FLOAT,   [FP_ARGUMENT_INT] = GIMP_PDB_INT32,
        [FP_ARGUMENT_BOOL] = GIMP_PDB_INT32,   [FP_ARGUMENT_TEXT] = GIMP_PDB_STRING,
        [FP_ARGUMENT_MAP] = GIMP_PDB_DRAWABLE, [FP_ARGUMENT_FILES] = GIMP_PDB_STRINGARRAY,
    };
    static const GimpParamDef count = {GIMP_PDB_INT32, "num-files", "The number of files"};
    static const GimpParamDef result = {GIMP_PDB_INT32, FP_BATCH_RESULT, FP_BATCH_RESULT_HELP};
    const gboolean is_batch = procedure->kind == FP_PROCEDURE_BATCH;
    g_autoptr(GArray) args = g_array_new(FALSE, FALSE, sizeof(GimpParamDef));

    g_array_append_vals(args, leading_args, count_leading_args(procedure));
    for (const FpArgument *argument = procedure->arguments; argument->name; argument++) {
        GimpParamDef arg = {types[argument->type], (char *)argument->name, (char *)argument->help};
        if (argument->type == FP_ARGUMENT_FILES)
            g_array_append_val(args, count);
        g_array_append_val(args, arg);
    }

    /* GIMP keeps the label and the blurb from one start to the next, and translates them itself. */
    gimp_install_procedure(procedure->name, procedure->blurb, procedure->help, FP_CREDITS,
                           procedure->label, is_batch ? NULL : FP_IMAGE_TYPES, GIMP_PLUGIN,
                           (int)args->len, is_batch, (GimpParamDef *)args->data,
                           is_batch ? &result : NULL);
    if (procedure->label)
        gimp_plugin_menu_register(procedure->name, procedure->filter ? FP_MENU : TOP_OF_MENU);
}

static void query(void)
{
    gimp_plugin_domain_register(GETTEXT_PACKAGE, fp_session_bind_translations());
    for (guint i = 0; i < fp_procedures()->len; i++)
        install(&g_array_index(fp_procedures(), FpProcedure, i));
}

/* `files` holds the array of the one argument that may be one. A call from the menu ends after the
 * drawable, and what is missing counts as empty. */
static void unpack(FpCall *call, const GimpParam *args, int n_args, GPtrArray *files)
{
    static const GimpParam missing = {0};
    FpValue *value = call->values;
    int place = count_leading_args(call->procedure);

    for (const FpArgument *argument = call->procedure->arguments; argument->name;
         argument++, value++, place++) {
        place += argument->type == FP_ARGUMENT_FILES;
        const GimpParam *arg = place < n_args ? &args[place] : &missing;
        switch (argument->type) {
        case FP_ARGUMENT_REAL:
            value->number = arg->data.d_float;
            break;
        case FP_ARGUMENT_INT:
        case FP_ARGUMENT_BOOL:
            value->number = arg->data.d_int32;
            break;
        case FP_ARGUMENT_TEXT:
            value->text = fp_argument_text(arg->data.d_string);
            break;
        case FP_ARGUMENT_MAP:
            value->map = arg->data.d_drawable;
            break;
        case FP_ARGUMENT_FILES:
            for (int i = 0; place < n_args && i < args[place - 1].data.d_int32; i++)
                g_ptr_array_add(files, (char *)fp_argument_text(arg->data.d_stringarray[i]));
            g_ptr_array_add(files, NULL);
            value->files = (const char *const *)files->pdata;
            break;
        }
    }
}

/* GIMP has checked the arguments' types. */
static void run(const char *name, int n_args, const GimpParam *args, int *n_results,
                GimpParam **results)
{
    /* libgimp sends these after we return. */
    static GimpParam values[2];
    static GError *error;

    fp_session_bind_translations();
    FpCall call = {.procedure = fp_procedure_find(name), .mode = args[ARG_RUN_MODE].data.d_int32};
    const gboolean is_batch = call.procedure->kind == FP_PROCEDURE_BATCH;
    g_autoptr(GPtrArray) files = g_ptr_array_new();

    if (!is_batch) {
        call.drawables = &args[ARG_DRAWABLE].data.d_drawable;
        call.n_drawables = 1;
    }
    unpack(&call, args, n_args, files);
    fp_session_prepare(call.mode == GIMP_RUN_INTERACTIVE);
    /* What a failed call says is passed on in our own error, and not shown twice. */
    gimp_plugin_set_pdb_error_handler(GIMP_PDB_ERROR_HANDLER_PLUGIN);

    const GimpPDBStatusType status = fp_call_run(&call, &error);
    *results = values;
    *n_results = 0;
    values[(*n_results)++] = (GimpParam){GIMP_PDB_STATUS, {.d_status = status}};
    if (error)
        values[(*n_results)++] = (GimpParam){GIMP_PDB_STRING, {.d_string = error->message}};
    else if (status == GIMP_PDB_SUCCESS && is_batch)
        values[(*n_results)++] = (GimpParam){GIMP_PDB_INT32, {.d_int32 = call.n_written}};
}

const GimpPlugInInfo PLUG_IN_INFO = {.query_proc = query, .run_proc = run};

MAIN()
