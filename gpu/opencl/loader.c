/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The system's OpenCL loader, opened at run time so that Flowpaint starts where there is none. */
#include "loader.h"

#include <gmodule.h>

#if defined(G_OS_WIN32)
#define LOADER "OpenCL.dll"
#elif defined(__APPLE__)
#define LOADER "/System/Library/Frameworks/OpenCL.framework/OpenCL"
#else
#define LOADER "libOpenCL.so.1"
#endif

static const FpClApi *bind_functions(GModule *module)
{
    static FpClApi api;
    gboolean whole = TRUE;

    if (!module)
        return NULL;
#define BIND(name) whole &= g_module_symbol(module, #name, (gpointer *)&api.name) && api.name;
    FP_CL_FUNCTIONS(BIND)
    return whole ? &api : NULL;
}

/* What the process has already comes first, as debuggers such as Oclgrind preload their own. */
const FpClApi *fp_cl_load(void)
{
    const FpClApi *api = bind_functions(g_module_open(NULL, 0));
    return api ? api : bind_functions(g_module_open(LOADER, G_MODULE_BIND_LOCAL));
}

gboolean fp_cl_may_have_card(void)
{
#ifdef __linux__
    /* Where the drivers of NVIDIA, WSL, Mali and Adreno differ from the rest. */
    static const char *const nodes[] = {"/dev/nvidiactl", "/dev/dxg", "/dev/mali0",
                                        "/dev/kgsl-3d0"};
    g_autoptr(GDir) folder = g_dir_open("/dev/dri", 0, NULL);

    for (const char *name; folder && (name = g_dir_read_name(folder));)
        if (g_str_has_prefix(name, "renderD"))
            return TRUE;
    for (gsize i = 0; i < G_N_ELEMENTS(nodes); i++)
        if (g_file_test(nodes[i], G_FILE_TEST_EXISTS))
            return TRUE;
    return FALSE;
#else
    return TRUE;
#endif
}
