/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How a quick likeness of a result is had from a small copy of the picture. */
#pragma once

#include "settings/recipe.h"
#include "viewport.h"

#define FP_DRAFT_PIXELS 128000

/* A recipe and a view of the small copy. */
typedef struct {
    FpRecipe recipe;
    FpView view;
} FpDraft;

/* Whether a draft of `view` saves work, and is still a likeness. */
gboolean fp_draft_is_useful(const FpView *small_copy, const FpView *view);
/* It analyses about `n_pixels`. `small_copy` is the whole of a picture of `extent`. */
FpDraft fp_draft_plan(const FpRecipe *recipe, const FpView *view, int n_pixels,
                      const FpRect *extent, const FpView *small_copy);
