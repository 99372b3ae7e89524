common_sources = files(
  'atomic_file.c',
  'error.c',
  'escape.c',
  'far_field_table.c',
  'progress.c',
)

hdf5_dep = dependency('hdf5-serial')
nettle_dep = dependency('nettle')
common_dependencies = [hdf5_dep, nettle_dep, math_dep, dependency('threads')]

common_dep = declare_dependency(
  link_with: static_library('common', common_sources,
    include_directories: root_include, dependencies: common_dependencies),
  include_directories: root_include,
  dependencies: common_dependencies)
