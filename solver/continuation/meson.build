continuation_dependencies = [profile_dep, zero_dep, jansson_dep]
continuation_dep = declare_dependency(
  link_with: static_library('continuation',
    'census.c',
    'continuation.c',
    'curve.c',
    'diagram.c',
    'diagram_file.c',
    'locate.c',
    'map.c',
    'map_file.c',
    'neutral.c',
    'onset.c',
    'place.c',
    'points.c',
    'request.c',
    'stored.c',
    dependencies: continuation_dependencies),
  dependencies: continuation_dependencies)
solver_modules += continuation_dep
