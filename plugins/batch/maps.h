/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The pictures that steer the filters, read from files. */
#pragma once

#include "batch.h"

typedef struct FpMaps FpMaps;

/* `paths` has a file or NULL for each FpMap. The maps last as long as the process. */
FpMaps *fp_maps_read(const char *const paths[FP_BATCH_N_MAPS], GError **error);
/* Gives them to the renderer of a picture of this extent, until the next call. The detail map and
 * the flow guide are stretched over it, and the texture keeps its size. */
void fp_maps_attach(FpMaps *maps, FpRenderer *renderer, const FpRect *extent);
