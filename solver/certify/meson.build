certify_dependencies = [profile_dep, witness_dep, released_dep]
certify_dep = declare_dependency(
  link_with: static_library('certify',
    'certify.c',
    'count.c',
    'eigenpair.c',
    'fields.c',
    'inverse.c',
    'majorant.c',
    'migrate.c',
    'options.c',
    'profile.c',
    'settle.c',
    'store.c',
    'work.c',
    dependencies: certify_dependencies),
  dependencies: certify_dependencies)
solver_modules += certify_dep
