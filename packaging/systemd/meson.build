common = places + {'common': fs.read('common.conf').strip()}

# The node's unit comes twice: plain, and as a template for further boards.
units = {
  'lampwall-node.service': ['node', ''],
  'lampwall-node@.service': ['node', '-%i'],
  'lampwall-server.service': ['server', ''],
}
foreach name, unit : units
  if unit[0] in parts
    configure_file(input: unit[0] + '.service.in', output: name,
      configuration: common + {'suffix': unit[1]},
      install_dir: 'lib/systemd/system',
      install_tag: unit[0],
    )
  endif
endforeach

foreach part : parts.keys()
  name = 'lampwall-@0@.conf'.format(part)
  install_data(part + '.sysusers', rename: name, install_dir: 'lib/sysusers.d', install_tag: part)
  configure_file(input: part + '.tmpfiles.in', output: name,
    configuration: places,
    install_dir: 'lib/tmpfiles.d',
    install_tag: part,
  )
endforeach
