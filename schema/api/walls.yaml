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
  Panel:
    x-fields: Panel
    properties: &turns
      rotation: {enum: [0, 90, 180, 270]}
    examples:
      - &panel_example
        {number: 1, node: a, x: 0, y: 0, width: 64, height: 32, rotation: 0, flip_x: false,
          flip_y: false, brightness: 100, gamma: 2.2, gain: {r: 1, g: 1, b: 1}, full_white_amps: null}
  PanelInput:
    x-fields: PanelInput
    properties: *turns
  PanelPatch:
    x-fields: PanelInput
    x-optional: true
    properties: *turns
  PanelPage:
    type: object
    required: [items, next]
    properties:
      items: {type: array, items: {$ref: "#/schemas/Panel"}}
      next: {$ref: "common.yaml#/schemas/NextNumber"}

  Wall:
    x-fields: Wall
    examples:
      - {name: lobby, width: 64, height: 32, fps: 30, timezone: UTC, latitude: null, longitude: null,
        default_playlist: day, brightness: 100, budget_amps: null, frozen: false, blackout: false,
        mode: tiled, on_lost: hold, standby_playlist: null,
        panels: [*panel_example]}
  WallInput:
    x-fields: WallInput
    description: A side that is not given reaches the farthest panel. Give `grid` or `panels`.
    properties:
      width: {type: [integer, "null"]}
      height: {type: [integer, "null"]}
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
