/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The GIMP 2.10 plug-in: its entry points, the run modes, and the values that Repeat uses. */
#include <libgimp/gimp.h>

#include "batch.h"
#include "dialog.h"
#include "procedures.h"
#include "session.h"

/* A request as GIMP keeps it, for one session, under the name of the procedure that ran it. */
typedef struct {
    gint32 maps[FP_N_MAPS];
    gboolean all_layers, new_layer;
    FpDevice device;
    char recipe[];
} LastValues;

static void remember(const char *procedure, const FpRequest *request)
{
    g_autofree char *recipe = fp_recipe_to_string(&request->recipe);
    gsize recipe_size = strlen(recipe) + 1;
    g_autofree LastValues *last = g_malloc0(sizeof *last + recipe_size);

    memcpy(last->maps, request->maps, sizeof last->maps);
    last->all_layers = request->all_layers;
    last->new_layer = request->new_layer;
    last->device = request->device;
    memcpy(last->recipe, recipe, recipe_size);
    gimp_set_data(procedure, last, sizeof *last + recipe_size);
}

static gboolean recall(const char *procedure, FpRequest *request)
{
    int size = gimp_get_data_size(procedure);
    if (size <= (int)sizeof(LastValues))
        return FALSE;

    g_autofree LastValues *last = g_malloc0(size + 1);
    gimp_get_data(procedure, last);
    g_autoptr(FpRecipe) recipe = fp_recipe_parse(last->recipe, NULL);
    if (!recipe)
        return FALSE;

    fp_request_init(request, recipe);
    memcpy(request->maps, last->maps, sizeof last->maps);
    request->all_layers = last->all_layers;
    request->new_layer = last->new_layer;
    request->device = last->device;
    return TRUE;
}

/* Menu entries come without arguments. A filter starts from its last values or its defaults. */
static void start_from_last_values(const char *procedure, const FpFilter *filter, GimpRunMode mode,
                                   FpRequest *request)
{
    FpRecipe defaults = {.n_steps = 1};

    fp_settings_init(&defaults.steps[0], filter);
    if (!recall(procedure, request))
        fp_request_init(request, &defaults);
    /* The user may have moved on to another filter in the dialog. Repeat follows; the menu not. */
    else if (mode == GIMP_RUN_INTERACTIVE && request->recipe.steps[0].filter != filter)
        request->recipe = defaults;
}

static gboolean filter_drawable(const char *procedure, const GimpParam *args, GError **error)
{
    GimpRunMode mode = args[FP_ARG_RUN_MODE].data.d_int32;
    gint32 drawable = args[FP_ARG_DRAWABLE].data.d_drawable;
    const FpFilter *filter = fp_procedure_filter(procedure);
    FpRequest request;

    if (filter && mode != GIMP_RUN_NONINTERACTIVE) {
        start_from_last_values(procedure, filter, mode, &request);
    } else if (mode != GIMP_RUN_WITH_LAST_VALS || !recall(procedure, &request)) {
        if (!fp_procedure_read(procedure, args, &request, error))
            return FALSE;
    }

    gboolean done = filter && mode == GIMP_RUN_INTERACTIVE
                        ? fp_dialog_run(drawable, &request, error)
                        : fp_apply(drawable, &request, NULL, NULL, error);
    if (!done)
        return FALSE;
    remember(procedure, &request);
    if (mode != GIMP_RUN_NONINTERACTIVE)
        gimp_displays_flush();
    return TRUE;
}

/* Core says it once in a process, but each call is a new process. */
static void show_device_notice(void)
{
    static const char key[] = "flowpaint-device-notice";
    g_autofree char *notice = fp_take_device_notice();

    if (notice && gimp_get_data_size(key) == 0) {
        gimp_set_data(key, notice, strlen(notice));
        gimp_message(notice);
    }
}

static GimpPDBStatusType status_of(const GError *error)
{
    if (!error)
        return GIMP_PDB_SUCCESS;
    if (g_error_matches(error, FP_ERROR, FP_ERROR_CANCELLED))
        return GIMP_PDB_CANCEL;
    if (g_error_matches(error, FP_ERROR, FP_ERROR_RECIPE))
        return GIMP_PDB_CALLING_ERROR;
    return GIMP_PDB_EXECUTION_ERROR;
}

/* GIMP has checked the arguments' types, and filled in any that were left out. */
static void run(const char *procedure, G_GNUC_UNUSED int n_args, const GimpParam *args,
                int *n_results, GimpParam **results)
{
    /* libgimp sends these after we return. */
    static GimpParam values[2];
    static GError *error;

    fp_session_bind_translations();
    fp_session_start(args[FP_ARG_RUN_MODE].data.d_int32 == GIMP_RUN_INTERACTIVE);
    /* What a failed call says is passed on in our own error, and not shown twice. */
    gimp_plugin_set_pdb_error_handler(GIMP_PDB_ERROR_HANDLER_PLUGIN);

    const gboolean is_batch = g_str_equal(procedure, FP_BATCH_PROCEDURE);
    int n_written = 0;
    if (is_batch)
        fp_batch_run(args, &n_written, &error);
    else
        filter_drawable(procedure, args, &error);
    show_device_notice();

    const GimpPDBStatusType status = status_of(error);
    *results = values;
    *n_results = 0;
    values[(*n_results)++] = (GimpParam){GIMP_PDB_STATUS, {.d_status = status}};
    if (error && status != GIMP_PDB_CANCEL)
        values[(*n_results)++] = (GimpParam){GIMP_PDB_STRING, {.d_string = error->message}};
    else if (!error && is_batch)
        values[(*n_results)++] = (GimpParam){GIMP_PDB_INT32, {.d_int32 = n_written}};
}

static void query(void)
{
    gimp_plugin_domain_register(GETTEXT_PACKAGE, fp_session_bind_translations());
    fp_procedures_install();
    fp_batch_install();
}

const GimpPlugInInfo PLUG_IN_INFO = {.query_proc = query, .run_proc = run};

MAIN()
