/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The formats of Netpbm. */
#include <math.h>

#include "codecs.h"

/* A PFM's rows run from the bottom up, which not every version of libvips knows. */
static gboolean turns_pfm_over(void)
{
    static const char one_below_zero[] = "Pf\n1 2\n-1\n\0\0\x80\x3f\0\0\0\0";
    VipsSource *source = vips_source_new_from_memory(one_below_zero, sizeof one_below_zero - 1);
    g_autoptr(FpImage) image = NULL;
    int row = 0;

    if (vips_call("ppmload_source", source, &image, NULL) == 0)
        vips_max(image, &(double){0}, "y", &row, NULL);
    g_object_unref(source);
    return row == 0;
}

gboolean fp_read_pnm(FpDocument *document, const FpInputFile *input, GError **error)
{
    g_autoptr(FpImage) image = fp_input_load(input, error, "access", VIPS_ACCESS_SEQUENTIAL, NULL);
    if (!image || !fp_document_admit(&(FpDocument){0}, image->Xsize, image->Ysize, 1, error))
        return FALSE;
    /* libvips would map the missing part. A sample in text takes a byte at the least. */
    const char kind = (char)input->bytes.data[1];
    const double size = kind == '4'  ? ceil(image->Xsize / 8.0) * image->Ysize
                        : kind < '4' ? (double)VIPS_IMAGE_N_PELS(image) * image->Bands
                                     : (double)VIPS_IMAGE_SIZEOF_IMAGE(image);
    if (size >= (double)input->bytes.size)
        return fp_fail(error, _("The file is truncated"));

    FpPage *page = fp_decode_page(document, image, error);
    double white = 0;
    if (page && vips_image_get_typeof(image, "ppm-max-value") &&
        vips_image_get_double(image, "ppm-max-value", &white) == 0 && white > 0)
        page->white = white;
    if (page && g_ascii_tolower(kind) == 'f' && turns_pfm_over())
        page->orientation = 4;
    return page != NULL;
}

/* Floyd and Steinberg's error diffusion, to black and white. */
static gboolean dither(FpRaster *grey, GError **error)
{
    g_autoptr(GByteArray) buffer = g_byte_array_new();
    g_autofree guint8 *result = g_malloc(grey->width);
    g_autofree float *errors = g_new0(float, 2 * (grey->width + 2));

    for (int y = 0; y < grey->height; y++) {
        const guint8 *row = fp_raster_row(grey, y, buffer, error);
        if (!row)
            return FALSE;
        float *here = errors + y % 2 * (grey->width + 2) + 1;
        float *below = errors + (y + 1) % 2 * (grey->width + 2) + 1;
        memset(below - 1, 0, (grey->width + 2) * sizeof *below);
        for (int x = 0; x < grey->width; x++) {
            result[x] = row[x] + here[x] < 128 ? 0 : 255;
            const float rest = (row[x] + here[x] - result[x]) / 16;
            here[x + 1] += 7 * rest;
            below[x - 1] += 3 * rest;
            below[x] += 5 * rest;
            below[x + 1] += rest;
        }
        if (!fp_raster_put(grey, 0, y, result, grey->width, error))
            return FALSE;
    }
    return TRUE;
}

gboolean fp_write_pnm(FpDocument *document, FpOutputFile *output, GError **error)
{
    const FpPage *page = fp_document_page(document, 0);
    const FpTraits traits = output->format->traits;
    if (traits & FP_ONLY_BILEVEL && !dither(page->raster, error))
        return FALSE;

    g_autoptr(FpImage) image = fp_page_image(page);
    const VipsForeignPpmFormat kind = traits & FP_ONLY_BILEVEL ? VIPS_FOREIGN_PPM_FORMAT_PBM
                                      : traits & FP_ONLY_FLOAT ? VIPS_FOREIGN_PPM_FORMAT_PFM
                                      : image->Bands == 1      ? VIPS_FOREIGN_PPM_FORMAT_PGM
                                                               : VIPS_FOREIGN_PPM_FORMAT_PPM;
    g_autoptr(FpImage) flipped = NULL;
    if (traits & FP_ONLY_FLOAT && turns_pfm_over() &&
        vips_flip(image, &flipped, VIPS_DIRECTION_VERTICAL, NULL))
        return fp_image_fail(error);
    return fp_output_save(flipped ? flipped : image, output, 0, (FpSpan){0}, error, "strip", TRUE,
                          "format", kind, NULL);
}
