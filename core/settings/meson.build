settings_sources = files('looks.c', 'param.c', 'recipe.c', 'settings.c', 'store.c', 'user-presets.c', 'words.c')
core_sources += settings_sources
