# Playlists and variables. See docs/content.md.

paths:
  playlists:
    get:
      operationId: listPlaylists
      x-role: viewer
      summary: List the playlists
      parameters:
        - $ref: common.yaml#/parameters/limit
        - $ref: common.yaml#/parameters/after
      responses:
        "200":
          description: A page.
          content: {application/json: {schema: {$ref: "#/schemas/PlaylistPage"}}}
  playlist:
    parameters: &playlist
      - {name: name, in: path, required: true, schema: {$ref: "common.yaml#/schemas/Name"}, example: day}
    get:
      operationId: getPlaylist
      x-role: viewer
      summary: Get a playlist
      responses:
        "200": {$ref: "#/responses/Playlist"}
    put:
      operationId: putPlaylist
      x-role: editor
      summary: Create or replace a playlist
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/schemas/PlaylistInput"}
            example:
              items:
                - {type: text, text: สวัสดี, color: orange, effect: left, speed: 30}
                - {type: media, media: logo, fit: cover, duration_ms: 5000}
                - {type: color, color: "#002040", transition: {type: fade}}
                - {type: clock, format: "HH:mm:ss", locale: th, digits: thai}
                - {type: countdown, to: "2027-04-13T00:00:00+07:00", done: Open}
                - {type: bitmap, rows: [.r., rrr], palette: {r: red}}
                - {type: pattern, pattern: grid}
                - {type: playlist, playlist: offers}
                - type: zones
                  zones:
                    - {width: 80, items: [{type: text, text: "No. {{queue}}"}]}
                    - {x: 80, items: [{type: clock}]}
      responses:
        "200": {$ref: "#/responses/Playlist"}
        "201": {$ref: "#/responses/Playlist"}
    patch:
      operationId: patchPlaylist
      x-role: editor
      summary: Change some of a playlist's fields
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/schemas/PlaylistPatch"}
            example: {transition: {type: slide, direction: up}}
      responses:
        "200": {$ref: "#/responses/Playlist"}
    delete:
      operationId: deletePlaylist
      x-role: editor
      summary: Delete a playlist
      responses:
        "204": {$ref: "common.yaml#/responses/Done"}
        "409": {$ref: "common.yaml#/responses/InUse"}
  import:
    parameters:
      - {name: name, in: path, required: true, schema: {$ref: "common.yaml#/schemas/Name"}, example: offers}
    post:
      operationId: importMessages
      x-role: editor
      summary: Make or extend a playlist from a text or CSV file
      parameters:
        - $ref: "common.yaml#/parameters/charset"
      requestBody:
        required: true
        content:
          text/plain: {example: "Fresh bread\nTwo for one\n"}
          text/csv: {example: "text,color,seconds\n\"Sale, today only\",red,2.5\n"}
      responses:
        "200": {$ref: "#/responses/MessageImport"}
        "201": {$ref: "#/responses/MessageImport"}
        "415": {$ref: "common.yaml#/responses/Unsupported"}
  frame:
    parameters: *playlist
    get:
      operationId: getFrame
      x-role: viewer
      summary: Draw a playlist as a wall would show it
      parameters:
        - {name: wall, in: query, required: true, schema: {$ref: "common.yaml#/schemas/Name"}, example: lobby}
        - $ref: "#/parameters/offset"
        - $ref: "#/parameters/origin"
      responses:
        "200": {$ref: "common.yaml#/responses/Picture"}
  preview:
    parameters:
      - $ref: "walls.yaml#/parameters/wall"
    post:
      operationId: preview
      x-role: viewer
      summary: Draw a playlist without saving it
      parameters:
        - $ref: "#/parameters/offset"
        - $ref: "#/parameters/origin"
      requestBody: &unsaved
        required: true
        content:
          application/json:
            schema: {$ref: "#/schemas/PlaylistInput"}
            example: {items: [{type: text, text: Hello}]}
      responses:
        "200": {$ref: "common.yaml#/responses/Picture"}
  blankPreview:
    post:
      operationId: previewAtSize
      x-role: viewer
      summary: Draw a playlist at any size, with no wall
      parameters:
        - {name: width, in: query, schema: {type: integer, minimum: 1, maximum: 4096, default: 128}, example: 64}
        - {name: height, in: query, schema: {type: integer, minimum: 1, maximum: 4096, default: 32}, example: 16}
        - {name: timezone, in: query, schema: {type: string, default: UTC}, example: Asia/Bangkok}
        - $ref: "#/parameters/offset"
        - $ref: "#/parameters/origin"
      requestBody: *unsaved
      responses:
        "200": {$ref: "common.yaml#/responses/Picture"}
  failures:
    get:
      operationId: listFailures
      x-role: viewer
      summary: List the items that could not be drawn in the last hour
      parameters:
        - $ref: common.yaml#/parameters/limit
        - $ref: common.yaml#/parameters/after
      responses:
        "200":
          description: A page.
          content: {application/json: {schema: {$ref: "#/schemas/FailurePage"}}}

  variables:
    get:
      operationId: listVariables
      x-role: viewer
      summary: List the variables
      parameters:
        - $ref: common.yaml#/parameters/limit
        - $ref: common.yaml#/parameters/after
      responses:
        "200":
          description: A page.
          content: {application/json: {schema: {$ref: "#/schemas/VariablePage"}}}
  variable:
    parameters:
      - {name: name, in: path, required: true, schema: {$ref: "common.yaml#/schemas/Name"}, example: queue}
    get:
      operationId: getVariable
      x-role: viewer
      summary: Get a variable
      responses:
        "200": {$ref: "#/responses/Variable"}
    put:
      operationId: putVariable
      x-role: editor
      summary: Set a variable
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/schemas/VariableInput"}
            example: {value: "42", duration_ms: 600000}
      responses:
        "200": {$ref: "#/responses/Variable"}
        "201": {$ref: "#/responses/Variable"}
    delete:
      operationId: deleteVariable
      x-role: editor
      summary: Unset a variable
      responses:
        "204": {$ref: "common.yaml#/responses/Done"}

parameters:
  offset:
    name: t_ms
    in: query
    description: How far into the playlist to look.
    schema: {type: integer, minimum: 0, maximum: 31622400000, default: 0}
    example: 1500
  origin:
    name: at
    in: query
    description: The instant at which the playlist starts; now by default.
    schema: {$ref: "common.yaml#/schemas/Instant"}
    example: "2027-03-28T01:30:00Z"

responses:
  Playlist:
    description: The playlist.
    headers: {ETag: {$ref: "common.yaml#/headers/ETag"}}
    content: {application/json: {schema: {$ref: "#/schemas/Playlist"}}}
  Variable:
    description: The variable.
    headers: {ETag: {$ref: "common.yaml#/headers/ETag"}}
    content: {application/json: {schema: {$ref: "#/schemas/Variable"}}}
  MessageImport:
    description: What was imported, and how the file was read.
    content: {application/json: {schema: {$ref: "#/schemas/MessageImport"}}}

schemas:
  Playlist:
    x-fields: Playlist
    examples: [{name: day, items: [{type: color, duration_ms: 1000, color: navy}], shuffle: false}]
  PlaylistInput: {x-fields: PlaylistInput}
  PlaylistPatch: {x-fields: PlaylistInput, x-optional: true}
  PlaylistPage:
    type: object
    required: [items, next]
    properties:
      items: {type: array, items: {$ref: "#/schemas/Playlist"}}
      next: {$ref: "common.yaml#/schemas/Next"}

  MessageImport:
    allOf:
      - $ref: common.yaml#/schemas/Reading
      - type: object
        required: [imported, total]
        properties:
          imported: {$ref: "common.yaml#/schemas/Count"}
          total: {$ref: "common.yaml#/schemas/Count"}
    examples: [{imported: 2, total: 2, charset: windows-874, charset_guessed: true, format: lines}]

  Failure:
    type: object
    required: [kind, playlist, item, detail, skipped, count, first, last]
    properties:
      kind: {type: string, enum: [playlist, alert], description: What the item is written in.}
      playlist: {$ref: "common.yaml#/schemas/Name", description: The name of that playlist or alert.}
      item: {type: string, description: Its path there.}
      detail: {type: string}
      skipped: {type: boolean}
      count: {$ref: "common.yaml#/schemas/Count"}
      first: {$ref: "common.yaml#/schemas/Instant"}
      last: {$ref: "common.yaml#/schemas/Instant"}
    examples:
      - {kind: playlist, playlist: day, item: "items[2]", detail: The file is damaged., skipped: true, count: 3,
        first: "2027-03-28T01:30:00Z", last: "2027-03-28T01:32:10Z"}
  FailurePage:
    type: object
    required: [items, next]
    properties:
      items: {type: array, items: {$ref: "#/schemas/Failure"}}
      next: {$ref: "common.yaml#/schemas/Next"}

  Variable:
    x-fields: Variable
    examples: [{name: queue, value: "42", expires: null, duration_ms: null}]
  VariableInput: {x-fields: VariableInput}
  VariablePage:
    type: object
    required: [items, next]
    properties:
      items: {type: array, items: {$ref: "#/schemas/Variable"}}
      next: {$ref: "common.yaml#/schemas/Next"}
