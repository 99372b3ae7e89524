poisson_dependencies = [io_dep, petsc_dep, lapacke_dep, blas_dep, math_dep]
poisson_dep = declare_dependency(
  link_with: static_library('poisson', 'galerkin.c', 'poisson.c',
    dependencies: poisson_dependencies),
  dependencies: poisson_dependencies)
solver_modules += poisson_dep
