# Walls and their panels. See docs/walls.md.

paths:
  walls:
    get:
      operationId: listWalls
      x-role: viewer
      summary: List the walls
      parameters:
        - $ref: common.yaml#/parameters/limit
        - $ref: common.yaml#/parameters/after
      responses:
        "200":
          description: A page.
          content: {application/json: {schema: {$ref: "#/schemas/WallPage"}}}
  wall:
    parameters:
      - $ref: "#/parameters/wall"
    get:
      operationId: getWall
      x-role: viewer
      summary: Get a wall
      responses:
        "200": {$ref: "#/responses/Wall"}
    put:
      operationId: putWall
      x-role: editor
      summary: Create or replace a wall
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/schemas/WallInput"}
            examples:
              panels:
                value: {panels: [{node: a, width: 32, height: 64, rotation: 90}]}
              grid:
                value:
                  fps: 60
                  timezone: Asia/Bangkok
                  latitude: 13.75
                  longitude: 100.5
                  default_playlist: day
                  grid: {columns: 2, rows: 1, panel_width: 64, panel_height: 32, nodes: [a, b]}
      responses:
        "200": {$ref: "#/responses/Wall"}
        "201": {$ref: "#/responses/Wall"}
        "409": {$ref: "common.yaml#/responses/Conflict"}
    patch:
      operationId: patchWall
      x-role: editor
      summary: Change some of a wall's fields
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/schemas/WallInput"}
            example: {brightness: 80, budget_amps: 4}
      responses:
        "200": {$ref: "#/responses/Wall"}
        "409": {$ref: "common.yaml#/responses/Conflict"}
    delete:
      operationId: deleteWall
      x-role: editor
      summary: Delete a wall
      responses:
        "204": {$ref: "common.yaml#/responses/Done"}
        "409": {$ref: "common.yaml#/responses/InUse"}

  jump:
    parameters:
      - $ref: "#/parameters/wall"
    post:
      operationId: jump
      x-role: editor
      summary: Start an item of the playing playlist now
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/schemas/Jump"}
            example: {index: 0}
      responses:
        "204": {$ref: "common.yaml#/responses/Done"}
        "409": {$ref: "common.yaml#/responses/Conflict"}
  power:
    parameters:
      - $ref: "#/parameters/wall"
    get:
      operationId: getPower
      x-role: viewer
      summary: Estimate the newest frame's current
      responses:
        "200":
          description: The estimate.
          content: {application/json: {schema: {$ref: "#/schemas/Power"}}}
        "503": {$ref: "common.yaml#/responses/Unavailable"}
  canvas:
    parameters:
      - $ref: "#/parameters/wall"
    get:
      operationId: getCanvas
      x-role: viewer
      summary: Get what is playing, before brightness
      parameters:
        - $ref: "schedules.yaml#/parameters/at"
      responses:
        "200": {$ref: "common.yaml#/responses/Picture"}
        "503": {$ref: "common.yaml#/responses/Unavailable"}
  snapshot:
    parameters:
      - $ref: "#/parameters/wall"
    get:
      operationId: getWallSnapshot
      x-role: viewer
      summary: Get every board's light, at its place on the canvas
      responses:
        "200": {$ref: "common.yaml#/responses/Picture"}

  panels:
    parameters:
      - $ref: "#/parameters/wall"
    get:
      operationId: listPanels
      x-role: viewer
      summary: List a wall's panels
      parameters:
        - $ref: common.yaml#/parameters/limit
        - $ref: common.yaml#/parameters/after
      responses:
        "200":
          description: A page.
          content: {application/json: {schema: {$ref: "#/schemas/PanelPage"}}}
  panel:
    parameters:
      - $ref: "#/parameters/wall"
      - {name: number, in: path, required: true, schema: {type: integer, minimum: 1, maximum: 9999}, example: 2}
    get:
      operationId: getPanel
      x-role: viewer
      summary: Get a panel
      responses:
        "200": {$ref: "#/responses/Panel"}
    put:
      operationId: putPanel
      x-role: editor
      summary: Add or replace a panel
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/schemas/PanelInput"}
            example: {node: b, x: 64, width: 64, height: 32, rotation: 180}
      responses:
        "200": {$ref: "#/responses/Panel"}
        "201": {$ref: "#/responses/Panel"}
        "409": {$ref: "common.yaml#/responses/Conflict"}
    patch:
      operationId: patchPanel
      x-role: editor
      summary: Change some of a panel's fields
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/schemas/PanelPatch"}
            example: {brightness: 90, gain: {b: 0.85}}
      responses:
        "200": {$ref: "#/responses/Panel"}
        "409": {$ref: "common.yaml#/responses/Conflict"}
    delete:
      operationId: deletePanel
      x-role: editor
      summary: Remove a panel
      responses:
        "204": {$ref: "common.yaml#/responses/Done"}

parameters:
  wall: {name: name, in: path, required: true, schema: {$ref: "common.yaml#/schemas/Name"}, example: lobby}

responses:
  Wall:
    description: The wall.
    headers: {ETag: {$ref: "common.yaml#/headers/ETag"}}
    content: {application/json: {schema: {$ref: "#/schemas/Wall"}}}
  Panel:
    description: The panel.
    content: {application/json: {schema: {$ref: "#/schemas/Panel"}}}

schemas:
  Gain:
    description: Scales each colour's light.
    type: object
    required: [r, g, b]
    properties: &gain
      r: &share {type: number, minimum: 0, maximum: 1, default: 1}
      g: *share
      b: *share
  GainInput: {type: object, properties: *gain}

  Panel:
    description: A rectangle of the canvas, shown by one node.
    type: object
    required: [number, node, x, y, width, height, rotation, flip_x, flip_y, brightness, gamma, gain,
      full_white_amps]
    properties: &panel
      number: {type: integer, minimum: 1, maximum: 9999, description: Its place in the list unless given.}
      node: {$ref: "common.yaml#/schemas/NameOrNull"}
      x: &offset {type: integer, minimum: 0, maximum: 16384, default: 0}
      y: *offset
      width: &side {type: integer, minimum: 1, maximum: 16384}
      height: *side
      rotation: {type: integer, enum: [0, 90, 180, 270], default: 0, description: Clockwise.}
      flip_x: {type: boolean, default: false}
      flip_y: {type: boolean, default: false}
      brightness: {type: integer, minimum: 0, maximum: 100, default: 100}
      gamma: {type: number, minimum: 1, maximum: 4, default: 2.2}
      gain: {$ref: "#/schemas/Gain"}
      full_white_amps:
        description: What the board draws with every LED on. Null goes by the kind of board.
        type: [number, "null"]
        minimum: 0.001
        maximum: 10000
    examples:
      - &panel_example
        {number: 1, node: a, x: 0, y: 0, width: 64, height: 32, rotation: 0, flip_x: false,
          flip_y: false, brightness: 100, gamma: 2.2, gain: {r: 1, g: 1, b: 1}, full_white_amps: null}
  PanelInput:
    type: object
    required: [width, height]
    properties: &panel_input
      <<: *panel
      gain: {$ref: "#/schemas/GainInput"}
  PanelPatch: {type: object, properties: *panel_input}
  PanelPage:
    type: object
    required: [items, next]
    properties:
      items: {type: array, items: {$ref: "#/schemas/Panel"}}
      next: {$ref: "common.yaml#/schemas/NextNumber"}

  Grid:
    description: Shorthand for panels, numbered in reading order. The wall keeps only the panels.
    type: object
    required: [columns, rows]
    properties:
      columns: {type: integer, minimum: 1, maximum: 4096}
      rows: {type: integer, minimum: 1, maximum: 4096}
      panel_width: *side
      panel_height: *side
      gap_x: *offset
      gap_y: *offset
      nodes: {type: array, maxItems: 4096, items: {$ref: "common.yaml#/schemas/NameOrNull"}}

  Wall:
    type: object
    required: [name, width, height, fps, timezone, latitude, longitude, default_playlist, brightness,
      budget_amps, frozen, blackout, mode, on_lost, standby_playlist, panels]
    properties: &wall
      name: {$ref: "common.yaml#/schemas/Name"}
      width: *side
      height: *side
      fps: {type: integer, minimum: 1, maximum: 240, default: 30}
      timezone: {type: string, minLength: 1, maxLength: 64, default: UTC, description: An IANA name.}
      latitude: {type: [number, "null"], minimum: -90, maximum: 90}
      longitude: {type: [number, "null"], minimum: -180, maximum: 180}
      default_playlist: {$ref: "common.yaml#/schemas/NameOrNull"}
      brightness: {type: integer, minimum: 0, maximum: 100, default: 100}
      budget_amps: {type: [number, "null"], minimum: 0.01, maximum: 100000}
      frozen: {type: boolean, default: false, description: Holds the picture.}
      blackout: {type: boolean, default: false, description: "Keeps the boards dark, but for alerts."}
      mode:
        description: In `clone`, every panel shows the whole canvas.
        type: string
        enum: [tiled, clone]
        default: tiled
      on_lost:
        description: What its nodes do with no server. `standby` needs a `standby_playlist`.
        type: string
        enum: [hold, dark, standby]
        default: hold
      standby_playlist: {$ref: "common.yaml#/schemas/NameOrNull"}
      panels: {type: array, maxItems: 4096, items: {$ref: "#/schemas/Panel"}}
    examples:
      - {name: lobby, width: 64, height: 32, fps: 30, timezone: UTC, latitude: null, longitude: null,
        default_playlist: day, brightness: 100, budget_amps: null, frozen: false, blackout: false,
        mode: tiled, on_lost: hold, standby_playlist: null,
        panels: [*panel_example]}
  WallInput:
    description: A side that is not given reaches the farthest panel. Give `grid` or `panels`.
    type: object
    properties:
      <<: *wall
      width: &side_or_null {type: [integer, "null"], minimum: 1, maximum: 16384}
      height: *side_or_null
      grid: {$ref: "#/schemas/Grid"}
      panels: {type: array, maxItems: 4096, items: {$ref: "#/schemas/PanelInput"}}
  WallPage:
    type: object
    required: [items, next]
    properties:
      items: {type: array, items: {$ref: "#/schemas/Wall"}}
      next: {$ref: "common.yaml#/schemas/Next"}

  Jump:
    type: object
    required: [index]
    properties:
      index: {type: integer, minimum: 0, maximum: 2147483647}

  Power:
    type: object
    required: [budget_amps, amps, unlimited_amps, dimmed_to, panels]
    properties:
      budget_amps: {type: [number, "null"]}
      amps: {type: number, minimum: 0}
      unlimited_amps: {type: number, minimum: 0, description: What it would draw with no budget.}
      dimmed_to: {type: number, minimum: 0, maximum: 1, description: The share of light that is left.}
      panels:
        type: array
        items:
          type: object
          required: [number, amps, full_white_amps]
          properties:
            number: {type: integer}
            amps: {type: number, minimum: 0}
            full_white_amps: {type: [number, "null"], description: Null until its node has joined.}
    examples:
      - {budget_amps: 4, amps: 4, unlimited_amps: 8, dimmed_to: 0.5,
        panels: [{number: 1, amps: 4, full_white_amps: 12}]}
