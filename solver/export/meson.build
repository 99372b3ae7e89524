export_dep = declare_dependency(
  link_with: static_library('export', 'export.c', dependencies: spectral_dep),
  dependencies: spectral_dep)
solver_modules += export_dep
