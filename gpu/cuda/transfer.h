/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Pixels to and from the device. */
#pragma once

#include "context.h"

/* FpBackend's operations of the same names. */
gboolean fp_cuda_upload(FpBackend *self, const FpPlaneView *view, const FpRect *rect,
                        FpReadFunc read, gpointer data, GError **error);
gboolean fp_cuda_download(FpBackend *self, const FpPlaneView *view, const FpRect *rect,
                          FpWriteFunc write, gpointer data, GError **error);
gboolean fp_cuda_finish(FpBackend *self, gboolean deliver, GError **error);

gboolean fp_transfer_init(FpCuda *cuda, FpTransfer *transfer);
/* Nothing may be under way. */
void fp_transfer_clear(FpTransfer *transfer);
