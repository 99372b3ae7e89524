foreach name, suite : {'Quick': 'solver', 'Pitchfork': 'slow', 'Imperfect': 'slow', 'Waves': 'slow'}
  test('continue ' + name.to_lower(), python,
    args: ['-B', files('test_continue.py'), leray_solve, name],
    suite: suite, timeout: 900)
endforeach
