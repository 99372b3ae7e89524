batch_dependencies = [common_dep, far_field_dep, io_dep, profile_dep, jansson_dep, nettle_dep,
  openmp_dep]
batch_dep = declare_dependency(
  link_with: static_library('batch',
    'batch.c',
    'child.c',
    'cores.c',
    'job.c',
    'plan.c',
    'stamp.c',
    'summary.c',
    dependencies: batch_dependencies),
  dependencies: batch_dependencies)
solver_modules += batch_dep
