pipeline_dependencies = [fem_dep, io_dep, witness_dep, jansson_dep, nettle_dep]
pipeline_dep = declare_dependency(
  link_with: static_library('pipeline',
    'continuation.c',
    'diagram.c',
    'evolution.c',
    'pipeline.c',
    'portrait.c',
    'released.c',
    'saved.c',
    'start.c',
    dependencies: pipeline_dependencies),
  dependencies: pipeline_dependencies)
solver_modules += pipeline_dep
