/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Animated PNG. libvips knows only stills, so each frame passes through it as one. */
#include <math.h>

#include "png-chunks.h"

enum { DISPOSE_NONE, DISPOSE_CLEAR, DISPOSE_RESTORE };
enum { CONTROL_SIZE = 26, SEQUENCE_SIZE = 4, USUAL_TICKS = 100 };

/* The whole picture is in memory, twice. */
#define MAX_CANVAS_PIXELS 100e6

typedef guint16 Pixel[4];

typedef struct {
    FpDocument *document;
    const FpInputFile *input;
    int width, height;
    Pixel *pixels, *before;
    FpSpan control;  /* of the frame that is being gathered */
    GByteArray *png; /* its data */
} Canvas;

static void canvas_clear(Canvas *canvas)
{
    g_free(canvas->pixels);
    g_free(canvas->before);
    g_clear_pointer(&canvas->png, g_byte_array_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Canvas, canvas_clear)

static void fetch(const FpRaster *patch, const guint8 *samples, Pixel pixel)
{
    const int spacing = patch->bands >= 3;

    for (int c = 0; c < 4; c++) {
        const int band = c < 3 ? c * spacing : patch->bands - 1;
        if (c == 3 && !fp_raster_has_alpha(patch))
            pixel[c] = G_MAXUINT16;
        else
            pixel[c] = patch->format == VIPS_FORMAT_UCHAR ? samples[band] * 257
                                                          : ((const guint16 *)samples)[band];
    }
}

static void lay_over(Pixel under, const Pixel over)
{
    const double shown = under[3] * (1 - over[3] / (double)G_MAXUINT16), alpha = over[3] + shown;

    for (int c = 0; c < 3 && alpha > 0; c++)
        under[c] = (guint16)lround(((double)over[c] * over[3] + under[c] * shown) / alpha);
    under[3] = (guint16)lround(alpha);
}

static gboolean draw(Canvas *canvas, const FpRaster *patch, FpRect area, gboolean blend,
                     GError **error)
{
    g_autoptr(GByteArray) buffer = g_byte_array_new();

    for (int y = 0; y < area.height; y++) {
        const guint8 *row = fp_raster_row(patch, y, buffer, error);
        if (!row)
            return FALSE;
        Pixel *place = canvas->pixels + (gsize)(area.y + y) * canvas->width + area.x;
        for (int x = 0; x < area.width; x++) {
            Pixel over;
            fetch(patch, row + x * patch->pixel_size, blend ? over : place[x]);
            if (blend)
                lay_over(place[x], over);
        }
    }
    return TRUE;
}

/* In the patch's own depth and mode, with alpha if it has that or some of the canvas is bare. */
static FpRaster *photograph(const Canvas *canvas, const FpRaster *patch, GError **error)
{
    gboolean has_alpha = fp_raster_has_alpha(patch);
    for (gsize i = 0; !has_alpha && i < (gsize)canvas->width * canvas->height; i++)
        has_alpha = canvas->pixels[i][3] != G_MAXUINT16;

    const int colors = patch->bands < 3 ? 1 : 3, bands = colors + has_alpha;
    g_autoptr(FpRaster) frame =
        fp_raster_new(canvas->width, canvas->height, bands, patch->format, error);
    g_autofree guint16 *row = g_new(guint16, (gsize)canvas->width * bands);

    for (int y = 0; frame && y < canvas->height; y++) {
        for (int i = 0; i < canvas->width * bands; i++) {
            const guint16 value = canvas->pixels[(gsize)y * canvas->width + i / bands]
                                                [i % bands < colors ? i % bands : 3];
            if (patch->format == VIPS_FORMAT_UCHAR)
                ((guint8 *)row)[i] = (value + 128) / 257;
            else
                row[i] = value;
        }
        if (!fp_raster_put(frame, 0, y, row, canvas->width, error))
            return NULL;
    }
    return g_steal_pointer(&frame);
}

static gboolean finish_frame(Canvas *canvas, GError **error)
{
    const FpSpan control = canvas->control;
    const FpRect area = {(int)fp_span_big(control, 12, 4), (int)fp_span_big(control, 16, 4),
                         (int)fp_span_big(control, 4, 4), (int)fp_span_big(control, 8, 4)};
    if (control.size != CONTROL_SIZE || MIN(area.x, area.y) < 0 ||
        MIN(area.width, area.height) < 1 || area.width > canvas->width - area.x ||
        area.height > canvas->height - area.y)
        return fp_fail_as_damaged(error, _("a frame lies outside the picture"));

    const gsize size = sizeof(Pixel) * canvas->width * canvas->height;
    const int disposal = control.data[24], ticks = (int)fp_span_big(control, 22, 2);
    if (disposal == DISPOSE_RESTORE)
        memcpy(canvas->before, canvas->pixels, size);

    g_autoptr(FpImage) image = fp_png_finish(canvas->input, canvas->png, error);
    g_autoptr(FpRaster) patch = image ? fp_raster_decode(image, error) : NULL;
    g_autoptr(FpRaster) frame = patch && draw(canvas, patch, area, control.data[25], error)
                                    ? photograph(canvas, patch, error)
                                    : NULL;
    if (!frame)
        return FALSE;
    FpPage *page = fp_document_add_page(canvas->document, frame);
    page->delay.count = (int)fp_span_big(control, 20, 2);
    page->delay.per_second = ticks ? ticks : USUAL_TICKS;

    if (disposal == DISPOSE_RESTORE)
        memcpy(canvas->pixels, canvas->before, size);
    for (int y = area.y; disposal == DISPOSE_CLEAR && y < area.y + area.height; y++)
        memset(canvas->pixels + (gsize)y * canvas->width + area.x, 0, area.width * sizeof(Pixel));
    return TRUE;
}

static gboolean take_chunk(Canvas *canvas, FpChunk chunk, GError **error)
{
    if (fp_chunk_is(chunk, "fcTL")) {
        if (canvas->png && !finish_frame(canvas, error))
            return FALSE;
        g_clear_pointer(&canvas->png, g_byte_array_unref);
        canvas->control = chunk.data;
        canvas->png = fp_png_begin_like(canvas->input->bytes, fp_span_big(chunk.data, 4, 4),
                                        fp_span_big(chunk.data, 8, 4));
        return fp_document_admit(canvas->document, canvas->width, canvas->height, 1, error);
    }
    if (fp_chunk_is(chunk, "IDAT") && !canvas->png)
        fp_document_note(canvas->document,
                         _("The still that stands in for its animation is left out"));
    else if (fp_chunk_is(chunk, "IDAT"))
        fp_append_span(canvas->png, chunk.whole);
    else if (fp_chunk_is(chunk, "fdAT") && canvas->png)
        fp_chunk_append(canvas->png, "IDAT", (FpSpan){0}, fp_span_from(chunk.data, SEQUENCE_SIZE));
    return TRUE;
}

gboolean fp_read_apng(FpDocument *document, const FpInputFile *input, GError **error)
{
    const FpSpan header = fp_chunk_find(input->bytes, "IHDR").data;
    const FpSpan animation = fp_chunk_find(input->bytes, "acTL").data;
    g_auto(Canvas)
        canvas = {document, input, (int)fp_span_big(header, 0, 4), (int)fp_span_big(header, 4, 4)};
    const gsize n_pixels = (gsize)canvas.width * canvas.height;

    if (n_pixels > MAX_CANVAS_PIXELS)
        return fp_fail(
            error, _("The picture is too large: the limit for an animated PNG is %.0f megapixels"),
            MAX_CANVAS_PIXELS / 1e6);
    canvas.pixels = g_new0(Pixel, n_pixels);
    canvas.before = g_new0(Pixel, n_pixels);
    document->is_animation = TRUE;
    document->plays = (int)MIN(fp_span_big(animation, 4, 4), G_MAXUINT16);

    for (FpChunk chunk = {0}; fp_chunk_next(input->bytes, &chunk);)
        if (!take_chunk(&canvas, chunk, error))
            return FALSE;
    if (canvas.png && !finish_frame(&canvas, error))
        return FALSE;
    return document->pages->len >= MAX(fp_span_big(animation, 0, 4), 1) ||
           fp_fail(error, _("The file is truncated"));
}

/* Everything before the first frame. */
static void add_head(GByteArray *out, const FpDocument *document, FpSpan still)
{
    g_autoptr(GByteArray) description = fp_png_describe(fp_document_page(document, 0));
    guint8 animation[8];

    fp_set_number(animation, document->pages->len, 4, TRUE);
    fp_set_number(animation + 4, document->plays, 4, TRUE);
    fp_append(out, FP_PNG_SIGNATURE, FP_PNG_SIGNATURE_SIZE);
    fp_append_span(out, fp_chunk_find(still, "IHDR").whole);
    fp_append_span(out, fp_span_of_array(description));
    fp_append_span(out, fp_chunk_find(still, "pHYs").whole);
    fp_chunk_append(out, "acTL", (FpSpan){0}, (FpSpan){animation, sizeof animation});
}

/* Each frame covers the canvas, and replaces the last. */
static void add_frame(GByteArray *out, const FpPage *page, FpSpan still, guint32 *sequence)
{
    const gboolean is_first = *sequence == 0;
    const int coarseness = page->delay.count / (G_MAXUINT16 + 1) + 1;
    guint8 control[CONTROL_SIZE] = {0};

    fp_set_number(control, (*sequence)++, 4, TRUE);
    memcpy(control + 4, fp_chunk_find(still, "IHDR").data.data, 8);
    fp_set_number(control + 20, page->delay.count / coarseness, 2, TRUE);
    fp_set_number(control + 22, page->delay.per_second / coarseness, 2, TRUE);
    fp_chunk_append(out, "fcTL", (FpSpan){0}, (FpSpan){control, sizeof control});

    for (FpChunk chunk = {0}; fp_chunk_next(still, &chunk);) {
        if (fp_chunk_is(chunk, "IDAT") && is_first) {
            fp_append_span(out, chunk.whole);
        } else if (fp_chunk_is(chunk, "IDAT")) {
            fp_set_number(control, (*sequence)++, 4, TRUE);
            fp_chunk_append(out, "fdAT", (FpSpan){control, SEQUENCE_SIZE}, chunk.data);
        }
    }
}

gboolean fp_write_apng(FpDocument *document, FpOutputFile *output, GError **error)
{
    guint32 sequence = 0;

    for (guint i = 0; i < document->pages->len; i++) {
        g_autoptr(FpImage) frame = fp_frame_image(document, i, error);
        g_autoptr(GBytes) still =
            frame ? fp_output_encode(frame, output, error, "strip", TRUE, "filter",
                                     VIPS_FOREIGN_PNG_FILTER_ALL, NULL)
                  : NULL;
        if (!still)
            return FALSE;

        g_autoptr(GByteArray) out = g_byte_array_new();
        if (i == 0)
            add_head(out, document, fp_span(still));
        add_frame(out, fp_document_page(document, i), fp_span(still), &sequence);
        if (i + 1 == document->pages->len)
            fp_chunk_append(out, "IEND", (FpSpan){0}, (FpSpan){0});
        fp_output_put(output, fp_span_of_array(out));
    }
    return TRUE;
}
