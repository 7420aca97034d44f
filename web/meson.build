# The depfile names every source that the bundle read.
web_assets = custom_target('web-assets',
  output: 'assets.c',
  depfile: 'assets.d',
  command: [nodejs, files('tools/bundle.js'), '@OUTPUT@', '@DEPFILE@'],
  depend_files: files('../package-lock.json', 'tools/install.js', 'tsconfig.json'),
  depends: api_description,
)
