spectral_dependencies = [common_dep, far_field_dep, petsc_dep, blas_dep, lapacke_dep, openmp_dep]
spectral_dep = declare_dependency(
  link_with: static_library('spectral',
    'band.c',
    'basis.c',
    'blocks.c',
    'chain.c',
    'coarse.c',
    'dense.c',
    'field.c',
    'nodes.c',
    'operator.c',
    'polynomial.c',
    'project.c',
    'radial.c',
    'residual.c',
    'transform.c',
    'values.c',
    dependencies: spectral_dependencies),
  dependencies: spectral_dependencies)
solver_modules += spectral_dep
