/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A CUDA runtime that runs on the host and is as unforgiving as the documentation allows.
 *
 * Queued work runs only when a synchronisation needs it, and no more of it than that. Device memory
 * starts as NaN and faults when the host touches it. A call that breaks a rule aborts. */
#pragma once

#include <cuda_runtime_api.h>
#include <glib.h>

typedef struct {
    /* The machine. Of several devices the last must be used, and unless they are `alike` only it
     * is recent enough. */
    int driver_version, n_devices, major;
    gboolean alike;
    size_t memory;
    const void *broken_entry; /* this one leaves its last column out */
    /* Asked before each call; anything but success is that call's result. */
    cudaError_t (*intercept)(const char *function);

    /* What has happened. */
    int calls, launches, uploads, downloads, allocations;
    int spins;                  /* waits that would keep a core busy */
    int live;                   /* blocks of memory, streams and events */
    int queued, most_queued;    /* launches that have not run */
    size_t in_use, most_in_use; /* bytes of device memory */
} StandIn;

extern StandIn stand_in;

/* Between the stand-in's own files. */

typedef enum { MEMORY_DEVICE, MEMORY_PINNED } MemoryKind;

void *memory_new(MemoryKind kind, size_t bytes);
void memory_free(MemoryKind kind, void *memory);
/* Whether these bytes lie within one block. */
gboolean memory_holds(MemoryKind kind, const void *start, size_t bytes);
/* Opens or closes the block of device memory that holds this byte, if there is one. */
void memory_expose(const void *byte, gboolean open);

/* Calls the entry point for every thread of every block. */
void run_grid(const void *entry, dim3 grid, dim3 block, const void *area, const void *work);
