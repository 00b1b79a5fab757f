/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Opens a file by its content, and turns what libvips loads into pages. */
#include <fcntl.h>
#include <glib/gstdio.h>
#include <math.h>
#include <unistd.h>

#include "codecs.h"

static GMappedFile *map_file(const char *path, GError **error)
{
    GStatBuf status;
    if (g_stat(path, &status) != 0 || g_access(path, R_OK) != 0)
        fp_fail_with_errno(error);
    else if (!S_ISREG(status.st_mode))
        fp_fail(error, _("Not a regular file"));
    else if (status.st_size == 0)
        fp_fail(error, _("The file is empty"));
    else
        return g_mapped_file_new(path, FALSE, error);
    return NULL;
}

gboolean fp_read_file(FpDocument *document, const char *path, gboolean is_from_gimp, GError **error)
{
    g_autoptr(GMappedFile) map = map_file(path, error);
    if (!map)
        return FALSE;

    const FpSpan bytes = {(guint8 *)g_mapped_file_get_contents(map), g_mapped_file_get_length(map)};
    const FpFormat *format = fp_format_of_content(bytes);
    const FpFormat *named = fp_format_named(fp_path_extension(path));
    if (!format && named && named->signature && named->loader && named->read != fp_read_plain)
        return fp_fail(error, _("Flowpaint cannot read the file: it is corrupt, or not a picture"));

    const FpInputFile input = {.path = path,
                               .bytes = bytes,
                               .format = format ? format : named,
                               .is_from_gimp = is_from_gimp};
    vips_error_clear();
    if (input.format && (!input.format->loader || fp_image_can(input.format->loader)))
        return input.format->read(document, &input, error);
    return fp_read_with_gimp(document, &input, error);
}

FpDocument *fp_document_read(const char *path, GError **error)
{
    g_autoptr(FpDocument) document = fp_document_new();
    if (!fp_read_file(document, path, FALSE, error))
        return NULL;
    if (document->pages->len > 0)
        return g_steal_pointer(&document);
    fp_fail(error, _("The file holds no picture"));
    return NULL;
}

char *fp_input_link(const char *path, const char *name, GError **error)
{
    g_autofree char *link = fp_scratch_path(name, error);
    g_autofree char *target = g_canonicalize_filename(path, NULL);
    if (!link)
        return NULL;
    g_unlink(link);
    return symlink(target, link) == 0 || fp_fail_with_errno(error) ? g_steal_pointer(&link) : NULL;
}

/* Takes over `source`. */
static VipsImage *load_source(const FpInputFile *input, VipsSource *source, va_list options,
                              GError **error)
{
    VipsImage *image = NULL;
    if (!source || vips_call_split(input->format->loader, options, source, &image) != 0)
        fp_image_fail_to_read(error);
    g_clear_object(&source);
    return image;
}

VipsImage *fp_input_load(const FpInputFile *input, GError **error, ...)
{
    const int fd = g_open(input->path, O_RDONLY | O_CLOEXEC, 0);
    if (fd < 0) {
        fp_fail_with_errno(error);
        return NULL;
    }
    va_list options;
    va_start(options, error);
    VipsImage *image = load_source(input, vips_source_new_from_descriptor(fd), options, error);
    va_end(options);
    close(fd);
    return image;
}

VipsImage *fp_input_load_bytes(const FpInputFile *input, FpSpan bytes, GError **error, ...)
{
    va_list options;
    va_start(options, error);
    VipsImage *image =
        load_source(input, vips_source_new_from_memory(bytes.data, bytes.size), options, error);
    va_end(options);
    return image;
}

/* Without a profile, each ink takes away its share of light, as in browsers and GIMP. */
static int mix_inks(VipsImage *inks, VipsImage **rgb, VipsImage *scope)
{
    VipsImage **t = fp_image_slots(scope, 5);
    const double full = inks->BandFmt == VIPS_FORMAT_UCHAR    ? G_MAXUINT8
                        : inks->BandFmt == VIPS_FORMAT_USHORT ? G_MAXUINT16
                                                              : 1;

    return vips_linear1(inks, &t[0], -1 / full, 1, NULL) ||
           vips_extract_band(t[0], &t[1], 0, "n", 3, NULL) ||
           vips_extract_band(t[0], &t[2], 3, NULL) || vips_multiply(t[1], t[2], &t[3], NULL) ||
           vips_linear1(t[3], &t[4], full == 1 ? G_MAXUINT16 : full, 0.5, NULL) ||
           vips_cast(t[4], rgb, full == 1 ? VIPS_FORMAT_USHORT : inks->BandFmt, NULL);
}

static int from_cmyk(VipsImage *image, VipsImage **rgb, VipsImage *scope)
{
    VipsImage **t = fp_image_slots(scope, 4);
    const int depth = image->BandFmt == VIPS_FORMAT_UCHAR ? 8 : 16;

    if (vips_extract_band(image, &t[0], 0, "n", 4, NULL))
        return -1;
    g_autoptr(GBytes) icc = fp_image_blob(image, VIPS_META_ICC_NAME);
    const FpSpan profile = fp_span(icc);
    if (icc && vips_icc_is_compatible_profile(t[0], profile.data, profile.size)
            ? vips_icc_transform(t[0], &t[1], "srgb", "embedded", TRUE, "depth", depth, "intent",
                                 VIPS_INTENT_RELATIVE, "black_point_compensation", TRUE, NULL)
            : mix_inks(t[0], &t[1], scope))
        return -1;
    if (image->Bands == 4)
        return vips_copy(t[1], rgb, NULL);
    return vips_extract_band(image, &t[2], 4, NULL) || vips_bandjoin2(t[1], t[2], rgb, NULL);
}

static int from_signed(VipsImage *image, VipsImage **out, VipsImage *scope)
{
    VipsImage **t = fp_image_slots(scope, 2);
    const int size = (int)vips_format_sizeof(image->BandFmt);
    const VipsBandFormat format = size == 1   ? VIPS_FORMAT_UCHAR
                                  : size == 2 ? VIPS_FORMAT_USHORT
                                              : VIPS_FORMAT_UINT;

    return vips_cast_double(image, &t[0], NULL) ||
           vips_linear1(t[0], &t[1], 1, exp2(8 * size - 1), NULL) ||
           vips_cast(t[1], out, format, NULL);
}

/* To grey or RGB, in unsigned or floating samples. `is_srgb` says that the profile is spent. */
static int convert(VipsImage *image, VipsImage **out, gboolean *is_srgb, VipsImage *scope)
{
    const VipsInterpretation type = image->Type;
    const gboolean is_cmyk = type == VIPS_INTERPRETATION_CMYK && image->Bands >= 4;

    *is_srgb = is_cmyk || type == VIPS_INTERPRETATION_LAB || type == VIPS_INTERPRETATION_LABQ ||
               type == VIPS_INTERPRETATION_LABS || type == VIPS_INTERPRETATION_XYZ;
    if (is_cmyk)
        return from_cmyk(image, out, scope);
    if (*is_srgb)
        return vips_colourspace(image, out,
                                type == VIPS_INTERPRETATION_LABQ   ? VIPS_INTERPRETATION_sRGB
                                : type == VIPS_INTERPRETATION_LABS ? VIPS_INTERPRETATION_RGB16
                                                                   : VIPS_INTERPRETATION_scRGB,
                                NULL);
    if (image->Coding == VIPS_CODING_RAD)
        return vips_rad2float(image, out, NULL);
    if (vips_band_format_isint(image->BandFmt) && !vips_band_format_isuint(image->BandFmt))
        return from_signed(image, out, scope);
    if (vips_band_format_iscomplex(image->BandFmt))
        return vips_real(image, out, NULL);
    return vips_copy(image, out, NULL);
}

void fp_take_profile(FpDocument *document, FpPage *page, GBytes *icc)
{
    if (icc && !fp_color_set_profile(&page->color, icc, page->raster->bands < 3))
        fp_document_note(document, _("Its color profile is damaged or does not suit the picture, "
                                     "and is left out"));
}

void fp_take_codes(FpDocument *document, FpPage *page, int primaries, int transfer)
{
    if (!fp_color_set_codes(&page->color, primaries, transfer, page->raster->bands < 3))
        fp_document_note(document, _("Its color space (%d, %d) is unknown, and is taken as sRGB"),
                         primaries, transfer);
    else if (page->color.curve == FP_ENCODING_PQ || page->color.curve == FP_ENCODING_HLG)
        fp_document_note(document, _("Its high dynamic range is compressed to the ordinary one"));
}

/* Where a file gives none, libvips says one pixel a millimetre. */
static double dpi_of(double pixels_per_mm)
{
    return pixels_per_mm > 0 && pixels_per_mm != 1 ? pixels_per_mm * 25.4 : 0;
}

FpPage *fp_decode_page(FpDocument *document, VipsImage *image, GError **error)
{
    const int frame_height = vips_image_get_page_height(image);
    if (!fp_document_admit(document, image->Xsize, frame_height,
                           (double)image->Ysize / frame_height, error))
        return NULL;

    g_autoptr(FpImage) scope = vips_image_new();
    VipsImage **t = fp_image_slots(scope, 2);
    gboolean is_srgb = FALSE;
    if (convert(image, &t[0], &is_srgb, scope) ||
        vips_extract_band(t[0], &t[1], 0, "n", MIN(t[0]->Bands, 4), NULL)) {
        fp_image_fail_to_read(error);
        return NULL;
    }
    if (t[0]->Bands > 4)
        fp_document_note(document, _("Its further channels are left out"));
    g_autoptr(FpRaster) raster = fp_raster_decode(t[1], error);
    if (!raster)
        return NULL;

    FpPage *page = fp_document_add_page(document, raster);
    page->x_dpi = dpi_of(image->Xres);
    page->y_dpi = page->x_dpi ? image->Yres * 25.4 : 0;
    page->color.curve =
        vips_band_format_isfloat(raster->format) ? FP_ENCODING_LINEAR : FP_ENCODING_NONE;
    g_autoptr(GBytes) icc = is_srgb ? NULL : fp_image_blob(image, VIPS_META_ICC_NAME);
    fp_take_profile(document, page, icc);
    return page;
}
