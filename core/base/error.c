/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The domain of every error. */
#include "flowpaint.h"

GQuark fp_error_quark(void)
{
    return g_quark_from_static_string("flowpaint-error-quark");
}
