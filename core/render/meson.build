core_sources += files('renderer.c')
