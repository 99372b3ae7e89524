witness_dependencies = [spectral_dep, common_dep, blas_dep, lapacke_dep, gsl_dep, openmp_dep]
witness_dep = declare_dependency(
  link_with: static_library('witness',
    'ball.c',
    'checkpoint.c',
    'closing.c',
    'coupling.c',
    'deflation.c',
    'directions.c',
    'grid.c',
    'majorant.c',
    'report.c',
    'roots.c',
    'series.c',
    'sources.c',
    'survey.c',
    'symmetric.c',
    'table.c',
    'witness.c',
    dependencies: witness_dependencies),
  dependencies: witness_dependencies)
solver_modules += witness_dep
