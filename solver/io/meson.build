io_dependencies = [common_dep, terms_dep, spectral_dep, petsc_dep, jansson_dep, gsl_dep, matio_dep]
io_dep = declare_dependency(
  link_with: static_library('io',
    'atomic_file.c',
    'certificate_write.c',
    'checkpoint.c',
    'entries.c',
    'export.c',
    'export_poisson.c',
    'far_field_write.c',
    'fields.c',
    'file_claim.c',
    'file_set.c',
    'folder.c',
    'history.c',
    'image.c',
    'json.c',
    'matlab.c',
    'published.c',
    'vtk.c',
    c_args: matio_dep.found() ? '-DLERAY_HAVE_MATIO' : [],
    dependencies: io_dependencies),
  dependencies: io_dependencies)
solver_modules += io_dep
