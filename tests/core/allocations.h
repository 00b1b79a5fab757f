/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Counts core's allocations, and makes one fail. */
#pragma once

/* Lets `count` allocations succeed and fails the next. A negative count fails none. */
void allocations_fail_after(int count);
/* How many have not been freed. */
int allocations_outstanding(void);
