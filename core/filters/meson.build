# The registry: every filter, in menu order. Each is one file of the same name.
filter_names = [
  'kuwahara',
  'oil-paint',
  'watercolor',
  'brush',
  'coherence',
  'simplify',
  'bilateral',
  'cartoon',
  'xdog',
  'lines',
  'hatching',
  'flow',
]

registry = []
foreach name : filter_names
  core_sources += files(name + '.c')
  registry += 'X(@0@)'.format(name.underscorify())
endforeach
configure_file(output: 'registry.h', configuration: {'FP_FILTERS(X)': ' '.join(registry)})
core_sources += files('chain.c', 'looks.c', 'registry.c')
