search_dependencies = [fem_dep, io_dep, jansson_dep, blas_dep, lapacke_dep]
search_dep = declare_dependency(
  link_with: static_library('search',
    'descent.c',
    'journal.c',
    'projection.c',
    'search.c',
    dependencies: search_dependencies),
  dependencies: search_dependencies)
solver_modules += search_dep
