/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The table of formats. One that is not listed is left to GIMP, as 8-bit sRGB. */
#include <glib/gstdio.h>

#include "codecs.h"

#define SIGNATURE_SIZE 1024

#define COLOR (FP_ALPHA | FP_GREY | FP_PROFILE)
#define TAGS (FP_EXIF | FP_XMP)
#define PHOTO (TAGS | FP_IPTC | FP_RESOLUTION)
#define DOCUMENT (COLOR | PHOTO | FP_PAGES | FP_LAYERS | FP_THROUGH_GIMP)
#define GIMP fp_read_with_gimp, fp_write_with_gimp
#define HEIF fp_read_heif, fp_write_heif, "heifload_source", NULL
#define PNM fp_read_pnm, fp_write_pnm, "ppmload_source", "ppmsave_target"
#define PNM_SIZE "(\\s|#.*?\\n)+\\d+(\\s|#.*?\\n)+\\d+\\s"

/* clang-format off */
static const FpFormat formats[] = {
    {"jpg", "jpeg jpe jfif jif jfi pjpeg pjp mpo", "\\xff\\xd8\\xff",
     8, FP_GREY | FP_PROFILE | PHOTO | FP_COMMENTS,
     fp_read_jpeg, fp_write_jpeg, "jpegload_source", "jpegsave_target"},
    {"png", "apng", "\\x89PNG",
     16, COLOR | PHOTO | FP_TEXTS | FP_FRAMES | FP_ONLY_MOVING,
     fp_read_png, fp_write_png, "pngload_source", "pngsave_target"},
    {"tif", "tiff btf", "II[*+]\\x00|MM\\x00[*+]",
     64, COLOR | PHOTO | FP_PAGES,
     fp_read_tiff, fp_write_tiff, "tiffload_source", NULL},
    {"webp", "", "RIFF....WEBP",
     8, FP_ALPHA | FP_PROFILE | TAGS | FP_FRAMES,
     fp_read_webp, fp_write_webp, "webpload_source", "webpsave_target"},
    {"gif", "", "GIF8[79]a",
     8, FP_ALPHA | FP_COMMENTS | FP_FRAMES,
     fp_read_gif, fp_write_gif, "gifload_source", "gifsave_target"},
    {"avif", "", "....ftyp(avi[fs]|mif1(....){1,4}avif)",
     12, FP_ALPHA | FP_PROFILE | TAGS | FP_PAGES, HEIF},
    {"heic", "heif hif", "....ftyp(hei[cxms]|hev[cxms]|mif1|msf1)",
     12, FP_ALPHA | FP_PROFILE | TAGS | FP_PAGES, HEIF},
    {"jxl", "", "\\xff\\x0a|\\x00\\x00\\x00\\x0cJXL ",
     32, COLOR | TAGS,
     fp_read_jxl, fp_write_jxl, "jxlload_source", "jxlsave_target"},
    {"jp2", "j2k j2c jpc", "\\x00\\x00\\x00\\x0cjP  |\\xff\\x4f\\xff\\x51",
     16, FP_ALPHA | FP_GREY,
     fp_read_plain, fp_write_plain, "jp2kload_source", "jp2ksave_target"},
    {"hdr", "", "#\\?(RADIANCE|RGBE)",
     32, FP_ONLY_FLOAT,
     fp_read_plain, fp_write_plain, "radload_source", "radsave_target"},
    {"ppm", "", "P[36]" PNM_SIZE, 16, 0, PNM},
    {"pgm", "", "P[25]" PNM_SIZE, 16, FP_GREY | FP_ONLY_GREY, PNM},
    {"pbm", "", "P[14]" PNM_SIZE, 8, FP_GREY | FP_ONLY_GREY | FP_ONLY_BILEVEL, PNM},
    {"pfm", "", "P[Ff]" PNM_SIZE, 32, FP_ONLY_FLOAT, PNM},
    {"pnm", "", NULL, 16, FP_GREY, PNM},
    {"bmp", "dib", "BM.{12}[\\x0c\\x28\\x34\\x38\\x40\\x6c\\x7c]\\x00{3}",
     8, FP_ALPHA | FP_RESOLUTION,
     fp_read_bmp, fp_write_bmp, "magickload", NULL},
    {"tga", "", NULL, 8, FP_ALPHA, fp_read_tga, fp_write_tga, "magickload", NULL},
    {"svg", "", "(\\xef\\xbb\\xbf)?\\s*(<[?!].*?>\\s*)*<svg[\\s>]",
     8, FP_ALPHA | FP_THROUGH_GIMP,
     fp_read_plain, fp_write_with_gimp, "svgload_source", NULL},
    {"pdf", "", "%PDF-",
     8, FP_ALPHA | FP_RESOLUTION | FP_NO_PICTURE | FP_THROUGH_GIMP,
     fp_read_pdf, fp_write_with_gimp, "pdfload_source", NULL},
    {"exr", "", "\\x76\\x2f\\x31\\x01",
     32, FP_ALPHA | FP_ONLY_FLOAT | FP_THROUGH_GIMP,
     fp_read_exr, fp_write_with_gimp},
    {"xcf", "xcfgz xcfbz2 xcfxz", "gimp xcf ", 64, DOCUMENT, GIMP},
    {"gz", "bz2 xz", NULL, 64, DOCUMENT | FP_NO_PICTURE, GIMP},
    {"psd", "", "8BPS", 16, DOCUMENT, GIMP},
    {"ora", "", NULL, 16, DOCUMENT & ~PHOTO, GIMP},
    {"fits", "fit", NULL, 32, FP_GREY | FP_THROUGH_GIMP, GIMP},
    {"xbm", "", NULL, 8, FP_ONLY_BILEVEL | FP_THROUGH_GIMP, GIMP},
    {"dds", "", NULL, 8, FP_ALPHA | FP_THROUGH_GIMP, GIMP},
    {"ico", "", NULL, 8, FP_ALPHA | FP_THROUGH_GIMP, GIMP},
    {"sgi", "", NULL, 8, FP_ALPHA | FP_THROUGH_GIMP, GIMP},
    {"xpm", "", NULL, 8, FP_ALPHA | FP_THROUGH_GIMP, GIMP},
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
