witness_dependencies = [solve_dep, terms_dep, far_field_dep, blas_dep, lapacke_dep, gsl_dep, openmp_dep]
witness_dep = declare_dependency(
  link_with: static_library('witness',
    'ball.c',
    'count.c',
    'deflation.c',
    'directions.c',
    'forecast.c',
    'inverse.c',
    'majorant.c',
    'piece.c',
    'roots.c',
    'series.c',
    'size.c',
    'survey.c',
    'symmetric.c',
    'tail.c',
    dependencies: witness_dependencies),
  dependencies: witness_dependencies)
solver_modules += witness_dep
