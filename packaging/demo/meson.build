# server/demo.c finds these from the program's own directory, here or where they are installed.
foreach name : ['media.sh', 'run']
  configure_file(input: name, output: name, command: ['cp', '@INPUT@', '@OUTPUT@'],
    install_dir: fs.parent(get_option('bindir')) / 'share/lampwall/demo',
    install_tag: 'server',
  )
endforeach
