released_dependencies = [witness_dep, io_dep, nettle_dep]
released_dep = declare_dependency(
  link_with: static_library('released',
    'checkpoints.c',
    'raw_witness.c',
    dependencies: released_dependencies),
  dependencies: released_dependencies)
solver_modules += released_dep
