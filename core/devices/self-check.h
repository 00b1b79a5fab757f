/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tries a back end against the CPU before it is trusted with a picture. */
#pragma once

#include "devices/twin.h"

/* Runs filters on a small picture until every kernel has been compared. */
gboolean fp_self_check(FpBackend *candidate, const FpStrictness *strictness, GError **error);
