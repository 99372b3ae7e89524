solve_dep = declare_dependency(
  link_with: static_library('solve',
    'branch.c',
    'eigenpair.c',
    'flow.c',
    'flow_options.c',
    'ladder.c',
    'memory.c',
    'newton.c',
    'recycle.c',
    'refine.c',
    'responses.c',
    'system.c',
    'trim.c',
    dependencies: spectral_dep),
  dependencies: spectral_dep)
solver_modules += solve_dep
