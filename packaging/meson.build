# The runtime for a host that embeds it, linked from the same objects as the executable.
libjvm = shared_library('jvm', link_whole: [runtime_lib, classlinker_lib, dexfmt_lib],
  dependencies: runtime_deps, link_args: [libjvm_link_args, '-Wl,-Bsymbolic', '-Wl,-z,defs'],
  link_depends: '../cli/libjvm.map', install: true, install_dir: 'lib/morula')

# Naming the libraries by their flags keeps Meson from listing the build's own dependencies.
pkgconfig = import('pkgconfig')
pkgconfig.generate(name: 'morula-dexfmt', subdirs: 'morula',
  description: 'Reads DEX files, and translates class files to DEX',
  libraries: ['-L${libdir}', '-lmorula-dexfmt', '-pthread'], requires: ['zlib', 'libxxhash'])
pkgconfig.generate(name: 'morula-classlinker', subdirs: 'morula',
  description: 'Finds, defines and links classes from DEX files, jars and the JDK',
  libraries: ['-L${libdir}', '-lmorula-classlinker'], requires: ['morula-dexfmt'])

install_subdir('../docs', install_dir: 'share/doc/morula', strip_directory: true)
meson.add_install_script('install_extras.py', morula_exe)
