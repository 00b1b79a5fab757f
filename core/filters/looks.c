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
