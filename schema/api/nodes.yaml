# Nodes. One appears when it first joins.

paths:
  nodes:
    get:
      operationId: listNodes
      x-role: viewer
      summary: List the nodes
      parameters:
        - $ref: common.yaml#/parameters/limit
        - $ref: common.yaml#/parameters/after
      responses:
        "200":
          description: A page.
          content: {application/json: {schema: {$ref: "#/schemas/NodePage"}}}
  node:
    parameters: &node
      - {name: name, in: path, required: true, schema: {$ref: "common.yaml#/schemas/Name"}, example: a}
    get:
      operationId: getNode
      x-role: viewer
      summary: Get a node and its health
      responses:
        "200": {$ref: "#/responses/Node"}
    delete:
      operationId: deleteNode
      x-role: admin
      summary: Forget a node, and free its name for another key
      responses:
        "204": {$ref: "common.yaml#/responses/Done"}
        "409": {$ref: "common.yaml#/responses/InUse"}
  revoke:
    parameters:
      - {name: name, in: path, required: true, schema: {$ref: "common.yaml#/schemas/Name"}, example: stolen}
    post:
      operationId: revokeNode
      x-role: admin
      summary: Cut a node off, and replace the join key
      description: Its key is barred. A node with the new join key can take its name, and so its panel.
      responses:
        "200": {$ref: "#/responses/Node"}
  snapshot:
    parameters: *node
    get:
      operationId: getNodeSnapshot
      x-role: viewer
      summary: Get one pixel for each of a node's LEDs
      responses:
        "200": {$ref: "common.yaml#/responses/Picture"}
        "503": {$ref: "common.yaml#/responses/Unavailable"}

responses:
  Node:
    description: The node.
    headers: {ETag: {$ref: "common.yaml#/headers/ETag"}}
    content: {application/json: {schema: {$ref: "#/schemas/Node"}}}

schemas:
  Node:
    x-fields: Node
    required: [online, address, wall, panel, frames_shown, frames_late, frames_dropped, tiles_sent,
      bytes_sent, round_trip_ms, clock_error_ms, clock_drift_ppm, refresh_hz, longest_line_us, ghost_ns,
      standby, warning]
    properties:
      board: {examples: ["hub75:64x32"]}
      port: {examples: [sim]}
      online: {type: boolean, description: False after 2.5 s of silence.}
      address: {type: [string, "null"]}
      wall: {$ref: "common.yaml#/schemas/NameOrNull"}
      panel: {type: [integer, "null"]}
      frames_shown: {$ref: "common.yaml#/schemas/Count"}
      frames_late: {$ref: "common.yaml#/schemas/Count"}
      frames_dropped: {$ref: "common.yaml#/schemas/Count"}
      tiles_sent: {$ref: "common.yaml#/schemas/Count"}
      bytes_sent: {$ref: "common.yaml#/schemas/Count"}
      round_trip_ms: {type: number}
      clock_error_ms: {type: number, description: A bound on the error of its estimate of the server's clock.}
      clock_drift_ppm: {type: number}
      refresh_hz: {type: number, description: 0 if not known.}
      longest_line_us: {type: number, description: 0 if not known.}
      ghost_ns: {type: integer, description: Ghost light that the simulator has seen.}
      standby:
        description: Its standby loop, or null if its wall has none.
        type: [object, "null"]
        required: [ready, duration_ms, bytes, cut]
        properties:
          ready: {type: boolean, description: The node has the newest loop on its disk.}
          duration_ms: {type: integer, minimum: 0, description: 0 until it is drawn.}
          bytes: {$ref: "common.yaml#/schemas/Count"}
          cut: {type: boolean, description: The playlist was too long or too large to fit whole.}
      warning: {type: [string, "null"], description: What is wrong and what to do.}
  NodePage:
    type: object
    required: [items, next]
    properties:
      items: {type: array, items: {$ref: "#/schemas/Node"}}
      next: {$ref: "common.yaml#/schemas/Next"}
