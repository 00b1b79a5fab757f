/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Shows core's pixels as GIMP will show them: mixed in by the selection, rounded to the drawable's
 * format, which may be grey, and converted from the image's profile to the monitor's. */
#include "dialog-color.h"

#include <gdk/gdk.h>
#include <math.h>

#include "adapter.h"

#define SCREEN_FORMAT "R'G'B'A u8"
#define BATCH 256 /* pixels */

struct FpScreenColors {
    FpPixelFormat pixels;
    FpPixelFormat mixing;          /* floats on the curve that GIMP mixes on */
    GimpColorTransform *transform; /* NULL where the profiles are alike */
};

/* That of the monitor with the image, as a colour manager publishes it under X. */
static GimpColorProfile *system_profile(void)
{
    int monitor = gimp_monitor_number();
    g_autofree char *name =
        monitor > 0 ? g_strdup_printf("_ICC_PROFILE_%d", monitor) : g_strdup("_ICC_PROFILE");
    g_autofree guchar *icc = NULL;
    int length = 0;

    if (!gdk_property_get(gdk_get_default_root_window(), gdk_atom_intern(name, FALSE), GDK_NONE, 0,
                          64 << 20, FALSE, NULL, NULL, &length, &icc) ||
        length <= 0)
        return NULL;
    return gimp_color_profile_new_from_icc_profile(icc, length, NULL);
}

static GimpColorProfile *monitor_profile(GimpColorConfig *config)
{
    GimpColorProfile *profile =
        gimp_color_config_get_display_profile_from_gdk(config) ? system_profile() : NULL;

    if (!profile)
        profile = gimp_color_config_get_display_color_profile(config, NULL);
    return profile ? profile : gimp_color_profile_new_rgb_srgb();
}

static GimpColorTransform *new_transform(const Babl *stored, gint32 image)
{
    GimpColorConfig *config = gimp_get_color_configuration();
    if (!config)
        return NULL;

    GimpColorProfile *from = gimp_image_get_effective_color_profile(IMAGE(image));
    GimpColorProfile *to = monitor_profile(config);
    GimpColorTransform *transform = NULL;

    if (from && gimp_color_config_get_mode(config) != GIMP_COLOR_MANAGEMENT_OFF &&
        !fp_profiles_are_alike(from, to))
        transform =
            gimp_color_transform_new(from, stored, to, babl_format(SCREEN_FORMAT),
                                     gimp_color_config_get_display_intent(config),
                                     gimp_color_config_get_display_bpc(config)
                                         ? GIMP_COLOR_TRANSFORM_FLAGS_BLACK_POINT_COMPENSATION
                                         : 0);
    g_clear_object(&from);
    g_object_unref(to);
    g_object_unref(config);
    return transform;
}

FpScreenColors *fp_screen_colors_new(const FpDrawable *drawable)
{
    FpScreenColors *colors = g_new0(FpScreenColors, 1);
    gboolean stores_light = babl_get_model_flags(drawable->pixels.stored) & BABL_MODEL_FLAG_LINEAR;

    colors->pixels = drawable->pixels;
    /* GIMP mixes in linear light, and takes the amounts in a mask for light as they are. */
    colors->mixing = (FpPixelFormat){.type = FP_SAMPLE_FLOAT,
                                     .channels = 4,
                                     .bytes = sizeof(float[4]),
                                     .linear = drawable->pixels.linear || !stores_light};
    if (gimp_item_is_layer(ITEM(drawable->id)))
        colors->transform = new_transform(colors->pixels.stored, fp_image_of(drawable->id));
    return colors;
}

void fp_screen_colors_free(FpScreenColors *colors)
{
    g_clear_object(&colors->transform);
    g_free(colors);
}

static void mix_pixel(float *pixel, const float *after, float coverage)
{
    pixel[3] += (after[3] - pixel[3]) * coverage;
    float share = pixel[3] > 0 ? coverage * after[3] / pixel[3] : coverage;
    for (int c = 0; c < 3; c++)
        pixel[c] = pixel[c] * (1 - share) + after[c] * share;
}

static void mix_batch(const FpScreenColors *colors, const float *before, const float *after,
                      const float *coverage, float *mixed, int n_pixels)
{
    float under[4 * BATCH], over[4 * BATCH];

    fp_pixels_encode(&colors->mixing, before, under, n_pixels);
    fp_pixels_encode(&colors->mixing, after, over, n_pixels);
    for (int i = 0; i < n_pixels; i++)
        mix_pixel(under + 4 * i, over + 4 * i, coverage[i]);
    fp_pixels_decode(&colors->mixing, under, mixed, n_pixels);
}

void fp_screen_colors_mix(const FpScreenColors *colors, const float *before, const float *after,
                          const float *coverage, float *mixed, int n_pixels)
{
    for (int i = 0, n; i < n_pixels; i += n) {
        /* A run of partly selected pixels, or else one that is copied exactly. */
        n = 0;
        while (n < MIN(BATCH, n_pixels - i) && coverage[i + n] > 0 && coverage[i + n] < 1)
            n++;
        if (n > 0)
            mix_batch(colors, before + 4 * i, after + 4 * i, coverage + i, mixed + 4 * i, n);
        else
            memcpy(mixed + 4 * i, (coverage[i] > 0 ? after : before) + 4 * i, sizeof(float[4]));
        n = MAX(n, 1);
    }
}

static void convert_batch(const FpScreenColors *colors, const float *rgba, guint8 *screen,
                          int n_pixels)
{
    static const FpPixelFormat bytes = {.type = FP_SAMPLE_U8, .channels = 4, .bytes = 4};
    double stored[4 * BATCH]; /* room for the widest format */
    float seen[4 * BATCH];

    fp_pixels_encode(&colors->pixels, rgba, stored, n_pixels);
    if (colors->transform) {
        gimp_color_transform_process_pixels(colors->transform, colors->pixels.stored, stored,
                                            babl_format(SCREEN_FORMAT), screen, n_pixels);
    } else {
        fp_pixels_decode(&colors->pixels, stored, seen, n_pixels);
        fp_pixels_encode(&bytes, seen, screen, n_pixels);
    }

    /* A layer without alpha gains it if the result needs it. */
    for (int i = 3; i < 4 * n_pixels; i += 4)
        screen[i] = rgba[i] >= 1 ? 255 : rgba[i] > 0 ? (guint8)lrintf(255 * rgba[i]) : 0;
}

void fp_screen_colors_convert(const FpScreenColors *colors, const float *rgba, guint8 *screen,
                              int n_pixels)
{
    for (int first = 0; first < n_pixels; first += BATCH)
        convert_batch(colors, rgba + 4 * first, screen + 4 * first, MIN(BATCH, n_pixels - first));
}
