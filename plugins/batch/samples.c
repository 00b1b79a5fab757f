/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Converts between a page's samples and core's four floats. */
#include "samples.h"
#include "common/quantize.h"

struct FpPageReader {
    const FpPage *page;
    float *values; /* of each sample, if those have 8 or 16 bits */
    GByteArray *buffer;
};

FpPageReader *fp_page_reader_new(const FpPage *page)
{
    FpPageReader *reader = g_new(FpPageReader, 1);
    const gsize size = vips_format_sizeof(page->raster->format);
    const int n_values = size <= 2 ? 1 << 8 * size : 0;

    *reader = (FpPageReader){
        .page = page, .values = g_new(float, n_values), .buffer = g_byte_array_new()};
    for (int i = 0; i < n_values; i++)
        reader->values[i] = fp_color_decode(&page->color, (float)(i / page->white));
    return reader;
}

void fp_page_reader_free(FpPageReader *reader)
{
    g_free(reader->values);
    g_byte_array_unref(reader->buffer);
    g_free(reader);
}

/* `COLOR` makes a value of `sample`. Pixels are `step` bytes apart, which turns the picture. */
#define UNPACK(Type, COLOR)                                       \
    for (int i = 0; i < n_pixels; i++, from += step, rgba += 4) { \
        const Type *pixel = (const Type *)from;                   \
        for (int c = 0; c < 3; c++) {                             \
            const Type sample = pixel[c * spacing];               \
            rgba[c] = (COLOR);                                    \
        }                                                         \
        rgba[3] = alpha ? (float)(pixel[alpha] / white) : 1;      \
    }

static void unpack(const FpPageReader *reader, const guint8 *from, gssize step,
                   float *restrict rgba, int n_pixels)
{
    const FpRaster *raster = reader->page->raster;
    const FpColorSpace *color = &reader->page->color;
    const double white = reader->page->white;
    const float *values = reader->values;
    const int spacing = raster->bands >= 3;
    const int alpha = fp_raster_has_alpha(raster) ? raster->bands - 1 : 0;

    switch (raster->format) {
    case VIPS_FORMAT_UCHAR:
        UNPACK(guint8, values[sample])
        break;
    case VIPS_FORMAT_USHORT:
        UNPACK(guint16, values[sample])
        break;
    case VIPS_FORMAT_UINT:
        UNPACK(guint32, fp_color_decode(color, (float)(sample / white)))
        break;
    case VIPS_FORMAT_FLOAT:
        UNPACK(float, fp_color_decode(color, (float)(sample / white)))
        break;
    default:
        UNPACK(double, fp_color_decode(color, (float)(sample / white)))
    }
}

gboolean fp_page_read(const FpRect *rect, float *rgba, gsize stride, gpointer data, GError **error)
{
    const FpPageReader *reader = data;
    const FpPage *page = reader->page;

    /* Which of the stored axes run backwards, and whether they are swapped. */
    const int turn = page->orientation;
    const gboolean swapped = turn >= 5;
    const gboolean leftward = turn == 2 || turn == 3 || turn == 7 || turn == 8;
    const gboolean upward = turn == 3 || turn == 4 || turn == 6 || turn == 7;

    FpRect stored = swapped ? (FpRect){rect->y, rect->x, rect->height, rect->width} : *rect;
    stored.x = leftward ? page->raster->width - stored.x - stored.width : stored.x;
    stored.y = page->top + (upward ? page->height - stored.y - stored.height : stored.y);

    gsize row_size = 0;
    const guint8 *corner = fp_raster_get(page->raster, &stored, reader->buffer, &row_size, error);
    if (!corner)
        return FALSE;
    const gssize across = (gssize)page->raster->pixel_size * (leftward ? -1 : 1);
    const gssize down = (gssize)row_size * (upward ? -1 : 1);
    corner -=
        (leftward ? across * (stored.width - 1) : 0) + (upward ? down * (stored.height - 1) : 0);

    for (int y = 0; y < rect->height; y++)
        unpack(reader, corner + y * (swapped ? across : down), swapped ? down : across,
               rgba + y * stride, rect->width);
    return TRUE;
}

/* `SAMPLE` makes one of `value`. */
#define PACK(Type, SAMPLE)                                              \
    for (int i = 0; i < n_pixels; i++) {                                \
        for (int c = 0; c < bands; c++) {                               \
            const float value = rgba[4 * i + (bands == 2 ? 3 * c : c)]; \
            ((Type *)samples)[bands * i + c] = (Type)(SAMPLE);          \
        }                                                               \
    }

void fp_samples_pack(const FpRaster *raster, double white, const float *rgba, void *samples,
                     int n_pixels)
{
    const int bands = raster->bands;

    switch (raster->format) {
    case VIPS_FORMAT_UCHAR:
        if (bands >= 3)
            fp_quantize_to_bytes(rgba, samples, bands, n_pixels);
        else
            PACK(guint8, fp_quantize(value, G_MAXUINT8))
        break;
    case VIPS_FORMAT_USHORT:
        PACK(guint16, fp_quantize(value, (float)white))
        break;
    case VIPS_FORMAT_UINT:
        PACK(guint32, value > 0 ? MIN(value, 1) * white : 0)
        break;
    case VIPS_FORMAT_FLOAT:
        PACK(float, value)
        break;
    default:
        PACK(double, value)
    }
}
