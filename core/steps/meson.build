core_sources += files(
  'blur.c',
  'draw.c',
  'ellipses.c',
  'flow.c',
  'painter.c',
  'picture.c',
  'resample.c',
  'shock.c',
  'smooth.c',
  'strokes.c',
)
