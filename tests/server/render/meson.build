subdir('media')
subdir('text')
