# All that is installed beside the programs. Each file's tag names the package that it goes into.
fs = import('fs')
shared = get_option('datadir') / 'lampwall'
places = {
  'bindir': get_option('prefix') / get_option('bindir'),
  'shared': get_option('prefix') / shared,
}

generated_for_install = []
parts = {'node': node_program}
if with_server
  parts += {'server': server_program}
  subdir('demo')
  install_subdir('../docs', strip_directory: true,
    install_dir: get_option('datadir') / 'doc/lampwall-server/manual',
    install_tag: 'server',
  )
  generated_for_install += custom_target('third-party-licenses',
    output: 'third-party-licenses',
    command: [nodejs, files('../web/tools/licenses.js')],
    capture: true,
    depends: api_description,
    install: true,
    install_dir: get_option('datadir') / 'doc/lampwall-server',
    install_tag: 'server',
  )
endif

subdir('systemd')

# The programs are asked for their flags, which a cross build can do only through an emulator.
if meson.can_run_host_binaries()
  foreach part, program : parts
    help = custom_target(part + '.help', output: part + '.help',
      command: [program, '--help'],
      capture: true,
    )
    pages = {
      'lampwall-@0@.1'.format(part): ['man', get_option('mandir') / 'man1'],
      part + '.conf': ['settings', shared],
    }
    foreach name, how : pages
      generated_for_install += custom_target(name,
        input: ['flags.awk', help, how[0] / name + '.in'],
        output: name,
        command: [find_program('awk'), '-v', 'version=' + meson.project_version(), '-f', '@INPUT@'],
        capture: true,
        install: true,
        install_dir: how[1],
        install_tag: part,
      )
    endforeach
  endforeach
else
  warning('The programs cannot run here, so no man pages or settings files will be installed.')
endif
