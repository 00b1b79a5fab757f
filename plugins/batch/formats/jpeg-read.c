/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads JPEG. libvips decodes it, but cannot tell damage from the quirks of cameras, and passes
 * over some metadata. So libjpeg looks at the file first. */
#include <setjmp.h>

#include "batch/exif.h"
#include "codecs.h"
#include "jpeg-segments.h"

#include <jpeglib.h>

#include <jerror.h>

typedef struct {
    struct jpeg_error_mgr manager;
    struct jpeg_decompress_struct decoder;
    jmp_buf escape;
    gboolean ran_out;
} Inspection;

G_GNUC_NORETURN static void on_error(j_common_ptr decoder)
{
    longjmp(((Inspection *)decoder->err)->escape, 1);
}

/* A file without its end marker runs out too. If pixels are missing, another warning follows. */
static void on_message(j_common_ptr decoder, int level)
{
    const int code = decoder->err->msg_code;

    if (level >= 0)
        return;
    ((Inspection *)decoder->err)->ran_out |= code == JWRN_JPEG_EOF;
    if (code != JWRN_JPEG_EOF && code != JWRN_EXTRANEOUS_DATA && code != JWRN_JFIF_MAJOR &&
        code != JWRN_ADOBE_XFORM && code != JWRN_NOT_SEQUENTIAL)
        on_error(decoder);
}

/* Every bit is read, but for a picture an eighth the size. */
static gboolean has_all_pixels(Inspection *inspection)
{
    struct jpeg_decompress_struct *decoder = &inspection->decoder;

    decoder->scale_denom = 8;
    jpeg_start_decompress(decoder);
    JSAMPARRAY row = decoder->mem->alloc_sarray(
        (j_common_ptr)decoder, JPOOL_IMAGE, decoder->output_width * decoder->output_components, 1);
    while (decoder->output_scanline < decoder->output_height)
        jpeg_read_scanlines(decoder, row, 1);

    /* A progressive file may end between two scans. */
    for (int c = 0; inspection->ran_out && decoder->coef_bits && c < decoder->num_components; c++)
        for (int i = 0; i < DCTSIZE2; i++)
            if (decoder->coef_bits[c][i] != 0)
                return FALSE;
    return !(inspection->ran_out && decoder->arith_code);
}

static gboolean inspect(Inspection *inspection, FpSpan bytes, GError **error)
{
    struct jpeg_decompress_struct *decoder = &inspection->decoder;

    decoder->err = jpeg_std_error(&inspection->manager);
    inspection->manager.error_exit = on_error;
    inspection->manager.emit_message = on_message;
    if (setjmp(inspection->escape)) {
        char reason[JMSG_LENGTH_MAX];
        inspection->manager.format_message((j_common_ptr)decoder, reason);
        return inspection->ran_out ? fp_fail(error, _("The file is truncated"))
                                   : fp_fail_as_damaged(error, reason);
    }

    jpeg_create_decompress(decoder);
    jpeg_mem_src(decoder, bytes.data, bytes.size);
    for (const int *marker = (const int[]){FP_JPEG_APP1, FP_JPEG_APP2, FP_JPEG_APP13, JPEG_COM, 0};
         *marker; marker++)
        jpeg_save_markers(decoder, *marker, G_MAXUINT16);
    jpeg_read_header(decoder, TRUE);
    return fp_document_admit(&(FpDocument){0}, decoder->image_width, decoder->image_height, 1,
                             error) &&
           (has_all_pixels(inspection) || fp_fail(error, _("The file is truncated")));
}

/* What follows the name, if the segment starts with it. */
static FpSpan after(FpSpan segment, const char *name)
{
    const gsize size = strlen(name) + 1;
    return fp_span_starts(segment, name, size) ? fp_span_from(segment, size) : (FpSpan){0};
}

/* The index of the Multi-Picture Format, which mostly lists mere previews. */
static gboolean lists_other_pictures(FpSpan index)
{
    enum { TAG_ENTRIES = 0xb002, ENTRY = 16, PREVIEW = 1 };
    const FpSpan entries = fp_directory_find(fp_exif_first(index), TAG_ENTRIES).value;

    for (gsize at = ENTRY; at < entries.size; at += ENTRY)
        if ((fp_span_number(entries, at, 4, fp_exif_is_big_endian(index)) >> 16 & 0xff) != PREVIEW)
            return TRUE;
    return FALSE;
}

static void take_segments(FpDocument *document, FpMetadata *metadata, jpeg_saved_marker_ptr marker)
{
    g_autoptr(GByteArray) extension = g_byte_array_new();
    g_autoptr(GByteArray) resources = g_byte_array_new();

    for (; marker; marker = marker->next) {
        const FpSpan segment = {marker->data, marker->data_length};
        const FpSpan part = after(segment, FP_JPEG_XMP_EXTENSION);
        if (marker->marker == JPEG_COM)
            fp_metadata_add_comment(metadata, segment);
        if (!metadata->exif)
            metadata->exif = fp_exif_from_span(after(segment, FP_JPEG_EXIF));
        if (!metadata->xmp)
            metadata->xmp = fp_span_copy(after(segment, FP_JPEG_XMP));
        if (fp_span_big(part, FP_JPEG_DIGEST_SIZE + 4, 4) == extension->len)
            fp_append_span(extension, fp_span_from(part, FP_JPEG_DIGEST_SIZE + 8));
        fp_append_span(resources, after(segment, FP_JPEG_PHOTOSHOP));
        if (lists_other_pictures(after(segment, "MPF")))
            fp_document_note(document,
                             _("Its further pictures, such as a depth map or the gain map "
                               "of HDR, are left out"));
    }
    metadata->xmp_extension = metadata->xmp ? fp_span_copy(fp_span_of_array(extension)) : NULL;
    metadata->iptc = fp_iptc_from_resources(fp_span_of_array(resources));
}

gboolean fp_read_jpeg(FpDocument *document, const FpInputFile *input, GError **error)
{
    Inspection inspection = {0};
    FpMetadata metadata = {0};
    const gboolean is_whole = inspect(&inspection, input->bytes, error);
    if (is_whole)
        take_segments(document, &metadata, inspection.decoder.marker_list);
    jpeg_destroy_decompress(&inspection.decoder);

    g_autoptr(FpImage) image =
        is_whole ? fp_input_load(input, error, "access", VIPS_ACCESS_SEQUENTIAL, NULL) : NULL;
    FpPage *page = image ? fp_decode_page(document, image, error) : NULL;
    if (!page) {
        fp_metadata_clear(&metadata);
        return FALSE;
    }
    page->metadata = metadata;
    page->orientation = fp_exif_orientation(metadata.exif);
    if (image->Bands == 3 && !vips_image_get_typeof(image, VIPS_META_ICC_NAME) &&
        fp_exif_says_adobe_rgb(metadata.exif))
        fp_color_set_primaries(&page->color, &fp_adobe_primaries);
    return TRUE;
}
