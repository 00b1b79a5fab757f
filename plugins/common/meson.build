controls_dep = declare_dependency(
  sources: files('controls.c'),
  include_directories: include_directories('..'),
  dependencies: core_dep,
)

translations_dep = declare_dependency(
  sources: files('translations.c'),
  include_directories: include_directories('..'),
)
