# Pictures and video. See docs/media.md.

paths:
  library:
    get:
      operationId: listMedia
      x-role: viewer
      summary: List the pictures and clips
      parameters:
        - $ref: common.yaml#/parameters/limit
        - $ref: common.yaml#/parameters/after
      responses:
        "200":
          description: A page.
          content: {application/json: {schema: {$ref: "#/schemas/MediaPage"}}}
  media:
    parameters: &media
      - {name: name, in: path, required: true, schema: {$ref: "common.yaml#/schemas/Name"}, example: logo}
    get:
      operationId: getMedia
      x-role: viewer
      summary: Describe a picture or clip
      responses:
        "200": {$ref: "#/responses/Media"}
    put:
      operationId: putMedia
      x-role: editor
      summary: Upload a picture or clip
      description: Its format comes from its bytes. The answer comes when it can be played.
      requestBody:
        required: true
        content:
          application/octet-stream: {}
          image/x-portable-pixmap: {example: "P6\n2 1\n255\n~~~000"}
      responses:
        "200": {$ref: "#/responses/Media"}
        "201": {$ref: "#/responses/Media"}
        "415": {$ref: "common.yaml#/responses/Unsupported"}
    delete:
      operationId: deleteMedia
      x-role: editor
      summary: Delete a picture or clip
      responses:
        "204": {$ref: "common.yaml#/responses/Done"}
        "409": {$ref: "common.yaml#/responses/InUse"}
  file:
    parameters: *media
    get:
      operationId: getMediaFile
      x-role: viewer
      summary: Download the file as it came
      responses:
        "200":
          description: The file.
          content: {image/*: {}, video/*: {}, application/octet-stream: {}}
  thumbnail:
    parameters: *media
    get:
      operationId: getThumbnail
      x-role: viewer
      summary: Get a picture of it, up to 160 pixels a side
      parameters:
        - name: version
          in: query
          description: Ignored. A page changes it, to the `sha256` say, to make a browser fetch anew.
          schema: {type: string}
      responses:
        "200": {$ref: "common.yaml#/responses/Picture"}
        "415": {$ref: "common.yaml#/responses/Unsupported"}

responses:
  Media:
    description: What the file holds.
    headers: {ETag: {$ref: "common.yaml#/headers/ETag"}}
    content: {application/json: {schema: {$ref: "#/schemas/Media"}}}

schemas:
  Media:
    x-fields: Media
    properties:
      format: {examples: [png]}
      sha256: {$ref: "common.yaml#/schemas/Digest"}
  MediaPage:
    type: object
    required: [items, next]
    properties:
      items: {type: array, items: {$ref: "#/schemas/Media"}}
      next: {$ref: "common.yaml#/schemas/Next"}
