project('leray', 'c',
  version: '2.0.0',
  license: 'MIT',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=release', 'debug=true'])

compiler = meson.get_compiler('c')
add_project_arguments('-D_GNU_SOURCE', '-DLERAY_VERSION="@0@"'.format(meson.project_version()),
  language: 'c')
if compiler.get_id() == 'clang'
  # "omp simd" is only a hint here, and clang warns wherever it does not take it.
  add_project_arguments('-Wno-pass-failed', language: 'c')
endif

root_include = include_directories('.')
math_dep = compiler.find_library('m')
openmp_dep = dependency('openmp')
blas_dep = dependency('openblas')
jansson_dep = dependency('jansson')
nettle_dep = dependency('nettle')
iconv_dep = dependency('iconv')

# LAPACKE is a package, a bare library or a part of OpenBLAS.
lapacke_dep = dependency('lapacke', required: false)
if not lapacke_dep.found()
  lapacke_dep = compiler.find_library('lapacke',
    required: not compiler.has_function('LAPACKE_dsyevd', dependencies: blas_dep))
endif

# Debian has a serial HDF5 beside the MPI one that PETSc loads, and versions their symbols apart.
# Elsewhere there is one HDF5, which we share with PETSc.
hdf5_dep = dependency('hdf5-serial', required: false)
hdf5_needs_mpi = false
if not hdf5_dep.found()
  hdf5_dep = dependency('hdf5', language: 'c', include_type: 'system')
  hdf5_needs_mpi = compiler.get_define('H5_HAVE_PARALLEL', prefix: '#include <H5pubconf.h>',
    dependencies: hdf5_dep) != ''
endif

subdir('common')
subdir('verifier')
if get_option('solver')
  subdir('solver')
endif
subdir('tools')
subdir('docs')
if get_option('tests') != 'false'
  subdir('tests')
endif
