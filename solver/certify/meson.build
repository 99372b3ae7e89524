certify_dependencies = [profile_dep, witness_dep, zero_dep, released_dep]
certify_dep = declare_dependency(
  link_with: static_library('certify',
    'bifurcation.c',
    'branch.c',
    'certify.c',
    'count.c',
    'crossing.c',
    'eigenpair.c',
    'fields.c',
    'interval.c',
    'inverse.c',
    'majorant.c',
    'migrate.c',
    'options.c',
    'piece.c',
    'profile.c',
    'settle.c',
    'store.c',
    'work.c',
    dependencies: certify_dependencies),
  dependencies: certify_dependencies)
solver_modules += certify_dep
