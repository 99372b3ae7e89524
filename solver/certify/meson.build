certify_dependencies = [profile_dep, witness_dep, jansson_dep, nettle_dep]
certify_dep = declare_dependency(
  link_with: static_library('certify',
    'certify.c',
    'released.c',
    'saved.c',
    'start.c',
    dependencies: certify_dependencies),
  dependencies: certify_dependencies)
solver_modules += certify_dep
