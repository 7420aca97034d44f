# Fonts and their glyphs. See docs/fonts.md.

paths:
  fonts:
    get:
      operationId: listFonts
      x-role: viewer
      summary: List the fonts, the built-in ones first
      parameters:
        - $ref: common.yaml#/parameters/limit
        - $ref: common.yaml#/parameters/after
      responses:
        "200":
          description: A page.
          content: {application/json: {schema: {$ref: "#/schemas/FontPage"}}}
  font:
    parameters:
      - $ref: "#/parameters/font"
    get:
      operationId: getFont
      x-role: viewer
      summary: Describe a font
      responses:
        "200": {$ref: "#/responses/Font"}
    put:
      operationId: putFont
      x-role: editor
      summary: Upload a font, copy one, or start an empty one
      requestBody:
        required: true
        content:
          # The server goes by the bytes, and some generators read only the first type.
          application/octet-stream:
            schema: {anyOf: [{type: string, format: binary}, {$ref: "#/schemas/FontInput"}]}
          application/json:
            schema: {$ref: "#/schemas/FontInput"}
            examples:
              empty: {value: {height: 16, ascent: 14}}
              copy: {value: {copy: 5x7}}
      responses:
        "200": {$ref: "#/responses/Font"}
        "201": {$ref: "#/responses/Font"}
        "409": {$ref: "common.yaml#/responses/Conflict"}
        "415": {$ref: "common.yaml#/responses/Unsupported"}
    delete:
      operationId: deleteFont
      x-role: editor
      summary: Delete a font
      responses:
        "204": {$ref: "common.yaml#/responses/Done"}
        "409": {$ref: "common.yaml#/responses/InUse"}
  file:
    parameters:
      - $ref: "#/parameters/font"
    get:
      operationId: getFontFile
      x-role: viewer
      summary: Download a pixel font as BDF, or any other as it came
      responses:
        "200": {description: The file., content: {application/x-font-bdf: {}, font/sfnt: {}}}
  table:
    parameters:
      - $ref: "#/parameters/font"
    get:
      operationId: getFontTable
      x-role: viewer
      summary: Get characters or a shaped text as a microcontroller's byte table
      parameters:
        - &format {name: format, in: query, schema: {type: string, enum: [c, raw], default: c}, example: raw}
        - name: text
          in: query
          description: One picture of this, in place of `from` and `to`.
          schema: {type: string}
          examples: {persian: {value: سلام}}
        - {name: from, in: query, schema: {$ref: "#/schemas/CodePoint", default: "0x20"}, example: A}
        - {name: to, in: query, schema: {$ref: "#/schemas/CodePoint", default: "0x7E"}, example: Z}
        - {name: size, in: query, schema: {type: integer, minimum: 4, maximum: 256}, example: 8}
        - {name: width, in: query, schema: {type: integer, minimum: 1, maximum: 16384}, example: 8}
        - &by {name: by, in: query, schema: {type: string, enum: [rows, columns], default: rows}}
        - &first_bit {name: first_bit, in: query, schema: {type: string, enum: [msb, lsb], default: msb}}
        - &pad {name: pad, in: query, schema: {type: string, enum: [end, start], default: end}}
        - &bytes {name: bytes, in: query, schema: {type: string, enum: [forward, reversed], default: forward}}
        - &lit {name: lit, in: query, schema: {type: integer, enum: [1, 0], default: 1}}
      responses:
        "200": &table
          description: C source, or the bytes alone.
          headers:
            Table-Width: &dots {required: true, description: Of a picture in dots., schema: {type: integer}}
            Table-Height: *dots
          content: {text/plain: {}, application/octet-stream: {}}
        "413": {$ref: "common.yaml#/responses/TooLarge"}
  bitmapTable:
    post:
      operationId: makeBitmapTable
      x-role: viewer
      summary: Turn a bitmap item into a microcontroller's byte table
      description: A dot of any colour but black is lit.
      parameters: [*format, *by, *first_bit, *pad, *bytes, *lit]
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "../fields.json#/$defs/BitmapItemInput"}
            example: {type: bitmap, rows: [".#.", "###"]}
      responses:
        "200": *table
  glyphs:
    parameters:
      - $ref: "#/parameters/font"
    get:
      operationId: listGlyphs
      x-role: viewer
      summary: List a pixel font's glyphs
      parameters:
        - {name: from, in: query, schema: {$ref: "#/schemas/CodePoint"}, example: A}
        - {name: to, in: query, schema: {$ref: "#/schemas/CodePoint"}, example: U+0046}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1024, default: 1024}}
        - {name: after, in: query, schema: {type: integer, minimum: 0}}
      responses:
        "200":
          description: A page.
          content: {application/json: {schema: {$ref: "#/schemas/GlyphPage"}}}
  glyph:
    parameters:
      - $ref: "#/parameters/font"
      - {name: code, in: path, required: true, schema: {$ref: "#/schemas/CodePoint"}, example: U+2665}
    get:
      operationId: getGlyph
      x-role: viewer
      summary: Get a glyph
      responses:
        "200": {$ref: "#/responses/Glyph"}
    put:
      operationId: putGlyph
      x-role: editor
      summary: Draw a glyph
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/schemas/GlyphInput"}
            example: {rows: [".....", ".#.#.", "#####", "#####", ".###.", "..#..", "....."]}
      responses:
        "200": {$ref: "#/responses/Glyph"}
        "201": {$ref: "#/responses/Glyph"}
        "409": {$ref: "common.yaml#/responses/Conflict"}
    delete:
      operationId: deleteGlyph
      x-role: editor
      summary: Remove a glyph
      responses:
        "204": {$ref: "common.yaml#/responses/Done"}
        "409": {$ref: "common.yaml#/responses/Conflict"}

parameters:
  font: {name: name, in: path, required: true, schema: {$ref: "common.yaml#/schemas/Name"}, example: mine}

responses:
  Font:
    description: The font.
    headers: {ETag: {description: Unless it is built in., schema: {type: string}}}
    content: {application/json: {schema: {$ref: "#/schemas/Font"}}}
  Glyph:
    description: The glyph.
    content: {application/json: {schema: {$ref: "#/schemas/Glyph"}}}

schemas:
  CodePoint: {type: string, description: "`U+2665`, `0x2665`, `9829`, or the character unless it is a digit."}

  Font:
    x-fields: Font
    description: A built-in font has no file, so no `bytes` or `sha256`.
    x-optional: [bytes, sha256]
    properties:
      sha256: {$ref: "common.yaml#/schemas/Digest"}
    examples: [{name: 5x7, type: pixel, format: builtin, height: 7, ascent: 7, glyphs: 95}]
  FontInput:
    oneOf:
      - type: object
        required: [copy]
        properties: {copy: {$ref: "common.yaml#/schemas/Name"}}
      - type: object
        required: [height]
        properties:
          height: {type: integer, minimum: 1, maximum: 256}
          ascent: {type: integer, minimum: 1, maximum: 256, description: The height unless given.}
  FontPage:
    type: object
    required: [items, next]
    properties:
      items: {type: array, items: {$ref: "#/schemas/Font"}}
      next: {$ref: "common.yaml#/schemas/Next"}

  Glyph:
    type: object
    required: [code, advance, left, rows]
    properties: &glyph
      code: {type: string, description: Ignored in a request.}
      advance: {type: integer, minimum: 0, maximum: 256, description: "`left` + width + 1 unless given."}
      left: {type: integer, minimum: -256, maximum: 256, default: 0}
      rows:
        description: One for each row of the font, from the top. `#` is lit.
        type: array
        items: {type: string, pattern: "^[#.]*$"}
    examples: [{code: U+002B, advance: 4, left: 0, rows: [.#., "###", .#.]}]
  GlyphInput: {type: object, required: [rows], properties: *glyph}
  GlyphPage:
    type: object
    required: [items, next]
    properties:
      items: {type: array, items: {$ref: "#/schemas/Glyph"}}
      next: {$ref: "common.yaml#/schemas/NextNumber"}
