mpi_dep = dependency('mpi-c', 'ompi-c', 'mpich', required: false, include_type: 'system')
if not mpi_dep.found()
  mpi_dep = dependency('mpi', language: 'c', include_type: 'system')
endif
petsc_dep = declare_dependency(dependencies: [
  dependency('SLEPc', version: '>= 3.18', include_type: 'system'),
  dependency('PETSc', version: '>= 3.18', include_type: 'system'),
  mpi_dep])
foreach macro, kind : {
  'PETSC_USE_COMPLEX': 'complex scalars',
  'PETSC_USE_REAL_SINGLE': 'single precision',
  'PETSC_USE_REAL___FLOAT128': 'quadruple precision',
}
  if compiler.get_define(macro, prefix: '#include <petscconf.h>', dependencies: petsc_dep) != ''
    error('This PETSc has @0@, and leray-solve needs real doubles. '.format(kind) +
      'Put another PETSc and SLEPc first in PKG_CONFIG_PATH, or pass -Dsolver=false.')
  endif
endforeach

# Not through pkg-config, which would put GSL's slow CBLAS ahead of OpenBLAS.
gsl_dep = compiler.find_library('gsl', has_headers: 'gsl/gsl_sf_bessel.h')

# Not through pkg-config, whose bare -lhdf5 could find the MPI build beside PETSc.
matio_dep = compiler.find_library('matio', has_headers: 'matio.h', required: get_option('matio'))
summary('Import of MAT version 5', matio_dep.found(), bool_yn: true)

# Each module defines MODULE_dep and adds it to this list, which leray-solve links.
solver_modules = []
subdir('zero')
subdir('terms')
subdir('far_field')
subdir('fem')
subdir('spectral')
subdir('solve')
subdir('io')
subdir('poisson')
subdir('search')
subdir('witness')
subdir('profile')
subdir('released')
subdir('certify')
subdir('continuation')
subdir('evolution')
subdir('batch')

subdir('cli')

leray_solve = executable('leray-solve', cli_sources, commit_source, dependencies: cli_dep,
  install: true)
