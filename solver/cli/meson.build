cli_dependencies = [solver_modules, common_dep, petsc_dep, jansson_dep, openmp_dep, blas_dep,
  dependency('gmp')]

# What the commands share. The tests link it too.
cli_dep = declare_dependency(
  link_with: static_library('cli',
    'exact.c',
    'family.c',
    'files.c',
    'forecast.c',
    'options.c',
    'runtime.c',
    'statement.c',
    dependencies: cli_dependencies),
  dependencies: cli_dependencies)

# The man page's fixed text, before and after the commands, as C strings.
manual_text = import('fs').read('../../docs/man/leray-solve.1.in')
manual_text = manual_text.replace('@VERSION@', meson.project_version()).replace('\\', '\\\\')
manual_parts = manual_text.replace('"', '\\"').replace('\n', '\\n').split('@COMMANDS@\\n')
configure_file(output: 'manual_text.h', configuration: {
  'MANUAL_OPENING': '"' + manual_parts[0] + '"', 'MANUAL_CLOSING': '"' + manual_parts[1] + '"'})

cli_sources = files(
  'certify.c',
  'command_batch.c',
  'command_certificate.c',
  'command_continue.c',
  'command_crossing.c',
  'command_evolve.c',
  'command_export.c',
  'command_import.c',
  'command_neutral.c',
  'command_poisson.c',
  'command_search.c',
  'command_spectrum.c',
  'command_table.c',
  'interval.c',
  'main.c',
  'manual.c',
  'mesh_options.c',
  'save.c',
)
