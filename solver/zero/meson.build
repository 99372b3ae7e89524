zero_dep = declare_dependency(
  link_with: static_library('zero', 'zero.c', dependencies: common_dep),
  dependencies: common_dep)
solver_modules += zero_dep
