/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Filters a page straight into the samples and the colour that its output's format can hold. */
#include "filter.h"

#include <math.h>

#include "render/renderer.h"
#include "samples.h"

/* What becomes of the filter's pixels, in this order. */
typedef struct {
    gboolean flatten, was_grey;
    FpToSrgb *to_srgb;
    gboolean make_grey, linear;
    FpRaster *raster;
    FpRasterWriter writer;
    int bits;
    double white;
} Result;

static void result_clear(Result *result)
{
    g_clear_pointer(&result->to_srgb, fp_to_srgb_free);
    fp_raster_writer_clear(&result->writer);
    g_clear_pointer(&result->raster, fp_raster_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Result, result_clear)

static void lay_on_white(float *rgba, int n_pixels)
{
    for (int i = 0; i < n_pixels; i++, rgba += 4)
        for (int c = 0; c < 3; c++)
            rgba[c] = rgba[c] * rgba[3] + (1 - rgba[3]);
}

static void desaturate(float *rgba, int n_pixels)
{
    for (int i = 0; i < n_pixels; i++, rgba += 4)
        if (rgba[0] != rgba[1] || rgba[0] != rgba[2])
            rgba[0] = rgba[1] = rgba[2] =
                fp_perceptual_from_linear(0.2225f * fp_linear_from_perceptual(rgba[0]) +
                                          0.7169f * fp_linear_from_perceptual(rgba[1]) +
                                          0.0606f * fp_linear_from_perceptual(rgba[2]));
}

static void adapt(const Result *result, float *rgba, int n_pixels)
{
    if (result->flatten)
        lay_on_white(rgba, n_pixels);
    if (result->was_grey)
        desaturate(rgba, n_pixels);
    if (result->to_srgb)
        fp_to_srgb_apply(result->to_srgb, rgba, n_pixels);
    if (result->make_grey)
        desaturate(rgba, n_pixels);
    for (int i = 0; result->linear && i < n_pixels; i++)
        for (int c = 0; c < 3; c++)
            rgba[4 * i + c] = fp_linear_from_perceptual(rgba[4 * i + c]);
}

static gboolean write_result(const FpRect *rect, const float *rgba, gsize stride, gpointer data,
                             GError **error)
{
    Result *result = data;
    const gboolean adapts = result->flatten || result->was_grey || result->to_srgb ||
                            result->make_grey || result->linear;
    g_autofree float *adapted = g_new(float, 4 * rect->width);
    gsize row_size = 0;
    guint8 *samples = fp_raster_writer_place(&result->writer, rect, &row_size, error);
    if (!samples)
        return FALSE;

    for (int y = 0; y < rect->height; y++, rgba += stride, samples += row_size) {
        if (adapts)
            adapt(result, memcpy(adapted, rgba, rect->width * sizeof(float[4])), rect->width);
        fp_samples_pack(result->raster, result->white, adapts ? adapted : rgba, samples,
                        rect->width);
    }
    return TRUE;
}

static VipsBandFormat choose_samples(const FpPage *page, const FpFormat *format, Result *result)
{
    VipsBandFormat samples = page->raster->format;

    if (format->traits & FP_ONLY_FLOAT || (page->bits > 16 && format->bits == 32))
        samples = VIPS_FORMAT_FLOAT;
    else if (format->bits < 32 || page->bits <= 16)
        samples = MIN(page->bits, format->bits) > 8 ? VIPS_FORMAT_USHORT : VIPS_FORMAT_UCHAR;

    result->bits = 8 * (int)vips_format_sizeof(samples);
    /* HEIF has 10 or 12. */
    if (format->bits == 12 && result->bits == 16)
        result->bits = page->bits <= 10 ? 10 : 12;
    result->white = vips_band_format_isfloat(samples) ? 1 : exp2(result->bits) - 1;
    return samples;
}

/* Linear light stays linear where its depth is kept and the file can say so; in fewer bits it would
 * show bands. Floats without a profile are always linear. */
static gboolean choose_color(const FpPage *page, const FpFormat *format, Result *result,
                             FpColorSpace *color, GError **error)
{
    const FpColorSpace *own = &page->color;
    const gboolean is_float = vips_band_format_isfloat(result->raster->format);
    const gboolean holds_profile =
        format->traits & FP_PROFILE && (!result->was_grey || result->raster->bands < 3);
    const gboolean may_be_linear = !(format->traits & FP_THROUGH_GIMP);
    GBytes *embedded = holds_profile ? own->profile : NULL;

    if (holds_profile && may_be_linear && own->linear_profile && result->bits >= page->bits) {
        result->linear = TRUE;
        embedded = own->linear_profile;
    } else if (!embedded) {
        result->linear = is_float && may_be_linear;
    }
    *color = (FpColorSpace){.curve = result->linear ? FP_ENCODING_LINEAR : FP_ENCODING_NONE,
                            .gamma = 0,
                            .profile = embedded ? g_bytes_ref(embedded) : NULL};
    return embedded || !own->profile || (result->to_srgb = fp_to_srgb_new(own->profile, error));
}

static gboolean prepare(Result *result, const FpPage *page, const FpFormat *format,
                        gboolean has_alpha, GError **error)
{
    const FpRect extent = fp_page_extent(page);
    const VipsBandFormat samples = choose_samples(page, format, result);

    result->was_grey = page->raster->bands < 3;
    result->make_grey = (format->traits & FP_ONLY_GREY) != 0;
    result->flatten = has_alpha && !(format->traits & FP_ALPHA);
    /* Grey floats are rare, and programs disagree about their curve. */
    const gboolean stays_grey = result->was_grey && format->traits & FP_GREY &&
                                (format->bits == 64 || samples != VIPS_FORMAT_FLOAT);
    const int bands = (stays_grey || result->make_grey ? 1 : 3) + (has_alpha && !result->flatten);
    result->raster = fp_raster_new(extent.width, extent.height, bands, samples, error);
    result->writer.raster = result->raster;
    return result->raster != NULL;
}

static void replace_pixels(FpPage *page, Result *result, const FpColorSpace *color)
{
    if (page->orientation >= 5) {
        const double x_dpi = page->x_dpi;
        page->x_dpi = page->y_dpi;
        page->y_dpi = x_dpi;
    }
    fp_raster_unref(page->raster);
    page->raster = g_steal_pointer(&result->raster);
    page->top = 0;
    page->height = page->raster->height;
    page->orientation = 1;
    page->bits = result->bits;
    page->white = result->white;
    fp_color_clear(&page->color);
    fp_color_copy(&page->color, color);
    fp_metadata_update(&page->metadata, page->raster->width, page->height);
}

gboolean fp_filter_page(FpPage *page, const FpFiltering *filtering, GError **error)
{
    const FpRect extent = fp_page_extent(page);
    gboolean has_alpha = fp_raster_has_alpha(page->raster);
    g_autoptr(FpPageReader) reader = fp_page_reader_new(page);
    g_autoptr(FpRenderer) renderer = fp_renderer_new(&extent, has_alpha, fp_page_read, reader);

    fp_maps_attach(filtering->maps, renderer, &extent);
    fp_renderer_set_progress(renderer, filtering->progress, filtering->data);
    has_alpha = has_alpha || fp_renderer_adds_alpha(renderer, filtering->recipe);

    g_auto(Result) result = {0};
    g_auto(FpColorSpace) color = {0};
    if (!prepare(&result, page, &filtering->format, has_alpha, error) ||
        !choose_color(page, &filtering->format, &result, &color, error) ||
        !fp_renderer_run(renderer, filtering->recipe, &extent, write_result, &result, error) ||
        !fp_raster_writer_flush(&result.writer, error))
        return FALSE;
    replace_pixels(page, &result, &color);
    return TRUE;
}
