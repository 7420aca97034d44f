subdir('items')
