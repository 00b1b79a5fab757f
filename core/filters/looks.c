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
    LOOK("gouache", N_("Gouache"), N_("Flat, matte strokes of bright color."), PAINT,
         .filter = "kuwahara", .preset = "brushed-gouache",
         .controls = "marks mark-size vivid even-light"),
    LOOK("oil-portrait", N_("Oil portrait"), N_("Small strokes under a warm, old varnish."), PAINT,
         .filter = "oil-paint", .preset = "oil-portrait",
         .controls = "marks varnish relief even-light"),
    LOOK("oil-landscape", N_("Oil landscape"), N_("Broad strokes of thick, rich oil paint."), PAINT,
         .filter = "oil-paint", .preset = "oil-landscape",
         .controls = "mark-size relief vivid even-light"),

    LOOK("comic", N_("Comic"), N_("Bold outlines round flat color."), COMIC, .filter = "cartoon",
         .preset = "clean-comic", .controls = "line-width declutter bands vivid"),
    LOOK("anime", N_("Anime"), N_("Light, clean color with fine lines, like a cel of animation."),
         COMIC, .filter = "cartoon", .preset = "soft-cel",
         .controls = "line-width bands even-light vivid"),
    LOOK("pop-art", N_("Pop art"), N_("Heavy outlines, loud color and a printer's dots."), COMIC,
         .filter = "cartoon", .preset = "pop-art", .controls = "halftone line-width bands vivid"),
    LOOK("manga", N_("Manga"), N_("Black and white, with dotted screens for shade."), COMIC,
         .filter = "xdog", .preset = "manga",
         .controls = "threshold line-width shading-size clean"),

    LOOK("ink-portrait", N_("Ink portrait"),
         N_("Crisp brush lines and smooth shading, on any complexion."), INK, .filter = "xdog",
         .preset = "ink-portrait", .controls = "threshold line-width clean ink"),
    LOOK("ink-wash", N_("Ink wash"), N_("Washes of thinned ink, one over another."), INK,
         .filter = "xdog", .preset = "layered-wash",
         .controls = "threshold modeling line-width ink"),
    LOOK("woodcut", N_("Woodcut"), N_("Bold black, cut away in gouges that follow the form."), INK,
         .filter = "xdog", .preset = "gouged-woodcut",
         .controls = "threshold shading-size ink paper"),
    LOOK("engraving", N_("Engraving"), N_("Fine, swelling lines, as on a banknote."), INK,
         .filter = "xdog", .preset = "engraving", .controls = "threshold shading-size ink paper"),
    LOOK("pen-and-ink", N_("Pen and ink"), N_("Crosshatching in sepia, as in an old book."), INK,
         .filter = "hatching", .preset = "pen-and-ink", .controls = "darkness spacing ink paper"),
    LOOK("ballpoint", N_("Ballpoint"), N_("A quick drawing in blue pen."), INK,
         .filter = "hatching", .preset = "ballpoint-sketch",
         .controls = "darkness spacing looseness ink"),
    LOOK("coloring-page", N_("Coloring page"), N_("Clean outlines to print and color in."), INK,
         .filter = "lines", .preset = "coloring-page",
         .controls = "line-width declutter accents ink"),

    LOOK("pencil-portrait", N_("Pencil portrait"),
         N_("Soft graphite shading, with finely drawn features."), PENCIL, .filter = "xdog",
         .preset = "pencil-portrait", .controls = "threshold modeling shading-size clean"),
    LOOK("pencil-sketch", N_("Pencil sketch"), N_("Quick outlines and open, scribbled shading."),
         PENCIL, .filter = "hatching", .preset = "pencil-sketch",
         .controls = "darkness spacing outlines looseness"),
    LOOK("charcoal", N_("Charcoal"), N_("Deep blacks, rubbed into rough paper."), PENCIL,
         .filter = "xdog", .preset = "rough-charcoal",
         .controls = "threshold line-width shading-size paper-grain"),
    LOOK("red-chalk", N_("Red chalk"), N_("A warm study on toned paper."), PENCIL, .filter = "xdog",
         .preset = "red-chalk", .controls = "threshold modeling ink paper"),
    LOOK("colored-pencil", N_("Colored pencil"),
         N_("Strokes of colored pencil, with the paper showing through."), PENCIL,
         .filter = "hatching", .preset = "bright-pencil",
         .controls = "darkness spacing vivid outlines"),
    {0},
};
