profile_dependencies = [fem_dep, io_dep, solve_dep]
profile_dep = declare_dependency(
  link_with: static_library('profile',
    'elements.c',
    'identity.c',
    'name.c',
    'portrait.c',
    'reach.c',
    dependencies: profile_dependencies),
  dependencies: profile_dependencies)
solver_modules += profile_dep
