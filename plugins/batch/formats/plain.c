/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The formats that hold little but pixels. */
#include <glib/gstdio.h>
#include <unistd.h>

#include "magick.h"

/* As GIMP opens one. */
#define PDF_DPI 100.0

gboolean fp_read_plain(FpDocument *document, const FpInputFile *input, GError **error)
{
    g_autoptr(FpImage) image = fp_input_load(input, error, "access", VIPS_ACCESS_SEQUENTIAL,
                                             "fail_on", VIPS_FAIL_ON_ERROR, NULL);
    return image && fp_decode_page(document, image, error);
}

gboolean fp_write_plain(FpDocument *document, FpOutputFile *output, GError **error)
{
    g_autoptr(FpImage) image = fp_page_image(fp_document_page(document, 0));
    g_autoptr(GBytes) bytes = output->format->traits & FP_ONLY_FLOAT
                                  ? fp_output_encode(image, output, error, NULL)
                                  : fp_output_encode(image, output, error, "lossless", TRUE, NULL);
    fp_output_put(output, fp_span(bytes));
    return bytes != NULL;
}

gboolean fp_read_pdf(FpDocument *document, const FpInputFile *input, GError **error)
{
    for (int index = 0, count = 1; index < count; index++) {
        g_autoptr(FpImage) image = fp_input_load(input, error, "page", index, "dpi", PDF_DPI,
                                                 "access", VIPS_ACCESS_SEQUENTIAL, NULL);
        g_autoptr(FpImage) on_paper = NULL;
        if (!image ||
            (vips_extract_band(image, &on_paper, 0, "n", 3, NULL) && !fp_image_fail(error)) ||
            !fp_decode_page(document, on_paper, error))
            return FALSE;
        count = vips_image_get_n_pages(image);
    }
    return TRUE;
}

/* For loaders that want a name, which is then ours. It lasts as long as the scratch folder. */
static char *link_to(const FpInputFile *input, GError **error)
{
    g_autofree char *link = fp_scratch_path("input", error);
    g_autofree char *target = g_canonicalize_filename(input->path, NULL);
    if (link)
        g_unlink(link);
    if (!link || (symlink(target, link) != 0 && !fp_fail_with_errno(error)))
        return NULL;
    return g_steal_pointer(&link);
}

VipsImage *fp_magick_load(const FpInputFile *input, const char *coder, int page, GError **error)
{
    g_autofree char *link = link_to(input, error);
    g_autofree char *name = g_strconcat(coder, ":", link, NULL);
    VipsImage *image = NULL;

    if (link && vips_call("magickload", name, &image, "page", page, NULL) != 0)
        fp_image_fail_to_read(error);
    return image;
}

gboolean fp_read_with_magick(FpDocument *document, const FpInputFile *input, GError **error)
{
    g_autoptr(FpImage) image = fp_magick_load(input, input->format->name, 0, error);
    FpPage *page = image ? fp_decode_page(document, image, error) : NULL;
    /* A TGA may start in any corner. */
    if (page)
        page->orientation = vips_image_get_orientation(image);
    return page != NULL;
}

gboolean fp_write_bmp(FpDocument *document, FpOutputFile *output, GError **error)
{
    g_autoptr(FpImage) image = fp_page_image(fp_document_page(document, 0));
    g_autofree void *bytes = NULL;
    size_t size = 0;

    /* The later versions of BMP are needed only for alpha. */
    if (vips_magicksave_buffer(image, &bytes, &size, "format", image->Bands == 3 ? "bmp3" : "bmp",
                               NULL))
        return fp_image_fail(error);
    fp_output_put(output, (FpSpan){bytes, size});
    return TRUE;
}

/* Some versions of ImageMagick write it upside down. */
gboolean fp_write_tga(FpDocument *document, FpOutputFile *output, GError **error)
{
    enum { TRUE_COLOR = 2, FROM_THE_TOP = 0x20 };
    const FpRaster *raster = fp_document_page(document, 0)->raster;
    if (MAX(raster->width, raster->height) > G_MAXUINT16)
        return fp_fail(error, _("The picture is too large for the format"));

    guint8 header[18] = {
        [2] = TRUE_COLOR, [16] = 8 * raster->bands, FROM_THE_TOP | 8 * (raster->bands - 3)};
    fp_set_number(header + 12, raster->width, 2, FALSE);
    fp_set_number(header + 14, raster->height, 2, FALSE);
    fp_output_put(output, (FpSpan){header, sizeof header});

    g_autoptr(GByteArray) buffer = g_byte_array_new();
    g_autofree guint8 *bgr = g_malloc(raster->row_size);
    for (int y = 0; y < raster->height; y++) {
        const guint8 *rgb = fp_raster_row(raster, y, buffer, error);
        if (!rgb)
            return FALSE;
        for (gsize i = 0; i < raster->row_size; i += raster->bands)
            for (int c = 0; c < raster->bands; c++)
                bgr[i + c] = rgb[i + (c < 3 ? 2 - c : c)];
        fp_output_put(output, (FpSpan){bgr, raster->row_size});
    }
    return TRUE;
}

/* libvips reduces floats to halves, and adds alpha. */
gboolean fp_read_exr(FpDocument *document, const FpInputFile *input, GError **error)
{
    if (fp_gimp_is_installed() || !fp_image_can("openexrload"))
        return fp_read_with_gimp(document, input, error);

    g_autofree char *link = link_to(input, error);
    g_autoptr(FpImage) image = NULL;
    return link &&
           (vips_call("openexrload", link, &image, NULL) == 0 || fp_image_fail_to_read(error)) &&
           fp_decode_page(document, image, error);
}
