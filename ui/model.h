/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The state that the dialog's widgets share. They change it through these functions only, and
 * bring themselves up to date on its "changed" signal, so none needs to know another. */
#pragma once

#include "catalogue.h"
#include "host.h"

#include <gtk/gtk.h>

#define FP_TYPE_MODEL (fp_model_get_type())
G_DECLARE_FINAL_TYPE(FpModel, fp_model, FP, MODEL, GObject)

/* What the user chooses from, and in whose terms the settings are shown. */
typedef enum { FP_PAGE_LOOKS, FP_PAGE_FILTERS, FP_N_PAGES } FpDialogPage;

/* `host` must outlive the model. It always returns one: `error` tells of presets that it lacks. */
FpModel *fp_model_new(const FpHost *host, const FpRequest *request, FpDialogPage page,
                      GError **error);

/* Calls `update(widget, model)` now, and after every change for as long as the widget lives. */
void fp_model_watch(FpModel *model, GCallback update, gpointer widget);

const FpHost *fp_model_get_host(FpModel *model);
/* Every painting that it has ever held lives as long as the model. */
const FpRequest *fp_model_get_request(FpModel *model);
/* The request without what has no effect, or cannot be done, given the rest of it. */
FpRequest fp_model_get_effective_request(FpModel *model);
void fp_model_set_request(FpModel *model, const FpRequest *request);
/* Why the result cannot be kept as a layer effect, or NULL. */
const char *fp_model_get_effect_obstacle(FpModel *model);

FpDialogPage fp_model_get_page(FpModel *model);
void fp_model_set_page(FpModel *model, FpDialogPage page);

/* The step of the recipe that is being edited. */
int fp_model_get_step(FpModel *model);
void fp_model_set_step(FpModel *model, int step);
/* Adds a step at the end, and edits it. */
void fp_model_add_step(FpModel *model);
void fp_model_remove_step(FpModel *model, int step);
/* What the user calls a step on the present page. */
const char *fp_model_get_step_name(FpModel *model, int step);

const FpSettings *fp_model_get_settings(FpModel *model);
/* `origin` is the offer that they come from, or NULL to have it recognized. */
void fp_model_set_settings(FpModel *model, const FpSettings *settings, const FpOffer *origin);
void fp_model_set_value(FpModel *model, int index, double value);
/* The look or the user's preset that the step was adjusted from. It has no label if none was. */
const FpOffer *fp_model_get_origin(FpModel *model);
/* What resetting returns to: among the looks the origin, and otherwise the filter's defaults. */
FpSettings fp_model_get_baseline(FpModel *model);
/* The settings that `filter` had when it was last shown, or else last used. */
const FpSettings *fp_model_recall(FpModel *model, const FpFilter *filter);

/* Adds a stroke to the painted detail. */
void fp_model_paint(FpModel *model, const FpDab *dabs, gsize n_dabs);
void fp_model_clear_painting(FpModel *model);

/* Walks the history of the recipe and the painting: -1 is undo, +1 is redo. */
gboolean fp_model_can_travel(FpModel *model, int direction);
void fp_model_travel(FpModel *model, int direction);

const FpCatalogue *fp_model_get_catalogue(FpModel *model);
/* These tell the user of any trouble, and emit "catalogue-changed" and then "changed". */
void fp_model_load_catalogue(FpModel *model);
void fp_model_set_favorite(FpModel *model, const FpOffer *offer, gboolean favorite);

/* Has the dialog show `text`, through the "message" signal. */
void fp_model_tell(FpModel *model, GtkMessageType type, const char *text);
