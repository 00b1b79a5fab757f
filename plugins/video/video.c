/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Filters a clip. One thread takes frames from the decoder and one gives results to the encoder, so
 * the calling thread only ever filters, or waits and reports progress. */
#include "video.h"

#include <glib/gi18n-lib.h>
#include <signal.h>
#include <string.h>

#include "encoder.h"
#include "render/renderer.h"
#include "steady.h"

#define PATIENCE (50 * G_TIME_SPAN_MILLISECOND) /* between two looks at whether to stop */

/* Frames circle between two threads: each fills one while the other empties one. */
typedef struct {
    FpVideoFrame frames[2];
    GAsyncQueue *empty, *full;
} Belt;

static FpVideoFrame end_of_clip;

typedef struct {
    const FpVideoOptions *options;
    const char *input;
    GThread *caller;
    GCancellable *stop;
    GError *error;         /* the first, from whichever thread */
    GAsyncQueue *finished; /* gets an item when the clip is open, and when the file is whole */

    FpClip clip;
    FpDestination destination;
    FpDecoder *decoder;
    FpEncoder *encoder;
    FpSteady *steady; /* NULL at 0 */
    FpRenderer *renderer;
    Belt decoded, filtered;
    FpVideoFrame *source; /* being filtered */
    gint64 n_done;
    double fraction;
    gint64 next_report;
} Job;

/* Ends the job, unless it has ended already: what fails after that is only a consequence. */
static void fail(Job *job, GError *error)
{
    if (!g_atomic_pointer_compare_and_exchange(&job->error, NULL, error))
        g_error_free(error);
    g_cancellable_cancel(job->stop);
}

static GError *new_cancellation(void)
{
    return g_error_new_literal(FP_ERROR, FP_ERROR_CANCELLED, _("Cancelled"));
}

static gboolean is_wanted(const Job *job)
{
    const FpVideoOptions *options = job->options;

    return !options->progress || options->progress(job->fraction, options->data);
}

static gboolean goes_on(Job *job)
{
    if (g_thread_self() == job->caller && g_get_monotonic_time() >= job->next_report) {
        job->next_report = g_get_monotonic_time() + PATIENCE;
        if (!is_wanted(job))
            fail(job, new_cancellation());
    }
    return !g_cancellable_is_cancelled(job->stop);
}

/* Waits for the next item; NULL once the job has failed. */
static gpointer take(Job *job, GAsyncQueue *queue)
{
    gpointer item = NULL;

    while (!item && goes_on(job))
        item = g_async_queue_timeout_pop(queue, PATIENCE);
    return item;
}

static gpointer open_clip(gpointer data)
{
    Job *job = data;
    GError *error = NULL;

    if (fp_clip_probe(&job->clip, job->input, job->stop, &error))
        job->decoder = fp_decoder_new(&job->clip, &job->destination.geometry, job->stop, &error);
    if (error)
        fail(job, error);
    else
        g_async_queue_push(job->finished, job);
    return NULL;
}

static gpointer decode_frames(gpointer data)
{
    Job *job = data;
    GError *error = NULL;
    FpVideoFrame *frame;

    while ((frame = take(job, job->decoded.empty)) &&
           fp_decoder_read(job->decoder, frame, &error)) {
        if (job->steady)
            fp_steady_input(job->steady, frame);
        g_async_queue_push(job->decoded.full, frame);
    }
    if (error)
        fail(job, error);
    else
        g_async_queue_push(job->decoded.full, &end_of_clip);
    return NULL;
}

static gpointer encode_frames(gpointer data)
{
    Job *job = data;
    GError *error = NULL;
    FpVideoFrame *frame;
    sigset_t broken_pipe;

    /* An encoder that dies must fail a write, and not end this process. */
    sigemptyset(&broken_pipe);
    sigaddset(&broken_pipe, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &broken_pipe, NULL);

    while ((frame = take(job, job->filtered.full)) && frame != &end_of_clip) {
        if (job->steady)
            fp_steady_result(job->steady, frame);
        if (!fp_encoder_write(job->encoder, frame, &error))
            break;
        g_async_queue_push(job->filtered.empty, frame);
    }
    if (frame == &end_of_clip && fp_encoder_finish(job->encoder, &error))
        g_async_queue_push(job->finished, job);
    if (error)
        fail(job, error);
    return NULL;
}

static gboolean read_source(const FpRect *rect, float *rgba, gsize stride, gpointer data,
                            GError **error)
{
    return fp_video_frame_read(rect, rgba, stride, ((Job *)data)->source, error);
}

static gboolean note_progress(double fraction, gpointer data)
{
    Job *job = data;

    job->fraction = MIN(((double)job->n_done + fraction) / (double)job->clip.n_frames, 1);
    return goes_on(job);
}

static void filter_frames(Job *job, const FpRecipe *recipe)
{
    FpWriteFunc write =
        fp_encoder_drops_alpha(job->encoder) ? fp_video_frame_write_opaque : fp_video_frame_write;
    GError *error = NULL;
    FpVideoFrame *source, *result;

    while ((source = job->source = take(job, job->decoded.full)) && source != &end_of_clip &&
           (result = take(job, job->filtered.empty))) {
        FpRect extent = {0, 0, source->width, source->height};
        if (!fp_renderer_run(job->renderer, recipe, &extent, write, result, &error)) {
            fail(job, error);
            return;
        }
        result->time = source->time;
        if (job->steady)
            memcpy(result->stillness, source->stillness,
                   fp_count_cells(extent.width, extent.height));
        g_async_queue_push(job->decoded.empty, source);
        g_async_queue_push(job->filtered.full, result);
        job->n_done++;
    }
    g_async_queue_push(job->filtered.full, &end_of_clip);
}

static gboolean belt_init(Belt *belt, const FpRect *extent, GError **error)
{
    belt->empty = g_async_queue_new();
    belt->full = g_async_queue_new();
    for (gsize i = 0; i < G_N_ELEMENTS(belt->frames); i++) {
        if (!fp_video_frame_init(&belt->frames[i], extent->width, extent->height, error))
            return FALSE;
        g_async_queue_push(belt->empty, &belt->frames[i]);
    }
    return TRUE;
}

static void belt_clear(Belt *belt)
{
    g_clear_pointer(&belt->empty, g_async_queue_unref);
    g_clear_pointer(&belt->full, g_async_queue_unref);
    for (gsize i = 0; i < G_N_ELEMENTS(belt->frames); i++)
        fp_video_frame_clear(&belt->frames[i]);
}

static gboolean prepare(Job *job, const FpRecipe *recipe, GError **error)
{
    const FpVideoOptions *options = job->options;
    FpRect extent = {0, 0, job->destination.geometry.width, job->destination.geometry.height};

    job->renderer = fp_renderer_new(&extent, job->clip.has_alpha, read_source, job);
    if (options->prepare)
        options->prepare(job->renderer, &extent, options->data);
    fp_renderer_set_progress(job->renderer, note_progress, job);
    if (!belt_init(&job->decoded, &extent, error) || !belt_init(&job->filtered, &extent, error))
        return FALSE;
    if (options->steady > 0 &&
        !(job->steady = fp_steady_new(extent.width, extent.height, options->steady, error)))
        return FALSE;
    job->destination.has_alpha =
        job->clip.has_alpha || fp_renderer_adds_alpha(job->renderer, recipe);
    job->encoder = fp_encoder_new(&job->clip, &job->destination, options, job->stop, error);
    return job->encoder != NULL;
}

static void run(Job *job, const FpRecipe *recipe)
{
    GError *error = NULL;

    GThread *opener = g_thread_new("open clip", open_clip, job);
    gboolean is_open = take(job, job->finished) != NULL;
    g_thread_join(opener);
    if (!is_open)
        return;
    if (!prepare(job, recipe, &error)) {
        fail(job, error);
        return;
    }

    GThread *decoding = g_thread_new("decode", decode_frames, job);
    GThread *encoding = g_thread_new("encode", encode_frames, job);
    filter_frames(job, recipe);
    take(job, job->finished);
    g_thread_join(decoding);
    g_thread_join(encoding);
}

static void job_clear(Job *job)
{
    g_clear_pointer(&job->decoder, fp_decoder_free);
    g_clear_pointer(&job->encoder, fp_encoder_free);
    g_clear_pointer(&job->steady, fp_steady_free);
    g_clear_pointer(&job->renderer, fp_renderer_free);
    belt_clear(&job->decoded);
    belt_clear(&job->filtered);
    fp_clip_clear(&job->clip);
    g_async_queue_unref(job->finished);
    g_object_unref(job->stop);
}

gboolean fp_video_filter(const FpRecipe *recipe, const char *input, const char *output,
                         const FpVideoOptions *options, GError **error)
{
    const FpContainer *container = fp_container_find(options->format, error);
    if (!container)
        return FALSE;

    Job job = {
        .options = options,
        .input = input,
        .caller = g_thread_self(),
        .stop = g_cancellable_new(),
        .finished = g_async_queue_new(),
        .destination = {.path = output, .container = container},
    };
    run(&job, recipe);
    job_clear(&job);
    if (!job.error)
        return TRUE;

    /* Ctrl-C reaches ffmpeg too, whose end may be noticed first. */
    if (!is_wanted(&job)) {
        g_error_free(job.error);
        job.error = new_cancellation();
    }
    g_propagate_error(error, job.error);
    return FALSE;
}
