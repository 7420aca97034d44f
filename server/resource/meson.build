server_sources += files('address_fields.c', 'field.c', 'resource.c', 'schema.c', 'show.c')
