/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Carries out a call of a procedure, as its run mode says. */
#include "run.h"

#include "batch.h"
#include "dialog.h"
#include "last-values.h"
#include "session.h"
#include "settings/looks.h"

/* Menu entries come without arguments. */
static gboolean is_from_menu(const FpCall *call)
{
    const FpProcedure *procedure = call->procedure;

    return call->mode != GIMP_RUN_NONINTERACTIVE &&
           (procedure->filter ||
            (procedure->kind == FP_PROCEDURE_RECIPE && !*call->values[0].text));
}

static FpRecipe defaults_of(const FpProcedure *procedure)
{
    FpRecipe defaults = {.n_steps = 1};

    if (procedure->filter)
        fp_settings_init(defaults.steps, procedure->filter);
    else
        fp_settings_init_look(defaults.steps, fp_looks);
    return defaults;
}

/* GIMP calls a procedure for Re-Show exactly as for its menu entry. But it can only be Re-Show if
 * this is the entry that was last applied, and then the dialog returns as it was left, even on
 * another filter. */
static gboolean open_dialog(const FpCall *call, FpLastValues *last, GError **error)
{
    const FpProcedure *procedure = call->procedure;
    FpOpening opening = {.filter = procedure->filter,
                         .again = last->from_dialog && fp_last_values_are_latest(procedure->name)};

    if (!opening.again && last->request.recipe.steps[0].filter != procedure->filter)
        last->request.recipe = defaults_of(procedure);
    last->from_dialog = TRUE;
    return fp_dialog_run(call->drawables, call->n_drawables, &opening, &last->request, error);
}

static gboolean filter_drawables(const FpCall *call, GError **error)
{
    const FpProcedure *procedure = call->procedure;
    const gboolean from_menu = is_from_menu(call);
    const gint32 first = call->n_drawables > 0 ? call->drawables[0] : -1;
    const gint32 image = gimp_item_is_valid(ITEM(first)) ? fp_image_of(first) : -1;
    g_auto(FpLastValues) last = {0};
    gboolean recalled = (from_menu || call->mode == GIMP_RUN_WITH_LAST_VALS) &&
                        fp_last_values_recall(procedure->name, image, &last);

    if (!recalled && from_menu) {
        FpRecipe defaults = defaults_of(procedure);
        fp_request_init(&last.request, &defaults);
    } else if (!recalled && !fp_procedure_read(procedure, call->values, &last.request, error)) {
        return FALSE;
    }

    gboolean done =
        from_menu && call->mode == GIMP_RUN_INTERACTIVE
            ? open_dialog(call, &last, error)
            : fp_apply(call->drawables, call->n_drawables, &last.request, NULL, NULL, error);
    if (!done)
        return FALSE;
    fp_last_values_keep(procedure->name, image, &last);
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
