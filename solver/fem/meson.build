mesh_directory = get_option('datadir') / 'leray' / 'meshes'
mesh_source_directory = meson.project_source_root() / 'meshes'
foreach name : ['coarse.msh', 'medium.msh', 'fine.msh', 'jet.geo']
  install_data(mesh_source_directory / name, install_dir: mesh_directory, install_tag: 'runtime')
endforeach

fem_dependencies = [common_dep, far_field_dep, terms_dep, zero_dep, petsc_dep, math_dep]
fem_library = static_library('fem',
  'continuation.c',
  'crossing.c',
  'element.c',
  'fem.c',
  'indicator.c',
  'line.c',
  'linear.c',
  'mesh.c',
  'mesh_read.c',
  'modes.c',
  'nearness.c',
  'neighbour.c',
  'parity.c',
  'pencil.c',
  'profile.c',
  'sampler.c',
  'space.c',
  'start.c',
  'survey.c',
  'track.c',
  'verdict.c',
  'walk.c',
  c_args: [
    '-DLERAY_SOURCE_MESH_DIR="@0@"'.format(mesh_source_directory),
    '-DLERAY_INSTALLED_MESH_DIR="@0@"'.format(get_option('prefix') / mesh_directory),
  ],
  dependencies: fem_dependencies)
fem_dep = declare_dependency(link_with: fem_library, dependencies: fem_dependencies)
solver_modules += fem_dep

# fem.h for other programs. The headers keep their paths, below include/leray.
exports = meson.current_source_dir() / 'exports.map'
leray_library = shared_library('leray',
  link_whole: [fem_library, far_field_library],
  dependencies: [far_field_dependencies, zero_dep, math_dep],
  link_args: '-Wl,--version-script=' + exports,
  link_depends: exports,
  version: meson.project_version(),
  install: true)
foreach folder, names : {
  'common': ['far_field.h'],
  'solver/far_field': ['far_field.h', 'source.h'],
  'solver/fem': ['fem.h'],
  'solver/terms': ['stability.h'],
}
  foreach name : names
    install_headers(meson.project_source_root() / folder / name, subdir: 'leray' / folder)
  endforeach
endforeach
import('pkgconfig').generate(
  name: 'leray',
  description: 'Self-similar Navier-Stokes profiles and their eigenvalues, by finite elements',
  subdirs: 'leray',
  requires: ['SLEPc', 'PETSc'],
  libraries: [leray_library, mpi_dep, math_dep])
