/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Shows the detail map on the canvas, as a colour on top of the picture. */
#include "tint.h"

#include "base/rect.h"

#define TINT 0.9, 0.1, 0.55, 0.45

struct FpTint {
    const FpStudio *studio;
    FpCanvas *canvas;
    int map; /* that `frame` shows, or will */
    FpFrame *frame;
    GCancellable *cancellable;
};

typedef struct {
    FpTint *tint;
    FpPainter *painter;
    FpRequest request;
    FpFrame *frame;
} Job;

static gboolean is_wanted(G_GNUC_UNUSED double fraction, gpointer cancellable)
{
    return !g_cancellable_is_cancelled(cancellable);
}

/* After a failure only the painting shows. The preview says why. */
static void run_job(gpointer data, GCancellable *cancellable)
{
    Job *job = data;
    fp_painter_set_progress(job->painter, is_wanted, cancellable);
    job->frame = fp_painter_paint_detail_map(job->painter, &job->request, NULL);
    fp_painter_set_progress(job->painter, NULL, NULL);
}

static void finish_job(gpointer data)
{
    Job *job = data;
    job->tint->frame = g_steal_pointer(&job->frame);
    gtk_widget_queue_draw(GTK_WIDGET(job->tint->canvas));
}

static void free_job(gpointer data)
{
    g_autofree Job *job = data;
    g_clear_pointer(&job->frame, fp_frame_unref);
}

static void follow_map(FpTint *tint, const FpRequest *request)
{
    static const FpTaskFuncs funcs = {.run = run_job, .done = finish_job, .free = free_job};

    if (tint->map == request->maps[FP_MAP_DETAIL])
        return;
    tint->map = request->maps[FP_MAP_DETAIL];
    fp_cancel_and_clear(&tint->cancellable);
    g_clear_pointer(&tint->frame, fp_frame_unref);
    if (tint->map == FP_NO_MAP)
        return;

    Job *job = g_new(Job, 1);
    *job = (Job){tint, tint->studio->painter, .request = *request};
    tint->cancellable = g_cancellable_new();
    fp_worker_push(tint->studio->worker, FP_PRIORITY_PICTURE, &funcs, job, tint->cancellable);
}

FpTint *fp_tint_new(const FpStudio *studio, FpCanvas *canvas)
{
    FpTint *tint = g_new(FpTint, 1);
    *tint = (FpTint){.studio = studio, .canvas = canvas, .map = FP_NO_MAP};
    return tint;
}

void fp_tint_free(FpTint *tint)
{
    fp_cancel_and_clear(&tint->cancellable);
    g_clear_pointer(&tint->frame, fp_frame_unref);
    g_free(tint);
}

static void draw_map(const FpFrame *frame, cairo_surface_t *mask, const FpView *view)
{
    cairo_t *cr = cairo_create(mask);

    cairo_translate(cr, -view->area.x, -view->area.y);
    cairo_scale(cr, view->zoom / frame->view.zoom, view->zoom / frame->view.zoom);
    cairo_set_source_surface(cr, frame->surface, 0, 0);
    cairo_pattern_set_extend(cairo_get_source(cr), CAIRO_EXTEND_PAD);
    cairo_paint(cr);
    cairo_destroy(cr);
}

static void lay_strokes(cairo_surface_t *mask, const FpView *view, GBytes *painting,
                        const FpDab *stroke, gsize n_dabs)
{
    gsize size = 0, width = view->area.width, height = view->area.height;
    const FpDab *dabs = painting ? g_bytes_get_data(painting, &size) : NULL;
    g_autofree float *grey = g_new(float, width *height);

    cairo_surface_flush(mask);
    guint8 *bytes = cairo_image_surface_get_data(mask);
    gsize stride = cairo_image_surface_get_stride(mask);
    for (gsize y = 0; y < height; y++)
        for (gsize x = 0; x < width; x++)
            grey[y * width + x] = (float)bytes[y * stride + x] / 255;
    fp_painting_lay(dabs, size / sizeof *dabs, view->zoom, &view->area, grey);
    fp_painting_lay(stroke, n_dabs, view->zoom, &view->area, grey);
    for (gsize y = 0; y < height; y++)
        for (gsize x = 0; x < width; x++)
            bytes[y * stride + x] = (guint8)(255 * grey[y * width + x]);
    cairo_surface_mark_dirty(mask);
}

void fp_tint_draw(FpTint *tint, cairo_t *cr, const FpDab *stroke, gsize n_dabs)
{
    const FpViewport *viewport = fp_canvas_get_viewport(tint->canvas);
    FpRequest request = fp_model_get_effective_request(tint->studio->model);
    FpRect bounds = fp_viewport_get_bounds(viewport);
    FpRect seen = fp_rect_intersect(bounds, (FpRect){0, 0, viewport->width, viewport->height});
    FpView view = {.zoom = viewport->zoom, .area = fp_rect_moved(seen, -bounds.x, -bounds.y)};
    cairo_surface_t *mask = cairo_image_surface_create(CAIRO_FORMAT_A8, seen.width, seen.height);

    follow_map(tint, &request);
    if (cairo_surface_status(mask) == CAIRO_STATUS_SUCCESS) {
        if (tint->frame)
            draw_map(tint->frame, mask, &view);
        lay_strokes(mask, &view, request.painting, stroke, n_dabs);
        cairo_set_source_rgba(cr, TINT);
        cairo_mask_surface(cr, mask, seen.x, seen.y);
    }
    cairo_surface_destroy(mask);
}
