/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Takes the flicker out of a filtered clip, whatever the filter, by holding still what is still.
 *
 * A filter amplifies the grain of its input, so the grain is averaged away before it. But a filter
 * also lets what moves disturb the picture far around, so its results are averaged too. Both stop
 * wherever something moves, and start afresh once it has gone, which is why nothing leaves a ghost.
 */
#pragma once

#include "frame.h"

typedef struct FpSteady FpSteady;

/* `strength` is from 1 to FP_VIDEO_MAX_STEADY. */
FpSteady *fp_steady_new(int width, int height, int strength, GError **error);
void fp_steady_free(FpSteady *steady);

/* Before the filter: calms the frame in place, and fills in its `stillness`. */
void fp_steady_input(FpSteady *steady, FpVideoFrame *frame);
/* After the filter: calms the result in place, by the `stillness` of its input. This may run on
 * another thread than the above, and some frames behind it. */
void fp_steady_result(FpSteady *steady, FpVideoFrame *frame);
