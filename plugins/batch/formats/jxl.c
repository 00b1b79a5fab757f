/* SPDX-License-Identifier: GPL-3.0-or-later */
/* JPEG XL. libvips does the pixels; before version 8.15 it passes over the boxes of metadata. */
#include <jxl/decode.h>

#include "animation.h"
#include "batch/exif.h"

G_DEFINE_AUTOPTR_CLEANUP_FUNC(JxlDecoder, JxlDecoderDestroy)

#define CONTAINER                        \
    "\0\0\0\x0cJXL \r\n\x87\n\0\0\0\x14" \
    "ftypjxl \0\0\0\0jxl "
#define MAX_BOX_SIZE (64 << 20)

/* The decoder has just reached the box, which may be compressed. `status` gets its next event. */
static GBytes *read_box(JxlDecoder *decoder, JxlDecoderStatus *status)
{
    g_autoptr(GByteArray) box = g_byte_array_new();

    do {
        const guint filled = box->len, room = MAX(filled, 4096);
        g_byte_array_set_size(box, filled + room);
        JxlDecoderSetBoxBuffer(decoder, box->data + filled, room);
        *status = JxlDecoderProcessInput(decoder);
        g_byte_array_set_size(box, box->len - JxlDecoderReleaseBoxBuffer(decoder));
    } while (*status == JXL_DEC_BOX_NEED_MORE_OUTPUT && box->len < MAX_BOX_SIZE);
    return fp_span_copy(fp_span_of_array(box));
}

static gboolean inspect(FpSpan file, JxlBasicInfo *info, FpMetadata *metadata, GError **error)
{
    g_autoptr(JxlDecoder) decoder = JxlDecoderCreate(NULL);
    JxlDecoderSubscribeEvents(decoder, JXL_DEC_BASIC_INFO | JXL_DEC_BOX);
    JxlDecoderSetDecompressBoxes(decoder, TRUE);
    JxlDecoderSetInput(decoder, file.data, file.size);
    JxlDecoderCloseInput(decoder);

    JxlDecoderStatus status = JxlDecoderProcessInput(decoder);
    while (status == JXL_DEC_BASIC_INFO || status == JXL_DEC_BOX) {
        JxlBoxType type = "";
        if (status == JXL_DEC_BOX)
            JxlDecoderGetBoxType(decoder, type, TRUE);
        if (memcmp(type, "Exif", sizeof type) == 0 && !metadata->exif) {
            g_autoptr(GBytes) box = read_box(decoder, &status);
            metadata->exif = fp_exif_from_span(fp_span(box));
        } else if (memcmp(type, "xml ", sizeof type) == 0 && !metadata->xmp) {
            metadata->xmp = read_box(decoder, &status);
        } else {
            status = JxlDecoderProcessInput(decoder);
        }
    }
    if (JxlDecoderGetBasicInfo(decoder, info) != JXL_DEC_SUCCESS)
        return fp_fail_as_damaged(error, "");
    return fp_document_admit(&(FpDocument){0}, info->xsize, info->ysize, 1, error);
}

static VipsImage *load(const FpInputFile *input, gboolean is_animated, GError **error)
{
    if (!is_animated)
        return fp_input_load(input, error, "access", VIPS_ACCESS_SEQUENTIAL, NULL);
    if (vips_version(0) > 8 || vips_version(1) >= 16)
        return fp_input_load(input, error, "access", VIPS_ACCESS_SEQUENTIAL, "n", -1, NULL);
    fp_fail(error, _("It is an animated JPEG XL, which needs libvips 8.16 or later"));
    return NULL;
}

/* The decoder turns the picture, whatever Exif says. */
gboolean fp_read_jxl(FpDocument *document, const FpInputFile *input, GError **error)
{
    JxlBasicInfo info;
    FpMetadata metadata = {0};
    g_autoptr(FpImage) image = inspect(input->bytes, &info, &metadata, error)
                                   ? load(input, info.have_animation, error)
                                   : NULL;
    FpPage *first = image ? fp_decode_frames(document, image, error) : NULL;

    if (first) {
        first->metadata = metadata;
        fp_exif_resolution(metadata.exif, &first->x_dpi, &first->y_dpi);
    } else {
        fp_metadata_clear(&metadata);
    }
    return first != NULL;
}

static void put_box(FpOutputFile *output, const char *type, gsize padding, FpSpan content)
{
    guint8 head[12] = {0};

    fp_set_number(head, 8 + padding + content.size, 4, TRUE);
    memcpy(head + 4, type, 4);
    if (content.size) {
        fp_output_put(output, (FpSpan){head, 8 + padding});
        fp_output_put(output, content);
    }
}

gboolean fp_write_jxl(FpDocument *document, FpOutputFile *output, GError **error)
{
    const FpPage *page = fp_document_page(document, 0);
    const FpSpan profile = fp_span(page->color.profile);
    g_autoptr(FpImage) image = fp_page_image(page);
    if (profile.size)
        vips_image_set_blob_copy(image, VIPS_META_ICC_NAME, profile.data, profile.size);
    g_autoptr(GBytes) saved = fp_output_encode(image, output, error, "Q", output->quality,
                                               "lossless", output->quality == 100, NULL);
    if (!saved)
        return FALSE;

    /* Of any container that libvips made, all stays but its own Exif. */
    const FpSpan start = {(const guint8 *)CONTAINER, sizeof CONTAINER - 1};
    const gboolean has_boxes = fp_span_starts(fp_span(saved), CONTAINER, 12);
    const FpSpan exif = fp_span(page->metadata.exif), xmp = fp_span(page->metadata.xmp);
    FpSpan rest = fp_span(saved);
    if (!has_boxes && (exif.size || xmp.size)) {
        fp_output_put(output, start);
        put_box(output, "jxlc", 0, rest);
    } else if (!has_boxes) {
        fp_output_put(output, rest);
    }
    while (has_boxes && rest.size > 8) {
        const gsize size = fp_span_big(rest, 0, 4) >= 8 ? fp_span_big(rest, 0, 4) : rest.size;
        if (!fp_span_starts(fp_span_from(rest, 4), "Exif", 4) &&
            !fp_span_starts(fp_span_from(rest, 4), "brob", 4))
            put_box(output, (const char *)rest.data + 4, 0, fp_span_part(rest, 8, size - 8));
        rest = fp_span_from(rest, size);
    }
    put_box(output, "Exif", 4, exif);
    put_box(output, "xml ", 0, xmp);
    return TRUE;
}
