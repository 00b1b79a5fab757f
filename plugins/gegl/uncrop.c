/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lets an operation in GIMP see the whole layer. */
#include "uncrop.h"

static gboolean runs(GeglNode *node, const char *operation)
{
    return node && g_strcmp0(gegl_node_get_operation(node), operation) == 0;
}

void fp_set_uncropped(GeglNode *node, gboolean uncropped)
{
    GeglNode *crop = node ? gegl_node_get_producer(node, "input", NULL) : NULL;

    /* GIMP makes it a gegl:nop for as long as the filter is not the layer's first. */
    if ((runs(crop, "gegl:crop") || runs(crop, "gegl:nop")) &&
        gegl_node_get_parent(crop) == gegl_node_get_parent(node) &&
        runs(gegl_node_get_producer(crop, "input", NULL), "gegl:translate") &&
        gegl_node_get_passthrough(crop) != uncropped)
        gegl_node_set_passthrough(crop, uncropped);
}
