terms_dep = declare_dependency(
  link_with: static_library('terms', 'sector.c', 'spelling.c', 'stability.c',
    dependencies: common_dep),
  dependencies: common_dep)
solver_modules += terms_dep
