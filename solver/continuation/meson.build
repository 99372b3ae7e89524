continuation_dependencies = [profile_dep, jansson_dep]
continuation_dep = declare_dependency(
  link_with: static_library('continuation',
    'continuation.c',
    'diagram.c',
    dependencies: continuation_dependencies),
  dependencies: continuation_dependencies)
solver_modules += continuation_dep
