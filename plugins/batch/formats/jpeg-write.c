/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes JPEG: the pixels by libvips, after segments of metadata. */
#include <math.h>

#include "codecs.h"
#include "jpeg-segments.h"

enum { MAX_SEGMENT = 65533, PART_SIZE = 65400, START_MARKER = 2 };

/* The best Huffman tables save a few per cent, but need the whole picture in memory. */
#define MAX_OPTIMIZED_PIXELS 16e6

#define XMP_POINTER                                                                            \
    "<x:xmpmeta xmlns:x='adobe:ns:meta/'>"                                                     \
    "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'><rdf:Description "       \
    "rdf:about='' xmlns:xmpNote='http://ns.adobe.com/xmp/note/' xmpNote:HasExtendedXMP='%s'/>" \
    "</rdf:RDF></x:xmpmeta>"

/* `name` may be NULL. Adds nothing, and returns FALSE, if it does not fit. */
static gboolean add_segment(GByteArray *out, int marker, const char *name, FpSpan head, FpSpan body)
{
    const gsize name_size = name ? strlen(name) + 1 : 0, size = name_size + head.size + body.size;
    if (size > MAX_SEGMENT)
        return FALSE;

    fp_append_big(out, 0xff00 | marker, 2);
    fp_append_big(out, size + 2, 2);
    fp_append(out, name, name_size);
    fp_append_span(out, head);
    fp_append_span(out, body);
    return TRUE;
}

static void add_in_parts(GByteArray *out, int marker, const char *name, FpSpan whole)
{
    for (gsize at = 0; at < whole.size; at += PART_SIZE)
        add_segment(out, marker, name, (FpSpan){0}, fp_span_part(whole, at, PART_SIZE));
}

static void add_resolution(GByteArray *out, const FpPage *page)
{
    /* The version, whether the unit is the inch, the two densities, and no thumbnail. */
    guint8 fields[9] = {1, 1, page->x_dpi > 0};
    fp_set_number(fields + 3, lround(CLAMP(page->x_dpi, 1, G_MAXUINT16)), 2, TRUE);
    fp_set_number(fields + 5, lround(CLAMP(page->y_dpi, 1, G_MAXUINT16)), 2, TRUE);
    add_segment(out, FP_JPEG_APP0, "JFIF", (FpSpan){0}, (FpSpan){fields, sizeof fields});
}

static void add_profile(GByteArray *out, FpSpan profile)
{
    const gsize n_parts = (profile.size + PART_SIZE - 1) / PART_SIZE;
    for (gsize i = 0; i < n_parts; i++)
        add_segment(out, FP_JPEG_APP2, FP_JPEG_PROFILE, (FpSpan){(guint8[]){i + 1, n_parts}, 2},
                    fp_span_part(profile, i * PART_SIZE, PART_SIZE));
}

/* A packet that is too long goes whole into the extension. */
static void add_xmp(GByteArray *out, const FpMetadata *metadata)
{
    const gboolean fits =
        add_segment(out, FP_JPEG_APP1, FP_JPEG_XMP, (FpSpan){0}, fp_span(metadata->xmp));
    const FpSpan extension = fp_span(fits ? metadata->xmp_extension : metadata->xmp);
    g_autofree char *lower =
        g_compute_checksum_for_data(G_CHECKSUM_MD5, extension.data, extension.size);
    g_autofree char *digest = g_ascii_strup(lower, -1);

    if (!fits) {
        g_autofree char *pointer = g_strdup_printf(XMP_POINTER, digest);
        add_in_parts(out, FP_JPEG_APP1, FP_JPEG_XMP, (FpSpan){(guint8 *)pointer, strlen(pointer)});
    }
    for (gsize at = 0; at < extension.size; at += PART_SIZE) {
        guint8 head[FP_JPEG_DIGEST_SIZE + 8];
        memcpy(head, digest, FP_JPEG_DIGEST_SIZE);
        fp_set_number(head + FP_JPEG_DIGEST_SIZE, extension.size, 4, TRUE);
        fp_set_number(head + FP_JPEG_DIGEST_SIZE + 4, at, 4, TRUE);
        add_segment(out, FP_JPEG_APP1, FP_JPEG_XMP_EXTENSION, (FpSpan){head, sizeof head},
                    fp_span_part(extension, at, PART_SIZE));
    }
}

static void add_metadata(GByteArray *out, FpDocument *document, const FpPage *page)
{
    const FpMetadata *metadata = &page->metadata;
    g_autoptr(GBytes) resources = metadata->iptc ? fp_iptc_to_resources(metadata->iptc) : NULL;

    add_resolution(out, page);
    if (metadata->exif && !add_segment(out, FP_JPEG_APP1, FP_JPEG_EXIF, (FpSpan){(guint8[]){0}, 1},
                                       fp_span(metadata->exif)))
        fp_document_note(document, _("Its Exif is too long for a JPEG, and is left out"));
    if (metadata->xmp)
        add_xmp(out, metadata);
    add_profile(out, fp_span(page->color.profile));
    add_in_parts(out, FP_JPEG_APP13, FP_JPEG_PHOTOSHOP, fp_span(resources));
    for (guint i = 0; metadata->texts && i < metadata->texts->len; i++) {
        g_autofree char *comment = fp_text_as_comment(metadata->texts->pdata[i]);
        add_in_parts(out, FP_JPEG_COMMENT, NULL, (FpSpan){(guint8 *)comment, strlen(comment)});
    }
}

gboolean fp_write_jpeg(FpDocument *document, FpOutputFile *output, GError **error)
{
    const FpPage *page = fp_document_page(document, 0);
    g_autoptr(FpImage) image = fp_page_image(page);
    g_autoptr(GByteArray) segments = g_byte_array_new();

    add_metadata(segments, document, page);
    /* Subsampled colour would blur the ink's edges. */
    return fp_output_save(image, output, START_MARKER, fp_span_of_array(segments), error, "strip",
                          TRUE, "Q", output->quality, "subsample_mode", VIPS_FOREIGN_SUBSAMPLE_OFF,
                          "optimize_coding",
                          (double)image->Xsize * image->Ysize <= MAX_OPTIMIZED_PIXELS, NULL);
}
