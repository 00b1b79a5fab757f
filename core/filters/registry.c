/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Every filter that meson.build lists, and the choices that their tables share. */
#include "filters/filter.h"

#include "filters/registry.h"
#include "steps/draw.h"
#include "steps/flow.h"
#include "steps/smooth.h"

#define DECLARE(name) extern const FpFilter fp_filter_##name;
FP_FILTERS(DECLARE)

#define LIST(name) &fp_filter_##name,
const FpFilter *const fp_filters[] = {FP_FILTERS(LIST) NULL};

const FpChoice fp_derivative_choices[] = {
    [FP_DERIVATIVE_SOBEL] = {.name = "sobel", .label = N_("Sobel")},
    [FP_DERIVATIVE_OPTIMIZED_3] = {.name = "optimized-3x3", .label = N_("Optimized 3×3")},
    [FP_DERIVATIVE_OPTIMIZED_5] = {.name = "optimized-5x5", .label = N_("Optimized 5×5")},
    [FP_DERIVATIVE_GAUSSIAN] = {.name = "gaussian", .label = N_("Gaussian")},
    {0},
};

const FpChoice fp_field_choices[] = {
    [FP_FIELD_TENSOR] = {.name = "tensor", .label = N_("Structure tensor")},
    [FP_FIELD_ETF] = {.name = "etf", .label = N_("Edge tangent flow")},
    [FP_FIELD_ETF_FULL] = {.name = "etf-full", .label = N_("Edge tangent flow, full kernel")},
    {0},
};

const FpChoice fp_integration_choices[] = {
    [FP_INTEGRATE_MIDPOINT] = {.name = "midpoint", .label = N_("Second order")},
    [FP_INTEGRATE_EULER] = {.name = "euler", .label = N_("Euler")},
    {0},
};

const FpChoice fp_background_choices[] = {
    [FP_BACKGROUND_PAPER] = {.name = "paper", .label = N_("Paper")},
    [FP_BACKGROUND_TRANSPARENT] = {.name = "transparent", .label = N_("Transparent")},
    [FP_BACKGROUND_PHOTO] = {.name = "photo", .label = N_("The photo")},
    {0},
};

const FpChoice fp_bilateral_choices[] = {
    [FP_BILATERAL_ALIGNED] = {.name = "orientation-aligned", .label = N_("Aligned with edges")},
    [FP_BILATERAL_FLOW] = {.name = "flow", .label = N_("Along the flow")},
    [FP_BILATERAL_SEPARABLE] = {.name = "separable", .label = N_("Rows and columns")},
    [FP_BILATERAL_ISOTROPIC] = {.name = "isotropic", .label = N_("Round")},
    {0},
};
