/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Keeps a canvas filled with the pictures that its view and the model call for. One picture is
 * under way at a time, and when it ends the most urgent one that is missing starts. */
#include "updater.h"

/* A result that takes less than this needs no draft. It may finish even when it is out of date,
 * so that the picture follows a slider that is being dragged. */
#define QUICK (300 * G_TIME_SPAN_MILLISECOND)
#define FEWEST_DRAFT_PIXELS (FP_DRAFT_PIXELS / 16)

/* Most urgent first. */
typedef enum { OVERVIEW, DRAFT, RESULT, ORIGINAL, N_KINDS } Kind;

typedef struct {
    FpUpdater *updater;
    FpPainter *painter;
    Kind kind;
    FpRequest request;
    FpView view;
    gboolean expected_slow;
    gboolean yields_to_draft; /* gives up if it turns out to be slow */
    int draft_pixels;
    GCancellable *cancellable;
    int superseded, permille; /* atomic */

    gint64 started, duration;
    FpFrame *frame;
    GError *error;
    char *device_name;
} Job;

struct _FpUpdater {
    GObject parent;
    const FpStudio *studio;
    FpCanvas *canvas;
    FpRequest request; /* what the pictures should show */
    FpView view;
    gboolean missing[N_KINDS];
    gboolean slow; /* the last result was, or there has been none */
    int draft_pixels;
    gboolean paused;
    Job *job;
    FpRequest shown; /* what the canvas's "after" frames are of, if it has any */
    char *error, *device_name;
};

G_DEFINE_TYPE(FpUpdater, fp_updater, G_TYPE_OBJECT)

static void start_next(FpUpdater *updater);

static gboolean report_progress(double fraction, gpointer data)
{
    Job *job = data;
    gboolean overdue = g_get_monotonic_time() - job->started > QUICK;

    g_atomic_int_set(&job->permille, (int)(fraction * 1000));
    if (g_cancellable_is_cancelled(job->cancellable))
        return FALSE;
    if (g_atomic_int_get(&job->superseded))
        return job->kind != ORIGINAL && !job->expected_slow && !overdue;
    return !(job->yields_to_draft && overdue && fraction < 0.25);
}

static FpFrame *paint(Job *job)
{
    switch (job->kind) {
    case OVERVIEW:
        return fp_painter_paint_overview(job->painter, &job->request, &job->error);
    case DRAFT:
        return fp_painter_paint_draft(job->painter, &job->request, &job->view, job->draft_pixels,
                                      &job->error);
    case RESULT:
        return fp_painter_paint_result(job->painter, &job->request, &job->view, &job->error);
    default:
        return fp_painter_paint_original(job->painter, &job->request, &job->view, &job->error);
    }
}

static void run_job(gpointer data, G_GNUC_UNUSED GCancellable *cancellable)
{
    Job *job = data;
    job->started = g_get_monotonic_time();
    fp_painter_set_progress(job->painter, report_progress, job);
    job->frame = paint(job);
    fp_painter_set_progress(job->painter, NULL, NULL);
    job->duration = g_get_monotonic_time() - job->started;
    job->device_name = g_strdup(fp_painter_get_device_name(job->painter));
}

static void free_job(gpointer data)
{
    Job *job = data;
    g_object_unref(job->cancellable);
    g_clear_pointer(&job->frame, fp_frame_unref);
    g_clear_error(&job->error);
    g_free(job->device_name);
    g_free(job);
}

/* With G_MESSAGES_DEBUG=flowpaint-ui. The tests and the benchmark wait for these lines. */
static void log_frame(const Job *job)
{
    static const char *const names[] = {"overview", "draft", "result", "original"};
    g_autofree char *recipe = fp_recipe_to_string(&job->request.recipe);

    g_debug("%s %s at zoom %d%% after %d ms: %s", job->superseded ? "outdated" : "showing",
            names[job->kind], (int)(100 * job->view.zoom), (int)(job->duration / 1000), recipe);
}

static void show_frame(FpUpdater *updater, const Job *job)
{
    FpSide side = job->kind == DRAFT || job->kind == RESULT ? FP_SIDE_AFTER : FP_SIDE_BEFORE;

    if (side == FP_SIDE_AFTER && !fp_request_looks_equal(&job->request, &updater->shown)) {
        fp_canvas_clear(updater->canvas, FP_SIDE_AFTER);
        updater->shown = job->request;
    }
    fp_canvas_show_frame(updater->canvas, side, job->frame);
    log_frame(job);
}

static void finish_result(FpUpdater *updater, Job *job)
{
    g_autofree char *notice = fp_take_device_notice();
    if (notice)
        fp_model_tell(updater->studio->model, GTK_MESSAGE_WARNING, notice);
    if (job->frame || job->duration > QUICK)
        updater->slow = job->duration > QUICK;
    if (job->frame) {
        g_clear_pointer(&updater->error, g_free);
        g_free(updater->device_name);
        updater->device_name = g_steal_pointer(&job->device_name);
    }
}

/* Keeps drafts as fine as they can be while they are quick. */
static void tune_drafts(FpUpdater *updater, const Job *job)
{
    if (!job->frame && job->duration > QUICK)
        updater->draft_pixels = MAX(updater->draft_pixels / 4, FEWEST_DRAFT_PIXELS);
    else if (job->frame && job->duration < QUICK / 5)
        updater->draft_pixels = MIN(updater->draft_pixels * 2, FP_DRAFT_PIXELS);
}

static void finish_job(gpointer data)
{
    Job *job = data;
    FpUpdater *updater = job->updater;

    updater->job = NULL;
    if (job->kind == RESULT)
        finish_result(updater, job);
    if (job->kind == DRAFT)
        tune_drafts(updater, job);
    if (job->frame) {
        show_frame(updater, job);
    } else if (g_error_matches(job->error, FP_ERROR, FP_ERROR_CANCELLED)) {
        updater->missing[job->kind] = TRUE;
        updater->missing[DRAFT] |= job->yields_to_draft;
    } else if (job->error && job->kind != DRAFT && !job->superseded) {
        g_free(updater->error);
        updater->error = g_strdup(job->error->message);
        g_debug("no picture: %s", updater->error);
        fp_canvas_clear(updater->canvas, FP_SIDE_AFTER);
        gtk_widget_queue_draw(GTK_WIDGET(updater->canvas));
    }
    start_next(updater);
}

static gboolean can_draft(const FpUpdater *updater)
{
    return fp_painter_can_draft(updater->studio->painter, &updater->request, &updater->view);
}

static gboolean has_quicker_draft(const FpUpdater *updater, Kind kind)
{
    if (kind == DRAFT)
        return updater->draft_pixels > FEWEST_DRAFT_PIXELS;
    return kind == RESULT && !updater->slow && can_draft(updater) &&
           !fp_recipe_equal(&updater->request.recipe, &updater->shown.recipe);
}

static void start(FpUpdater *updater, Kind kind)
{
    static const FpTaskFuncs funcs = {.run = run_job, .done = finish_job, .free = free_job};
    Job *job = g_new(Job, 1);

    *job = (Job){
        .updater = updater,
        .painter = updater->studio->painter,
        .kind = kind,
        .request = updater->request,
        .view = updater->view,
        .expected_slow = kind == RESULT && updater->slow,
        .yields_to_draft = has_quicker_draft(updater, kind),
        .draft_pixels = updater->draft_pixels,
        .cancellable = g_cancellable_new(),
    };
    updater->job = job;
    fp_worker_push(updater->studio->worker, FP_PRIORITY_PICTURE, &funcs, job, job->cancellable);
}

static void start_next(FpUpdater *updater)
{
    for (Kind kind = 0; kind < N_KINDS && !updater->job && !updater->paused; kind++) {
        if (!updater->missing[kind] || (kind != OVERVIEW && updater->view.zoom == 0))
            continue;
        updater->missing[kind] = FALSE;
        if (kind != DRAFT || (updater->slow && can_draft(updater)))
            start(updater, kind);
    }
    g_signal_emit_by_name(updater, "status-changed");
}

static void supersede(FpUpdater *updater)
{
    if (updater->job && updater->job->kind != OVERVIEW)
        g_atomic_int_set(&updater->job->superseded, TRUE);
    start_next(updater);
}

static void follow_model(FpUpdater *updater)
{
    FpRequest request = fp_model_get_effective_request(updater->studio->model);
    if (fp_request_looks_equal(&request, &updater->request))
        return;
    /* A draft after each stroke of the brush would only flash. */
    updater->missing[DRAFT] |= !fp_recipe_equal(&request.recipe, &updater->request.recipe);
    updater->missing[RESULT] = TRUE;
    if (updater->request.recipe.n_steps &&
        request.replace_effect != updater->request.replace_effect)
        updater->missing[OVERVIEW] = updater->missing[ORIGINAL] = TRUE;
    updater->request = request;
    supersede(updater);
}

static void follow_view(FpUpdater *updater)
{
    FpView view = fp_viewport_get_view(fp_canvas_get_viewport(updater->canvas));
    if (fp_view_equal(&view, &updater->view))
        return;
    updater->view = view;
    updater->missing[RESULT] = updater->missing[ORIGINAL] = TRUE;
    supersede(updater);
}

static void cancel_job(FpUpdater *updater)
{
    if (!updater->job)
        return;
    updater->missing[updater->job->kind] = TRUE;
    g_cancellable_cancel(updater->job->cancellable);
    updater->job = NULL;
}

static void finalize(GObject *object)
{
    FpUpdater *updater = FP_UPDATER(object);
    cancel_job(updater);
    g_free(updater->error);
    g_free(updater->device_name);
    G_OBJECT_CLASS(fp_updater_parent_class)->finalize(object);
}

static void fp_updater_class_init(FpUpdaterClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    g_signal_new("status-changed", FP_TYPE_UPDATER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
}

static void fp_updater_init(FpUpdater *updater)
{
    updater->missing[OVERVIEW] = TRUE;
    updater->slow = TRUE;
    updater->draft_pixels = FP_DRAFT_PIXELS;
}

FpUpdater *fp_updater_new(const FpStudio *studio, FpCanvas *canvas)
{
    FpUpdater *updater = g_object_new(FP_TYPE_UPDATER, NULL);
    updater->studio = studio;
    updater->canvas = canvas;
    g_signal_connect_object(canvas, "view-changed", G_CALLBACK(follow_view), updater,
                            G_CONNECT_SWAPPED);
    fp_model_watch(studio->model, G_CALLBACK(follow_model), updater);
    return updater;
}

void fp_updater_set_paused(FpUpdater *updater, gboolean paused)
{
    updater->paused = paused;
    if (paused)
        cancel_job(updater);
    start_next(updater);
}

gboolean fp_updater_is_busy(FpUpdater *updater)
{
    return updater->job != NULL;
}

double fp_updater_get_fraction(FpUpdater *updater)
{
    return updater->job ? g_atomic_int_get(&updater->job->permille) / 1000.0 : 0;
}

const char *fp_updater_get_error(FpUpdater *updater)
{
    return updater->error;
}

const char *fp_updater_get_device_name(FpUpdater *updater)
{
    return updater->device_name;
}
