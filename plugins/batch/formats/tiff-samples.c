/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The TIFF samples that libvips cannot read, or not rightly: floats of 16, 32 and 64 bits, which
 * may be inverted or premultiplied, and whole numbers that do not fill their bytes. */
#include <math.h>

#include "batch/samples.h"
#include "tiff-pages.h"

/* Of the rows that are decoded together. */
#define MAX_BAND_SIZE 2e9

typedef struct {
    TIFF *tiff;
    int width, height, bits, n_samples, n_colors;
    gboolean is_float, is_inverted, is_premultiplied, is_planar;
    guint32 block_width, block_height; /* of a strip or a tile */
} Layout;

guint32 fp_tiff_short(TIFF *tiff, int tag)
{
    guint16 value = 0;
    TIFFGetFieldDefaulted(tiff, tag, &value);
    return value;
}

guint32 fp_tiff_long(TIFF *tiff, int tag)
{
    guint32 value = 0;
    TIFFGetField(tiff, tag, &value);
    return value;
}

gboolean fp_tiff_has_odd_samples(TIFF *tiff)
{
    const guint32 bits = fp_tiff_short(tiff, TIFFTAG_BITSPERSAMPLE);
    const guint32 n_samples = fp_tiff_short(tiff, TIFFTAG_SAMPLESPERPIXEL);
    const guint32 photometric = fp_tiff_short(tiff, TIFFTAG_PHOTOMETRIC);

    if (photometric > PHOTOMETRIC_RGB || (photometric == PHOTOMETRIC_RGB && n_samples < 3))
        return FALSE;
    if (fp_tiff_short(tiff, TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_IEEEFP)
        return bits == 16 || bits == 32 || bits == 64;
    return bits < 16 && bits != 8 && (n_samples > 1 || (bits & (bits - 1)) != 0);
}

static float from_half(guint16 half)
{
    const int exponent = half >> 10 & 31, fraction = half & 1023;
    const float size = exponent == 0    ? ldexpf(fraction, -24)
                       : exponent == 31 ? (fraction ? NAN : INFINITY)
                                        : ldexpf(1024 + fraction, exponent - 25);
    return half >> 15 ? -size : size;
}

static float sample_at(const Layout *layout, FpSpan row, gsize index)
{
    if (!layout->is_float) {
        const gsize bit = index * layout->bits;
        const guint32 most = (1U << layout->bits) - 1;
        return (float)(fp_span_big(row, bit / 8, 3) >> (24 - layout->bits - bit % 8) & most) / most;
    }
    if (layout->bits == 16)
        return from_half(((const guint16 *)row.data)[index]);
    return layout->bits == 32 ? ((const float *)row.data)[index]
                              : (float)((const double *)row.data)[index];
}

/* Copies a block's samples to their places among the band's pixels of four floats. */
static void scatter(const Layout *layout, const guint8 *block, gsize row_size, FpRect area,
                    int plane, float *band)
{
    const int n_interleaved = layout->is_planar ? 1 : layout->n_samples;

    for (int y = 0; y < area.height; y++) {
        const FpSpan row = {block + y * row_size, row_size};
        float *pixel = band + 4 * ((gsize)y * layout->width + area.x);
        for (int x = 0; x < area.width; x++, pixel += 4)
            for (int i = 0, s = plane; i < n_interleaved && s <= layout->n_colors; i++, s++)
                pixel[s < layout->n_colors ? s : 3] =
                    sample_at(layout, row, (gsize)x * n_interleaved + i);
    }
}

static gboolean read_band(const Layout *layout, int top, guint8 *block, float *band)
{
    TIFF *tiff = layout->tiff;
    const gboolean is_tiled = TIFFIsTiled(tiff);
    const gsize row_size = is_tiled ? TIFFTileRowSize(tiff) : TIFFScanlineSize(tiff);

    for (int plane = 0; plane < (layout->is_planar ? layout->n_samples : 1); plane++) {
        for (int x = 0; x < layout->width; x += (int)layout->block_width) {
            const FpRect area = {x, top, MIN((int)layout->block_width, layout->width - x),
                                 MIN((int)layout->block_height, layout->height - top)};
            if ((is_tiled ? TIFFReadTile(tiff, block, x, top, 0, plane)
                          : TIFFReadEncodedStrip(tiff, TIFFComputeStrip(tiff, top, plane), block,
                                                 -1)) < 0)
                return FALSE;
            scatter(layout, block, row_size, area, plane, band);
        }
    }
    return TRUE;
}

static void straighten(const Layout *layout, float *rgba)
{
    for (int x = 0; x < layout->width; x++, rgba += 4) {
        for (int c = 0; c < layout->n_colors; c++) {
            if (layout->is_premultiplied && rgba[3] > 0)
                rgba[c] /= rgba[3];
            if (layout->is_inverted)
                rgba[c] = 1 - rgba[c];
        }
    }
}

static gboolean decode(const Layout *layout, FpRaster *raster, GError **error)
{
    TIFF *tiff = layout->tiff;
    const gsize band_height = MIN(layout->block_height, (guint32)layout->height);
    const gsize band_size = sizeof(float[4]) * layout->width * band_height;
    const gsize block_size = TIFFIsTiled(tiff) ? TIFFTileSize(tiff) : TIFFStripSize(tiff);
    const gboolean is_modest = MAX(band_size, block_size) <= MAX_BAND_SIZE;
    g_autofree guint8 *block = is_modest ? g_try_malloc(block_size) : NULL;
    g_autofree float *band = is_modest ? g_try_malloc0(band_size) : NULL;
    g_autofree guint8 *samples = g_malloc(raster->row_size);
    if (!block || !band)
        return fp_fail(error, _("Its strips or tiles are too large for the memory"));

    for (int y = 0; y < layout->height; y++) {
        if (y % band_height == 0 && !read_band(layout, y, block, band))
            return fp_image_fail_to_read(error);
        float *row = band + 4 * (y % band_height) * layout->width;
        straighten(layout, row);
        fp_samples_pack(raster, G_MAXUINT16, row, samples, layout->width);
        if (!fp_raster_put(raster, 0, y, samples, layout->width, error))
            return FALSE;
    }
    return TRUE;
}

static Layout layout_of(TIFF *tiff)
{
    const guint32 photometric = fp_tiff_short(tiff, TIFFTAG_PHOTOMETRIC);
    guint16 n_extras = 0, *extras = NULL;
    TIFFGetField(tiff, TIFFTAG_EXTRASAMPLES, &n_extras, &extras);

    Layout layout = {
        .tiff = tiff,
        .width = (int)fp_tiff_long(tiff, TIFFTAG_IMAGEWIDTH),
        .height = (int)fp_tiff_long(tiff, TIFFTAG_IMAGELENGTH),
        .bits = (int)fp_tiff_short(tiff, TIFFTAG_BITSPERSAMPLE),
        .n_samples = (int)fp_tiff_short(tiff, TIFFTAG_SAMPLESPERPIXEL),
        .n_colors = photometric == PHOTOMETRIC_RGB ? 3 : 1,
        .is_float = fp_tiff_short(tiff, TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_IEEEFP,
        .is_inverted = photometric == PHOTOMETRIC_MINISWHITE,
        .is_premultiplied = n_extras && extras[0] == EXTRASAMPLE_ASSOCALPHA,
        .is_planar = fp_tiff_short(tiff, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE,
    };
    layout.block_width =
        TIFFIsTiled(tiff) ? fp_tiff_long(tiff, TIFFTAG_TILEWIDTH) : (guint32)layout.width;
    TIFFGetFieldDefaulted(tiff, TIFFIsTiled(tiff) ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP,
                          &layout.block_height);
    layout.block_width = CLAMP(layout.block_width, 1, (guint32)layout.width);
    layout.block_height = CLAMP(layout.block_height, 1, (guint32)layout.height);
    return layout;
}

FpPage *fp_tiff_decode_odd_samples(FpDocument *document, TIFF *tiff, GError **error)
{
    const Layout layout = layout_of(tiff);
    const VipsBandFormat format = layout.is_float
                                      ? (layout.bits == 64 ? VIPS_FORMAT_DOUBLE : VIPS_FORMAT_FLOAT)
                                      : (layout.bits > 8 ? VIPS_FORMAT_USHORT : VIPS_FORMAT_UCHAR);
    if (!fp_document_admit(document, layout.width, layout.height, 1, error))
        return NULL;
    g_autoptr(FpRaster) raster = fp_raster_new(
        layout.width, layout.height, MIN(layout.n_samples, layout.n_colors + 1), format, error);
    if (!raster || !decode(&layout, raster, error))
        return NULL;

    FpPage *page = fp_document_add_page(document, raster);
    page->color.curve = layout.is_float ? FP_ENCODING_LINEAR : FP_ENCODING_NONE;
    if (layout.n_samples > raster->bands)
        fp_document_note(document, _("Its further channels are left out"));
    guint32 size = 0;
    void *profile = NULL;
    g_autoptr(GBytes) icc =
        TIFFGetField(tiff, TIFFTAG_ICCPROFILE, &size, &profile) ? g_bytes_new(profile, size) : NULL;
    fp_take_profile(document, page, icc);
    return page;
}
