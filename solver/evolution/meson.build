evolution_dependencies = [profile_dep, jansson_dep]
evolution_dep = declare_dependency(
  link_with: static_library('evolution',
    'evolution.c',
    'folder.c',
    'onset.c',
    dependencies: evolution_dependencies),
  dependencies: evolution_dependencies)
solver_modules += evolution_dep
