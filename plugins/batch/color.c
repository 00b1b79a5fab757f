/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Curves and profiles, with Little CMS. */
#include "color.h"

#include <glib/gi18n-lib.h>
#include <lcms2.h>
#include <math.h>

#include "files.h"

typedef void Profile;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Profile, cmsCloseProfile)

/* clang-format off */
#define D65 {0.3127, 0.3290}
#define ILLUMINANT_C {0.310, 0.316}

const FpPrimaries fp_adobe_primaries = {D65, {0.64, 0.33}, {0.21, 0.71}, {0.15, 0.06}};

/* ITU-T H.273, table 2. */
enum { PRIMARIES_SRGB = 1, UNSPECIFIED = 2 };
static const FpPrimaries coded_primaries[] = {
    [1] = {D65, {0.640, 0.330}, {0.300, 0.600}, {0.150, 0.060}},
    [4] = {ILLUMINANT_C, {0.670, 0.330}, {0.210, 0.710}, {0.140, 0.080}},
    [5] = {D65, {0.640, 0.330}, {0.290, 0.600}, {0.150, 0.060}},
    [6] = {D65, {0.630, 0.340}, {0.310, 0.595}, {0.155, 0.070}},
    [7] = {D65, {0.630, 0.340}, {0.310, 0.595}, {0.155, 0.070}},
    [8] = {ILLUMINANT_C, {0.681, 0.319}, {0.243, 0.692}, {0.145, 0.049}},
    [9] = {D65, {0.708, 0.292}, {0.170, 0.797}, {0.131, 0.046}},
    [11] = {{0.314, 0.351}, {0.680, 0.320}, {0.265, 0.690}, {0.150, 0.060}},
    [12] = {D65, {0.680, 0.320}, {0.265, 0.690}, {0.150, 0.060}},
    [22] = {D65, {0.630, 0.340}, {0.295, 0.605}, {0.155, 0.077}},
};
/* clang-format on */

static const cmsTagSignature curve_tags[] = {cmsSigRedTRCTag, cmsSigGreenTRCTag, cmsSigBlueTRCTag};
static const cmsTagSignature colorant_tags[] = {cmsSigRedColorantTag, cmsSigGreenColorantTag,
                                                cmsSigBlueColorantTag};

void fp_color_copy(FpColorSpace *to, const FpColorSpace *from)
{
    *to = *from;
    if (to->profile)
        g_bytes_ref(to->profile);
    if (to->linear_profile)
        g_bytes_ref(to->linear_profile);
}

void fp_color_clear(FpColorSpace *color)
{
    g_bytes_unref(color->profile);
    g_bytes_unref(color->linear_profile);
    *color = (FpColorSpace){0};
}

static Profile *open_profile(GBytes *icc)
{
    return cmsOpenProfileFromMem(g_bytes_get_data(icc, NULL), g_bytes_get_size(icc));
}

/* Without the date, so that the same input always gives the same file. */
static GBytes *save_profile(Profile *profile)
{
    static const guint8 date[12] = {2000 >> 8, 2000 & 255, 0, 1, 0, 1};
    enum { DATE_OFFSET = 24 };
    cmsUInt32Number size = 0;

    if (!cmsSaveProfileToMem(profile, NULL, &size))
        return NULL;
    guint8 *data = g_malloc(size);
    cmsSaveProfileToMem(profile, data, &size);
    memcpy(data + DATE_OFFSET, date, sizeof date);
    return g_bytes_new_take(data, size);
}

GBytes *fp_color_srgb_profile(gboolean grey)
{
    g_autoptr(Profile) srgb = cmsCreate_sRGBProfile();
    g_autoptr(Profile) one_curve =
        grey ? cmsCreateGrayProfile(cmsD50_xyY(), cmsReadTag(srgb, cmsSigRedTRCTag)) : NULL;
    return save_profile(grey ? one_curve : srgb);
}

/* A profile with the colorants of `model` and the curve of sRGB; NULL if that is sRGB. */
static GBytes *with_srgb_curve(Profile *model)
{
    g_autoptr(Profile) profile = cmsCreate_sRGBProfile();
    double difference = 0;

    for (int c = 0; c < 3; c++) {
        const cmsCIEXYZ *own = cmsReadTag(model, colorant_tags[c]);
        const cmsCIEXYZ *srgb = cmsReadTag(profile, colorant_tags[c]);
        if (!own)
            return NULL;
        difference += fabs(own->X - srgb->X) + fabs(own->Y - srgb->Y) + fabs(own->Z - srgb->Z);
        cmsWriteTag(profile, colorant_tags[c], own);
    }
    cmsMLU *name = cmsMLUalloc(NULL, 1);
    cmsMLUsetASCII(name, "en", "US", "The source's primaries with the sRGB curve");
    cmsWriteTag(profile, cmsSigProfileDescriptionTag, name);
    cmsMLUfree(name);
    cmsWriteTag(profile, cmsSigChromaticityTag, NULL);
    return difference > 0.005 ? save_profile(profile) : NULL;
}

static gboolean is_linear(Profile *profile, gboolean grey)
{
    for (int c = 0; c < 3; c++) {
        const cmsToneCurve *curve = cmsReadTag(profile, grey ? cmsSigGrayTRCTag : curve_tags[c]);
        if (!curve || fabsf(cmsEvalToneCurveFloat(curve, 0.5f) - 0.5f) > 0.002f)
            return FALSE;
    }
    return TRUE;
}

gboolean fp_color_set_profile(FpColorSpace *color, GBytes *icc, gboolean grey)
{
    g_autoptr(Profile) profile = open_profile(icc);
    if (!profile || cmsGetColorSpace(profile) != (grey ? cmsSigGrayData : cmsSigRgbData))
        return FALSE;

    fp_color_clear(color);
    if (is_linear(profile, grey))
        *color = (FpColorSpace){.curve = FP_ENCODING_LINEAR,
                                .gamma = 0,
                                .profile = with_srgb_curve(profile),
                                .linear_profile = g_bytes_ref(icc)};
    else
        color->profile = g_bytes_ref(icc);
    return TRUE;
}

/* Writers say 2.2 when they mean sRGB. */
void fp_color_set_gamma(FpColorSpace *color, double gamma)
{
    color->curve = fabs(gamma - 2.2) < 0.05 ? FP_ENCODING_NONE : FP_ENCODING_GAMMA;
    color->gamma = gamma;
}

void fp_color_set_primaries(FpColorSpace *color, const FpPrimaries *p)
{
    const cmsCIExyY white = {p->white[0], p->white[1], 1};
    const cmsCIExyYTRIPLE corners = {
        {p->red[0], p->red[1], 1}, {p->green[0], p->green[1], 1}, {p->blue[0], p->blue[1], 1}};
    g_autoptr(Profile) model = white.y > 0 ? cmsCreateRGBProfile(&white, &corners, NULL) : NULL;

    g_bytes_unref(color->profile);
    color->profile = model ? with_srgb_curve(model) : NULL;
}

/* ITU-T H.273, table 3. Viewers show stills on the curves of television as sRGB. */
static gboolean set_transfer(FpColorSpace *color, int transfer)
{
    enum { GAMMA_2_8 = 5, LINEAR = 8, LOG_100, LOG_316, PQ = 16, CINEMA, HLG };

    if (transfer == LOG_100 || transfer == LOG_316 || transfer > HLG)
        return FALSE;
    fp_color_clear(color);
    if (transfer == GAMMA_2_8 || transfer == LINEAR || transfer == CINEMA)
        fp_color_set_gamma(color, transfer == LINEAR ? 1 : transfer == CINEMA ? 2.6 : 2.8);
    else if (transfer == PQ || transfer == HLG)
        color->curve = transfer == PQ ? FP_ENCODING_PQ : FP_ENCODING_HLG;
    return TRUE;
}

gboolean fp_color_set_codes(FpColorSpace *color, int primaries, int transfer, gboolean grey)
{
    if (primaries == 0 || primaries == UNSPECIFIED)
        primaries = PRIMARIES_SRGB;
    if (primaries >= (int)G_N_ELEMENTS(coded_primaries) || !coded_primaries[primaries].white[0] ||
        !set_transfer(color, transfer))
        return FALSE;
    if (!grey && primaries != PRIMARIES_SRGB)
        fp_color_set_primaries(color, &coded_primaries[primaries]);
    return TRUE;
}

float fp_perceptual_from_linear(float light)
{
    return light <= 0.0031308f ? 12.92f * light : 1.055f * powf(light, 1 / 2.4f) - 0.055f;
}

float fp_linear_from_perceptual(float value)
{
    return value <= 0.04045f ? value / 12.92f : powf((value + 0.055f) / 1.055f, 2.4f);
}

/* ITU-R BT.2100. Both give 1 at the reference white of BT.2408: 203 cd/m², or 75% of HLG. */
static double light_from_pq(double signal)
{
    const double power = pow(signal, 1 / 78.84375);
    const double ratio = MAX(power - 0.8359375, 0) / (18.8515625 - 18.6875 * power);
    return pow(ratio, 1 / 0.1593017578125) * 10000 / 203;
}

static double light_from_hlg(double signal)
{
    const double scene = signal <= 0.5
                             ? signal * signal / 3
                             : (exp((signal - 0.55991073) / 0.17883277) + 0.28466892) / 12;
    return pow(scene / 0.26496256, 1.2);
}

/* Leaves the lower half of the ordinary range alone, and bends all the rest into the upper. */
static float compress(double light)
{
    return (float)(light <= 0.5 ? light : 1 - 0.25 / light);
}

float fp_color_decode(const FpColorSpace *color, float stored)
{
    switch (color->curve) {
    case FP_ENCODING_LINEAR:
        return fp_perceptual_from_linear(stored);
    case FP_ENCODING_GAMMA:
        return fp_perceptual_from_linear(powf(stored, (float)color->gamma));
    case FP_ENCODING_PQ:
        return fp_perceptual_from_linear(compress(light_from_pq(CLAMP(stored, 0, 1))));
    case FP_ENCODING_HLG:
        return fp_perceptual_from_linear(compress(light_from_hlg(CLAMP(stored, 0, 1))));
    default:
        return stored;
    }
}

FpToSrgb *fp_to_srgb_new(GBytes *profile, GError **error)
{
    const cmsUInt32Number grey_in_four =
        FLOAT_SH(1) | COLORSPACE_SH(PT_GRAY) | EXTRA_SH(3) | CHANNELS_SH(1) | BYTES_SH(4);
    g_autoptr(Profile) own = open_profile(profile);
    g_autoptr(Profile) srgb = cmsCreate_sRGBProfile();

    FpToSrgb *transform = cmsCreateTransform(
        own, cmsGetColorSpace(own) == cmsSigGrayData ? grey_in_four : TYPE_RGBA_FLT, srgb,
        TYPE_RGBA_FLT, INTENT_RELATIVE_COLORIMETRIC, cmsFLAGS_BLACKPOINTCOMPENSATION);
    if (!transform)
        fp_fail(error, _("The file's color profile cannot be converted to sRGB"));
    return transform;
}

void fp_to_srgb_apply(FpToSrgb *transform, float *rgba, int n_pixels)
{
    cmsDoTransform(transform, rgba, rgba, n_pixels);
}

void fp_to_srgb_free(FpToSrgb *transform)
{
    cmsDeleteTransform(transform);
}
