batch_dependencies = [common_dep, far_field_dep, jansson_dep, nettle_dep, mpi_dep, openmp_dep]
batch_dep = declare_dependency(
  link_with: static_library('batch',
    'case.c',
    'child.c',
    'digest.c',
    'plan.c',
    'schedule.c',
    'stage.c',
    'summary.c',
    dependencies: batch_dependencies),
  dependencies: batch_dependencies)
solver_modules += batch_dep
