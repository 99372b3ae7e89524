foreach name, speed : {'gradient': ['slow'], 'projection': []}
  test('search ' + name,
    executable('test_' + name, 'test_' + name + '.c', dependencies: [search_dep, fem_test_dep]),
    env: fem_test_environment, suite: ['search'] + speed, timeout: 600)
endforeach

test('search command', python,
  args: ['-B', files('test_search.py'), leray_solve],
  env: fem_command_environment, suite: ['search', 'slow'], timeout: 900)
