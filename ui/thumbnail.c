/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Small, true pictures of what choosing some settings would give, and the queue that makes them. */
#include "thumbnail.h"

#define CORNER_RADIUS 4
#define MOST_REMEMBERED 160

/* What is asked for, and once it has been tried the result, which is NULL after a failure. */
typedef struct {
    FpRequest request;
    int width, height;
    gboolean whole;
    FpFrame *frame;
} Order;

struct FpThumbnails {
    const FpStudio *studio;
    GPtrArray *widgets;
    GQueue filled;             /* of Order, the latest first */
    GCancellable *cancellable; /* of the job under way, or NULL */
    guint idle;
    gboolean whole, paused;
    gboolean view_was_missing;
};

struct _FpThumbnail {
    GtkDrawingArea parent;
    FpThumbnails *queue;
    int width, height;
    Order order; /* its frame stays on show, out of date, until it is replaced */
    gboolean fresh;
};

G_DEFINE_TYPE(FpThumbnail, fp_thumbnail, GTK_TYPE_DRAWING_AREA)

typedef struct {
    FpThumbnails *queue;
    FpWorker *worker;
    FpPainter *painter;
    GCancellable *cancellable;
    Order order;
    GError *error;
} Job;

static void schedule(FpThumbnails *queue);

static gboolean orders_equal(const Order *a, const Order *b)
{
    return a->width == b->width && a->height == b->height && a->whole == b->whole &&
           fp_request_looks_equal(&a->request, &b->request);
}

static void free_order(gpointer data)
{
    g_autofree Order *order = data;
    g_clear_pointer(&order->frame, fp_frame_unref);
}

static gboolean is_wanted(G_GNUC_UNUSED double fraction, gpointer data)
{
    const Job *job = data;
    return !g_cancellable_is_cancelled(job->cancellable) && !fp_worker_is_awaited(job->worker);
}

static void run_job(gpointer data, GCancellable *cancellable)
{
    Job *job = data;
    Order *order = &job->order;

    job->cancellable = cancellable;
    fp_painter_set_progress(job->painter, is_wanted, job);
    order->frame = fp_painter_paint_thumbnail(job->painter, &order->request, order->width,
                                              order->height, order->whole, &job->error);
    fp_painter_set_progress(job->painter, NULL, NULL);
}

/* A failure leaves the thumbnail blank. The preview says why, should the user choose it. */
static void finish_job(gpointer data)
{
    Job *job = data;
    FpThumbnails *queue = job->queue;

    g_clear_object(&queue->cancellable);
    if (!g_error_matches(job->error, FP_ERROR, FP_ERROR_CANCELLED)) {
        Order *filled = g_new(Order, 1);
        *filled = job->order;
        g_queue_push_head(&queue->filled, filled);
        job->order.frame = NULL;
    }
    if (queue->filled.length > MOST_REMEMBERED)
        free_order(g_queue_pop_tail(&queue->filled));
    schedule(queue);
}

static void free_job(gpointer data)
{
    g_autofree Job *job = data;
    g_clear_pointer(&job->order.frame, fp_frame_unref);
    g_clear_error(&job->error);
}

static void start_job(FpThumbnails *queue, const Order *order)
{
    static const FpTaskFuncs funcs = {.run = run_job, .done = finish_job, .free = free_job};
    Job *job = g_new(Job, 1);

    *job = (Job){queue, queue->studio->worker, queue->studio->painter, .order = *order};
    job->order.frame = NULL;
    queue->cancellable = g_cancellable_new();
    fp_worker_push(job->worker, FP_PRIORITY_THUMBNAIL, &funcs, job, queue->cancellable);
}

static gboolean take_filled(FpThumbnail *thumbnail)
{
    for (GList *link = thumbnail->queue->filled.head; link && !thumbnail->fresh;
         link = link->next) {
        const Order *filled = link->data;
        if (!orders_equal(filled, &thumbnail->order))
            continue;
        g_clear_pointer(&thumbnail->order.frame, fp_frame_unref);
        thumbnail->order.frame = filled->frame ? fp_frame_ref(filled->frame) : NULL;
        thumbnail->fresh = TRUE;
        gtk_widget_queue_draw(GTK_WIDGET(thumbnail));
    }
    return thumbnail->fresh;
}

static gboolean is_in_view(GtkWidget *widget)
{
    GtkWidget *scroller = gtk_widget_get_ancestor(widget, GTK_TYPE_SCROLLED_WINDOW);
    GdkRectangle own, view;

    gtk_widget_get_allocation(widget, &own);
    gtk_widget_get_allocation(scroller, &view);
    view.x = view.y = 0;
    return gtk_widget_translate_coordinates(widget, scroller, 0, 0, &own.x, &own.y) &&
           gdk_rectangle_intersect(&own, &view, NULL);
}

static gboolean start_next(gpointer data)
{
    FpThumbnails *queue = data;
    const FpThumbnail *in_view = NULL, *hidden = NULL;

    queue->idle = 0;
    for (guint i = 0; i < queue->widgets->len; i++) {
        GtkWidget *widget = queue->widgets->pdata[i];
        if (!gtk_widget_get_mapped(widget) || take_filled(FP_THUMBNAIL(widget)))
            continue;
        /* Larger ones go first, as they say more. */
        const FpThumbnail **best = is_in_view(widget) ? &in_view : &hidden;
        if (!*best || FP_THUMBNAIL(widget)->width > (*best)->width)
            *best = FP_THUMBNAIL(widget);
    }
    /* The tests and the benchmark wait for this line. */
    if (queue->view_was_missing && !in_view)
        g_debug("showing the thumbnails in view");
    queue->view_was_missing = in_view != NULL;
    if ((in_view || hidden) && !queue->cancellable && !queue->paused)
        start_job(queue, in_view ? &in_view->order : &hidden->order);
    return G_SOURCE_REMOVE;
}

/* After GTK's layout, which tells what is in view. */
static void schedule(FpThumbnails *queue)
{
    if (!queue->idle)
        queue->idle = g_idle_add_full(GDK_PRIORITY_REDRAW + 1, start_next, queue, NULL);
}

static void place_order(FpThumbnail *thumbnail, const FpRequest *request)
{
    int density = gtk_widget_get_scale_factor(GTK_WIDGET(thumbnail));
    Order order = {*request, thumbnail->width * density, thumbnail->height * density,
                   thumbnail->queue->whole, thumbnail->order.frame};

    if (orders_equal(&order, &thumbnail->order))
        return;
    /* A close-up must not pass for the whole, even for a moment. */
    if (order.whole != thumbnail->order.whole) {
        g_clear_pointer(&order.frame, fp_frame_unref);
        gtk_widget_queue_draw(GTK_WIDGET(thumbnail));
    }
    thumbnail->order = order;
    thumbnail->fresh = FALSE;
    schedule(thumbnail->queue);
}

static void renew_order(FpThumbnail *thumbnail)
{
    place_order(thumbnail, &thumbnail->order.request);
}

FpThumbnails *fp_thumbnails_new(const FpStudio *studio)
{
    FpThumbnails *queue = g_new(FpThumbnails, 1);
    *queue = (FpThumbnails){.studio = studio, .widgets = g_ptr_array_new()};
    return queue;
}

void fp_thumbnails_free(FpThumbnails *queue)
{
    fp_cancel_and_clear(&queue->cancellable);
    g_clear_handle_id(&queue->idle, g_source_remove);
    g_queue_clear_full(&queue->filled, free_order);
    g_ptr_array_unref(queue->widgets);
    g_free(queue);
}

void fp_thumbnails_set_paused(FpThumbnails *queue, gboolean paused)
{
    queue->paused = paused;
    fp_cancel_and_clear(&queue->cancellable);
    schedule(queue);
}

void fp_thumbnails_set_whole(FpThumbnails *queue, gboolean whole)
{
    queue->whole = whole;
    for (guint i = 0; i < queue->widgets->len; i++)
        renew_order(queue->widgets->pdata[i]);
}

gboolean fp_thumbnails_get_whole(const FpThumbnails *queue)
{
    return queue->whole;
}

static void clip_rounded(cairo_t *cr, double width, double height, double radius)
{
    cairo_new_path(cr);
    cairo_arc(cr, width - radius, radius, radius, -G_PI / 2, 0);
    cairo_arc(cr, width - radius, height - radius, radius, 0, G_PI / 2);
    cairo_arc(cr, radius, height - radius, radius, G_PI / 2, G_PI);
    cairo_arc(cr, radius, radius, radius, G_PI, -G_PI / 2);
    cairo_clip(cr);
}

static gboolean draw(GtkWidget *widget, cairo_t *cr)
{
    const Order *order = &FP_THUMBNAIL(widget)->order;
    int density = gtk_widget_get_scale_factor(widget);

    cairo_scale(cr, 1.0 / density, 1.0 / density);
    clip_rounded(cr, order->width, order->height, CORNER_RADIUS * density);
    cairo_set_source_rgba(cr, 0.5, 0.5, 0.5, 0.2);
    cairo_paint(cr);
    if (order->frame) {
        const FpRect *size = &order->frame->view.area;
        int x = (order->width - size->width) / 2, y = (order->height - size->height) / 2;
        fp_frame_draw(order->frame, cr, x, y, 1, CAIRO_FILTER_NEAREST, 4 * density);
    }
    return GDK_EVENT_PROPAGATE;
}

static void map(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(fp_thumbnail_parent_class)->map(widget);
    schedule(FP_THUMBNAIL(widget)->queue);
}

static void destroy(GtkWidget *widget)
{
    FpThumbnail *thumbnail = FP_THUMBNAIL(widget);
    if (thumbnail->queue)
        g_ptr_array_remove(thumbnail->queue->widgets, thumbnail);
    thumbnail->queue = NULL;
    g_clear_pointer(&thumbnail->order.frame, fp_frame_unref);
    GTK_WIDGET_CLASS(fp_thumbnail_parent_class)->destroy(widget);
}

static void fp_thumbnail_class_init(FpThumbnailClass *class)
{
    GTK_WIDGET_CLASS(class)->draw = draw;
    GTK_WIDGET_CLASS(class)->map = map;
    GTK_WIDGET_CLASS(class)->destroy = destroy;
}

static void fp_thumbnail_init(FpThumbnail *thumbnail)
{
    gtk_widget_set_has_window(GTK_WIDGET(thumbnail), FALSE);
}

GtkWidget *fp_thumbnail_new(FpThumbnails *queue, int width, int height)
{
    FpThumbnail *thumbnail =
        g_object_new(FP_TYPE_THUMBNAIL, "halign", GTK_ALIGN_CENTER, "valign", GTK_ALIGN_CENTER,
                     "width-request", width, "height-request", height, NULL);

    thumbnail->queue = queue;
    thumbnail->width = width;
    thumbnail->height = height;
    g_ptr_array_add(queue->widgets, thumbnail);
    g_signal_connect(thumbnail, "notify::scale-factor", G_CALLBACK(renew_order), NULL);
    return GTK_WIDGET(thumbnail);
}

void fp_thumbnail_set_settings(FpThumbnail *thumbnail, const FpSettings *settings)
{
    FpModel *model = thumbnail->queue->studio->model;
    FpRequest request = *fp_model_get_request(model);

    request.recipe.steps[fp_model_get_step(model)] = *settings;
    fp_request_drop_unused_maps(&request);
    place_order(thumbnail, &request);
}

const FpFrame *fp_thumbnail_get_frame(FpThumbnail *thumbnail)
{
    return thumbnail->fresh ? thumbnail->order.frame : NULL;
}
