/* SPDX-License-Identifier: GPL-3.0-or-later */
/* WebP, still or moving. libvips would rewrite the Exif, so libwebp adds the metadata. */
#include <webp/mux.h>

#include "animation.h"
#include "batch/exif.h"

gboolean fp_read_webp(FpDocument *document, const FpInputFile *input, GError **error)
{
    if (fp_span_number(input->bytes, 4, 4, FALSE) + 8 > input->bytes.size)
        return fp_fail(error, _("The file is truncated"));

    g_autoptr(FpImage) image =
        fp_input_load(input, error, "n", -1, "access", VIPS_ACCESS_SEQUENTIAL, NULL);
    FpPage *first = image ? fp_decode_frames(document, image, error) : NULL;
    if (!first)
        return FALSE;
    g_autoptr(GBytes) exif = fp_image_blob(image, VIPS_META_EXIF_NAME);
    first->metadata.exif = fp_exif_from_span(fp_span(exif));
    first->metadata.xmp = fp_image_blob(image, VIPS_META_XMP_NAME);
    fp_exif_resolution(first->metadata.exif, &first->x_dpi, &first->y_dpi);
    for (guint i = 0; i < document->pages->len; i++)
        fp_document_page(document, i)->orientation = fp_exif_orientation(first->metadata.exif);
    return TRUE;
}

static gboolean set_chunk(WebPMux *mux, const char *type, GBytes *bytes)
{
    const FpSpan span = fp_span(bytes);
    if (!bytes)
        return WebPMuxDeleteChunk(mux, type) != WEBP_MUX_INVALID_ARGUMENT;
    return WebPMuxSetChunk(mux, type, &(WebPData){span.data, span.size}, FALSE) == WEBP_MUX_OK;
}

gboolean fp_write_webp(FpDocument *document, FpOutputFile *output, GError **error)
{
    const FpPage *first = fp_document_page(document, 0);
    g_autoptr(FpImage) image = fp_join_frames(document, error);
    const gboolean lossless = output->quality == 100;
    /* Without loss, Q is the effort. */
    g_autoptr(GBytes) bare =
        image ? fp_output_encode(image, output, error, "strip", TRUE, "Q",
                                 lossless ? 75 : output->quality, "lossless", lossless, NULL)
              : NULL;
    if (!bare)
        return FALSE;

    WebPMux *mux = WebPMuxCreate(&(WebPData){fp_span(bare).data, fp_span(bare).size}, FALSE);
    WebPData whole = {0};
    const gboolean assembled = mux && set_chunk(mux, "ICCP", first->color.profile) &&
                               set_chunk(mux, "EXIF", first->metadata.exif) &&
                               set_chunk(mux, "XMP ", first->metadata.xmp) &&
                               WebPMuxAssemble(mux, &whole) == WEBP_MUX_OK;
    fp_output_put(output, (FpSpan){whole.bytes, whole.size});
    WebPDataClear(&whole);
    WebPMuxDelete(mux);
    return assembled || fp_fail(error, _("The metadata cannot be added"));
}
