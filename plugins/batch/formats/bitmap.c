/* SPDX-License-Identifier: GPL-3.0-or-later */
/* BMP and TGA. libvips reads them through ImageMagick. That has limits of its own, and some of its
 * versions write TGA upside down, so the writing is done here: a header, and rows of BGR. */
#include <math.h>

#include "codecs.h"

/* What ImageMagick is allowed in Debian. */
#define MAX_MAGICK_SIDE 16000
#define MAX_MAGICK_PIXELS 64e6
/* The most pixels that a byte can stand for. */
#define BEST_COMPRESSION 128

static double little(FpSpan file, gsize at, int length)
{
    return fabs((double)(gint32)fp_span_number(file, at, length, FALSE));
}

static gboolean read_bitmap(FpDocument *document, const FpInputFile *input, double width,
                            double height, GError **error)
{
    if (!fp_document_admit(&(FpDocument){0}, width, height, 1, error))
        return FALSE;
    if (MAX(width, height) > MAX_MAGICK_SIDE || width * height > MAX_MAGICK_PIXELS)
        return width * height / BEST_COMPRESSION > (double)input->bytes.size
                   ? fp_fail(error, _("The file is truncated"))
                   : fp_read_with_gimp(document, input, error);

    /* With the format before the name, ImageMagick does not guess. */
    g_autofree char *link = fp_input_link(input->path, "input", error);
    g_autofree char *name = g_strconcat(input->format->name, ":", link, NULL);
    g_autoptr(FpImage) image = NULL;
    if (!link)
        return FALSE;
    if (vips_call(input->format->loader, name, &image, NULL) != 0)
        return fp_fail_as_damaged(error, "");

    FpPage *page = fp_decode_page(document, image, error);
    /* A TGA may start in any corner. */
    if (page)
        page->orientation = vips_image_get_orientation(image);
    return page != NULL;
}

gboolean fp_read_bmp(FpDocument *document, const FpInputFile *input, GError **error)
{
    const int length = little(input->bytes, 14, 4) == 12 ? 2 : 4;
    return read_bitmap(document, input, little(input->bytes, 18, length),
                       little(input->bytes, 18 + length, length), error);
}

gboolean fp_read_tga(FpDocument *document, const FpInputFile *input, GError **error)
{
    return read_bitmap(document, input, little(input->bytes, 12, 2), little(input->bytes, 14, 2),
                       error);
}

/* From the bottom up. */
static gboolean put_rows(FpOutputFile *output, const FpRaster *raster, gsize padded_size,
                         GError **error)
{
    g_autoptr(GByteArray) buffer = g_byte_array_new();
    g_autofree guint8 *bgr = g_malloc0(padded_size);

    for (int y = raster->height - 1; y >= 0; y--) {
        const guint8 *rgb = fp_raster_row(raster, y, buffer, error);
        if (!rgb)
            return FALSE;
        for (gsize i = 0; i < raster->row_size; i += raster->bands)
            for (int c = 0; c < raster->bands; c++)
                bgr[i + c] = rgb[i + (c < 3 ? 2 - c : c)];
        fp_output_put(output, (FpSpan){bgr, padded_size});
    }
    return TRUE;
}

gboolean fp_write_bmp(FpDocument *document, FpOutputFile *output, GError **error)
{
    enum {
        FILE_HEADER = 14,
        PLAIN_HEADER = 40,
        ALPHA_HEADER = 108,
        BIT_FIELDS = 3,
        SRGB = 0x73524742
    };
    const FpPage *page = fp_document_page(document, 0);
    const FpRaster *raster = page->raster;
    const gboolean has_alpha = fp_raster_has_alpha(raster);
    const gsize start = FILE_HEADER + (has_alpha ? ALPHA_HEADER : PLAIN_HEADER);
    const gsize padded_size = (raster->row_size + 3) / 4 * 4, size = padded_size * raster->height;
    if (start + size > G_MAXUINT32)
        return fp_fail(error, _("The picture is too large for the format"));

    /* clang-format off */
    const guint32 fields[] = {
        start + size, 0, start, start - FILE_HEADER, raster->width, raster->height,
        1 | 8 * raster->bands << 16, has_alpha ? BIT_FIELDS : 0, size,
        lround(page->x_dpi / 0.0254), lround(page->y_dpi / 0.0254), 0, 0,
        0xff0000, 0xff00, 0xff, 0xff000000, SRGB,
    };
    /* clang-format on */
    guint8 header[FILE_HEADER + ALPHA_HEADER] = "BM";
    for (gsize i = 0; i < G_N_ELEMENTS(fields); i++)
        fp_set_number(header + 2 + 4 * i, fields[i], 4, FALSE);
    fp_output_put(output, (FpSpan){header, start});
    return put_rows(output, raster, padded_size, error);
}

gboolean fp_write_tga(FpDocument *document, FpOutputFile *output, GError **error)
{
    enum { TRUE_COLOR = 2 };
    const FpRaster *raster = fp_document_page(document, 0)->raster;
    if (MAX(raster->width, raster->height) > G_MAXUINT16)
        return fp_fail(error, _("The picture is too large for the format"));

    const int alpha_bits = 8 * fp_raster_has_alpha(raster);
    guint8 header[18] = {[2] = TRUE_COLOR, [16] = 8 * raster->bands, alpha_bits};
    fp_set_number(header + 12, raster->width, 2, FALSE);
    fp_set_number(header + 14, raster->height, 2, FALSE);
    fp_output_put(output, (FpSpan){header, sizeof header});
    return put_rows(output, raster, raster->row_size, error);
}
