far_field_dependencies = [common_dep, lapacke_dep]
far_field_dep = declare_dependency(
  link_with: static_library('far_field', 'samples.c', dependencies: far_field_dependencies),
  dependencies: far_field_dependencies)
solver_modules += far_field_dep
