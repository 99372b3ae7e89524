far_field_dependencies = [common_dep, terms_dep, petsc_dep, lapacke_dep, iconv_dep]
far_field_library = static_library('far_field',
  'far_field.c',
  'legendre.c',
  'number_table.c',
  'samples.c',
  'source.c',
  'table.c',
  'table_family.c',
  'table_line.c',
  'text_file.c',
  dependencies: far_field_dependencies)
far_field_dep = declare_dependency(link_with: far_field_library,
  dependencies: far_field_dependencies)
solver_modules += far_field_dep
