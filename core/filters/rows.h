/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The rows that several filters' tables share. A macro's last arguments go into its row. */
#pragma once

#include "settings/table.h"

#define SCALE_ROW                                                                                \
    {                                                                                            \
        .name = "scale", .label = N_("Stroke size"),                                             \
        .help =                                                                                  \
            N_("Gives the look that the filter has on the photo reduced this many times, drawn " \
               "sharp at full size. 0 chooses it from the size of the layer."),                  \
        .type = FP_PARAM_REAL, VALUE(0, 0, 32), SLIDER(0, 16), MAIN                              \
    }

/* Like `scale`, this one is the engine's, and has no field. */
#define AMOUNT_ROW                                                                \
    {                                                                             \
        .name = "amount", .label = N_("Amount"),                                  \
        .help = N_("How much of the effect shows. 0 leaves the photo as it is."), \
        .type = FP_PARAM_REAL, VALUE(1, 0, 1)                                     \
    }

/* The rows for an FpFlowSettings called `flow`. */
#define CALM_ROW(...)                                                                             \
    ROW(REAL, flow.calm, "calm", N_("Calm smooth areas"),                                         \
        N_("Keeps grain from steering the strokes, so that they sweep evenly over skin and sky. " \
           "More overrides faint texture too."),                                                  \
        VALUE(0, 0, 1), __VA_ARGS__)
#define FLOW_SMOOTHING_ROW(sigma, ...)                                                        \
    ROW(REAL, flow.smoothing, "flow-smoothing", N_("Flow smoothing"),                         \
        N_("How far stroke directions are evened out (ρ or σc). More gives calmer, longer " \
           "curves."),                                                                        \
        VALUE(sigma, 0, 32), SLIDER(0, 10), PIXELS, __VA_ARGS__)
#define DERIVATIVE_ROW(choice, ...)                                                            \
    ROW(CHOICE, flow.derivative, "derivative", N_("Edge detector"),                            \
        N_("The operator that measures the direction of edges. Wider ones are more exact and " \
           "calmer."),                                                                         \
        .initial = (choice), .choices = fp_derivative_choices, __VA_ARGS__)
#define RELAXATION_ROW(threshold, ...)                                                         \
    ROW(REAL, flow.relaxation, "relaxation", N_("Fill flat areas"),                            \
        N_("Where contrast is below this, strokes take their direction from the surroundings " \
           "(τr). "                                                                           \
           "0 turns it off."),                                                                 \
        VALUE(threshold, 0, 0.1), SLIDER(0, 0.01), __VA_ARGS__)

#define FIELD_ROW(choice, ...)                                                                   \
    ROW(CHOICE, flow.field, "field", N_("Flow field"),                                           \
        N_("How stroke directions are found: by the structure tensor, or by edge tangent flow, " \
           "which keeps corners better."),                                                       \
        .initial = (choice), .choices = fp_field_choices, __VA_ARGS__)
#define ETF_ROWS(blur, ...)                                                                      \
    ROW(REAL, flow.etf_radius, "etf-radius", N_("Tangent flow radius"),                          \
        N_("How far strong edges pass their direction on to weak ones (μ)."), VALUE(5, 1.5, 32), \
        SLIDER(2, 12), PIXELS, __VA_ARGS__),                                                     \
        ROW(INT, flow.etf_iterations, "etf-iterations", N_("Tangent flow passes"),               \
            N_("How many times edge tangent flow is smoothed."), VALUE(2, 1, 10), __VA_ARGS__),  \
        ROW(REAL, flow.etf_blur, "etf-blur", N_("Tangent flow blur"),                            \
            N_("Blurs the photo before directions are measured, so that they bridge gaps and "   \
               "ignore noise."),                                                                 \
            VALUE(blur, 0, 16), SLIDER(0, 6), PIXELS, __VA_ARGS__)
#define INTEGRATION_ROW(field, ...)                                                           \
    ROW(CHOICE, field, "integration", N_("Stroke tracing"),                                   \
        N_("How strokes are traced along the flow. Euler's method drifts outward on curves, " \
           "which blurs them."),                                                              \
        .choices = fp_integration_choices, __VA_ARGS__)
/* Default colours are black and white: GIMP 2.10 takes any other in a GEGL operation as linear. */
#define INK_ROW(...)                                                            \
    ROW(COLOR, inks.ink, "ink", N_("Ink color"), N_("The color of the lines."), \
        .initial = 0x000000ff, __VA_ARGS__)
#define PAPER_ROW(...)                                                                \
    ROW(COLOR, inks.paper, "paper", N_("Paper color"), N_("The color of the paper."), \
        .initial = 0xffffffff, __VA_ARGS__)
#define BACKGROUND_ROW(...)                                                                  \
    ROW(CHOICE, background, "background", N_("Background"), N_("What the ink is drawn on."), \
        .choices = fp_background_choices, __VA_ARGS__)
#define SEED_FIELD_ROW(field, ...)              \
    ROW(SEED, field, "seed", N_("Random seed"), \
        N_("Another number gives other strokes in the same style."), __VA_ARGS__)
#define SEED_ROW(...) SEED_FIELD_ROW(seed, __VA_ARGS__)
#define BILATERAL_RADIUS_ROW(...)                                                       \
    ROW(REAL, bilateral.along, "radius", N_("Radius"),                                  \
        N_("How far color is averaged: along edges, if the kernel follows them (σd)."), \
        VALUE(3, 0.5, 20), SLIDER(0.5, 10), PIXELS, __VA_ARGS__)
#define TOLERANCE_ROW(...)                                                                  \
    ROW(REAL, bilateral.along_range, "tolerance", N_("Color tolerance"),                    \
        N_("How different colors may be and still be averaged: along edges, if the kernel " \
           "follows them (σr)."),                                                           \
        VALUE(0.0425, 0.001, 1), SLIDER(0.005, 0.2), __VA_ARGS__)
#define BILATERAL_KERNEL_ROW(...)                                                            \
    ROW(CHOICE, bilateral.kernel, "kernel", N_("Kernel"),                                    \
        N_("The shape that is averaged. Along the flow suits hair and long radii; rows and " \
           "columns leaves streaks."),                                                       \
        .choices = fp_bilateral_choices, __VA_ARGS__)
#define RADIUS_ACROSS_ROW(...)                                                              \
    ROW(REAL, bilateral.across, "radius-across", N_("Radius across edges"),                 \
        N_("How far color is averaged across edges (σd)."), VALUE(3, 0, 20), SLIDER(0, 10), \
        PIXELS, __VA_ARGS__)
#define TOLERANCE_ACROSS_ROW(...)                                                       \
    ROW(REAL, bilateral.across_range, "tolerance-across", N_("Tolerance across edges"), \
        N_("How different colors may be and still be averaged across edges (σr)."),     \
        VALUE(0.0425, 0.001, 1), SLIDER(0.005, 0.2), __VA_ARGS__)
#define LINE_WIDTH_ROW(field, ...)                                                               \
    ROW(REAL, field, "line-width", N_("Line width"), N_("The width of the lines (σe)."), PIXELS, \
        __VA_ARGS__)
#define LINE_DETAIL_ROW(...)                                                         \
    ROW(REAL, sensitivity, "detail", N_("Detail"),                                   \
        N_("How faint an edge still gets a line (ρ or τ). Near 1, noise does too."), \
        VALUE(0.99, 0.8, 1), SLIDER(0.95, 1), __VA_ARGS__)
#define LINE_LENGTH_ROW(...)                                           \
    ROW(REAL, dog.stroke.length, "stroke-length", N_("Stroke length"), \
        N_("How far lines are smoothed along the flow (σm)."), PIXELS, __VA_ARGS__)
#define ROUNDS_ROW(...)                                   \
    ROW(INT, iterations, "iterations", N_("Abstraction"), \
        N_("How many rounds of smoothing and sharpening are made."), SLIDER(1, 20), __VA_ARGS__)
#define SHOCK_WIDTH_ROW(...)                                                              \
    ROW(REAL, shock.width, "stroke-width", N_("Stroke width"),                            \
        N_("The width of the bands that sharpening forms (σg)."), SLIDER(0.5, 5), PIXELS, \
        __VA_ARGS__)
#define SHOCK_RADIUS_ROW(...)                                                                    \
    ROW(REAL, shock.radius, "shock-radius", N_("Sharpening reach"),                              \
        N_("How far color is pulled up to an edge (r)."), VALUE(2, 1, 10), SLIDER(1, 5), PIXELS, \
        __VA_ARGS__)
#define SHOCK_THRESHOLD_ROW(...)                                           \
    ROW(REAL, shock.threshold, "shock-threshold", N_("Leave faint edges"), \
        N_("Edges weaker than this are not sharpened (τs)."), SLIDER(0, 0.02), __VA_ARGS__)
#define EDGE_SMOOTHING_ROW(...)                                                               \
    ROW(REAL, edge_smoothing, "edge-smoothing", N_("Edge smoothing"),                         \
        N_("A last, short smoothing along the flow that removes jagged edges (σa)."), PIXELS, \
        __VA_ARGS__)
#define INK_TINT_ROW(...)                                   \
    ROW(REAL, inks.ink_tint, "ink-tint", N_("Colored ink"), \
        N_("How far the ink takes the photo's colors."), VALUE(0, 0, 1), __VA_ARGS__)
#define PAPER_GRAIN_ROW(initial)                                                             \
    ROW(REAL, roughness, "paper-grain", N_("Paper grain"), N_("How rough the paper looks."), \
        VALUE(initial, 0, 1))
#define ACCENTS_ROW                                   \
    ROW(REAL, accents, "accents", N_("Dark accents"), \
        N_("Fills in small, dark features, such as pupils and brows."), VALUE(0, 0, 1))

/* The rows for an FpLight called `light`. */
#define LIGHT_ROWS                                                                              \
    ROW(REAL, light.even, "even-light", N_("Even the light"),                                   \
        N_("Brightens a dim photo and opens its shadows first. Dark skin and hair stay dark."), \
        VALUE(0, 0, 1)),                                                                        \
        ROW(REAL, light.modeling, "modeling", N_("Light and shade"),                            \
            N_("Deepens the shading within each surface, which rounds a face that is flatly "   \
               "lit."),                                                                         \
            VALUE(0, 0, 1))
#define VIVID_ROW                                      \
    ROW(REAL, light.vivid, "vivid", N_("Vivid color"), \
        N_("Strengthens dull colors, and skin less than the rest."), VALUE(0, 0, 1))

/* The rows for an FpDog called `dog`. */
#define PRUNING_ROWS(...)                                                                       \
    ROW(REAL, dog.clean, "clean", N_("Clean skin"),                                             \
        N_("Drops the faintest lines, which come from grain, pores and wrinkles."),             \
        VALUE(0, 0, 1), __VA_ARGS__),                                                           \
        ROW(REAL, dog.declutter, "declutter", N_("Less clutter"),                               \
            N_("Drops lines amid texture, such as grass or knitwear. Outlines stay, and so do " \
               "faint lines that are alone."),                                                  \
            VALUE(0, 0, 1), __VA_ARGS__)

/* The rows for an FpMarks called `marks`. */
#define MARKS_ROWS                                                                                 \
    ROW(REAL, marks.strength, "marks", N_("Brush marks"),                                          \
        N_("How plainly separate marks of the brush show in smooth areas, such as skin and sky."), \
        VALUE(0, 0, 1)),                                                                           \
        ROW(REAL, marks.size, "mark-size", N_("Mark size"), N_("The width of those marks."),       \
            VALUE(10, 3, 48), SLIDER(4, 24), PIXELS, .when = "marks!=0")
#define MARKS_SEED_ROW SEED_FIELD_ROW(marks.seed, .when = "marks!=0")

extern const FpChoice fp_derivative_choices[], fp_field_choices[], fp_integration_choices[],
    fp_background_choices[], fp_bilateral_choices[];
