/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads TIFF, page by page. */
#include "tiff-pages.h"

static FpDirectory directory_of(TIFF *tiff, const FpInputFile *input)
{
    return (FpDirectory){.file = input->bytes, .at = TIFFCurrentDirOffset(tiff)};
}

static gboolean is_reduced(TIFF *tiff)
{
    return (fp_tiff_long(tiff, TIFFTAG_SUBFILETYPE) & FILETYPE_REDUCEDIMAGE) != 0;
}

/* Most cameras' raw files are TIFFs, whose pages are mere previews. */
static gboolean is_camera_raw(TIFF *tiff, const FpInputFile *input)
{
    const FpDirectory first = directory_of(tiff, input);
    return fp_span_starts(fp_span_from(input->bytes, 8), "CR\2", 3) ||
           fp_directory_find(first, TIFFTAG_DNGVERSION).tag ||
           (is_reduced(tiff) && fp_directory_find(first, TIFFTAG_SUBIFD).tag);
}

static gboolean has_all_data(TIFF *tiff, gsize file_size)
{
    const guint32 count = TIFFIsTiled(tiff) ? TIFFNumberOfTiles(tiff) : TIFFNumberOfStrips(tiff);

    for (guint32 i = 0; i < count; i++)
        if (TIFFGetStrileOffset(tiff, i) + TIFFGetStrileByteCount(tiff, i) > file_size)
            return FALSE;
    return TRUE;
}

static void take_metadata(FpMetadata *metadata, FpDirectory page, gboolean is_from_gimp)
{
    metadata->exif = fp_exif_from_page(page, is_from_gimp);
    metadata->xmp = fp_span_copy(fp_directory_find(page, TIFFTAG_XMLPACKET).value);
    metadata->iptc = fp_span_copy(fp_directory_find(page, TIFFTAG_RICHTIFFIPTC).value);
    if (!metadata->iptc)
        metadata->iptc = fp_iptc_from_resources(fp_directory_find(page, TIFFTAG_PHOTOSHOP).value);
}

static void take_resolution(FpPage *page, TIFF *tiff)
{
    const guint32 unit = fp_tiff_short(tiff, TIFFTAG_RESOLUTIONUNIT);
    float x = 0, y = 0;

    if (unit == RESUNIT_NONE || !TIFFGetField(tiff, TIFFTAG_XRESOLUTION, &x) ||
        !TIFFGetField(tiff, TIFFTAG_YRESOLUTION, &y) || !(x > 0 && y > 0))
        x = y = 0;
    page->x_dpi = x * (unit == RESUNIT_CENTIMETER ? 2.54 : 1);
    page->y_dpi = y * (unit == RESUNIT_CENTIMETER ? 2.54 : 1);
}

static FpPage *decode(FpDocument *document, const FpInputFile *input, TIFF *tiff, GError **error)
{
    if (fp_tiff_has_odd_samples(tiff))
        return fp_tiff_decode_odd_samples(document, tiff, error);

    g_autoptr(FpImage) image =
        fp_input_load(input, error, "page", (int)TIFFCurrentDirectory(tiff), "access",
                      VIPS_ACCESS_SEQUENTIAL, "fail_on", VIPS_FAIL_ON_ERROR, NULL);
    return image ? fp_decode_page(document, image, error) : NULL;
}

static gboolean read_page(FpDocument *document, const FpInputFile *input, TIFF *tiff,
                          GError **error)
{
    if (!fp_document_admit(&(FpDocument){0}, fp_tiff_long(tiff, TIFFTAG_IMAGEWIDTH),
                           fp_tiff_long(tiff, TIFFTAG_IMAGELENGTH), 1, error))
        return FALSE;
    if (!has_all_data(tiff, input->bytes.size))
        return fp_fail(error, _("The file is truncated"));

    FpPage *page = decode(document, input, tiff, error);
    if (!page)
        return FALSE;
    const guint32 orientation = fp_tiff_short(tiff, TIFFTAG_ORIENTATION);
    page->orientation = orientation >= 1 && orientation <= 8 ? (int)orientation : 1;
    take_resolution(page, tiff);
    take_metadata(&page->metadata, directory_of(tiff, input), input->is_from_gimp);
    return TRUE;
}

gboolean fp_read_tiff(FpDocument *document, const FpInputFile *input, GError **error)
{
    g_autoptr(TIFF) tiff = TIFFOpen(input->path, "rm");
    if (!tiff)
        return fp_fail_as_damaged(error, "");
    if (!input->is_from_gimp && is_camera_raw(tiff, input))
        return fp_read_with_gimp(document, input, error);

    for (;;) {
        const gboolean is_last = TIFFLastDirectory(tiff);
        const gboolean is_only_chance = is_last && document->pages->len == 0;
        if (fp_tiff_long(tiff, TIFFTAG_SUBFILETYPE) & FILETYPE_MASK)
            fp_document_note(document, _("Its further channels are left out"));
        else if ((!is_reduced(tiff) || is_only_chance) && !read_page(document, input, tiff, error))
            return FALSE;
        if (is_last)
            return TRUE;
        if (!TIFFReadDirectory(tiff))
            return fp_fail_as_damaged(error, _("a page cannot be read"));
    }
}
