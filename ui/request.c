/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Everything that a user can ask for, in the dialog or through a script. */
#include "request.h"

#include <string.h>

gboolean fp_request_takes_map(const FpRequest *request, FpMap map)
{
    for (int i = 0; i < request->recipe.n_steps; i++)
        if (request->recipe.steps[i].filter->maps & 1U << map)
            return TRUE;
    return FALSE;
}

void fp_request_drop_unused_maps(FpRequest *request)
{
    for (FpMap map = 0; map < FP_N_MAPS; map++)
        if (!fp_request_takes_map(request, map))
            request->maps[map] = FP_NO_MAP;
    if (!fp_request_takes_map(request, FP_MAP_DETAIL))
        request->painting = NULL;
}

gboolean fp_request_makes_detail(const FpRequest *request)
{
    return request->painting || request->maps[FP_MAP_DETAIL] == FP_SELECTION_MAP;
}

gboolean fp_request_is_confined(const FpRequest *request)
{
    return request->maps[FP_MAP_DETAIL] != FP_SELECTION_MAP && !request->replace_effect;
}

gboolean fp_request_looks_equal(const FpRequest *a, const FpRequest *b)
{
    return fp_recipe_equal(&a->recipe, &b->recipe) && a->device == b->device &&
           memcmp(a->maps, b->maps, sizeof a->maps) == 0 && a->painting == b->painting &&
           a->replace_effect == b->replace_effect;
}
