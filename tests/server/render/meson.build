subdir('items')
subdir('media')
subdir('text')
