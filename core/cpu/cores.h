/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How much of the processor this process may use. */
#pragma once

/* The cores that it may run on, or fewer under a container's CPU quota. */
int fp_usable_cores(void);
/* What OpenMP was told, or else one thread for each usable core. */
int fp_default_threads(void);

/* The tightest CPU quota on this process, in cores and rounded up; 0 for none. It is read from
 * /proc and /sys under `root`, for control groups of either version. */
int fp_cpu_quota(const char *root);
