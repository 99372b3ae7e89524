mpi_dep = dependency('mpi-c', include_type: 'system')
petsc_dep = declare_dependency(dependencies: [
  dependency('SLEPc', version: '>= 3.18', include_type: 'system'),
  dependency('PETSc', version: '>= 3.18', include_type: 'system'),
  mpi_dep])
lapacke_dep = dependency('lapacke')

# Each module defines MODULE_dep and adds it to this list, which leray-solve links.
solver_modules = []
subdir('far_field')
subdir('batch')
subdir('fem')
subdir('search')
subdir('spectral')
subdir('export')
subdir('witness')

subdir('cli')

leray_solve = executable('leray-solve', cli_sources, dependencies: cli_dep, install: true)
