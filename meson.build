project('leray', 'c',
  version: '1.0.0',
  license: 'MIT',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=release', 'debug=true'])

compiler = meson.get_compiler('c')
add_project_arguments('-D_GNU_SOURCE', '-DLERAY_VERSION="@0@"'.format(meson.project_version()),
  language: 'c')

root_include = include_directories('.')
math_dep = compiler.find_library('m')
openmp_dep = dependency('openmp')
blas_dep = dependency('openblas')
jansson_dep = dependency('jansson')

subdir('common')
subdir('verifier')
if get_option('solver')
  subdir('solver')
endif
subdir('docs')
if get_option('tests')
  subdir('tests')
endif
