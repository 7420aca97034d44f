server_sources += files('address_fields.c', 'field.c', 'resource.c', 'show.c')
