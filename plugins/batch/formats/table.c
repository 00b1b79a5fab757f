/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The table of formats. One that is not listed is left to GIMP, as 8-bit sRGB. */
#include <glib/gstdio.h>

#include "codecs.h"

#define SIGNATURE_SIZE 1024

#define COLOR (FP_ALPHA | FP_GREY | FP_PROFILE)
#define TAGS (FP_EXIF | FP_XMP)
#define PHOTO (TAGS | FP_IPTC | FP_RESOLUTION)
#define DOCUMENT (COLOR | PHOTO | FP_PAGES | FP_LAYERS | FP_THROUGH_GIMP)
#define GIMP .read = fp_read_with_gimp, .write = fp_write_with_gimp
#define HEIF .read = fp_read_heif, .write = fp_write_heif, .loader = "heifload_source"
#define PNM                                                                 \
    .read = fp_read_pnm, .write = fp_write_pnm, .loader = "ppmload_source", \
    .saver = "ppmsave_target"
#define PNM_SIZE "(\\s|#.*?\\n)+\\d+(\\s|#.*?\\n)+\\d+\\s"

/* clang-format off */
static const FpFormat formats[] = {
    {.name = "jpg", .aliases = "jpeg jpe jfif jif jfi pjpeg pjp mpo",
     .signature = "\\xff\\xd8\\xff",
     .bits = 8, .traits = FP_GREY | FP_PROFILE | PHOTO | FP_COMMENTS,
     .read = fp_read_jpeg, .write = fp_write_jpeg,
     .loader = "jpegload_source", .saver = "jpegsave_target"},
    {.name = "png", .aliases = "apng", .signature = "\\x89PNG",
     .bits = 16, .traits = COLOR | PHOTO | FP_TEXTS | FP_FRAMES | FP_ONLY_MOVING,
     .read = fp_read_png, .write = fp_write_png,
     .loader = "pngload_source", .saver = "pngsave_target"},
    {.name = "tif", .aliases = "tiff btf", .signature = "II[*+]\\x00|MM\\x00[*+]",
     .bits = 64, .traits = COLOR | PHOTO | FP_PAGES,
     .read = fp_read_tiff, .write = fp_write_tiff, .loader = "tiffload_source"},
    {.name = "webp", .aliases = "", .signature = "RIFF....WEBP",
     .bits = 8, .traits = FP_ALPHA | FP_PROFILE | TAGS | FP_FRAMES,
     .read = fp_read_webp, .write = fp_write_webp,
     .loader = "webpload_source", .saver = "webpsave_target"},
    {.name = "gif", .aliases = "", .signature = "GIF8[79]a",
     .bits = 8, .traits = FP_ALPHA | FP_COMMENTS | FP_FRAMES,
     .read = fp_read_gif, .write = fp_write_gif,
     .loader = "gifload_source", .saver = "gifsave_target"},
    {.name = "avif", .aliases = "", .signature = "....ftyp(avi[fs]|mif1(....){1,4}avif)",
     .bits = 12, .traits = FP_ALPHA | FP_PROFILE | TAGS | FP_PAGES, HEIF},
    {.name = "heic", .aliases = "heif hif", .signature = "....ftyp(hei[cxms]|hev[cxms]|mif1|msf1)",
     .bits = 12, .traits = FP_ALPHA | FP_PROFILE | TAGS | FP_PAGES, HEIF},
    {.name = "jxl", .aliases = "", .signature = "\\xff\\x0a|\\x00\\x00\\x00\\x0cJXL ",
     .bits = 32, .traits = COLOR | TAGS,
     .read = fp_read_jxl, .write = fp_write_jxl,
     .loader = "jxlload_source", .saver = "jxlsave_target"},
    {.name = "jp2", .aliases = "j2k j2c jpc",
     .signature = "\\x00\\x00\\x00\\x0cjP  |\\xff\\x4f\\xff\\x51",
     .bits = 16, .traits = FP_ALPHA | FP_GREY,
     .read = fp_read_plain, .write = fp_write_plain,
     .loader = "jp2kload_source", .saver = "jp2ksave_target"},
    {.name = "hdr", .aliases = "", .signature = "#\\?(RADIANCE|RGBE)",
     .bits = 32, .traits = FP_ONLY_FLOAT,
     .read = fp_read_plain, .write = fp_write_plain,
     .loader = "radload_source", .saver = "radsave_target"},
    {.name = "ppm", .aliases = "", .signature = "P[36]" PNM_SIZE, .bits = 16, PNM},
    {.name = "pgm", .aliases = "", .signature = "P[25]" PNM_SIZE, .bits = 16,
     .traits = FP_GREY | FP_ONLY_GREY, PNM},
    {.name = "pbm", .aliases = "", .signature = "P[14]" PNM_SIZE, .bits = 8,
     .traits = FP_GREY | FP_ONLY_GREY | FP_ONLY_BILEVEL, PNM},
    {.name = "pfm", .aliases = "", .signature = "P[Ff]" PNM_SIZE, .bits = 32,
     .traits = FP_ONLY_FLOAT, PNM},
    {.name = "pnm", .aliases = "", .bits = 16, .traits = FP_GREY, PNM},
    {.name = "bmp", .aliases = "dib",
     .signature = "BM.{12}[\\x0c\\x28\\x34\\x38\\x40\\x6c\\x7c]\\x00{3}",
     .bits = 8, .traits = FP_ALPHA | FP_RESOLUTION,
     .read = fp_read_bmp, .write = fp_write_bmp, .loader = "magickload"},
    {.name = "tga", .aliases = "", .bits = 8, .traits = FP_ALPHA,
     .read = fp_read_tga, .write = fp_write_tga, .loader = "magickload"},
    {.name = "svg", .aliases = "", .signature = "(\\xef\\xbb\\xbf)?\\s*(<[?!].*?>\\s*)*<svg[\\s>]",
     .bits = 8, .traits = FP_ALPHA | FP_THROUGH_GIMP,
     .read = fp_read_plain, .write = fp_write_with_gimp, .loader = "svgload_source"},
    {.name = "pdf", .aliases = "", .signature = "%PDF-",
     .bits = 8, .traits = FP_ALPHA | FP_RESOLUTION | FP_NO_PICTURE | FP_THROUGH_GIMP,
     .read = fp_read_pdf, .write = fp_write_with_gimp, .loader = "pdfload_source"},
    {.name = "exr", .aliases = "", .signature = "\\x76\\x2f\\x31\\x01",
     .bits = 32, .traits = FP_ALPHA | FP_ONLY_FLOAT | FP_THROUGH_GIMP,
     .read = fp_read_exr, .write = fp_write_with_gimp},
    {.name = "xcf", .aliases = "xcfgz xcfbz2 xcfxz", .signature = "gimp xcf ", .bits = 64,
     .traits = DOCUMENT, GIMP},
    {.name = "gz", .aliases = "bz2 xz", .bits = 64, .traits = DOCUMENT | FP_NO_PICTURE, GIMP},
    {.name = "psd", .aliases = "", .signature = "8BPS", .bits = 16, .traits = DOCUMENT, GIMP},
    {.name = "ora", .aliases = "", .bits = 16, .traits = DOCUMENT & ~PHOTO, GIMP},
    {.name = "fits", .aliases = "fit", .bits = 32, .traits = FP_GREY | FP_THROUGH_GIMP, GIMP},
    {.name = "xbm", .aliases = "", .bits = 8, .traits = FP_ONLY_BILEVEL | FP_THROUGH_GIMP, GIMP},
    {.name = "dds", .aliases = "", .bits = 8, .traits = FP_ALPHA | FP_THROUGH_GIMP, GIMP},
    {.name = "ico", .aliases = "", .bits = 8, .traits = FP_ALPHA | FP_THROUGH_GIMP, GIMP},
    {.name = "sgi", .aliases = "", .bits = 8, .traits = FP_ALPHA | FP_THROUGH_GIMP, GIMP},
    {.name = "xpm", .aliases = "", .bits = 8, .traits = FP_ALPHA | FP_THROUGH_GIMP, GIMP},
};
/* clang-format on */

const FpFormat *fp_format_named(const char *extension)
{
    g_autofree char *lower = g_ascii_strdown(extension, -1);

    for (gsize i = 0; i < G_N_ELEMENTS(formats); i++) {
        g_auto(GStrv) aliases = g_strsplit(formats[i].aliases, " ", -1);
        if (g_str_equal(lower, formats[i].name) || g_strv_contains((const char **)aliases, lower))
            return &formats[i];
    }
    return NULL;
}

const FpFormat *fp_format_of_content(FpSpan bytes)
{
    const FpSpan start = fp_span_part(bytes, 0, SIGNATURE_SIZE);

    for (gsize i = 0; start.size && i < G_N_ELEMENTS(formats); i++) {
        if (!formats[i].signature)
            continue;
        g_autoptr(GRegex) signature = g_regex_new(
            formats[i].signature, G_REGEX_RAW | G_REGEX_DOTALL | G_REGEX_ANCHORED, 0, NULL);
        if (g_regex_match_full(signature, (const char *)start.data, (gssize)start.size, 0, 0, NULL,
                               NULL))
            return &formats[i];
    }
    return NULL;
}

const FpFormat *fp_format_of_file(const char *path)
{
    guint8 start[SIGNATURE_SIZE];
    g_autoptr(FILE) stream = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_fopen(path, "rb") : NULL;
    return stream ? fp_format_of_content((FpSpan){start, fread(start, 1, sizeof start, stream)})
                  : NULL;
}
