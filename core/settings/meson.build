settings_sources = files(
  'ini.c',
  'looks.c',
  'param.c',
  'recipe.c',
  'settings.c',
  'store.c',
  'user-presets.c',
  'words.c',
)
core_sources += settings_sources
