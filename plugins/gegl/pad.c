/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An input pad of an operation, as the renderer reads it. */
#include "pad.h"

#include <string.h>

#define CHANNELS 4

static gboolean has_srgb_curve(const Babl *space)
{
    const Babl *curves[3];

    babl_space_get(space, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, &curves[0], &curves[1],
                   &curves[2]);
    return curves[0] == babl_trc("sRGB") && curves[1] == curves[0] && curves[2] == curves[0];
}

const Babl *fp_pad_format(GeglOperation *operation)
{
    const Babl *space = gegl_operation_get_source_space(operation, "input");

    /* Grey and CMYK spaces have no primaries to keep. */
    if (!space || babl_space_is_gray(space) || babl_space_is_cmyk(space))
        space = babl_space("sRGB");

    /* Where the two are one curve, babl still gets from R' to R~ by way of linear light. That is
     * slower, and changes last bits which shocks and thresholds would amplify. */
    return babl_format_with_space(has_srgb_curve(space) ? "R'G'B'A float" : "R~G~B~A float", space);
}

gboolean fp_pad_follow(FpPad *pad, GeglOperation *operation)
{
    const GeglRectangle *bounds = gegl_operation_source_get_bounding_box(operation, pad->name);
    const Babl *format = gegl_operation_get_source_format(operation, pad->name);
    FpPadShape shape = {.bounds = bounds ? *bounds : (GeglRectangle){0},
                        .format = fp_pad_format(operation),
                        .has_alpha = !format || babl_format_has_alpha(format)};

    if (gegl_rectangle_equal(&shape.bounds, &pad->shape.bounds) &&
        shape.format == pad->shape.format && shape.has_alpha == pad->shape.has_alpha)
        return FALSE;
    pad->shape = shape;
    pad->changed = TRUE;
    return TRUE;
}

void fp_pad_clear(FpPad *pad)
{
    for (int i = 0; i < FP_PAD_DELIVERIES; i++)
        g_clear_object(&pad->kept[i].buffer);
}

static GeglBuffer *find_kept(const FpPad *pad, const GeglRectangle *region)
{
    for (int i = 0; i < FP_PAD_DELIVERIES; i++)
        if (pad->kept[i].buffer && gegl_rectangle_contains(&pad->kept[i].region, region))
            return pad->kept[i].buffer;
    return NULL;
}

static void keep(FpPad *pad, GeglBuffer *buffer, const GeglRectangle *region)
{
    FpDelivery *last = &pad->kept[FP_PAD_DELIVERIES - 1];

    for (FpDelivery *old = pad->kept; old <= last; old++)
        if (old == last || gegl_rectangle_contains(region, &old->region))
            g_clear_object(&old->buffer);
    memmove(pad->kept + 1, pad->kept, (FP_PAD_DELIVERIES - 1) * sizeof(FpDelivery));
    pad->kept[0] = (FpDelivery){.buffer = g_object_ref(buffer), .region = *region};
}

/* A change takes effect only here, so one from another thread cannot take away the delivery that a
 * request has counted on. */
GeglRectangle fp_pad_request(FpPad *pad, const GeglRectangle *region)
{
    if (pad->changed)
        fp_pad_clear(pad);
    pad->changed = FALSE;
    return find_kept(pad, region) ? (GeglRectangle){0} : *region;
}

void fp_pad_receive(FpPad *pad, GeglOperationContext *context, const GeglRectangle *region,
                    int level)
{
    pad->buffer = find_kept(pad, region);
    pad->level = pad->buffer ? 0 : level;
    if (pad->buffer)
        return;
    pad->buffer = GEGL_BUFFER(gegl_operation_context_get_object(context, pad->name));
    if (pad->buffer && level == 0)
        keep(pad, pad->buffer, region);
}

const FpRect *fp_pad_extent(const FpPad *pad, FpRect *storage)
{
    *storage = fp_rect_from_gegl(&pad->shape.bounds);
    return fp_rectangle_is_endless(&pad->shape.bounds) ? NULL : storage;
}

/* In mipmap rendering the operations upstream fill in only a reduced level of their buffers. Its
 * pixels are repeated to full size, which keeps the filter's look and its regions as they are. */
static void read_reduced(const FpPad *pad, const FpRect *rect, float *rgba, gsize stride)
{
    int level = pad->level;
    GeglRectangle line = {.x = rect->x >> level, .height = 1};
    line.width = ((rect->x + rect->width - 1) >> level) - line.x + 1;
    g_autofree float *reduced = g_new(float, (gsize)line.width *CHANNELS);

    for (int y = 0; y < rect->height; y++, rgba += stride) {
        line.y = (rect->y + y) >> level;
        gegl_buffer_get(pad->buffer, &line, 1.0 / (1 << level), pad->shape.format, reduced,
                        GEGL_AUTO_ROWSTRIDE, GEGL_ABYSS_CLAMP);
        for (int x = 0; x < rect->width; x++) {
            gsize column = ((rect->x + x) >> level) - line.x;
            memcpy(rgba + (gsize)x * CHANNELS, reduced + column * CHANNELS,
                   CHANNELS * sizeof(float));
        }
    }
}

gboolean fp_pad_holds_integers(const FpPad *pad)
{
    const Babl *type =
        pad->buffer ? babl_format_get_type(gegl_buffer_get_format(pad->buffer), 0) : NULL;
    return type == babl_type("u8") || type == babl_type("u16") || type == babl_type("u32");
}

/* The integer that stands for 1, if `stored` needs only dividing by it to become `wanted`; or 0. */
static int divisor_of(const Babl *stored, const Babl *wanted)
{
    const Babl *type = babl_format_get_type(stored, 0), *space = babl_format_get_space(stored);
    BablModelFlag model = babl_get_model_flags(stored);
    gboolean same_curve = model & BABL_MODEL_FLAG_PERCEPTUAL ||
                          (model & BABL_MODEL_FLAG_NONLINEAR && has_srgb_curve(space));
    gboolean same_primaries =
        model & BABL_MODEL_FLAG_GRAY ||
        (model & BABL_MODEL_FLAG_RGB && space == babl_format_get_space(wanted));

    if (!same_curve || !same_primaries || model & BABL_MODEL_FLAG_ASSOCIATED)
        return 0;
    if (type == babl_type("u8"))
        return G_MAXUINT8;
    return type == babl_type("u16") ? G_MAXUINT16 : 0;
}

/* Which of babl's routines turns integers into floats depends on timings, and some differ in the
 * last bits. Shocks and thresholds would amplify that, so such samples get their exact values. */
static void make_exact(const FpPad *pad, const FpRect *rect, float *rgba, gsize stride)
{
    float divisor = (float)divisor_of(gegl_buffer_get_format(pad->buffer), pad->shape.format);

    for (int y = 0; divisor > 0 && y < rect->height; y++, rgba += stride)
        for (int i = 0; i < rect->width * CHANNELS; i++)
            rgba[i] = (float)(int)(rgba[i] * divisor + 0.5F) / divisor;
}

gboolean fp_pad_read(const FpRect *rect, float *rgba, gsize stride, gpointer data,
                     G_GNUC_UNUSED GError **error)
{
    const FpPad *pad = data;
    GeglRectangle rectangle = fp_rect_to_gegl(rect);

    if (!pad->buffer) {
        for (int y = 0; y < rect->height; y++)
            memset(rgba + y * stride, 0, (gsize)rect->width * CHANNELS * sizeof(float));
    } else if (pad->level > 0) {
        read_reduced(pad, rect, rgba, stride);
    } else {
        gegl_buffer_get(pad->buffer, &rectangle, 1.0, pad->shape.format, rgba,
                        (int)(stride * sizeof(float)), GEGL_ABYSS_NONE);
        make_exact(pad, rect, rgba, stride);
    }
    return TRUE;
}
