install_man('man/leray-verify.1')
if get_option('solver')
  custom_target('leray-solve.1', output: 'leray-solve.1', command: [leray_solve, '--man'],
    capture: true, install: true, install_dir: get_option('mandir') / 'man1')
endif

manual_directory = get_option('datadir') / 'doc' / 'leray'
install_data('../README.md', '../LICENSE', '../CITATION.cff', install_dir: manual_directory,
  install_tag: 'doc')
install_subdir(meson.current_source_dir(), install_dir: manual_directory, install_tag: 'doc',
  exclude_files: 'meson.build', exclude_directories: 'man')
install_subdir('../results', install_dir: get_option('datadir') / 'leray')
