video_dependencies = [core_dep, dependency('gio-2.0', include_type: 'system')]

# Only the command uses this, so it is built only with that.
video_dep = declare_dependency(
  link_with: static_library(
    'flowpaint-video',
    'child.c',
    'clip.c',
    'containers.c',
    'decoder.c',
    'encoder.c',
    'frame.c',
    'matroska.c',
    'steady.c',
    'video.c',
    # Clamping a float vectorises only so.
    c_args: '-fno-trapping-math',
    dependencies: video_dependencies,
    build_by_default: false,
  ),
  include_directories: include_directories('..'),
  dependencies: video_dependencies,
)
