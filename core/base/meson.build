base_sources = files('error.c', 'memory.c')
core_sources += base_sources
