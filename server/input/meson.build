subdir('live')
