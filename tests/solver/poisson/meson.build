poisson_test = ['-B', files('test_poisson.py'), leray_solve, leray_verify]
test('poisson theorems', python, args: poisson_test + 'Quick', suite: 'solver', timeout: 600)
test('poisson theorems in MPFI', python, args: poisson_test + 'Slow', suite: 'slow', timeout: 900)
