# leray-plot and the module leray go to the first Python that has their packages, or else to the
# first Python, which may get them later.
plot_python = find_program('python3', '/usr/bin/python3', required: false)
foreach name : ['/usr/bin/python3', 'python3']
  candidate = find_program(name, required: false)
  if candidate.found() and run_command(
      candidate, '-c', 'import h5py, matplotlib', check: false).returncode() == 0
    plot_python = candidate
  endif
endforeach

if plot_python.found()
  folders = run_command(plot_python, files('module_folder.py'), get_option('prefix'),
    get_option('bindir'), check: true).stdout().strip().split('\n')
  module_folder = folders[0] / 'leray'
  install_subdir('leray', install_dir: folders[0], install_tag: 'python-runtime',
    exclude_directories: ['__pycache__', 'latex/__pycache__', 'plotting/__pycache__'])
  foreach program : ['leray-plot', 'leray-latex']
    configure_file(input: program + '.in', output: program,
      configuration: {'PYTHON': plot_python.full_path(), 'MODULES': folders[1]},
      install_dir: get_option('bindir'), install_mode: 'rwxr-xr-x', install_tag: 'python-runtime')
  endforeach
endif
summary('leray-plot and the module leray', plot_python.found() ? module_folder : 'no Python')

if get_option('tests') != 'false'
  subdir('benchmarks')
endif
