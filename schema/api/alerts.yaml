# Alerts. See docs/alerts.md.

paths:
  wallAlerts:
    parameters:
      - $ref: "walls.yaml#/parameters/wall"
    get:
      operationId: listWallAlerts
      x-role: viewer
      summary: List a wall's alerts, in the order of their turns
      parameters:
        - $ref: common.yaml#/parameters/limit
        - $ref: common.yaml#/parameters/after
      responses:
        "200":
          description: A page.
          content: {application/json: {schema: {$ref: "#/schemas/LiveAlertPage"}}}
    post:
      operationId: raiseWallAlert
      x-role: editor
      summary: Raise an alert on one wall
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/schemas/AlertInput"}
            example: {text: Closing soon, position: bottom, background: navy, duration_ms: 60000}
      responses: &raised
        "200": {$ref: "#/responses/Alert"}
        "201": {$ref: "#/responses/Alert"}
        "409": {$ref: "common.yaml#/responses/Conflict"}
    delete:
      operationId: dismissWallAlerts
      x-role: editor
      summary: Dismiss all of a wall's alerts
      responses:
        "204": {$ref: "common.yaml#/responses/Done"}
  alerts:
    get:
      operationId: listAlerts
      x-role: viewer
      summary: List the alerts that are showing or waiting
      parameters:
        - $ref: common.yaml#/parameters/limit
        - $ref: common.yaml#/parameters/after
      responses:
        "200":
          description: A page.
          content: {application/json: {schema: {$ref: "#/schemas/LiveAlertPage"}}}
    post:
      operationId: raiseAlert
      x-role: editor
      summary: Raise an alert on every wall, unless it names one
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/schemas/AlertInput"}
            examples:
              playlist: {value: {playlist: day, duration_ms: 60000}}
              item: {value: {item: {type: clock}, duration_ms: 60000}}
              inline: {value: {type: color, color: red, duration_ms: 60000}}
      responses: *raised
    delete:
      operationId: dismissAlerts
      x-role: editor
      summary: Dismiss every alert
      responses:
        "204": {$ref: "common.yaml#/responses/Done"}
  alert:
    parameters:
      - {name: name, in: path, required: true, schema: {$ref: "common.yaml#/schemas/Name"}, example: fire}
    get:
      operationId: getAlert
      x-role: viewer
      summary: Get an alert that is showing or waiting
      responses:
        "200":
          description: The alert.
          content: {application/json: {schema: {$ref: "#/schemas/LiveAlert"}}}
    put:
      operationId: putAlert
      x-role: editor
      summary: Raise an alert under a name, or start it afresh
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/schemas/AlertInput"}
            example: {text: Leave by the stairs, color: red, priority: 100}
      responses: *raised
    delete:
      operationId: dismissAlert
      x-role: editor
      summary: Dismiss an alert from every wall
      responses:
        "204": {$ref: "common.yaml#/responses/Done"}

responses:
  Alert:
    description: The alert.
    headers: {ETag: {$ref: "common.yaml#/headers/ETag"}}
    content: {application/json: {schema: {$ref: "#/schemas/Alert"}}}

schemas:
  Alert:
    x-fields: Alert
    examples:
      - {name: sale, wall: null, playlist: offers, duration_ms: 60000, priority: 0, replace: false,
        position: full, height: null, brightness: null}
  AlertInput:
    x-fields: AlertInput
    description: >-
      Give an `item` or a `playlist`, or an item's fields beside the alert's own. With `text`, the
      item's `type` may be left out.
    additionalProperties: true
    properties:
      type: {type: string}
      text: {type: string, maxLength: 20000}

  Turn:
    type: object
    required: [state, remaining_ms]
    properties:
      state: {type: string, enum: [showing, waiting]}
      remaining_ms: {type: [integer, "null"]}
  LiveAlert:
    allOf:
      - $ref: "#/schemas/Alert"
      - type: object
        required: [walls]
        properties:
          walls: {type: object, additionalProperties: {$ref: "#/schemas/Turn"}, description: Its turn on each wall.}
  LiveAlertPage:
    type: object
    required: [items, next]
    properties:
      items: {type: array, items: {$ref: "#/schemas/LiveAlert"}}
      next: {$ref: "common.yaml#/schemas/Next"}
  ShowingAlert: {allOf: [{$ref: "#/schemas/Alert"}, {$ref: "#/schemas/Turn"}]}
