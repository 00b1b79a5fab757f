/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes the pictures that the dialog shows. True ones come from a renderer that reads the host's
 * picture and keeps its analysis; drafts from a plain one on a small copy. */
#include "painter.h"

#include "subject.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define SMALL_COPY_LENGTH 8192.0 /* at most, to stay within Cairo's limit */
/* The width of a close-up in the pixels that a filter works on, and its share of a small picture.
 */
#define CLOSE_UP 340
#define CLOSE_UP_SHARE 0.55

/* Core's pixels for one view. */
typedef struct {
    FpView view;
    float *rgba;
} Pixels;

/* A renderer, with what it takes to mix its results with the original by the selection. */
typedef struct {
    FpRenderer *renderer;
    double zoom; /* of the renderer's picture against the host's */
    Pixels original;
    float *coverage; /* for the view of `original` */
} Source;

struct FpPainter {
    const FpHost *host;
    Source full, small;
    FpView small_view; /* of the small copy; it never changes */
    Pixels small_copy;
    double subject_x, subject_y; /* as shares of the picture; negative until it has been found */
    int maps[FP_N_MAPS];
    FpPaintedMap detail, small_detail;
    gboolean effect_included;
    FpDevice device;
    FpProgressFunc progress;
    gpointer progress_data;
};

/* Where a run's pixels go. */
typedef struct {
    const FpHost *host;
    FpFrame *frame;
    const Source *selection; /* or NULL */
} Output;

static gsize pixel_index(const FpView *view, int x, int y)
{
    return (gsize)(y - view->area.y) * view->area.width + (x - view->area.x);
}

static float *allocate(const FpView *view, int channels, GError **error)
{
    float *floats = g_try_new(float, (gsize)view->area.width * view->area.height * channels);
    if (!floats)
        g_set_error_literal(error, FP_ERROR, FP_ERROR_MEMORY,
                            _("There is not enough memory for the preview."));
    return floats;
}

static gboolean read_pixels(const FpRect *rect, float *rgba, gsize stride, gpointer data,
                            G_GNUC_UNUSED GError **error)
{
    const Pixels *pixels = data;
    for (int y = 0; y < rect->height; y++)
        memcpy(rgba + y * stride,
               pixels->rgba + 4 * pixel_index(&pixels->view, rect->x, rect->y + y),
               sizeof(float[4]) * rect->width);
    return TRUE;
}

static gboolean write_pixels(const FpRect *rect, const float *rgba, gsize stride, gpointer data,
                             G_GNUC_UNUSED GError **error)
{
    const Pixels *pixels = data;
    for (int y = 0; y < rect->height; y++)
        memcpy(pixels->rgba + 4 * pixel_index(&pixels->view, rect->x, rect->y + y),
               rgba + y * stride, sizeof(float[4]) * rect->width);
    return TRUE;
}

static gboolean fetch_pixels(FpRenderer *renderer, const FpView *view, Pixels *pixels,
                             GError **error)
{
    g_free(pixels->rgba);
    *pixels = (Pixels){*view, allocate(view, 4, error)};
    if (pixels->rgba && !fp_renderer_run_zoomed(renderer, NULL, view->zoom, &view->area,
                                                write_pixels, pixels, error))
        g_clear_pointer(&pixels->rgba, g_free);
    return pixels->rgba != NULL;
}

static gboolean write_frame(const FpRect *rect, const float *rgba, gsize stride, gpointer data,
                            G_GNUC_UNUSED GError **error)
{
    const Output *output = data;
    const FpHost *host = output->host;
    const Source *selection = output->selection;
    g_autofree float *mixed = selection ? g_new(float, 4 * (gsize)rect->width) : NULL;

    for (int y = rect->y; y < rect->y + rect->height; y++, rgba += stride) {
        gsize first = pixel_index(&output->frame->view, rect->x, y);
        if (selection)
            host->mix(selection->original.rgba + 4 * first, rgba, selection->coverage + first,
                      mixed, rect->width, host->data);
        fp_frame_fill_row(output->frame, host, rect->x, y, selection ? mixed : rgba, rect->width);
    }
    return TRUE;
}

static gboolean fetch_selection(const FpHost *host, Source *source, const FpView *view,
                                GError **error)
{
    if (source->original.rgba && fp_view_equal(&source->original.view, view))
        return TRUE;
    g_clear_pointer(&source->original.rgba, g_free);
    g_free(source->coverage);
    source->coverage = allocate(view, 1, error);
    if (!source->coverage)
        return FALSE;
    host->read_selection(view->zoom * source->zoom, &view->area, source->coverage, host->data);
    return fetch_pixels(source->renderer, view, &source->original, error);
}

/* `view` is of the source's own picture, the frame's is of the host's. */
static FpFrame *paint(FpPainter *painter, Source *source, const FpRecipe *recipe,
                      const FpView *view, gboolean in_selection, GError **error)
{
    const FpHost *host = painter->host;
    g_autoptr(FpFrame) frame =
        fp_frame_new(&(FpView){.zoom = view->zoom * source->zoom, .area = view->area}, error);
    Output output = {host, frame, in_selection && host->read_selection ? source : NULL};

    if (!frame || (output.selection && !fetch_selection(host, source, view, error)) ||
        !fp_renderer_run_zoomed(source->renderer, recipe, view->zoom, &view->area, write_frame,
                                &output, error))
        return NULL;
    return g_steal_pointer(&frame);
}

static gboolean report_progress(double fraction, gpointer data)
{
    const FpPainter *painter = data;
    return !painter->progress || painter->progress(fraction, painter->progress_data);
}

static FpRenderer *new_renderer(FpPainter *painter, const FpRect *extent, FpReadFunc read,
                                gpointer data)
{
    FpRenderer *renderer = fp_renderer_new(extent, painter->host->has_alpha, read, data);
    fp_renderer_set_threads(renderer, painter->host->threads);
    fp_renderer_set_progress(renderer, report_progress, painter);
    return renderer;
}

static gboolean ensure_small_copy(FpPainter *painter, GError **error)
{
    if (painter->small.renderer)
        return TRUE;
    FpView view = painter->small_view;
    if (!painter->small_copy.rgba &&
        !fetch_pixels(painter->full.renderer, &view, &painter->small_copy, error))
        return FALSE;
    painter->small.renderer = new_renderer(painter, &view.area, read_pixels, &painter->small_copy);
    fp_renderer_set_device(painter->small.renderer, FP_DEVICE_CPU);
    return TRUE;
}

FpPainter *fp_painter_new(const FpHost *host)
{
    FpPainter *painter = g_new0(FpPainter, 1);
    painter->host = host;
    painter->full.zoom = 1;
    /* Reduced as filters reduce it by default, so that core reads the picture once for both. */
    painter->small.zoom = fmin(1 / fp_resolve_scale(0, &host->extent),
                               SMALL_COPY_LENGTH / MAX(host->extent.width, host->extent.height));
    painter->small_view =
        fp_view_of_whole(host->extent.width, host->extent.height, painter->small.zoom);
    painter->full.renderer = new_renderer(painter, &host->extent, host->read, host->data);
    fp_renderer_set_reuse(painter->full.renderer, FP_REUSE_SETTINGS);
    for (int map = 0; map < FP_N_MAPS; map++)
        painter->maps[map] = FP_NO_MAP;
    painter->subject_x = -1;
    painter->detail = (FpPaintedMap){.x = host->extent.x, .y = host->extent.y, .zoom = 1};
    painter->small_detail.zoom = painter->small.zoom;
    return painter;
}

static void clear_source(Source *source)
{
    g_clear_pointer(&source->renderer, fp_renderer_free);
    g_free(source->original.rgba);
    g_free(source->coverage);
}

void fp_painter_free(FpPainter *painter)
{
    clear_source(&painter->full);
    clear_source(&painter->small);
    g_free(painter->small_copy.rgba);
    g_free(painter);
}

void fp_painter_forget(FpPainter *painter)
{
    fp_renderer_invalidate(painter->full.renderer);
}

void fp_painter_set_progress(FpPainter *painter, FpProgressFunc progress, gpointer data)
{
    painter->progress = progress;
    painter->progress_data = data;
}

const char *fp_painter_get_device_name(const FpPainter *painter)
{
    return fp_renderer_get_device_name(painter->full.renderer);
}

static gboolean follow_effect(FpPainter *painter, const FpRequest *request, GError **error)
{
    const FpHost *host = painter->host;
    gboolean included = host->effect && !request->replace_effect;

    if (included == painter->effect_included)
        return TRUE;
    if (!host->include_effect(included, host->data, error))
        return FALSE;
    painter->effect_included = included;
    fp_renderer_invalidate(painter->full.renderer);
    g_clear_pointer(&painter->small.renderer, fp_renderer_free);
    g_clear_pointer(&painter->small_copy.rgba, g_free);
    g_clear_pointer(&painter->small.original.rgba, g_free);
    g_clear_pointer(&painter->full.original.rgba, g_free);
    return TRUE;
}

FpFrame *fp_painter_paint_overview(FpPainter *painter, const FpRequest *request, GError **error)
{
    if (!follow_effect(painter, request, error) || !ensure_small_copy(painter, error))
        return NULL;
    const Pixels *copy = &painter->small_copy;
    Output output = {painter->host, fp_frame_new(&copy->view, error), NULL};
    if (output.frame)
        write_frame(&copy->view.area, copy->rgba, 4 * (gsize)copy->view.area.width, &output, NULL);
    return output.frame;
}

FpFrame *fp_painter_paint_original(FpPainter *painter, const FpRequest *request, const FpView *view,
                                   GError **error)
{
    if (!follow_effect(painter, request, error))
        return NULL;
    /* From afar the small copy will do, which saves reading the whole picture again. */
    if (view->zoom >= painter->small.zoom)
        return paint(painter, &painter->full, NULL, view, FALSE, error);
    if (!ensure_small_copy(painter, error))
        return NULL;
    return paint(painter, &painter->small, NULL,
                 &(FpView){.zoom = view->zoom / painter->small.zoom, .area = view->area}, FALSE,
                 error);
}

static gboolean follow_map(FpPainter *painter, FpMap map, int id, GBytes *painting, GError **error)
{
    const FpHost *host = painter->host;
    FpPaintedMap *detail = &painter->detail;
    FpMapPicture picture = detail->under;
    gboolean opened = TRUE;

    if (painter->maps[map] == id && (map != FP_MAP_DETAIL || detail->painting == painting))
        return TRUE;
    if (painter->maps[map] != id) {
        picture = (FpMapPicture){0};
        opened = id == FP_NO_MAP || host->open_map(map, id, &picture, host->data, error);
        painter->maps[map] = opened ? id : FP_NO_MAP;
    }
    if (map == FP_MAP_DETAIL) {
        detail->under = picture;
        detail->painting = painting;
        fp_painted_map_attach(detail, painter->full.renderer, &host->extent);
    } else {
        fp_renderer_set_map(painter->full.renderer, map, &picture.extent, picture.read,
                            picture.data);
    }
    return opened;
}

/* Touches only what has changed and matters, as the renderer may drop its analysis. */
static gboolean follow_request(FpPainter *painter, const FpRequest *request, GError **error)
{
    if (painter->device != request->device)
        fp_renderer_set_device(painter->full.renderer, request->device);
    painter->device = request->device;
    for (FpMap map = 0; map < FP_N_MAPS; map++)
        if (fp_request_takes_map(request, map) &&
            !follow_map(painter, map, request->maps[map], request->painting, error))
            return FALSE;
    return follow_effect(painter, request, error);
}

FpFrame *fp_painter_paint_result(FpPainter *painter, const FpRequest *request, const FpView *view,
                                 GError **error)
{
    if (!follow_request(painter, request, error))
        return NULL;
    /* The draft is done, and its buffers are better given back. */
    g_clear_pointer(&painter->small.renderer, fp_renderer_free);
    return paint(painter, &painter->full, &request->recipe, view, fp_request_is_confined(request),
                 error);
}

static gboolean write_alpha(const FpRect *rect, const float *rgba, gsize stride, gpointer frame,
                            G_GNUC_UNUSED GError **error)
{
    for (int y = 0; y < rect->height; y++)
        fp_frame_fill_alpha(frame, rect->x, rect->y + y, rgba + y * stride, rect->width);
    return TRUE;
}

FpFrame *fp_painter_paint_detail_map(FpPainter *painter, const FpRequest *request, GError **error)
{
    const FpRect *extent = &painter->host->extent;
    FpView view = painter->small_view;
    g_autoptr(FpFrame) frame =
        follow_request(painter, request, error) ? fp_frame_new(&view, error) : NULL;
    FpPaintedMap bare = {.under = painter->detail.under};
    g_autoptr(FpRenderer) renderer = new_renderer(painter, extent, fp_painted_map_read, &bare);

    fp_renderer_set_device(renderer, FP_DEVICE_CPU);
    if (!frame ||
        !fp_renderer_run_zoomed(renderer, NULL, view.zoom, &view.area, write_alpha, frame, error))
        return NULL;
    return g_steal_pointer(&frame);
}

gboolean fp_painter_can_draft(const FpPainter *painter, const FpRequest *request,
                              const FpView *view)
{
    for (int map = 0; map < FP_N_MAPS; map++)
        if (request->maps[map] != FP_NO_MAP)
            return FALSE;
    return fp_draft_is_useful(&painter->small_view, view);
}

FpFrame *fp_painter_paint_draft(FpPainter *painter, const FpRequest *request, const FpView *view,
                                int n_pixels, GError **error)
{
    if (!follow_effect(painter, request, error) || !ensure_small_copy(painter, error))
        return NULL;
    FpDraft draft = fp_draft_plan(&request->recipe, view, n_pixels, &painter->host->extent,
                                  &painter->small_view);
    painter->small_detail.painting = request->painting;
    fp_painted_map_attach(&painter->small_detail, painter->small.renderer,
                          &painter->small_copy.view.area);
    return paint(painter, &painter->small, &draft.recipe, &draft.view,
                 fp_request_is_confined(request), error);
}

/* In the host's pixels. Larger strokes show as larger; smaller ones are seen from nearer. */
static double close_up_width(const FpRect *extent, double scale)
{
    return fmin(CLOSE_UP * fmin(scale, fp_resolve_scale(0, extent)),
                CLOSE_UP_SHARE * sqrt((double)extent->width * extent->height));
}

static gboolean ensure_subject(FpPainter *painter, GError **error)
{
    const FpHost *host = painter->host;
    const FpView *view = &painter->small_copy.view;

    if (painter->subject_x >= 0)
        return TRUE;
    if (!ensure_small_copy(painter, error))
        return FALSE;
    g_autofree float *coverage = host->read_selection ? allocate(view, 1, NULL) : NULL;
    if (coverage)
        host->read_selection(view->zoom, &view->area, coverage, host->data);
    fp_find_subject(painter->small_copy.rgba, coverage, view->area.width, view->area.height,
                    close_up_width(&host->extent, INFINITY) * view->zoom, &painter->subject_x,
                    &painter->subject_y);
    return TRUE;
}

/* Of a window of `length` about `middle`, within `size`. */
static int start_of(double middle, int length, int size)
{
    return CLAMP((int)(middle * size) - length / 2, 0, size - length);
}

FpFrame *fp_painter_paint_thumbnail(FpPainter *painter, const FpRequest *request, int width,
                                    int height, gboolean whole, GError **error)
{
    const FpRect *extent = &painter->host->extent;
    double zoom = fmin((double)width / extent->width, (double)height / extent->height);
    double scale = INFINITY;

    if (!follow_request(painter, request, error) || !ensure_subject(painter, error))
        return NULL;
    for (int i = 0; i < request->recipe.n_steps; i++)
        scale =
            fmin(scale, fp_resolve_scale(request->recipe.steps[i].values[FP_SCALE_INDEX], extent));
    if (!whole)
        zoom = width / close_up_width(extent, scale);

    FpView view = fp_view_of_whole(extent->width, extent->height, fmin(zoom, 1));
    width = MIN(width, view.area.width);
    height = MIN(height, view.area.height);
    view.area = (FpRect){start_of(painter->subject_x, width, view.area.width),
                         start_of(painter->subject_y, height, view.area.height), width, height};
    return paint(painter, &painter->full, &request->recipe, &view, FALSE, error);
}
