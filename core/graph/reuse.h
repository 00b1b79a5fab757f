/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How much of its work a renderer keeps for later runs. */
#pragma once

/* An interactive renderer keeps what it has analysed, up to a fixed amount of memory, and reuses it
 * in later runs: for another area, another zoom, or a recipe that differs only in a late stage. */
typedef enum {
    FP_REUSE_NONE,     /* the default: every run reads the picture afresh, as video needs */
    FP_REUSE_SETTINGS, /* for a preview: analyse the area asked for, and keep it */
    FP_REUSE_CHUNKS,   /* for GEGL: also analyse well beyond it, as its neighbours will follow */
} FpReuse;
