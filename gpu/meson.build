# Each of these adds a back end to core, or its absence. Both implement core/devices/gpu.h.
subdir('cuda')
subdir('opencl')
gpu_dep = declare_dependency(dependencies: [cuda_dep, opencl_dep])
