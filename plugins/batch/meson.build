cli = get_option('cli').require(
  host_machine.system() != 'windows',
  error_message: 'the command needs a POSIX system',
)

# libvips is built on all the others.
batch_deps = [core_dep, video_dep]
foreach name, version : {
  'vips': '8.14',
  'gio-2.0': '2.66',
  'lcms2': '2',
  'libheif': '1.12',
  'libjpeg': '0',
  'libjxl': '0.7',
  'libtiff-4': '4.5',
  'libwebp': '1',
  'libwebpmux': '1',
  'zlib': '1.2.9',
}
  batch_deps += dependency(name, version: '>= ' + version, required: cli, include_type: 'system')
  cli = cli.require(batch_deps[-1].found())
endforeach
if cli.disabled()
  subdir_done()
endif

batch_dep = declare_dependency(
  sources: [
    files(
      'color.c',
      'document.c',
      'draft.c',
      'exif.c',
      'files.c',
      'filter.c',
      'formats/animation.c',
      'formats/apng.c',
      'formats/bitmap.c',
      'formats/gif.c',
      'formats/gimp.c',
      'formats/heif.c',
      'formats/jpeg-read.c',
      'formats/jpeg-write.c',
      'formats/jxl.c',
      'formats/plain.c',
      'formats/png-metadata.c',
      'formats/png.c',
      'formats/pnm.c',
      'formats/psd.c',
      'formats/read.c',
      'formats/table.c',
      'formats/tiff-read.c',
      'formats/tiff-samples.c',
      'formats/tiff-write.c',
      'formats/webp.c',
      'formats/write.c',
      'gather.c',
      'image.c',
      'job.c',
      'maps.c',
      'metadata.c',
      'plan.c',
      'raster.c',
      'run.c',
      'samples.c',
      'worker.c',
    ),
    import('gnome').compile_resources(
      'gimp-script',
      'formats/gimp.gresource.xml',
      source_dir: 'formats',
      c_name: 'fp_gimp_script',
    ),
  ],
  compile_args: cc.get_supported_arguments('-fno-trapping-math'), # lets the rounding be vectorised
  include_directories: include_directories('..'),
  dependencies: batch_deps,
)
