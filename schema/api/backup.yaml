# Backup and restore. See docs/backup.md.

paths:
  backup:
    get:
      operationId: getBackup
      x-role: admin
      summary: Download the show, its files and the link's keys
      responses:
        "200":
          description: A tar file.
          headers: {Content-Disposition: {required: true, schema: {type: string}}}
          content: {application/x-tar: {}}
        "409": {$ref: "common.yaml#/responses/Conflict"}
  restore:
    post:
      operationId: restoreBackup
      x-role: admin
      summary: Replace the show with a backup
      description: Whole or not at all. The caller's own account and sessions stay as they are.
      parameters:
        - name: keep
          in: query
          description: Keeps this server's nodes and join key, in place of the backup's.
          schema: {type: string, enum: [nodes]}
      requestBody:
        required: true
        content: {application/x-tar: {x-example-from: /backup}}
      responses:
        "200":
          description: Restored, and on the wall.
          content: {application/json: {schema: {$ref: "#/schemas/Restore"}}}
        "409": {$ref: "common.yaml#/responses/Conflict"}
        "415": {$ref: "common.yaml#/responses/Unsupported"}

schemas:
  Restore:
    type: object
    required: [restored, created, software, schema, join_key_changed]
    properties:
      restored:
        description: How many of each collection the backup gave, and how many `plays` were new here.
        type: object
        additionalProperties: {$ref: "common.yaml#/schemas/Count"}
      created: {$ref: "common.yaml#/schemas/Instant"}
      software: {type: string, description: The release that made the backup.}
      schema: {type: integer, minimum: 1, description: "Its database's version, before migration."}
      join_key_changed:
        type: boolean
        description: A node that is not in the backup now needs the new join key.
    examples:
      - restored: {nodes: 2, media: 14, playlists: 3, walls: 1, plays: 5210}
        created: "2027-03-01T09:00:00Z"
        software: 0.1.0
        schema: 7
        join_key_changed: true
