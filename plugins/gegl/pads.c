/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The pads through which an operation takes its maps. */
#include "pads.h"

#include <glib/gi18n-lib.h>

const char *fp_map_pad(guint maps, FpMap map)
{
    static const char *const pads[FP_MAP_PADS] = {"aux", "aux2", "aux3"};
    int earlier = 0;

    g_assert(map < FP_MAP_PADS);
    for (FpMap other = 0; other < map; other++)
        earlier += (maps & 1U << other) != 0;
    return maps & 1U << map ? pads[earlier] : NULL;
}

const char *fp_map_label(FpMap map)
{
    static const char *const labels[FP_MAP_PADS] = {N_("Detail map"), N_("Flow guide"),
                                                    N_("Texture")};
    return _(labels[map]);
}
