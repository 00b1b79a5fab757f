/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes TIFF, with each page's own size, samples and metadata. */
#include <errno.h>
#include <unistd.h>

#include "tiff-pages.h"

#define STRIP_SIZE (256 << 10)
/* Beyond this many bytes of pixels, offsets of 32 bits may not do. */
#define MAX_CLASSIC_SIZE 3.9e9

static void describe_pixels(TIFF *tiff, const FpPage *page, int rows_per_strip)
{
    const FpRaster *raster = page->raster;
    const gboolean is_float = vips_band_format_isfloat(raster->format);

    TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, raster->width);
    TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, raster->height);
    TIFFSetField(tiff, TIFFTAG_ORIENTATION, ORIENTATION_TOPLEFT);
    TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, raster->bands);
    TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, page->bits);
    TIFFSetField(tiff, TIFFTAG_SAMPLEFORMAT, is_float ? SAMPLEFORMAT_IEEEFP : SAMPLEFORMAT_UINT);
    TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC,
                 raster->bands < 3 ? PHOTOMETRIC_MINISBLACK : PHOTOMETRIC_RGB);
    TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
    TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP, rows_per_strip);
    TIFFSetField(tiff, TIFFTAG_COMPRESSION, COMPRESSION_ADOBE_DEFLATE);
    if (!is_float)
        TIFFSetField(tiff, TIFFTAG_PREDICTOR, PREDICTOR_HORIZONTAL);
    if (fp_raster_has_alpha(raster))
        TIFFSetField(tiff, TIFFTAG_EXTRASAMPLES, 1, (guint16[]){EXTRASAMPLE_UNASSALPHA});
    if (page->x_dpi) {
        TIFFSetField(tiff, TIFFTAG_RESOLUTIONUNIT, RESUNIT_INCH);
        TIFFSetField(tiff, TIFFTAG_XRESOLUTION, page->x_dpi);
        TIFFSetField(tiff, TIFFTAG_YRESOLUTION, page->y_dpi);
    }
}

static void set_block(TIFF *tiff, int tag, GBytes *bytes)
{
    const FpSpan block = fp_span(bytes);
    const TIFFField *field = TIFFFieldWithTag(tiff, tag);
    /* Older versions of libtiff count IPTC in words. */
    const int unit = MAX(TIFFDataWidth(TIFFFieldDataType(field)), 1);
    g_autofree guint8 *padded = g_malloc0(block.size + unit);

    if (block.size)
        TIFFSetField(tiff, tag, (guint32)((block.size + unit - 1) / unit),
                     memcpy(padded, block.data, block.size));
}

/* Text, or a few bytes or short numbers, under a tag that libtiff may not know. */
static void set_described(TIFF *tiff, FpField field, gboolean big_endian)
{
    const TIFFDataType type = field.type;
    if (type > TIFF_SHORT)
        return;
    if (!TIFFFindField(tiff, field.tag, TIFF_ANY))
        TIFFMergeFieldInfo(tiff,
                           &(TIFFFieldInfo){field.tag, TIFF_VARIABLE2, TIFF_VARIABLE2, type,
                                            FIELD_CUSTOM, TRUE, TRUE, "Exif"},
                           1);
    const TIFFField *known = TIFFFindField(tiff, field.tag, type);
    g_autofree char *value = g_malloc0(field.value.size + 2);
    memcpy(value, field.value.data, field.value.size);
    for (guint32 i = 0; type == TIFF_SHORT && i < field.count; i++)
        ((guint16 *)value)[i] = fp_span_number(field.value, 2 * i, 2, big_endian);

    if (known && TIFFFieldPassCount(known))
        TIFFSetField(tiff, field.tag, field.count, value);
    else if (known && type == TIFF_ASCII)
        TIFFSetField(tiff, field.tag, value);
    else if (known && type == TIFF_SHORT && TIFFFieldWriteCount(known) == 1)
        TIFFSetField(tiff, field.tag, *(guint16 *)value);
}

/* libtiff would pass each number through a float, so these directories are written beside it. */
static gboolean add_directory(TIFF *tiff, FpDirectory first, int tag)
{
    const int fd = TIFFFileno(tiff);
    const off_t base = (lseek(fd, 0, SEEK_END) + 1) / 2 * 2;
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    const guint64 offset =
        fp_directory_write(fp_directory_child(first, tag), bytes, base, TIFFIsBigEndian(tiff));

    return !offset || (pwrite(fd, bytes->data, bytes->len, base) == (gssize)bytes->len &&
                       TIFFSetField(tiff, tag, offset));
}

static gboolean describe_photo(TIFF *tiff, FpDocument *document, const FpPage *page)
{
    const FpDirectory first = fp_exif_first(fp_span(page->metadata.exif));

    set_block(tiff, TIFFTAG_ICCPROFILE, page->color.profile);
    set_block(tiff, TIFFTAG_XMLPACKET, page->metadata.xmp);
    set_block(tiff, TIFFTAG_RICHTIFFIPTC, page->metadata.iptc);
    for (int i = 0; i < fp_directory_size(first); i++)
        if (fp_field_describes_photo(fp_directory_field(first, i)))
            set_described(tiff, fp_directory_field(first, i), fp_exif_is_big_endian(first.file));

    if (!TIFFIsBigTIFF(tiff))
        return add_directory(tiff, first, FP_TAG_EXIF_DIRECTORY) &&
               add_directory(tiff, first, FP_TAG_GPS_DIRECTORY);
    if (page->metadata.exif)
        fp_document_note(document, _("The camera's settings are left out of a TIFF this large"));
    return TRUE;
}

static gboolean write_strips(TIFF *tiff, const FpRaster *raster, int rows_per_strip, GError **error)
{
    g_autoptr(GByteArray) buffer = g_byte_array_new();
    /* libtiff works in the bytes that it is given. */
    g_autofree guint8 *strip = g_malloc(raster->row_size * rows_per_strip);

    for (int y = 0; y < raster->height; y += rows_per_strip) {
        const FpRect rows = {0, y, raster->width, MIN(rows_per_strip, raster->height - y)};
        gsize stride = 0;
        const guint8 *pixels = fp_raster_get(raster, &rows, buffer, &stride, error);
        if (!pixels)
            return FALSE;
        memcpy(strip, pixels, stride * rows.height);
        if (TIFFWriteEncodedStrip(tiff, y / rows_per_strip, strip,
                                  (tmsize_t)(stride * rows.height)) < 0)
            return FALSE;
    }
    return TRUE;
}

static gboolean write_page(TIFF *tiff, FpDocument *document, guint index, GError **error)
{
    const FpPage *page = fp_document_page(document, index);
    const int rows_per_strip = CLAMP((int)(STRIP_SIZE / page->raster->row_size), 1, page->height);

    describe_pixels(tiff, page, rows_per_strip);
    if (document->pages->len > 1) {
        TIFFSetField(tiff, TIFFTAG_SUBFILETYPE, FILETYPE_PAGE);
        TIFFSetField(tiff, TIFFTAG_PAGENUMBER, index, document->pages->len);
    }
    /* GIMP names its layers so, and finds a frame's delay there. */
    g_autofree char *name =
        g_strdup_printf("Frame %u (%dms) (replace)", index + 1, fp_page_delay_ms(page));
    if (document->is_animation)
        TIFFSetField(tiff, TIFFTAG_PAGENAME, name);

    errno = 0;
    if (describe_photo(tiff, document, page) &&
        write_strips(tiff, page->raster, rows_per_strip, error) && TIFFWriteDirectory(tiff))
        return TRUE;
    return !*error && (errno ? fp_fail_with_errno(error) : fp_image_fail(error));
}

gboolean fp_write_tiff(FpDocument *document, FpOutputFile *output, GError **error)
{
    double size = 0;
    for (guint i = 0; i < document->pages->len; i++)
        size += (double)fp_document_page(document, i)->raster->row_size *
                fp_document_page(document, i)->height;

    g_autoptr(TIFF) tiff = TIFFOpen(output->path, size > MAX_CLASSIC_SIZE ? "w8" : "w");
    if (!tiff)
        return fp_fail_with_errno(error);
    for (guint i = 0; i < document->pages->len; i++)
        if (!write_page(tiff, document, i, error))
            return FALSE;
    return TRUE;
}
