/* SPDX-License-Identifier: GPL-3.0-or-later */
/* GIF and WebP, still or moving. */
#include "animation.h"

#include <webp/mux.h>

#include "batch/exif.h"

FpPage *fp_decode_frames(FpDocument *document, VipsImage *image, GError **error)
{
    FpPage *first = fp_decode_page(document, image, error);
    if (!first)
        return NULL;

    int *delays = NULL, n_delays = 0;
    if (vips_image_get_typeof(image, "delay"))
        vips_image_get_array_int(image, "delay", &delays, &n_delays);
    if (vips_image_get_typeof(image, "loop"))
        vips_image_get_int(image, "loop", &document->plays);

    const int height = vips_image_get_page_height(image);
    document->is_animation = height < image->Ysize;
    for (int i = 0; i < image->Ysize / height; i++) {
        FpPage *page = i ? fp_document_add_page(document, first->raster) : first;
        page->top = i * height;
        page->height = height;
        if (i)
            fp_color_copy(&page->color, &first->color);
        if (i < n_delays) {
            page->delay.count = delays[i];
            page->delay.per_second = 1000;
        }
    }
    return first;
}

static VipsImage *join_frames(const FpDocument *document, GError **error)
{
    const int count = (int)document->pages->len;
    g_autoptr(FpImage) scope = vips_image_new();
    VipsImage **frames = fp_image_slots(scope, count + 1), *joined = NULL;
    g_autofree int *delays = g_new(int, count);

    for (int i = 0; i < count; i++) {
        delays[i] = fp_page_delay_ms(fp_document_page(document, i));
        if (!(frames[i] = fp_frame_image(document, i, error)))
            return NULL;
    }
    if (vips_arrayjoin(frames, &frames[count], count, "across", 1, NULL) ||
        vips_copy(frames[count], &joined, NULL)) {
        fp_image_fail(error);
        return NULL;
    }
    vips_image_set_int(joined, VIPS_META_PAGE_HEIGHT, frames[0]->Ysize);
    vips_image_set_int(joined, "loop", document->plays);
    if (count > 1)
        vips_image_set_array_int(joined, "delay", delays, count);
    return joined;
}

static VipsImage *load_gif(const FpInputFile *input, FpSpan bytes, GError **error)
{
    return fp_input_load_bytes(input, bytes, error, "n", -1, "access", VIPS_ACCESS_SEQUENTIAL,
                               "fail_on", VIPS_FAIL_ON_TRUNCATED, NULL);
}

gboolean fp_read_gif(FpDocument *document, const FpInputFile *input, GError **error)
{
    const FpSpan file = input->bytes;
    if (!fp_document_admit(&(FpDocument){0}, (double)fp_span_number(file, 6, 2, FALSE),
                           (double)fp_span_number(file, 8, 2, FALSE), 1, error))
        return FALSE;

    /* Some encoders leave out the trailer, which follows the empty block that ends a frame. */
    g_autoptr(GByteArray) completed = g_byte_array_new();
    if (file.data[file.size - 1] == 0) {
        fp_append_span(completed, file);
        fp_append(completed, ";", 1);
    }
    g_autoptr(FpImage) image =
        load_gif(input, completed->len ? fp_span_of_array(completed) : file, error);
    FpPage *first = image ? fp_decode_frames(document, image, error) : NULL;
    const char *comment = NULL;
    if (first && vips_image_get_typeof(image, "gif-comment") &&
        vips_image_get_string(image, "gif-comment", &comment) == 0)
        fp_metadata_add_comment(&first->metadata,
                                (FpSpan){(const guint8 *)comment, strlen(comment)});
    return first != NULL;
}

static void put_gif_comment(FpOutputFile *output, const FpText *text)
{
    g_autofree char *comment = fp_text_as_comment(text);
    const FpSpan whole = {(guint8 *)comment, strlen(comment)};

    fp_output_put(output, (FpSpan){(const guint8 *)"!\xfe", 2});
    for (gsize at = 0; at < whole.size; at += G_MAXUINT8) {
        const FpSpan block = fp_span_part(whole, at, G_MAXUINT8);
        fp_output_put(output, (FpSpan){(guint8[]){block.size}, 1});
        fp_output_put(output, block);
    }
    fp_output_put(output, (FpSpan){(guint8[]){0}, 1});
}

gboolean fp_write_gif(FpDocument *document, FpOutputFile *output, GError **error)
{
    const GPtrArray *texts = fp_document_page(document, 0)->metadata.texts;
    g_autoptr(FpImage) image = join_frames(document, error);
    /* Error diffusion would make an animation crawl. */
    g_autoptr(GBytes) gif = image ? fp_output_encode(image, output, error, "dither",
                                                     document->pages->len > 1 ? 0.0 : 1.0, NULL)
                                  : NULL;
    if (!gif)
        return FALSE;

    const FpSpan whole = fp_span(gif);
    fp_output_put(output, fp_span_part(whole, 0, whole.size - 1));
    for (guint i = 0; texts && i < texts->len; i++)
        put_gif_comment(output, texts->pdata[i]);
    fp_output_put(output, fp_span_from(whole, whole.size - 1));
    return TRUE;
}

gboolean fp_read_webp(FpDocument *document, const FpInputFile *input, GError **error)
{
    if (fp_span_number(input->bytes, 4, 4, FALSE) + 8 > input->bytes.size)
        return fp_fail(error, _("The file is truncated"));

    g_autoptr(FpImage) image =
        fp_input_load(input, error, "n", -1, "access", VIPS_ACCESS_SEQUENTIAL, NULL);
    FpPage *first = image ? fp_decode_frames(document, image, error) : NULL;
    if (!first)
        return FALSE;
    fp_take_metadata(first, image);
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
    g_autoptr(FpImage) image = join_frames(document, error);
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
