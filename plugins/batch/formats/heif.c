/* SPDX-License-Identifier: GPL-3.0-or-later */
/* HEIF and AVIF. libvips decodes them, but knows nothing of nclx colour, and its "lossless" rounds
 * through YCbCr. So libheif is asked for the colour, and does the writing. */
#include <libheif/heif.h>
#include <math.h>

#include "batch/exif.h"
#include "codecs.h"

typedef struct heif_context Context;
typedef struct heif_image_handle Handle;
typedef struct heif_image Picture;
typedef struct heif_encoder Encoder;
typedef struct heif_encoding_options Options;
typedef struct heif_color_profile_nclx Nclx;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Context, heif_context_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Handle, heif_image_handle_release)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Picture, heif_image_release)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Encoder, heif_encoder_release)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Options, heif_encoding_options_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Nclx, heif_nclx_color_profile_free)

/* From here up colour is not subsampled, as in libvips. */
#define FINE_QUALITY 90
/* libheif 1.15 chooses the wrong profile of AV1 for 10 bits, and libaom aborts. */
#define FIRST_WITH_10_BITS 0x01110000

static gboolean succeeded(struct heif_error status, GError **error)
{
    return status.code == heif_error_Ok || fp_fail(error, "%s", status.message);
}

/* libvips overlooks XMP that starts, as most does, with the packet's wrapper. */
static void take_metadata(FpPage *page, Handle *handle)
{
    FpMetadata *metadata = &page->metadata;
    heif_item_id ids[16];
    const int count =
        heif_image_handle_get_list_of_metadata_block_IDs(handle, NULL, ids, G_N_ELEMENTS(ids));

    for (int i = 0; i < count; i++) {
        const gsize size = heif_image_handle_get_metadata_size(handle, ids[i]);
        g_autofree guint8 *data = g_malloc(size);
        if (!size || heif_image_handle_get_metadata(handle, ids[i], data).code != heif_error_Ok)
            continue;
        const char *type = heif_image_handle_get_metadata_type(handle, ids[i]);
        const char *content = heif_image_handle_get_metadata_content_type(handle, ids[i]);
        if (!metadata->exif && g_strcmp0(type, "Exif") == 0)
            metadata->exif = fp_exif_from_span((FpSpan){data, size});
        if (!metadata->xmp && g_strcmp0(content, "application/rdf+xml") == 0)
            metadata->xmp = g_bytes_new(data, size);
    }
    fp_exif_resolution(metadata->exif, &page->x_dpi, &page->y_dpi);
}

static gboolean read_page(FpDocument *document, const FpInputFile *input, Handle *handle, int index,
                          GError **error)
{
    if (!fp_document_admit(&(FpDocument){0}, heif_image_handle_get_width(handle),
                           heif_image_handle_get_height(handle), 1, error))
        return FALSE;
    g_autoptr(FpImage) image =
        fp_input_load(input, error, "page", index, "access", VIPS_ACCESS_SEQUENTIAL, NULL);
    FpPage *page = image ? fp_decode_page(document, image, error) : NULL;
    if (!page)
        return FALSE;

    take_metadata(page, handle);
    /* It has been turned already, and its samples shifted to the top of their 16 bits. */

    const int bits = heif_image_handle_get_luma_bits_per_pixel(handle);
    if (page->bits == 16 && bits > 8) {
        page->bits = bits;
        page->white = exp2(16) - exp2(16 - bits);
    }

    g_autoptr(Nclx) nclx = NULL;
    if (!vips_image_get_typeof(image, VIPS_META_ICC_NAME) &&
        heif_image_handle_get_nclx_color_profile(handle, &nclx).code == heif_error_Ok)
        fp_take_codes(document, page, nclx->color_primaries, nclx->transfer_characteristics);
    if (heif_image_handle_is_primary_image(handle))
        document->primary = index;
    if (heif_image_handle_get_number_of_auxiliary_images(handle,
                                                         LIBHEIF_AUX_IMAGE_FILTER_OMIT_ALPHA))
        fp_document_note(document, _("Its further pictures, such as a depth map or the gain map of "
                                     "HDR, are left out"));
    return TRUE;
}

static gboolean is_sequence(FpSpan file)
{
    const FpSpan brands = fp_span_part(file, 0, fp_span_big(file, 0, 4));

    for (gsize at = 8; at < brands.size; at += 4)
        if (fp_span_starts(fp_span_from(brands, at), "avis", 4) ||
            fp_span_starts(fp_span_from(brands, at), "msf1", 4))
            return TRUE;
    return FALSE;
}

gboolean fp_read_heif(FpDocument *document, const FpInputFile *input, GError **error)
{
    if (is_sequence(input->bytes))
        return fp_fail(error, _("It is an animated AVIF or HEIF, of which only one frame could be "
                                "read; convert it to WebP or a video first"));

    g_autoptr(Context) context = heif_context_alloc();
    struct heif_error status = heif_context_read_from_memory_without_copy(
        context, input->bytes.data, input->bytes.size, NULL);
    if (status.code != heif_error_Ok)
        return fp_fail_as_damaged(error, status.message);

    const int count = heif_context_get_number_of_top_level_images(context);
    g_autofree heif_item_id *ids = g_new(heif_item_id, count);
    heif_context_get_list_of_top_level_image_IDs(context, ids, count);
    for (int i = 0; i < count; i++) {
        g_autoptr(Handle) handle = NULL;
        if (!succeeded(heif_context_get_image_handle(context, ids[i], &handle), error) ||
            !read_page(document, input, handle, i, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean fill_plane(Picture *picture, enum heif_channel channel, const FpPage *page,
                           int band, int bits, GError **error)
{
    const FpRaster *raster = page->raster;
    if (!succeeded(heif_image_add_plane(picture, channel, raster->width, raster->height, bits),
                   error))
        return FALSE;

    const double gain = (exp2(bits) - 1) / page->white;
    int plane_stride = 0;
    guint8 *plane = heif_image_get_plane(picture, channel, &plane_stride);
    g_autoptr(GByteArray) buffer = g_byte_array_new();
    for (int y = 0; y < raster->height; y++, plane += plane_stride) {
        const guint8 *row = fp_raster_row(raster, y, buffer, error);
        if (!row)
            return FALSE;
        for (int x = 0, from = band; x < raster->width; x++, from += raster->bands) {
            if (page->bits == 8)
                plane[x] = row[from];
            else
                ((guint16 *)plane)[x] = (guint16)(((const guint16 *)row)[from] * gain + 0.5);
        }
    }
    return TRUE;
}

/* Without loss, the planes of YCbCr hold green, blue and red as they are. */
static Picture *make_picture(const FpPage *page, int bits, const Nclx *nclx, GError **error)
{
    static const enum heif_channel channels[2][4] = {
        {heif_channel_R, heif_channel_G, heif_channel_B, heif_channel_Alpha},
        {heif_channel_Cr, heif_channel_Y, heif_channel_Cb, heif_channel_Alpha},
    };
    const gboolean lossless = nclx->matrix_coefficients == heif_matrix_coefficients_RGB_GBR;
    const FpSpan profile = fp_span(page->color.profile);
    g_autoptr(Picture) picture = NULL;

    if (!succeeded(heif_image_create(page->raster->width, page->height,
                                     lossless ? heif_colorspace_YCbCr : heif_colorspace_RGB,
                                     heif_chroma_444, &picture),
                   error) ||
        !succeeded(heif_image_set_nclx_color_profile(picture, nclx), error))
        return NULL;
    for (int band = 0; band < MIN(page->raster->bands, 4); band++)
        if (!fill_plane(picture, channels[lossless][band], page, band, bits, error))
            return NULL;
    if (profile.size &&
        !succeeded(heif_image_set_raw_color_profile(picture, "prof", profile.data, profile.size),
                   error))
        return NULL;
    return g_steal_pointer(&picture);
}

static gboolean add_page(Context *context, Encoder *encoder, const FpPage *page, int bits,
                         gboolean lossless, gboolean is_primary, GError **error)
{
    g_autoptr(Nclx) nclx = heif_nclx_color_profile_alloc();
    const gboolean is_srgb = !page->color.profile;
    nclx->color_primaries =
        is_srgb ? heif_color_primaries_ITU_R_BT_709_5 : heif_color_primaries_unspecified;
    nclx->transfer_characteristics = is_srgb ? heif_transfer_characteristic_IEC_61966_2_1
                                             : heif_transfer_characteristic_unspecified;
    nclx->matrix_coefficients =
        lossless ? heif_matrix_coefficients_RGB_GBR : heif_matrix_coefficients_ITU_R_BT_601_6;
    nclx->full_range_flag = TRUE;

    g_autoptr(Options) options = heif_encoding_options_alloc();
    options->output_nclx_profile = nclx;
    options->save_two_colr_boxes_when_ICC_and_nclx_available = lossless;
    options->macOS_compatibility_workaround_no_nclx_profile = FALSE;

    const FpSpan exif = fp_span(page->metadata.exif), xmp = fp_span(page->metadata.xmp);
    g_autoptr(Picture) picture = make_picture(page, bits, nclx, error);
    g_autoptr(Handle) handle = NULL;
    return picture &&
           succeeded(heif_context_encode_image(context, picture, encoder, options, &handle),
                     error) &&
           (!is_primary || succeeded(heif_context_set_primary_image(context, handle), error)) &&
           (!exif.size ||
            succeeded(heif_context_add_exif_metadata(context, handle, exif.data, (int)exif.size),
                      error)) &&
           (!xmp.size ||
            succeeded(heif_context_add_XMP_metadata(context, handle, xmp.data, (int)xmp.size),
                      error));
}

static struct heif_error on_write(G_GNUC_UNUSED Context *context, const void *data, size_t size,
                                  void *output)
{
    fp_output_put(output, (FpSpan){data, size});
    return (struct heif_error){heif_error_Ok, heif_suberror_Unspecified, ""};
}

gboolean fp_write_heif(FpDocument *document, FpOutputFile *output, GError **error)
{
    const gboolean is_avif = g_str_equal(output->format->name, "avif"),
                   lossless = output->quality == 100;
    g_autoptr(Context) context = heif_context_alloc();
    g_autoptr(Encoder) encoder = NULL;

    if (heif_context_get_encoder_for_format(
            context, is_avif ? heif_compression_AV1 : heif_compression_HEVC, &encoder)
            .code)
        return fp_refuse(
            error, _("The format “%s” needs libheif's encoder for %s, which is not installed"),
            output->extension, is_avif ? "AV1" : "HEVC");
    heif_encoder_set_lossy_quality(encoder, output->quality);
    heif_encoder_set_lossless(encoder, lossless);
    heif_encoder_set_parameter_string(encoder, "chroma",
                                      output->quality >= FINE_QUALITY ? "444" : "420");

    for (guint i = 0; i < document->pages->len; i++) {
        const FpPage *page = fp_document_page(document, i);
        const int bits =
            is_avif && page->bits == 10 && heif_get_version_number() < FIRST_WITH_10_BITS
                ? 12
                : page->bits;
        if (!add_page(context, encoder, page, bits, lossless, (int)i == document->primary, error))
            return FALSE;
    }
    return succeeded(heif_context_write(context, &(struct heif_writer){1, on_write}, output),
                     error);
}
