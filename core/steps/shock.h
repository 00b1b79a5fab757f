/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Steps that sharpen edges without ringing (Kyprianidis 2013, section 6.4). */
#pragma once

#include "graph/job.h"

typedef struct {
    float blur;      /* sigma_i, before the sign is taken */
    float width;     /* sigma_g */
    float threshold; /* tau_s */
    float radius;    /* r */
    FpPlane *where;  /* not 0 where it may act; NULL for everywhere */
} FpShock;

/* The gradient-directed shock filter. */
FpPlane *fp_shock_across_flow(FpJob *job, FpPlane *image, FpPlane *flow, const FpShock *shock);
/* One step of Weickert's coherence-enhancing shock filter, which has no radius. */
FpPlane *fp_shock_upwind(FpJob *job, FpPlane *image, FpPlane *flow, const FpShock *shock);

/* Makes the edges of an enlarged tone, which run along the working grid's `flow`, sharp again. At
 * scale 1 these two return the plane itself. */
FpPlane *fp_sharpen_tone(FpJob *job, FpPlane *tone, FpPlane *flow);
/* Enlarges a picture, and does the same. */
FpPlane *fp_enlarge_sharp(FpJob *job, FpPlane *image, FpPlane *flow);
/* The same, for the wider ramps that fp_shock_across_flow() leaves. */
FpPlane *fp_enlarge_shocked(FpJob *job, FpPlane *image, FpPlane *flow);
