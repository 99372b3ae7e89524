foreach name, suite : {'Quick': 'solver', 'Pitchfork': 'slow', 'Imperfect': 'slow', 'Waves': 'slow'}
  test('continue ' + name.to_lower(), python,
    args: ['-B', files('test_continue.py'), leray_solve, name],
    suite: suite, timeout: 900)
endforeach

foreach name, suite : {'Quick': 'solver', 'Curves': 'slow'}
  test('neutral ' + name.to_lower(), python,
    args: ['-B', files('test_neutral.py'), leray_solve, name],
    suite: suite, timeout: 900)
endforeach

test('stability map',
  executable('test_map', 'test_map.c', dependencies: [continuation_dep, cmocka_dep]),
  suite: 'solver')
