/* SPDX-License-Identifier: GPL-3.0-or-later */
/* libvips holds an animation as one tall image. */
#pragma once

#include "codecs.h"

/* Adds a page for each frame, with its delay, and returns the first. */
FpPage *fp_decode_frames(FpDocument *document, VipsImage *image, GError **error);
/* The other way. */
VipsImage *fp_join_frames(const FpDocument *document, GError **error);
