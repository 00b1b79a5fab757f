/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Brings the planes that no kernel makes into a back end's memory. */
#pragma once

#include "graph/graph.h"
#include "kernels/backend.h"

/* Fills `rect` of the view from the plane's source or table. The origin is the grids', in the
 * source's coordinates. */
gboolean fp_load(FpBackend *backend, const FpPlane *plane, int origin_x, int origin_y,
                 const FpPlaneView *view, const FpRect *rect, GError **error);
