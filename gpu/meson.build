# gpu_dep adds a GPU back end to core, or its absence. Both implement core/devices/gpu.h.
gpu_dep = declare_dependency(sources: files('none.c'))
subdir('cuda')
