/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Paints detail on the canvas, by mouse or by keys, and hands each stroke to the model. It hears
 * the canvas's events first, and while no tool is held lets them all pass. */
#include "brush.h"

#include "tint.h"

#include <math.h>

#define FIRST_SIZE 12
#define LARGEST_SIZE 40
#define SIZE_STEP 1.25
/* In radii: the least distance between the points of a stroke, and how far an arrow key goes. */
#define SPACING 0.25
#define KEY_STRIDE 0.5

struct _FpBrush {
    GObject parent;
    FpModel *model;
    FpCanvas *canvas;
    FpTint *tint;
    GtkAdjustment *size;
    FpTool tool;
    gboolean shown;
    double x, y; /* in the picture's pixels */
    gboolean placed;
    GArray *stroke; /* of FpDab: the one under way */
};

G_DEFINE_TYPE(FpBrush, fp_brush, G_TYPE_OBJECT)

static void redraw(FpBrush *brush)
{
    gtk_widget_queue_draw(GTK_WIDGET(brush->canvas));
}

static double radius_of(const FpBrush *brush)
{
    const FpRect *extent = &fp_model_get_host(brush->model)->extent;
    return gtk_adjustment_get_value(brush->size) / 200 *
           sqrt((double)extent->width * extent->height);
}

/* Starts a stroke, or carries it on to where the brush is, if that is `spacing` radii further. */
static void dab(FpBrush *brush, double spacing)
{
    guint n_dabs = brush->stroke->len;
    const FpDab *last = n_dabs ? &g_array_index(brush->stroke, FpDab, n_dabs - 1) : NULL;
    FpDab next = {.x = (float)brush->x,
                  .y = (float)brush->y,
                  .radius = (float)radius_of(brush),
                  .starts = !last,
                  .erases = brush->tool == FP_TOOL_ERASER};

    if (!last || hypotf(next.x - last->x, next.y - last->y) > spacing * next.radius)
        g_array_append_val(brush->stroke, next);
    redraw(brush);
}

static void end_stroke(FpBrush *brush)
{
    if (brush->stroke->len == 0)
        return;
    dab(brush, 0);
    g_autoptr(GArray) stroke = brush->stroke;
    brush->stroke = g_array_new(FALSE, FALSE, sizeof(FpDab));

    /* With nothing to erase, a stroke would only make an empty map. */
    const FpRequest *request = fp_model_get_request(brush->model);
    if (brush->tool == FP_TOOL_BRUSH || request->painting ||
        request->maps[FP_MAP_DETAIL] != FP_NO_MAP)
        fp_model_paint(brush->model, &g_array_index(stroke, FpDab, 0), stroke->len);
}

/* `x` and `y` are in the screen's pixels. */
static void place(FpBrush *brush, double x, double y)
{
    const FpViewport *viewport = fp_canvas_get_viewport(brush->canvas);
    FpRect bounds = fp_viewport_get_bounds(viewport);

    brush->x = (x - bounds.x) / viewport->zoom;
    brush->y = (y - bounds.y) / viewport->zoom;
    brush->placed = TRUE;
    redraw(brush);
}

static void follow_pointer(FpBrush *brush, double x, double y)
{
    GtkWidget *widget = GTK_WIDGET(brush->canvas);
    g_autoptr(GdkCursor) cursor =
        gdk_cursor_new_from_name(gtk_widget_get_display(widget), "crosshair");

    gdk_window_set_cursor(gtk_widget_get_window(widget), cursor);
    place(brush, x * gtk_widget_get_scale_factor(widget), y * gtk_widget_get_scale_factor(widget));
}

static gboolean button_press(FpBrush *brush, const GdkEventButton *event)
{
    if (!brush->tool || event->button != GDK_BUTTON_PRIMARY)
        return GDK_EVENT_PROPAGATE;
    gtk_widget_grab_focus(GTK_WIDGET(brush->canvas));
    follow_pointer(brush, event->x, event->y);
    dab(brush, SPACING);
    return GDK_EVENT_STOP;
}

static gboolean button_release(FpBrush *brush, const GdkEventButton *event)
{
    if (!brush->tool || event->button != GDK_BUTTON_PRIMARY)
        return GDK_EVENT_PROPAGATE;
    follow_pointer(brush, event->x, event->y);
    end_stroke(brush);
    return GDK_EVENT_STOP;
}

/* The middle button still moves the picture. */
static gboolean motion_notify(FpBrush *brush, const GdkEventMotion *event)
{
    if (!brush->tool || event->state & GDK_BUTTON2_MASK)
        return GDK_EVENT_PROPAGATE;
    follow_pointer(brush, event->x, event->y);
    if (brush->stroke->len > 0)
        dab(brush, SPACING);
    return GDK_EVENT_STOP;
}

static gboolean leave(FpBrush *brush)
{
    brush->placed &= brush->stroke->len > 0;
    if (brush->tool)
        redraw(brush);
    return GDK_EVENT_PROPAGATE;
}

/* It stays within what can be seen of the picture, and starts in the middle of that. */
static void move_by_key(FpBrush *brush, int right, int down)
{
    FpView view = fp_viewport_get_view(fp_canvas_get_viewport(brush->canvas));
    double left = view.area.x / view.zoom, width = view.area.width / view.zoom;
    double top = view.area.y / view.zoom, height = view.area.height / view.zoom;
    double stride = KEY_STRIDE * radius_of(brush);

    brush->x = (brush->placed ? brush->x : left + width / 2) + right * stride;
    brush->y = (brush->placed ? brush->y : top + height / 2) + down * stride;
    brush->x = CLAMP(brush->x, left, left + width);
    brush->y = CLAMP(brush->y, top, top + height);
    brush->placed = TRUE;
    redraw(brush);
}

static gboolean follow_arrow(FpBrush *brush, const GdkEventKey *event, int right, int down)
{
    gboolean paints = (event->state & GDK_SHIFT_MASK) != 0;

    /* Ctrl moves the picture. */
    if (event->state & GDK_CONTROL_MASK)
        return GDK_EVENT_PROPAGATE;
    move_by_key(brush, 0, 0);
    if (paints)
        dab(brush, SPACING);
    else
        end_stroke(brush);
    move_by_key(brush, right, down);
    if (paints)
        dab(brush, SPACING);
    return GDK_EVENT_STOP;
}

static gboolean key_press(FpBrush *brush, const GdkEventKey *event)
{
    double size = gtk_adjustment_get_value(brush->size);

    switch (brush->tool ? event->keyval : GDK_KEY_VoidSymbol) {
    case GDK_KEY_Left:
    case GDK_KEY_Right:
        return follow_arrow(brush, event, event->keyval == GDK_KEY_Right ? 1 : -1, 0);
    case GDK_KEY_Up:
    case GDK_KEY_Down:
        return follow_arrow(brush, event, 0, event->keyval == GDK_KEY_Down ? 1 : -1);
    case GDK_KEY_space:
        move_by_key(brush, 0, 0);
        dab(brush, SPACING);
        return GDK_EVENT_STOP;
    case GDK_KEY_bracketleft:
        gtk_adjustment_set_value(brush->size, size / SIZE_STEP);
        return GDK_EVENT_STOP;
    case GDK_KEY_bracketright:
        gtk_adjustment_set_value(brush->size, size * SIZE_STEP);
        return GDK_EVENT_STOP;
    case GDK_KEY_Escape:
        fp_brush_set_tool(brush, FP_TOOL_NONE);
        return GDK_EVENT_STOP;
    default:
        end_stroke(brush);
        return GDK_EVENT_PROPAGATE;
    }
}

static gboolean key_release(FpBrush *brush, const GdkEventKey *event)
{
    if (event->keyval == GDK_KEY_space || event->keyval == GDK_KEY_Shift_L ||
        event->keyval == GDK_KEY_Shift_R)
        end_stroke(brush);
    return GDK_EVENT_PROPAGATE;
}

static gboolean focus_out(FpBrush *brush)
{
    end_stroke(brush);
    return GDK_EVENT_PROPAGATE;
}

static void draw_outline(FpBrush *brush, cairo_t *cr, int density)
{
    const FpViewport *viewport = fp_canvas_get_viewport(brush->canvas);
    FpRect bounds = fp_viewport_get_bounds(viewport);

    cairo_new_path(cr);
    cairo_arc(cr, bounds.x + brush->x * viewport->zoom, bounds.y + brush->y * viewport->zoom,
              radius_of(brush) * viewport->zoom, 0, 2 * G_PI);
    cairo_set_source_rgba(cr, 0, 0, 0, 0.6);
    cairo_set_line_width(cr, 3 * density);
    cairo_stroke_preserve(cr);
    cairo_set_source_rgb(cr, 1, 1, 1);
    cairo_set_line_width(cr, density);
    if (brush->tool == FP_TOOL_ERASER)
        cairo_set_dash(cr, (const double[]){4.0 * density}, 1, 0);
    cairo_stroke(cr);
}

static gboolean draw(FpBrush *brush, cairo_t *cr)
{
    int density = gtk_widget_get_scale_factor(GTK_WIDGET(brush->canvas));

    cairo_scale(cr, 1.0 / density, 1.0 / density);
    if (brush->shown || brush->stroke->len > 0)
        fp_tint_draw(brush->tint, cr, (gconstpointer)brush->stroke->data, brush->stroke->len);
    if (brush->tool && brush->placed)
        draw_outline(brush, cr, density);
    return GDK_EVENT_PROPAGATE;
}

/* So that the size can be judged while the pointer is on its slider. */
static void show_size(FpBrush *brush)
{
    move_by_key(brush, 0, 0);
}

static void follow_model(FpBrush *brush, FpModel *model)
{
    if (brush->tool && !fp_request_takes_map(fp_model_get_request(model), FP_MAP_DETAIL))
        fp_brush_set_tool(brush, FP_TOOL_NONE);
    if (brush->shown)
        redraw(brush);
}

static void finalize(GObject *object)
{
    FpBrush *brush = FP_BRUSH(object);
    fp_tint_free(brush->tint);
    g_object_unref(brush->size);
    g_array_unref(brush->stroke);
    G_OBJECT_CLASS(fp_brush_parent_class)->finalize(object);
}

static void fp_brush_class_init(FpBrushClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    g_signal_new("changed", FP_TYPE_BRUSH, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void fp_brush_init(FpBrush *brush)
{
    brush->size = g_object_ref_sink(gtk_adjustment_new(FIRST_SIZE, 1, LARGEST_SIZE, 1, 5, 0));
    brush->stroke = g_array_new(FALSE, FALSE, sizeof(FpDab));
    g_signal_connect_object(brush->size, "value-changed", G_CALLBACK(show_size), brush,
                            G_CONNECT_SWAPPED);
}

FpBrush *fp_brush_new(const FpStudio *studio, FpCanvas *canvas)
{
    static const struct {
        const char *signal;
        GCallback handler;
    } handlers[] = {
        {"button-press-event", G_CALLBACK(button_press)},
        {"button-release-event", G_CALLBACK(button_release)},
        {"motion-notify-event", G_CALLBACK(motion_notify)},
        {"leave-notify-event", G_CALLBACK(leave)},
        {"key-press-event", G_CALLBACK(key_press)},
        {"key-release-event", G_CALLBACK(key_release)},
        {"focus-out-event", G_CALLBACK(focus_out)},
    };
    FpBrush *brush = g_object_new(FP_TYPE_BRUSH, NULL);

    brush->model = studio->model;
    brush->canvas = canvas;
    brush->tint = fp_tint_new(studio, canvas);
    /* A painting from last time should not work unseen. */
    brush->shown = fp_model_get_request(studio->model)->painting != NULL;
    gtk_widget_add_events(GTK_WIDGET(canvas), GDK_LEAVE_NOTIFY_MASK);
    for (gsize i = 0; i < G_N_ELEMENTS(handlers); i++)
        g_signal_connect_object(canvas, handlers[i].signal, handlers[i].handler, brush,
                                G_CONNECT_SWAPPED);
    g_signal_connect_object(canvas, "draw", G_CALLBACK(draw), brush,
                            G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    fp_model_watch(studio->model, G_CALLBACK(follow_model), brush);
    return brush;
}

FpTool fp_brush_get_tool(FpBrush *brush)
{
    return brush->tool;
}

void fp_brush_set_tool(FpBrush *brush, FpTool tool)
{
    end_stroke(brush);
    brush->tool = tool;
    if (tool) {
        gtk_widget_grab_focus(GTK_WIDGET(brush->canvas));
        move_by_key(brush, 0, 0);
    }
    redraw(brush);
    g_signal_emit_by_name(brush, "changed");
}

GtkAdjustment *fp_brush_get_size(FpBrush *brush)
{
    return brush->size;
}

gboolean fp_brush_get_shown(FpBrush *brush)
{
    return brush->shown;
}

void fp_brush_set_shown(FpBrush *brush, gboolean shown)
{
    brush->shown = shown;
    redraw(brush);
    g_signal_emit_by_name(brush, "changed");
}
