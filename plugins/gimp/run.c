/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Carries out a call of a procedure: the run modes, and the values that Repeat uses. */
#include "run.h"

#include "batch.h"
#include "dialog.h"
#include "session.h"

/* A request as GIMP keeps it, for one session, under the name of the procedure that ran it. */
typedef struct {
    gint32 maps[FP_N_MAPS];
    gboolean all_layers, new_layer, as_effect;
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
    last->as_effect = request->as_effect;
    last->device = request->device;
    memcpy(last->recipe, recipe, recipe_size);
    fp_keep_data(procedure, last, sizeof *last + recipe_size);
}

static gboolean recall(const char *procedure, FpRequest *request)
{
    g_autoptr(GBytes) data = fp_kept_data(procedure);
    if (!data || g_bytes_get_size(data) <= sizeof(LastValues))
        return FALSE;

    const LastValues *last = g_bytes_get_data(data, NULL);
    g_autofree char *text = g_strndup(last->recipe, g_bytes_get_size(data) - sizeof *last);
    g_autoptr(FpRecipe) recipe = fp_recipe_parse(text, NULL);
    if (!recipe)
        return FALSE;

    fp_request_init(request, recipe);
    memcpy(request->maps, last->maps, sizeof last->maps);
    request->all_layers = last->all_layers;
    request->new_layer = last->new_layer;
    request->as_effect = last->as_effect;
    request->device = last->device;
    return TRUE;
}

/* Menu entries come without arguments. A filter starts from its last values or its defaults. */
static void start_from_last_values(const FpCall *call, FpRequest *request)
{
    const FpFilter *filter = call->procedure->filter;
    FpRecipe defaults = {.n_steps = 1};

    fp_settings_init(&defaults.steps[0], filter);
    if (!recall(call->procedure->name, request))
        fp_request_init(request, &defaults);
    /* The user may have moved on to another filter in the dialog. Repeat follows; the menu not. */
    else if (call->mode == GIMP_RUN_INTERACTIVE && request->recipe.steps[0].filter != filter)
        request->recipe = defaults;
}

static gboolean filter_drawables(const FpCall *call, GError **error)
{
    const FpProcedure *procedure = call->procedure;
    FpRequest request;

    if (procedure->filter && call->mode != GIMP_RUN_NONINTERACTIVE) {
        start_from_last_values(call, &request);
    } else if (call->mode != GIMP_RUN_WITH_LAST_VALS || !recall(procedure->name, &request)) {
        if (!fp_procedure_read(procedure, call->values, &request, error))
            return FALSE;
    }

    gboolean done = procedure->filter && call->mode == GIMP_RUN_INTERACTIVE
                        ? fp_dialog_run(call->drawables, call->n_drawables, &request, error)
                        : fp_apply(call->drawables, call->n_drawables, &request, NULL, NULL, error);
    if (!done)
        return FALSE;
    remember(procedure->name, &request);
    if (call->mode != GIMP_RUN_NONINTERACTIVE)
        gimp_displays_flush();
    return TRUE;
}

/* Core says it once in a process, but each call is a new process. */
static void show_device_notice(void)
{
    static const char key[] = "flowpaint-device-notice";
    g_autofree char *notice = fp_take_device_notice();
    g_autoptr(GBytes) shown = notice ? fp_kept_data(key) : NULL;

    if (notice && !shown) {
        fp_keep_data(key, notice, strlen(notice));
        gimp_message(notice);
    }
}

GimpPDBStatusType fp_call_run(FpCall *call, GError **error)
{
    const FpValue *values = call->values;
    g_autoptr(GError) failure = NULL;

    fp_session_start();
    if (call->procedure->kind == FP_PROCEDURE_BATCH)
        fp_gimp_batch(values[0].text, values[1].files, values[2].text, values[3].text,
                      &call->n_written, &failure);
    else
        filter_drawables(call, &failure);
    show_device_notice();

    if (!failure)
        return GIMP_PDB_SUCCESS;
    if (g_error_matches(failure, FP_ERROR, FP_ERROR_CANCELLED))
        return GIMP_PDB_CANCEL;
    GimpPDBStatusType status = g_error_matches(failure, FP_ERROR, FP_ERROR_RECIPE)
                                   ? GIMP_PDB_CALLING_ERROR
                                   : GIMP_PDB_EXECUTION_ERROR;
    g_propagate_error(error, g_steal_pointer(&failure));
    return status;
}
