/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The base of all Flowpaint operations: pads, regions, and the renderer behind them. */
#include "operation.h"

#include "common/controls.h"
#include "failure.h"
#include "pad.h"
#include "pads.h"
#include "render/renderer.h"

/* The pads are the maps', indexed by FpMap, and then the picture's. */
#define PICTURE FP_MAP_PADS
#define N_PADS (FP_MAP_PADS + 1)

/* A change counts as a retouch if it affects no more than this part of the picture. GIMP redraws
 * whole tiles round it, so several times its area is allowed for. */
#define RETOUCH_SHARE (1.0 / 8)
#define RETOUCH_ALLOWANCE 4

typedef struct {
    GRecMutex mutex; /* GIMP paints, and so invalidates, on a thread of its own */
    FpRecipe *recipe;
    gboolean clips;
    FpFailure failure;
    FpPad pads[N_PADS];
    FpRenderer *renderer; /* made for the pads' shapes; NULL while there is no picture */
    double retouch;       /* pixels still to render one chunk at a time; see set_retouch() */
    double rendered;      /* pixels, since the pads last let go of their buffers */
} FpOperationPrivate;

/* One call of the renderer. */
typedef struct {
    GeglBuffer *output;
    const Babl *format;
    gboolean clips;
} Run;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(FpOperation, fp_operation, GEGL_TYPE_OPERATION_FILTER)

static FpOperationPrivate *private_of(gpointer operation)
{
    return fp_operation_get_instance_private(FP_OPERATION(operation));
}

/* Core analyses far round a chunk, expecting its neighbours to follow. After a brush stroke they
 * will not, so for the next so many pixels it is told to analyse only what is asked for. */
static void set_retouch(FpOperationPrivate *priv, double pixels)
{
    if (priv->renderer && (pixels > 0) != (priv->retouch > 0))
        fp_renderer_set_reuse(priv->renderer, pixels > 0 ? FP_REUSE_NONE : FP_REUSE_CHUNKS);
    priv->retouch = pixels;
}

static void replace_recipe(FpOperation *self, FpRecipe *recipe, const GError *error)
{
    FpOperationPrivate *priv = private_of(self);
    g_autoptr(GRecMutexLocker) lock = g_rec_mutex_locker_new(&priv->mutex);

    g_clear_pointer(&priv->recipe, fp_recipe_free);
    priv->recipe = recipe;
    set_retouch(priv, 0);
    fp_failure_set(&priv->failure, error);
}

void fp_operation_set_recipe(FpOperation *self, FpRecipe *recipe)
{
    replace_recipe(self, recipe, NULL);
}

void fp_operation_set_failure(FpOperation *self, GError *error)
{
    replace_recipe(self, NULL, error);
    g_error_free(error);
}

void fp_operation_set_clipping(FpOperation *self, gboolean clips)
{
    private_of(self)->clips = clips;
}

void fp_operation_get_error(FpOperation *self, GValue *value)
{
    g_value_take_string(value, fp_failure_describe(&private_of(self)->failure));
}

void fp_operation_set_error(FpOperation *self, const GValue *value)
{
    FpFailure *failure = &private_of(self)->failure;
    g_autofree char *message = fp_failure_describe(failure);

    if (g_strcmp0(g_value_get_string(value), message) != 0)
        fp_failure_announce(failure);
}

static FpRenderer *renderer_new(FpPad pads[N_PADS])
{
    FpPad *picture = &pads[PICTURE];
    FpRect extent;

    if (gegl_rectangle_is_empty(&picture->shape.bounds))
        return NULL;
    FpRenderer *renderer = fp_renderer_new(fp_pad_extent(picture, &extent),
                                           picture->shape.has_alpha, fp_pad_read, picture);
    fp_renderer_set_reuse(renderer, FP_REUSE_CHUNKS);
    for (FpMap map = 0; map < FP_MAP_PADS; map++)
        if (!gegl_rectangle_is_empty(&pads[map].shape.bounds))
            fp_renderer_set_map(renderer, map, fp_pad_extent(&pads[map], &extent), fp_pad_read,
                                &pads[map]);
    return renderer;
}

/* Brings the renderer into line with what is connected, and says whether that had changed. */
static gboolean follow_pads(GeglOperation *operation)
{
    FpOperationPrivate *priv = private_of(operation);
    gboolean changed = FALSE;

    for (int i = 0; i < N_PADS; i++)
        changed |= priv->pads[i].name && fp_pad_follow(&priv->pads[i], operation);
    if (changed) {
        g_clear_pointer(&priv->renderer, fp_renderer_free);
        priv->renderer = renderer_new(priv->pads);
        priv->retouch = 0;
    }
    return changed;
}

static FpPad *pad_named(FpOperationPrivate *priv, const char *name)
{
    FpPad *pad = priv->pads;

    while (pad < &priv->pads[PICTURE] && g_strcmp0(pad->name, name) != 0)
        pad++;
    return pad;
}

/* GEGL does not tell an operation about changes while its node is bypassed, nor about a source
 * connected upstream before it has worked out its bounds, for which the rectangle is empty. */
static void on_node_invalidated(GeglNode *node, const GeglRectangle *rectangle, gpointer operation)
{
    FpOperationPrivate *priv = private_of(operation);
    g_autoptr(GRecMutexLocker) lock = g_rec_mutex_locker_new(&priv->mutex);

    if (gegl_node_get_passthrough(node) || gegl_rectangle_is_empty(rectangle))
        for (int i = 0; i < N_PADS; i++)
            priv->pads[i].changed = TRUE;
}

static void attach(GeglOperation *operation)
{
    FpPad *pads = private_of(operation)->pads;

    GEGL_OPERATION_CLASS(fp_operation_parent_class)->attach(operation);
    pads[PICTURE].name = "input";
    for (FpMap map = 0; map < FP_MAP_PADS; map++) {
        pads[map].name = fp_map_pad(FP_OPERATION_GET_CLASS(operation)->maps, map);
        if (!pads[map].name)
            continue;
        GParamSpec *pad =
            g_param_spec_object(pads[map].name, fp_map_label(map), NULL, GEGL_TYPE_BUFFER,
                                G_PARAM_READWRITE | GEGL_PARAM_PAD_INPUT);
        gegl_operation_create_pad(operation, pad);
        g_param_spec_sink(pad);
    }
    g_signal_connect_object(operation->node, "invalidated", G_CALLBACK(on_node_invalidated),
                            operation, 0);
    /* GIMP shows the box for `error`, even an empty one, until it is first notified. */
    fp_failure_announce(&private_of(operation)->failure);
}

static void prepare(GeglOperation *operation)
{
    const FpPad *pads = private_of(operation)->pads;
    const Babl *format = fp_pad_format(operation);

    for (int i = 0; i < N_PADS; i++)
        if (pads[i].name)
            gegl_operation_set_format(operation, pads[i].name, format);
    gegl_operation_set_format(operation, "output", format);
}

/* A texture repeats, so any of its pixels may show anywhere. */
static gboolean is_repeated(const FpOperationPrivate *priv, const FpPad *pad)
{
    return pad == &priv->pads[FP_MAP_TEXTURE] && !fp_rectangle_is_endless(&pad->shape.bounds);
}

/* What the renderer may read from a pad while it renders `roi`. */
static GeglRectangle region_read(FpOperationPrivate *priv, const FpPad *pad,
                                 const GeglRectangle *roi)
{
    if (is_repeated(priv, pad))
        return pad->shape.bounds;
    if (!priv->renderer || !priv->recipe || fp_rectangle_is_endless(roi))
        return *roi;

    FpRect area = fp_rect_from_gegl(roi);
    FpRect required = fp_renderer_required(priv->renderer, priv->recipe, &area);
    return fp_rect_to_gegl(&required);
}

static GeglRectangle get_required_for_output(GeglOperation *operation, const char *pad_name,
                                             const GeglRectangle *roi)
{
    FpOperationPrivate *priv = private_of(operation);
    g_autoptr(GRecMutexLocker) lock = g_rec_mutex_locker_new(&priv->mutex);
    FpPad *pad = pad_named(priv, pad_name);

    follow_pads(operation);
    if (pad->changed && priv->renderer)
        fp_renderer_invalidate(priv->renderer);
    GeglRectangle region = region_read(priv, pad, roi);
    return fp_pad_request(pad, &region);
}

static double area_of(const GeglRectangle *rectangle)
{
    return (double)rectangle->width * rectangle->height;
}

static GeglRectangle get_invalidated_by_change(GeglOperation *operation, const char *pad_name,
                                               const GeglRectangle *changed)
{
    FpOperationPrivate *priv = private_of(operation);
    g_autoptr(GRecMutexLocker) lock = g_rec_mutex_locker_new(&priv->mutex);
    FpPad *pad = pad_named(priv, pad_name);
    const GeglRectangle *bounds = &priv->pads[PICTURE].shape.bounds;
    GeglRectangle affected = *bounds;

    pad->changed = TRUE;
    /* New bounds move the automatic scale and the origin of every pattern. */
    if (follow_pads(operation) || is_repeated(priv, pad) || fp_rectangle_is_endless(changed)) {
        gegl_rectangle_bounding_box(&affected, &affected, bounds);
    } else if (priv->renderer && priv->recipe) {
        FpRect area = fp_rect_from_gegl(changed);
        area = fp_renderer_affected(priv->renderer, priv->recipe, &area);
        affected = fp_rect_to_gegl(&area);
    } else {
        affected = *changed;
    }

    gboolean small = area_of(&affected) <= RETOUCH_SHARE * area_of(bounds);
    set_retouch(priv, small ? RETOUCH_ALLOWANCE * area_of(&affected) : 0);
    return affected;
}

static gboolean write_output(const FpRect *rect, const float *rgba, gsize stride, gpointer data,
                             G_GNUC_UNUSED GError **error)
{
    const Run *run = data;
    GeglRectangle rectangle = fp_rect_to_gegl(rect);
    gsize count = stride * (rect->height - 1) + (gsize)4 * rect->width;
    g_autofree float *clipped = run->clips ? g_new(float, count) : NULL;

    for (gsize y = 0; clipped && y < (gsize)rect->height; y++)
        for (gsize i = y * stride; i < y * stride + (gsize)4 * rect->width; i++)
            clipped[i] = CLAMP(rgba[i], 0, 1);
    gegl_buffer_set(run->output, &rectangle, 0, run->format, clipped ? clipped : rgba,
                    (int)(stride * sizeof(float)));
    return TRUE;
}

/* It reports no progress, like all of GEGL's operations that work chunk by chunk. GIMP counts the
 * chunks itself, and would end its progress, with Esc and all, on the first report of 1. */
static gboolean render(GeglOperation *operation, GeglBuffer *output, const GeglRectangle *roi)
{
    FpOperationPrivate *priv = private_of(operation);
    Run run = {.output = output,
               .format = priv->pads[PICTURE].shape.format,
               .clips = priv->clips && fp_pad_holds_integers(&priv->pads[PICTURE])};
    FpRect area = fp_rect_from_gegl(roi);
    g_autoptr(GError) error = NULL;
    int threads = 0;

    g_object_get(gegl_config(), "threads", &threads, NULL);
    fp_renderer_set_threads(priv->renderer, threads);

    gboolean done =
        fp_renderer_run(priv->renderer, priv->recipe, &area, write_output, &run, &error);

    set_retouch(priv, priv->retouch - area_of(roi));
    fp_report_device_notice();
    if (!done)
        fp_failure_set(&priv->failure, error);
    return done;
}

/* Once the whole picture is done, no neighbour will follow that needs what the pads have kept. */
static void count_rendered(FpOperationPrivate *priv, const GeglRectangle *roi)
{
    priv->rendered = priv->retouch > 0 ? 0 : priv->rendered + area_of(roi);
    if (priv->rendered < area_of(&priv->pads[PICTURE].shape.bounds))
        return;
    priv->rendered = 0;
    for (int i = 0; i < N_PADS; i++)
        fp_pad_clear(&priv->pads[i]);
}

static gboolean process(GeglOperation *operation, GeglOperationContext *context,
                        const char *output_pad, const GeglRectangle *roi, int level)
{
    FpOperationPrivate *priv = private_of(operation);
    g_autoptr(GRecMutexLocker) lock = g_rec_mutex_locker_new(&priv->mutex);
    GeglBuffer *output = gegl_operation_context_get_target(context, output_pad);

    follow_pads(operation);
    if (!priv->renderer)
        return TRUE;

    for (FpPad *pad = priv->pads; pad < priv->pads + N_PADS; pad++) {
        if (gegl_rectangle_is_empty(&pad->shape.bounds))
            continue;
        GeglRectangle region = region_read(priv, pad, roi);
        int last_level = pad->level;
        fp_pad_receive(pad, context, &region, level);
        if (pad->level != last_level)
            fp_renderer_invalidate(priv->renderer);
    }
    if (!priv->recipe || !render(operation, output, roi)) {
        g_autofree char *message = fp_failure_describe(&priv->failure);
        fp_report_once("%s", message);
        gegl_buffer_copy(priv->pads[PICTURE].buffer, roi, GEGL_ABYSS_NONE, output, roi);
    }
    count_rendered(priv, roi);
    return TRUE;
}

static void finalize(GObject *object)
{
    FpOperationPrivate *priv = private_of(object);

    fp_failure_clear(&priv->failure);
    g_clear_pointer(&priv->renderer, fp_renderer_free);
    g_clear_pointer(&priv->recipe, fp_recipe_free);
    for (int i = 0; i < N_PADS; i++)
        fp_pad_clear(&priv->pads[i]);
    g_rec_mutex_clear(&priv->mutex);
    G_OBJECT_CLASS(fp_operation_parent_class)->finalize(object);
}

static void fp_operation_init(FpOperation *self)
{
    g_rec_mutex_init(&private_of(self)->mutex);
    fp_failure_init(&private_of(self)->failure, GEGL_OPERATION(self));
}

static void fp_operation_class_init(FpOperationClass *klass)
{
    GeglOperationClass *operation_class = GEGL_OPERATION_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = finalize;
    operation_class->attach = attach;
    operation_class->prepare = prepare;
    operation_class->get_required_for_output = get_required_for_output;
    operation_class->get_invalidated_by_change = get_invalidated_by_change;
    operation_class->process = process;
    operation_class->threaded = FALSE; /* core has threads of its own */
}
