mesh_directory = get_option('datadir') / 'leray' / 'meshes'
mesh_source_directory = meson.project_source_root() / 'meshes'
foreach name : ['coarse.msh', 'medium.msh', 'fine.msh', 'jet.geo']
  install_data(mesh_source_directory / name, install_dir: mesh_directory)
endforeach

fem_dependencies = [common_dep, far_field_dep, terms_dep, zero_dep, petsc_dep, math_dep]
fem_dep = declare_dependency(
  link_with: static_library('fem',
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
    dependencies: fem_dependencies),
  dependencies: fem_dependencies)
solver_modules += fem_dep
