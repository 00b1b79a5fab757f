/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Every look, in the gallery's order. */
#include "settings/looks.h"

#include <glib/gi18n-lib.h>

#define LOOK(look_name, look_label, look_description, ...)                                   \
    {                                                                                        \
        .name = look_name, .label = look_label, .description = look_description, __VA_ARGS__ \
    }
#define PAINT .family = FP_FAMILY_PAINT
#define COMIC .family = FP_FAMILY_COMIC
#define INK .family = FP_FAMILY_INK
#define PENCIL .family = FP_FAMILY_PENCIL

const FpLook fp_looks[] = {
    LOOK("gouache", N_("Gouache"), N_("Flat, matte strokes of opaque color."), PAINT,
         .filter = "kuwahara", .preset = "gouache", .controls = "radius sharpness levels"),
    LOOK("oil-landscape", N_("Oil landscape"), N_("Broad strokes of thick oil paint."), PAINT,
         .filter = "oil-paint", .preset = "oil-landscape", .controls = "relief bristle-size shine"),
    LOOK("watercolor", N_("Watercolor"), N_("Clear, overlapping washes on rough paper."), PAINT,
         .filter = "watercolor", .controls = "wetness pigment detail edge-darkening"),
    LOOK("watercolor-landscape", N_("Loose watercolor"),
         N_("Wet, loose washes that bleed and leave the paper bare."), PAINT,
         .filter = "watercolor", .preset = "landscape",
         .controls = "wetness pigment detail margin"),
    LOOK("watercolor-portrait", N_("Watercolor portrait"),
         N_("Soft washes, with a fine brush for the eyes and lips."), PAINT, .filter = "watercolor",
         .preset = "portrait", .controls = "pigment detail layering margin"),
    LOOK("line-and-wash", N_("Line and wash"), N_("A pen sketch, tinted with pale watercolor."),
         PAINT, .filter = "watercolor", .preset = "line-and-wash",
         .controls = "outlines line-width pigment margin"),
    LOOK("brush-strokes", N_("Brush strokes"), N_("Separate strokes of a loaded bristle brush."),
         PAINT, .filter = "brush", .controls = "brush-size detail color-variation relief"),
    LOOK("impressionist", N_("Impressionist"), N_("Short dabs of bright, broken color."), PAINT,
         .filter = "brush", .preset = "impressionist",
         .controls = "brush-size detail color-variation lighten-shadows"),
    LOOK("expressive", N_("Expressive"), N_("Long, swirling strokes of strong color."), PAINT,
         .filter = "brush", .preset = "expressive",
         .controls = "brush-size elongation swirl detail"),
    LOOK("pointillist", N_("Pointillist"), N_("Dots of color that mix in the eye."), PAINT,
         .filter = "brush", .preset = "pointillist",
         .controls = "brush-size detail color-variation gaps"),
    LOOK("brush-portrait", N_("Brush portrait"),
         N_("A finished face amid broad strokes, on bare canvas."), PAINT, .filter = "brush",
         .preset = "portrait", .controls = "brush-size detail relief margin"),

    LOOK("comic", N_("Comic"), N_("Bold outlines round bright, flat color."), COMIC,
         .filter = "cartoon", .preset = "comic", .controls = "bands line-width detail"),

    LOOK("ink-portrait", N_("Ink portrait"), N_("Brush lines and soft shading."), INK,
         .filter = "xdog", .preset = "natural", .controls = "line-width threshold ink paper"),
    LOOK("coloring-page", N_("Coloring page"), N_("Clean outlines to print and color in."), INK,
         .filter = "lines", .preset = "coloring-book", .controls = "line-width detail ink"),

    LOOK("pencil-sketch", N_("Pencil sketch"), N_("Quick strokes of graphite."), PENCIL,
         .filter = "hatching", .preset = "pencil", .controls = "darkness spacing looseness"),
    {0},
};
