cli_dependencies = [solver_modules, common_dep, petsc_dep, jansson_dep, openmp_dep, blas_dep]

# What the commands share. The tests link it too.
cli_dep = declare_dependency(
  link_with: static_library('cli',
    'command.c',
    'files.c',
    'options.c',
    'result.c',
    'runtime.c',
    dependencies: cli_dependencies),
  dependencies: cli_dependencies)

cli_sources = files(
  'command_batch.c',
  'command_certificate.c',
  'command_crossing.c',
  'command_export.c',
  'command_import.c',
  'command_search.c',
  'command_spectrum.c',
  'main.c',
  'manual.c',
  'mesh_options.c',
)
