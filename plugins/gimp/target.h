/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One drawable that is to be changed: whether it may be, and how its result enters the image. */
#pragma once

#include "drawable.h"
#include "ui/request.h"

typedef struct {
    gint32 id;
    gint32 image;
    gboolean new_layer, as_effect, replace_effect, needs_alpha;
    gboolean confined; /* to the selection */
    FpRect area;       /* the selected part, which may be empty; or all */
    /* The result waits in this one's shadow buffer: the drawable itself, or a copy outside the
     * image. The copy becomes the new layer, or only lends the alpha channel that `id` lacks. */
    gint32 holder;
    /* As they were at the start. The user can go on working in GIMP meanwhile. */
    int width, height;
    const Babl *stored;
} FpTarget;

/* None of these but the last touches the image or its undo history. */
FpTarget *fp_target_new(gint32 id, const FpRequest *request, GError **error);
/* Makes sure that `holder` can take a result that changes alpha. */
gboolean fp_target_add_alpha(FpTarget *target, GError **error);
/* Whether the result still fits the drawable and the selection. */
gboolean fp_target_check(const FpTarget *target, GError **error);
void fp_target_free(FpTarget *target);
/* `style` goes into the name of a new layer or effect. */
gboolean fp_target_commit(FpTarget *target, const FpRecipe *recipe, const char *style,
                          GError **error);
