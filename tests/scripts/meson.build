test('check-includes', find_program('check-includes'), protocol: 'tap', suite: 'scripts')
