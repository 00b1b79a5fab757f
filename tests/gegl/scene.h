/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the GEGL tests share: a photo, a graph round one operation, and core as the reference. */
#pragma once

#include <gegl-plugin.h>

#include "settings/recipe.h"

#if GEGL_MICRO_VERSION < 44
#define gegl_node_connect gegl_node_connect_to
#endif

#define FORMAT babl_format("R'G'B'A float")
#define ONE_LEVEL (1.0 / 255)

/* A buffer, fed to one operation. */
typedef struct {
    GeglBuffer *picture;
    GeglNode *graph, *source, *node;
} Scene;

void scene_test_init(int *argc, char ***argv);
/* Adds the test once for every filter, which is its data. */
void scene_test_add_for_filters(const char *path, GTestDataFunc test);

/* The test photo, squeezed into `extent`. */
GeglBuffer *scene_photo(const GeglRectangle *extent);
/* Takes the picture. The operation is `flowpaint:NAME`. */
Scene *scene_new(GeglBuffer *picture, const char *name);
void scene_free(Scene *scene);
/* Feeds a pad from a new buffer source. */
void scene_connect(Scene *scene, const char *pad, GeglBuffer *buffer);

/* These give pixels in FORMAT. */
float *scene_pixels(GeglBuffer *buffer);
float *scene_render(GeglNode *node, const GeglRectangle *area);
float *scene_render_in_chunks(GeglNode *node, const GeglRectangle *area, int width, int height);
/* The whole picture through core alone. `maps` is indexed by FpMap, and may be NULL. */
float *scene_reference(GeglBuffer *picture, const char *recipe, GeglBuffer *const *maps);

/* The largest difference of any sample; infinite if one is not finite. */
double scene_difference(const float *a, const float *b, const GeglRectangle *area);
/* Renders the scene whole, and compares it with the reference. */
double scene_error(Scene *scene, const char *recipe);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Scene, scene_free)
