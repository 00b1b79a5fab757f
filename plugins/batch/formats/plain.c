/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The formats that hold little but pixels. */
#include "codecs.h"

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

/* libvips reduces floats to halves, and adds alpha. */
gboolean fp_read_exr(FpDocument *document, const FpInputFile *input, GError **error)
{
    if (fp_gimp_is_installed() || !fp_image_can("openexrload"))
        return fp_read_with_gimp(document, input, error);

    g_autofree char *link = fp_input_link(input->path, "input", error);
    g_autoptr(FpImage) image = NULL;
    return link &&
           (vips_call("openexrload", link, &image, NULL) == 0 || fp_image_fail_to_read(error)) &&
           fp_decode_page(document, image, error);
}
