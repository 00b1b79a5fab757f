/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How an operation presents itself to GEGL and GIMP. */
#include "description.h"

#include <glib/gi18n-lib.h>

void fp_operation_class_describe(FpOperationClass *klass, const char *name, const char *label,
                                 const char *help, guint maps)
{
    g_autofree char *full_name = g_strconcat("flowpaint:", name, NULL);
    /* GIMP 2.10 sorts all of GEGL's operations by title, so the prefix keeps these together. */
    g_autofree char *title =
        g_strjoin(" - ", "Flowpaint", label, maps ? _("With Maps") : NULL, NULL);
    g_autoptr(GString) description = g_string_new(help);

    klass->maps = maps;
    for (FpMap map = 0; map < FP_MAP_PADS; map++)
        if (fp_map_pad(maps, map))
            g_string_append_printf(description, "\n%s: %s", fp_map_pad(maps, map),
                                   fp_map_label(map));

    /* GIMP 3 drops from an XCF any effect whose version differs, so this one must never change.
     * There is no `gimp:menu-path`, as the plug-in has the menu. */
    gegl_operation_class_set_keys(GEGL_OPERATION_CLASS(klass), "name", full_name, "op-version",
                                  "1:0", "title", title, "description", description->str,
                                  "categories", "artistic", "position-dependent", "true", NULL);
}

void fp_operation_class_install_error(FpOperationClass *klass, guint id)
{
    /* GIMP shows only writable properties. */
    GParamSpec *spec = g_param_spec_string("error", _("The picture is left unchanged"),
                                           _("Why the filter cannot run; empty when it can"), "",
                                           G_PARAM_READWRITE);

    gegl_param_spec_set_property_key(spec, "error", "true");
    g_object_class_install_property(G_OBJECT_CLASS(klass), id, spec);
}
