core_sources += files('choice.c', 'passes.c', 'self-check.c', 'tour.c', 'twin.c')
