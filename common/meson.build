common_sources = files(
  'array.c',
  'certificate.c',
  'certificate_file.c',
  'certificate_layout.c',
  'certificate_parse.c',
  'certificate_read.c',
  'certificate_released.c',
  'certificate_validate.c',
  'claim.c',
  'contained.c',
  'control_group.c',
  'error.c',
  'escape.c',
  'hdf5_newer.c',
  'progress.c',
  'version.c',
)

# Defines version_commit(), in a program that lists it among its sources.
commit_source = vcs_tag(input: 'commit.c.in', output: 'commit.c', fallback: 'unknown',
  command: ['sh', meson.project_source_root() / 'tools' / 'build-commit'])

common_dependencies = [hdf5_dep, nettle_dep, math_dep, dependency('threads')]

common_dep = declare_dependency(
  link_with: static_library('common', common_sources,
    implicit_include_directories: false, # or limits.h here would hide <limits.h>
    include_directories: root_include, dependencies: common_dependencies),
  include_directories: root_include,
  dependencies: common_dependencies)
