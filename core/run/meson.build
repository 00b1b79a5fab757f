core_sources += files('cache.c', 'load.c', 'plan.c', 'run.c')
