/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Pixels in memory or in a temporary file. */
#include "raster.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <unistd.h>

#include "files.h"

/* Enough for a photo of 24 megapixels and its result. */
#define MEMORY_BUDGET ((gsize)160 << 20)
#define BAND_SIZE ((gsize)32 << 20)
#define MM_PER_INCH 25.4

static gsize in_memory;

/* One nameless file holds all the other rasters. It is read and written, not mapped, so that it is
 * the system's to page out and a full disk is an error like any other. */
static struct {
    int fd, users;
    goffset size;
} spill;

static gboolean fail_to_spill(GError **error)
{
    return fp_fail(error, _("Cannot keep the picture in a temporary file: %s"), g_strerror(errno));
}

static gboolean open_spill(GError **error)
{
    g_autofree char *path = fp_scratch_path("pixels", error);
    if (!path)
        return FALSE;
    spill.fd = g_open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    spill.size = 0;
    return (spill.fd >= 0 && g_unlink(path) == 0) || fail_to_spill(error);
}

FpRaster *fp_raster_new(int width, int height, int bands, VipsBandFormat format, GError **error)
{
    FpRaster raster = {.width = width,
                       .height = height,
                       .bands = bands,
                       .format = format,
                       .pixel_size = bands * vips_format_sizeof(format)};
    raster.row_size = raster.pixel_size * width;
    const gsize size = raster.row_size * height;

    if (in_memory + size <= MEMORY_BUDGET && (raster.memory = g_try_malloc(size))) {
        in_memory += size;
    } else if (spill.users || open_spill(error)) {
        raster.offset = spill.size;
        spill.size += (goffset)size;
        spill.users++;
    } else {
        return NULL;
    }
    return g_rc_box_dup(sizeof raster, &raster);
}

FpRaster *fp_raster_ref(FpRaster *raster)
{
    return g_rc_box_acquire(raster);
}

static void clear(gpointer data)
{
    FpRaster *raster = data;
    if (raster->memory)
        in_memory -= raster->row_size * raster->height;
    else if (--spill.users == 0)
        close(spill.fd);
    g_free(raster->memory);
}

void fp_raster_unref(FpRaster *raster)
{
    g_rc_box_release_full(raster, clear);
}

static gsize position(const FpRaster *raster, int x, int y)
{
    return y * raster->row_size + x * raster->pixel_size;
}

static gboolean transfer(guint8 *bytes, gsize size, goffset offset, gboolean to_file,
                         GError **error)
{
    while (size > 0) {
        const gssize length =
            to_file ? pwrite(spill.fd, bytes, size, offset) : pread(spill.fd, bytes, size, offset);
        if (length <= 0)
            return fail_to_spill(error);
        bytes += length;
        offset += length;
        size -= length;
    }
    return TRUE;
}

const guint8 *fp_raster_get(const FpRaster *raster, const FpRect *rect, GByteArray *buffer,
                            gsize *stride, GError **error)
{
    if (raster->memory) {
        *stride = raster->row_size;
        return raster->memory + position(raster, rect->x, rect->y);
    }

    *stride = rect->width * raster->pixel_size;
    g_byte_array_set_size(buffer, *stride * rect->height);
    const int rows_at_once = rect->width == raster->width ? rect->height : 1;
    for (int y = 0; y < rect->height; y += rows_at_once)
        if (!transfer(buffer->data + y * *stride, rows_at_once * *stride,
                      raster->offset + position(raster, rect->x, rect->y + y), FALSE, error))
            return NULL;
    return buffer->data;
}

gboolean fp_raster_put(FpRaster *raster, int x, int y, const void *pixels, gsize count,
                       GError **error)
{
    const gsize size = count * raster->pixel_size;
    if (!raster->memory)
        return transfer((guint8 *)pixels, size, raster->offset + position(raster, x, y), TRUE,
                        error);
    memcpy(raster->memory + position(raster, x, y), pixels, size);
    return TRUE;
}

gboolean fp_raster_writer_flush(FpRasterWriter *writer, GError **error)
{
    const FpRect held = writer->held;

    writer->held = (FpRect){0};
    for (int y = 0; y < held.height; y++)
        if (!fp_raster_put(writer->raster, held.x, held.y + y, writer->band + y * writer->stride,
                           held.width, error))
            return FALSE;
    return TRUE;
}

static gboolean continues_band(const FpRasterWriter *writer, const FpRect *rect)
{
    const FpRect *held = &writer->held;
    return rect->x == held->x + held->width && rect->y == held->y && rect->height == held->height &&
           (held->width + rect->width) * writer->raster->pixel_size <= writer->stride;
}

guint8 *fp_raster_writer_place(FpRasterWriter *writer, const FpRect *rect, gsize *stride,
                               GError **error)
{
    const FpRaster *raster = writer->raster;
    if (raster->memory) {
        *stride = raster->row_size;
        return raster->memory + position(raster, rect->x, rect->y);
    }

    if (!continues_band(writer, rect)) {
        if (!fp_raster_writer_flush(writer, error))
            return NULL;
        const gsize room = BAND_SIZE / raster->pixel_size / rect->height;
        writer->stride = MAX(room, (gsize)rect->width) * raster->pixel_size;
        writer->band = g_realloc(writer->band, MAX(writer->stride * rect->height, BAND_SIZE));
        writer->held = (FpRect){rect->x, rect->y, 0, rect->height};
    }
    writer->held.width += rect->width;
    *stride = writer->stride;
    return writer->band + (rect->x - writer->held.x) * raster->pixel_size;
}

void fp_raster_writer_clear(FpRasterWriter *writer)
{
    g_clear_pointer(&writer->band, g_free);
}

typedef struct {
    FpRaster *raster;
    GError *error;
} Sink;

static int store_rows(VipsRegion *region, VipsRect *rows, void *data)
{
    Sink *sink = data;
    return !fp_raster_put(sink->raster, 0, rows->top, VIPS_REGION_ADDR(region, 0, rows->top),
                          (gsize)rows->width * rows->height, &sink->error);
}

FpRaster *fp_raster_decode(VipsImage *image, GError **error)
{
    g_autoptr(FpRaster) raster =
        fp_raster_new(image->Xsize, image->Ysize, image->Bands, image->BandFmt, error);
    if (!raster)
        return NULL;

    Sink sink = {raster};
    const int status = vips_sink_disc(image, store_rows, &sink);
    if (status == 0 && !sink.error)
        return g_steal_pointer(&raster);
    if (sink.error)
        g_propagate_error(error, sink.error);
    else
        fp_image_fail_to_read(error);
    return NULL;
}

static int fetch_region(VipsRegion *region, G_GNUC_UNUSED void *sequence, void *data,
                        G_GNUC_UNUSED void *unused, G_GNUC_UNUSED gboolean *stop)
{
    const FpRaster *raster = data;
    const VipsRect *area = &region->valid;
    const FpRect rect = {area->left, area->top, area->width, area->height};
    g_autoptr(GByteArray) buffer = g_byte_array_new();
    g_autoptr(GError) error = NULL;
    gsize stride = 0;

    const guint8 *pixels = fp_raster_get(raster, &rect, buffer, &stride, &error);
    if (error) {
        vips_error("flowpaint", "%s", error->message);
        return -1;
    }
    for (int y = 0; y < rect.height; y++)
        memcpy(VIPS_REGION_ADDR(region, rect.x, rect.y + y), pixels + y * stride,
               rect.width * raster->pixel_size);
    return 0;
}

static VipsInterpretation interpretation_of(const FpRaster *raster)
{
    const gboolean grey = raster->bands < 3;
    if (raster->format == VIPS_FORMAT_USHORT)
        return grey ? VIPS_INTERPRETATION_GREY16 : VIPS_INTERPRETATION_RGB16;
    if (grey)
        return VIPS_INTERPRETATION_B_W;
    return raster->format == VIPS_FORMAT_UCHAR ? VIPS_INTERPRETATION_sRGB
                                               : VIPS_INTERPRETATION_scRGB;
}

VipsImage *fp_raster_image(const FpRaster *raster, double x_dpi, double y_dpi)
{
    VipsImage *image = vips_image_new();
    vips_image_init_fields(image, raster->width, raster->height, raster->bands, raster->format,
                           VIPS_CODING_NONE, interpretation_of(raster), x_dpi / MM_PER_INCH,
                           y_dpi / MM_PER_INCH);
    /* Neither can fail on a fresh image. */
    vips_image_pipelinev(image, VIPS_DEMAND_STYLE_FATSTRIP, NULL);
    vips_image_generate(image, NULL, fetch_region, NULL, (void *)raster, NULL);
    return image;
}
