/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The state that the dialog's widgets share. */
#include "model.h"

#include "settings/user-presets.h"

#include <glib/gi18n-lib.h>

#define HISTORY_LENGTH 200
/* Changes to one setting that follow each other within this time are undone together. */
#define GESTURE_TIME G_TIME_SPAN_SECOND

/* What undo brings back. */
typedef struct {
    FpRecipe recipe;
    FpOffer origins[FP_MAX_CHAIN];
    GBytes *painting;
} State;

struct _FpModel {
    GObject parent;
    const FpHost *host;
    FpRequest request; /* with the recipe and the painting of the present state */
    FpDialogPage page;
    int step;
    FpCatalogue catalogue;
    GHashTable *recalled; /* FpFilter to FpSettings */
    GPtrArray *paintings;
    GArray *history; /* of State */
    int present;     /* a place in it */
    const double *gesture_value;
    gint64 gesture_end;
};

G_DEFINE_TYPE(FpModel, fp_model, G_TYPE_OBJECT)

static void finalize(GObject *object)
{
    FpModel *model = FP_MODEL(object);
    fp_catalogue_clear(&model->catalogue);
    g_hash_table_unref(model->recalled);
    g_ptr_array_unref(model->paintings);
    g_array_unref(model->history);
    G_OBJECT_CLASS(fp_model_parent_class)->finalize(object);
}

static void fp_model_class_init(FpModelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    g_signal_new("changed", FP_TYPE_MODEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    g_signal_new("catalogue-changed", FP_TYPE_MODEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
    g_signal_new("message", FP_TYPE_MODEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
                 GTK_TYPE_MESSAGE_TYPE, G_TYPE_STRING);
}

static void fp_model_init(FpModel *model)
{
    model->recalled = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    model->paintings = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    model->history = g_array_new(FALSE, TRUE, sizeof(State));
}

static State *present(FpModel *model)
{
    return &g_array_index(model->history, State, model->present);
}

static void take_recipe(FpModel *model, State *state, const FpRecipe *recipe)
{
    state->recipe = *recipe;
    for (int i = 0; i < recipe->n_steps; i++)
        state->origins[i] = fp_catalogue_recognize(&model->catalogue, &recipe->steps[i]);
}

/* What was applied under a name keeps it, however far it was adjusted. */
static void take_style(FpModel *model, State *state, const char *style)
{
    int last = state->recipe.n_steps - 1;

    for (guint i = 0; i < model->catalogue.offers->len; i++) {
        const FpOffer *offer = &g_array_index(model->catalogue.offers, FpOffer, i);
        if (g_strcmp0(offer->label, style) == 0 &&
            offer->settings.filter == state->recipe.steps[last].filter)
            state->origins[last] = *offer;
    }
}

FpModel *fp_model_new(const FpHost *host, const FpRequest *request, FpDialogPage page,
                      GError **error)
{
    FpModel *model = g_object_new(FP_TYPE_MODEL, NULL);

    model->host = host;
    model->request = *request;
    model->page = page;
    fp_catalogue_load(&model->catalogue, error);
    g_array_set_size(model->history, 1);
    take_recipe(model, present(model), &request->recipe);
    take_style(model, present(model), request->style);
    present(model)->painting = request->painting;
    if (request->painting)
        g_ptr_array_add(model->paintings, g_bytes_ref(request->painting));
    return model;
}

void fp_model_watch(FpModel *model, GCallback update, gpointer widget)
{
    g_signal_connect_object(model, "changed", update, widget, G_CONNECT_SWAPPED);
    ((void (*)(gpointer, FpModel *))update)(widget, model);
}

void fp_model_tell(FpModel *model, GtkMessageType type, const char *text)
{
    g_signal_emit_by_name(model, "message", type, text);
}

static FpSettings *recalled(FpModel *model, const FpFilter *filter)
{
    FpSettings *settings = g_hash_table_lookup(model->recalled, filter);
    if (!settings) {
        settings = g_new(FpSettings, 1);
        fp_settings_init(settings, filter);
        /* The window has reported a damaged file already, when it opened. */
        fp_last_used_load(settings, NULL);
        g_hash_table_insert(model->recalled, (gpointer)filter, settings);
    }
    return settings;
}

const FpSettings *fp_model_recall(FpModel *model, const FpFilter *filter)
{
    const FpSettings *shown = fp_model_get_settings(model);
    return shown->filter == filter ? shown : recalled(model, filter);
}

/* Makes the present state the request's. */
static void show(FpModel *model, int step)
{
    State *state = present(model);
    const FpSettings *leaving = fp_model_get_settings(model);

    *recalled(model, leaving->filter) = *leaving;
    /* A preset may have been renamed or deleted since. */
    for (int i = 0; i < state->recipe.n_steps; i++)
        if (state->origins[i].own && !fp_catalogue_find(&model->catalogue, &state->origins[i]))
            state->origins[i] = fp_catalogue_recognize(&model->catalogue, &state->recipe.steps[i]);
    model->request.recipe = state->recipe;
    model->request.painting = state->painting;
    model->step = CLAMP(step, 0, state->recipe.n_steps - 1);
    g_signal_emit_by_name(model, "changed");
}

/* `value` is the one setting that changes, or NULL. */
static void edit(FpModel *model, const State *state, int step, const double *value)
{
    gint64 now = g_get_monotonic_time();

    if (!fp_recipe_equal(&state->recipe, &model->request.recipe) ||
        state->painting != model->request.painting) {
        gboolean continues = value && value == model->gesture_value && now < model->gesture_end;
        g_array_set_size(model->history, model->present + (continues ? 1 : 2));
        if (model->history->len > HISTORY_LENGTH)
            g_array_remove_index(model->history, 0);
        model->present = (int)model->history->len - 1;
        model->gesture_value = value;
        model->gesture_end = now + GESTURE_TIME;
    }
    *present(model) = *state;
    show(model, step);
}

gboolean fp_model_can_travel(FpModel *model, int direction)
{
    int place = model->present + direction;
    return place >= 0 && place < (int)model->history->len;
}

void fp_model_travel(FpModel *model, int direction)
{
    if (!fp_model_can_travel(model, direction))
        return;
    model->present += direction;
    model->gesture_value = NULL;
    show(model, model->step);
}

const FpHost *fp_model_get_host(FpModel *model)
{
    return model->host;
}

const FpRequest *fp_model_get_request(FpModel *model)
{
    return &model->request;
}

const char *fp_model_get_effect_obstacle(FpModel *model)
{
    FpRequest request = model->request;

    if (model->host->effect_obstacle)
        return model->host->effect_obstacle;
    fp_request_drop_unused_maps(&request);
    if (request.painting)
        return _("A layer effect cannot hold painted detail.");
    for (int map = 0; map < FP_N_MAPS; map++)
        if (request.maps[map] != FP_NO_MAP)
            return _("A layer effect cannot use a map.");
    return NULL;
}

FpRequest fp_model_get_effective_request(FpModel *model)
{
    FpRequest request = model->request;

    fp_request_drop_unused_maps(&request);
    request.style = fp_model_get_step_name(model, request.recipe.n_steps - 1);
    request.new_layer &= !request.replace_effect;
    request.all_layers &= !request.replace_effect;
    request.keep_detail =
        (request.keep_detail || request.new_layer) && fp_request_makes_detail(&request);
    request.as_effect &= model->host->has_effects && !fp_model_get_effect_obstacle(model);
    return request;
}

void fp_model_set_request(FpModel *model, const FpRequest *request)
{
    State state = *present(model);

    if (!fp_recipe_equal(&request->recipe, &state.recipe))
        take_recipe(model, &state, &request->recipe);
    model->request = *request;
    model->request.recipe = present(model)->recipe;
    model->request.painting = state.painting;
    edit(model, &state, model->step, NULL);
}

FpDialogPage fp_model_get_page(FpModel *model)
{
    return model->page;
}

void fp_model_set_page(FpModel *model, FpDialogPage page)
{
    model->page = page;
    show(model, model->step);
}

int fp_model_get_step(FpModel *model)
{
    return model->step;
}

void fp_model_set_step(FpModel *model, int step)
{
    show(model, step);
}

/* The next of the list, so that something visibly happens. */
static FpSettings settings_after(FpModel *model, const FpSettings *last, const FpLook *look)
{
    if (model->page == FP_PAGE_LOOKS)
        return fp_offer_of_look(look && look[1].name ? &look[1] : fp_looks).settings;
    const FpFilter *const *filter = fp_filters;
    while (*filter != last->filter)
        filter++;
    return *fp_model_recall(model, filter[1] ? filter[1] : fp_filters[0]);
}

void fp_model_add_step(FpModel *model)
{
    State state = *present(model);
    int step = state.recipe.n_steps++;
    g_return_if_fail(step < FP_MAX_CHAIN);

    state.recipe.steps[step] =
        settings_after(model, &state.recipe.steps[step - 1], state.origins[step - 1].look);
    state.origins[step] = fp_catalogue_recognize(&model->catalogue, &state.recipe.steps[step]);
    edit(model, &state, step, NULL);
}

void fp_model_remove_step(FpModel *model, int step)
{
    State state = *present(model);
    g_return_if_fail(state.recipe.n_steps > 1 && step < state.recipe.n_steps);

    state.recipe.n_steps--;
    for (int i = step; i < state.recipe.n_steps; i++) {
        state.recipe.steps[i] = state.recipe.steps[i + 1];
        state.origins[i] = state.origins[i + 1];
    }
    edit(model, &state, model->step > step ? model->step - 1 : model->step, NULL);
}

const char *fp_model_get_step_name(FpModel *model, int step)
{
    const char *label = present(model)->origins[step].label;
    return label && model->page == FP_PAGE_LOOKS
               ? label
               : _(model->request.recipe.steps[step].filter->label);
}

const FpSettings *fp_model_get_settings(FpModel *model)
{
    return &model->request.recipe.steps[model->step];
}

void fp_model_set_settings(FpModel *model, const FpSettings *settings, const FpOffer *origin)
{
    State state = *present(model);

    state.recipe.steps[model->step] = *settings;
    state.origins[model->step] = origin && (origin->look || origin->own)
                                     ? *origin
                                     : fp_catalogue_recognize(&model->catalogue, settings);
    edit(model, &state, model->step, NULL);
}

void fp_model_set_value(FpModel *model, int index, double value)
{
    g_autoptr(GError) error = NULL;
    State state = *present(model);

    if (!fp_settings_set(&state.recipe.steps[model->step], index, value, &error))
        fp_model_tell(model, GTK_MESSAGE_ERROR, error->message);
    edit(model, &state, model->step, &fp_model_get_settings(model)->values[index]);
}

const FpOffer *fp_model_get_origin(FpModel *model)
{
    return &present(model)->origins[model->step];
}

FpSettings fp_model_get_baseline(FpModel *model)
{
    FpSettings baseline = fp_model_get_origin(model)->settings;
    if (model->page != FP_PAGE_LOOKS || !baseline.filter)
        fp_settings_init(&baseline, fp_model_get_settings(model)->filter);
    return baseline;
}

void fp_model_paint(FpModel *model, const FpDab *dabs, gsize n_dabs)
{
    State state = *present(model);
    GByteArray *bytes =
        state.painting ? g_bytes_unref_to_array(g_bytes_ref(state.painting)) : g_byte_array_new();

    g_byte_array_append(bytes, (const guint8 *)dabs, (guint)(n_dabs * sizeof *dabs));
    state.painting = g_byte_array_free_to_bytes(bytes);
    g_ptr_array_add(model->paintings, state.painting);
    edit(model, &state, model->step, NULL);
}

void fp_model_clear_painting(FpModel *model)
{
    State state = *present(model);
    state.painting = NULL;
    edit(model, &state, model->step, NULL);
}

const FpCatalogue *fp_model_get_catalogue(FpModel *model)
{
    return &model->catalogue;
}

void fp_model_load_catalogue(FpModel *model)
{
    g_autoptr(GError) error = NULL;

    if (!fp_catalogue_load(&model->catalogue, &error))
        fp_model_tell(model, GTK_MESSAGE_WARNING, error->message);
    g_signal_emit_by_name(model, "catalogue-changed");
    show(model, model->step);
}

void fp_model_set_favorite(FpModel *model, const FpOffer *offer, gboolean favorite)
{
    g_autoptr(GError) error = NULL;

    if (fp_favorite_set(offer, favorite, &error))
        fp_model_load_catalogue(model);
    else
        fp_model_tell(model, GTK_MESSAGE_ERROR, error->message);
}
