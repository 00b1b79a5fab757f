/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Every kernel, with the type of its arguments. The back ends build their entry points from this.
 */
#pragma once

#include "kernels/alpha.h"
#include "kernels/bands.h"
#include "kernels/bilateral.h"
#include "kernels/calm.h"
#include "kernels/color.h"
#include "kernels/convolve.h"
#include "kernels/edges.h"
#include "kernels/hatch.h"
#include "kernels/kuwahara.h"
#include "kernels/light.h"
#include "kernels/marks.h"
#include "kernels/media.h"
#include "kernels/prune.h"
#include "kernels/relief.h"
#include "kernels/resample.h"
#include "kernels/shock.h"
#include "kernels/show-flow.h"
#include "kernels/stroke-paint.h"
#include "kernels/tangent-flow.h"
#include "kernels/tensor.h"
#include "kernels/wash.h"

#define FP_KERNELS(X)                    \
    X(import, FpImportArgs)              \
    X(bleed, FpBleedArgs)                \
    X(straighten, FpNoArgs)              \
    X(restore_alpha, FpNoArgs)           \
    X(dilute, FpDiluteArgs)              \
    X(grey, FpGreyArgs)                  \
    X(copy, FpNoArgs)                    \
    X(blend, FpNoArgs)                   \
    X(blur, FpBlurArgs)                  \
    X(sum, FpSumArgs)                    \
    X(reduce_x, FpResampleArgs)          \
    X(reduce_y, FpResampleArgs)          \
    X(enlarge_x, FpResampleArgs)         \
    X(enlarge_y, FpResampleArgs)         \
    X(halve, FpHalveArgs)                \
    X(tensor, FpTensorArgs)              \
    X(flow, FpNoArgs)                    \
    X(merge_tensors, FpNoArgs)           \
    X(guide, FpNoArgs)                   \
    X(relax_restrict, FpNoArgs)          \
    X(relax, FpNoArgs)                   \
    X(broad_flow, FpCalmArgs)            \
    X(calm, FpCalmArgs)                  \
    X(moments, FpNoArgs)                 \
    X(ellipse, FpEllipseArgs)            \
    X(sectors, FpSectorArgs)             \
    X(quadrants, FpQuadrantArgs)         \
    X(mix_sectors, FpNoArgs)             \
    X(merge_levels, FpMergeArgs)         \
    X(etf_start, FpNoArgs)               \
    X(etf_smooth, FpEtfArgs)             \
    X(pair_rows, FpNoArgs)               \
    X(smooth_along, FpSmoothArgs)        \
    X(stroke_length, FpLengthArgs)       \
    X(bilateral_line, FpBilateralArgs)   \
    X(bilateral_curve, FpBilateralArgs)  \
    X(bilateral_disc, FpBilateralArgs)   \
    X(to_lab, FpLabArgs)                 \
    X(from_lab, FpLabArgs)               \
    X(ink, FpInkArgs)                    \
    X(light_moments, FpNoArgs)           \
    X(light_model, FpLightModelArgs)     \
    X(even_light, FpEvenArgs)            \
    X(vivid, FpVividArgs)                \
    X(dog_across, FpDogArgs)             \
    X(dog_combine, FpDogArgs)            \
    X(superimpose, FpSuperimposeArgs)    \
    X(furrow, FpFurrowArgs)              \
    X(edge_root, FpNoArgs)               \
    X(salience, FpSalienceArgs)          \
    X(prune, FpPruneArgs)                \
    X(fill_features, FpFillArgs)         \
    X(tone, FpToneArgs)                  \
    X(quantize, FpQuantizeArgs)          \
    X(band_share, FpBandShareArgs)       \
    X(motion, FpMotionArgs)              \
    X(shock_sign, FpShockSignArgs)       \
    X(shock, FpShockArgs)                \
    X(shock_upwind, FpEvolveArgs)        \
    X(curvature_flow, FpCurvatureArgs)   \
    X(mark_contrast, FpNoArgs)           \
    X(sharpen, FpSharpenArgs)            \
    X(noise, FpNoiseArgs)                \
    X(drift, FpDriftArgs)                \
    X(load_brush, FpLoadBrushArgs)       \
    X(relief, FpReliefArgs)              \
    X(place_marks, FpPlaceMarksArgs)     \
    X(lay_marks, FpLayMarksArgs)         \
    X(ink_wash, FpMediumArgs)            \
    X(dry_medium, FpMediumArgs)          \
    X(engrave, FpMediumArgs)             \
    X(halftone, FpMediumArgs)            \
    X(carve, FpCarveArgs)                \
    X(hatch, FpHatchArgs)                \
    X(paper, FpPaperArgs)                \
    X(unlikeness, FpUnlikenessArgs)      \
    X(prominence, FpProminenceArgs)      \
    X(plan_strokes, FpPlanStrokesArgs)   \
    X(paint_strokes, FpPaintStrokesArgs) \
    X(impasto, FpImpastoArgs)            \
    X(soak, FpSoakArgs)                  \
    X(clouds, FpCloudArgs)               \
    X(glaze_levels, FpGlazeArgs)         \
    X(terrace, FpNoArgs)                 \
    X(pool, FpPoolArgs)                  \
    X(tooth, FpToothArgs)                \
    X(wash, FpWashArgs)                  \
    X(show_flow, FpShowArgs)

#define FP_KERNEL_ID(name, Args) FP_KERNEL_##name,
typedef enum { FP_KERNELS(FP_KERNEL_ID) FP_N_KERNELS } FpKernelId;

#define FP_KERNEL_ARGS(name, Args) Args name;
typedef union {
    FP_KERNELS(FP_KERNEL_ARGS)
} FpArgs;

#ifndef __OPENCL_C_VERSION__ /* where "kernel" is a keyword */
/* One kernel, ready to run. */
typedef struct {
    FpKernelId kernel;
    FpIo io;
    FpArgs args;
    float cost; /* of a pixel; see FpStep */
} FpLaunch;
#endif
