/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the files that the inputs stand for. */
#pragma once

#include "batch.h"

/* Adds to the batch a file, or the pictures in a folder, none of which has an output yet. What is
 * found under the folder `output` is the job's own work, and is left alone. */
gboolean fp_gather(FpBatch *batch, const char *input, const char *output, GError **error);

/* A path from the root, without the links in its folder. */
char *fp_absolute_path(const char *path);
/* Whether the name alone says that a file is a picture. */
gboolean fp_is_picture_name(const char *name);
/* Whether the file is video, or a ruin with the name of one. */
gboolean fp_is_clip(const char *path);
