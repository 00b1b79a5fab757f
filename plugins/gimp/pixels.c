/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Converts between a drawable's pixels and core's four floats.
 *
 * Asked for the whole conversion, babl would first time every chain of its routines that leads
 * there. In a process that lives for one call, that takes longer than converting 24 megapixels,
 * and the last bits depend on which chain wins. So babl is asked only for single steps. */
#include "pixels.h"

#include "adapter.h"
#include "common/quantize.h"

#define RUN 128 /* pixels converted at a time */

/* Only GIMP 3 puts the image's profile into a format. */
static void find_own_curve(FpPixelFormat *format)
{
    const Babl *space = babl_format_get_space(format->stored), *curves[3];

    babl_space_get(space, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, &curves[0], &curves[1],
                   &curves[2]);
    if (!(babl_get_model_flags(format->stored) & BABL_MODEL_FLAG_NONLINEAR) ||
        (curves[0] == babl_trc("sRGB") && curves[1] == curves[0] && curves[2] == curves[0]))
        return;

    const Babl *own = babl_format_with_space("R'G'B'A float", space);
    const Babl *light = babl_format_with_space("RGBA float", space);
    format->from_own_curve = babl_fish(own, light);
    format->to_own_curve = babl_fish(light, own);
    format->linear = TRUE;
}

FpPixelFormat fp_pixel_format_of(gint32 drawable)
{
    static const char *const types[] = {"u8", "u16", "u32", "half", "float", "double"};
    const Babl *stored = gimp_drawable_get_format(DRAWABLE(drawable));

    if (!stored || babl_format_is_palette(stored))
        stored = babl_format("R'G'B'A u8");

    FpPixelFormat format = {
        .stored = stored,
        .channels = babl_format_get_n_components(stored),
        .bytes = babl_format_get_bytes_per_pixel(stored),
        /* GIMP calls most masks and channels linear, but they hold amounts and not light. */
        .linear = (babl_get_model_flags(stored) & BABL_MODEL_FLAG_LINEAR) &&
                  !gimp_item_is_channel(ITEM(drawable)),
    };
    while (format.type < FP_SAMPLE_DOUBLE &&
           babl_format_get_type(stored, 0) != babl_type(types[format.type]))
        format.type++;
    find_own_curve(&format);
    return format;
}

typedef enum { FROM_HALF, TO_HALF, FROM_LINEAR, TO_LINEAR } Step;

static void run_babl(Step step, const void *from, void *to, int count)
{
    static const char *const formats[][2] = {
        [FROM_HALF] = {"Y half", "Y float"},
        [TO_HALF] = {"Y float", "Y half"},
        [FROM_LINEAR] = {"RGBA float", "R'G'B'A float"},
        [TO_LINEAR] = {"R'G'B'A float", "RGBA float"},
    };
    static const Babl *fishes[G_N_ELEMENTS(formats)];

    if (g_once_init_enter(&fishes[step]))
        g_once_init_leave(&fishes[step], babl_fish(formats[step][0], formats[step][1]));
    babl_process(fishes[step], from, to, count);
}

static void read_samples(FpSampleType type, const void *from, float *to, int count)
{
    switch (type) {
    case FP_SAMPLE_U8:
        for (int i = 0; i < count; i++)
            to[i] = ((const guint8 *)from)[i] / (float)G_MAXUINT8;
        break;
    case FP_SAMPLE_U16:
        for (int i = 0; i < count; i++)
            to[i] = ((const guint16 *)from)[i] / (float)G_MAXUINT16;
        break;
    case FP_SAMPLE_U32:
        for (int i = 0; i < count; i++)
            to[i] = (float)(((const guint32 *)from)[i] / (double)G_MAXUINT32);
        break;
    case FP_SAMPLE_HALF:
        run_babl(FROM_HALF, from, to, count);
        break;
    case FP_SAMPLE_FLOAT:
        memcpy(to, from, count * sizeof *to);
        break;
    case FP_SAMPLE_DOUBLE:
        for (int i = 0; i < count; i++)
            to[i] = (float)((const double *)from)[i];
        break;
    }
}

static void write_samples(FpSampleType type, const float *restrict from, void *restrict to,
                          int count)
{
    switch (type) {
    case FP_SAMPLE_U8:
        for (int i = 0; i < count; i++)
            ((guint8 *)to)[i] = fp_quantize(from[i], G_MAXUINT8);
        break;
    case FP_SAMPLE_U16:
        for (int i = 0; i < count; i++)
            ((guint16 *)to)[i] = fp_quantize(from[i], G_MAXUINT16);
        break;
    case FP_SAMPLE_U32:
        for (int i = 0; i < count; i++)
            ((guint32 *)to)[i] = from[i] > 0 ? (guint32)(MIN(from[i], 1.0) * G_MAXUINT32) : 0;
        break;
    case FP_SAMPLE_HALF:
        run_babl(TO_HALF, from, to, count);
        break;
    case FP_SAMPLE_FLOAT:
        memcpy(to, from, count * sizeof *from);
        break;
    case FP_SAMPLE_DOUBLE:
        for (int i = 0; i < count; i++)
            ((double *)to)[i] = from[i];
        break;
    }
}

/* Most photos are 8-bit RGB, which has a shorter way in. */
static gboolean is_rgb8(const FpPixelFormat *format)
{
    return format->type == FP_SAMPLE_U8 && format->channels == 3;
}

static void read_rgb8(const guint8 *from, float *restrict rgba, int n_pixels)
{
    static float values[256];
    static gsize ready;

    if (g_once_init_enter(&ready)) {
        for (int i = 0; i < 256; i++)
            read_samples(FP_SAMPLE_U8, &(guint8){i}, &values[i], 1);
        g_once_init_leave(&ready, 1);
    }
    for (int i = 0; i < n_pixels; i++, from += 3, rgba += 4)
        for (int c = 0; c < 4; c++)
            rgba[c] = c < 3 ? values[from[c]] : 1;
}

/* For pixels of fewer than four channels. */
static void read_and_widen(const FpPixelFormat *format, const void *from, float *rgba, int n_pixels)
{
    float samples[3 * RUN] = {0};
    int channels = format->channels, step = channels == 3 ? 1 : 0;

    read_samples(format->type, from, samples, n_pixels * channels);
    for (int i = 0; i < n_pixels; i++, rgba += 4) {
        const float *pixel = &samples[channels * i];
        rgba[0] = pixel[0];
        rgba[1] = pixel[step];
        rgba[2] = pixel[2 * step];
        rgba[3] = channels == 2 ? pixel[1] : 1;
    }
}

static void narrow_and_write(const FpPixelFormat *format, const float *rgba, void *to, int n_pixels)
{
    float samples[4 * RUN] = {0};
    int channels = format->channels;

    /* Each pixel's surplus is overwritten by the next. */
    for (int i = 0; i < n_pixels; i++, rgba += 4) {
        memcpy(&samples[channels * i], rgba, sizeof(float[4]));
        if (channels == 2)
            samples[2 * i + 1] = rgba[3];
    }
    write_samples(format->type, samples, to, n_pixels * channels);
}

static void decode_run(const FpPixelFormat *format, const void *stored, float *rgba, int n_pixels)
{
    if (is_rgb8(format))
        read_rgb8(stored, rgba, n_pixels);
    else if (format->channels < 4)
        read_and_widen(format, stored, rgba, n_pixels);
    else
        read_samples(format->type, stored, rgba, 4 * n_pixels);
    if (format->from_own_curve)
        babl_process(format->from_own_curve, rgba, rgba, n_pixels);
    if (format->linear)
        run_babl(FROM_LINEAR, rgba, rgba, n_pixels);
}

static gboolean is_grey(const float *rgba, int n_pixels)
{
    for (int i = 0; i < n_pixels; i++, rgba += 4)
        if (rgba[0] != rgba[1] || rgba[0] != rgba[2])
            return FALSE;
    return TRUE;
}

/* Puts the luminance in place of red. */
static void desaturate(const float *from, float *rgba, int n_pixels)
{
    double red, green, blue;

    babl_space_get_rgb_luminance(babl_space("sRGB"), &red, &green, &blue);
    run_babl(TO_LINEAR, from, rgba, n_pixels);
    for (int i = 0; i < n_pixels; i++)
        rgba[4 * i] = (float)(red * rgba[4 * i] + green * rgba[4 * i + 1] + blue * rgba[4 * i + 2]);
    run_babl(FROM_LINEAR, rgba, rgba, n_pixels);
}

static void encode_run(const FpPixelFormat *format, const float *rgba, void *stored, int n_pixels)
{
    float pixels[4 * RUN];

    if (format->channels < 3 && !is_grey(rgba, n_pixels)) {
        desaturate(rgba, pixels, n_pixels);
        rgba = pixels;
    }
    if (format->linear) {
        run_babl(TO_LINEAR, rgba, pixels, n_pixels);
        if (format->to_own_curve)
            babl_process(format->to_own_curve, pixels, pixels, n_pixels);
        rgba = pixels;
    }

    if (format->type == FP_SAMPLE_U8 && format->channels >= 3)
        fp_quantize_to_bytes(rgba, stored, format->channels, n_pixels);
    else if (format->channels < 4)
        narrow_and_write(format, rgba, stored, n_pixels);
    else
        write_samples(format->type, rgba, stored, 4 * n_pixels);
}

void fp_pixels_decode(const FpPixelFormat *format, const void *stored, float *rgba, int n_pixels)
{
    for (gsize i = 0; i < (gsize)n_pixels; i += RUN)
        decode_run(format, (const guchar *)stored + i * format->bytes, rgba + 4 * i,
                   (int)MIN(RUN, n_pixels - i));
}

void fp_pixels_encode(const FpPixelFormat *format, const float *rgba, void *stored, int n_pixels)
{
    for (gsize i = 0; i < (gsize)n_pixels; i += RUN)
        encode_run(format, rgba + 4 * i, (guchar *)stored + i * format->bytes,
                   (int)MIN(RUN, n_pixels - i));
}
