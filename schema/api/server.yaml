# The server itself.

paths:
  health:
    get:
      operationId: getHealth
      x-role: public
      summary: Check that the server is up
      responses:
        "200":
          description: It is.
          content: {application/json: {schema: {$ref: "#/schemas/Health"}}}
  description:
    get:
      operationId: getDescription
      x-role: public
      summary: Get this description
      responses:
        "200":
          description: An OpenAPI 3.1 document.
          content: {application/json: {schema: {type: object, additionalProperties: true}}}
  events:
    get:
      operationId: followEvents
      x-role: viewer
      summary: Follow changes and the nodes' health
      description: >-
        Server-sent events, with no history. `change` comes at each change, and `nodes` at once and
        then every second.
      parameters:
        - name: nodes
          in: query
          description: With `changes`, `node_changes` takes the place of `nodes` after the first.
          schema: {type: string, enum: [all, changes], default: all}
          examples: {all: {value: all}, changes: {value: changes}}
      responses:
        "200":
          description: The stream. `x-events` gives each event's data.
          content:
            text/event-stream:
              x-events:
                change: {$ref: "#/schemas/ChangeEvent"}
                nodes: {$ref: "#/schemas/NodesEvent"}
                node_changes: {$ref: "#/schemas/NodeChangesEvent"}
  metrics:
    get:
      operationId: getMetrics
      x-role: viewer
      summary: Get metrics for Prometheus
      description: Also served at `/metrics`, outside `/api/v1`.
      responses:
        "200": {description: Prometheus's text format., content: {text/plain: {}}}
  warnings:
    get:
      operationId: listWarnings
      x-role: viewer
      summary: List what is stored and cannot work on this machine
      description: Such as a wall or a schedule whose time zone cannot be loaded.
      parameters:
        - $ref: common.yaml#/parameters/limit
        - $ref: common.yaml#/parameters/after
      responses:
        "200":
          description: A page.
          content: {application/json: {schema: {$ref: "#/schemas/WarningPage"}}}
  timezones:
    get:
      operationId: listTimezones
      x-role: viewer
      summary: List today's names of time zones
      description: A `timezone` may also be an alias, or another IANA name such as `Etc/GMT+5`.
      parameters:
        - $ref: common.yaml#/parameters/limit
        - $ref: common.yaml#/parameters/after
      responses:
        "200":
          description: A page.
          content: {application/json: {schema: {$ref: "#/schemas/TimezonePage"}}}
  join:
    get:
      operationId: getJoin
      x-role: admin
      summary: Get what a new node needs
      responses:
        "200":
          description: The link's address and key.
          content: {application/json: {schema: {$ref: "#/schemas/Join"}}}
  rotate:
    post:
      operationId: rotateJoinKey
      x-role: admin
      x-conditional: false
      summary: Replace the join key
      description: The old one admits no more nodes. Those that have joined carry on.
      responses:
        "200":
          description: The link's address and the new key.
          content: {application/json: {schema: {$ref: "#/schemas/Join"}}}

schemas:
  Health:
    type: object
    required: [status, version]
    properties:
      status: {type: string, const: ok}
      version: {type: string}
    examples: [{status: ok, version: 0.1.0}]
  Warning:
    type: object
    required: [kind, name, detail]
    properties:
      kind: {$ref: "common.yaml#/schemas/Kind"}
      name: {$ref: "common.yaml#/schemas/Name"}
      detail: {type: string, description: "What is wrong, and what to do."}
  WarningPage:
    type: object
    required: [items, next]
    properties:
      items: {type: array, items: {$ref: "#/schemas/Warning"}}
      next: {$ref: "common.yaml#/schemas/Next"}
  Timezone:
    type: object
    required: [name, aliases]
    properties:
      name: {type: string}
      aliases: {type: array, items: {type: string}, description: Older names of the same place.}
    examples: [{name: Asia/Kolkata, aliases: [Asia/Calcutta]}]
  TimezonePage:
    type: object
    required: [items, next]
    properties:
      items: {type: array, items: {$ref: "#/schemas/Timezone"}}
      next: {$ref: "common.yaml#/schemas/Next"}
  Join:
    type: object
    required: [link, key]
    properties:
      link: {type: string, description: For the node's `--server`., examples: ["tcp://127.0.0.1:5570"]}
      key: {type: string, description: For the node's `--join-key-file`.}
  ChangeEvent:
    type: object
    required: [action, kind, name, etag]
    properties:
      action: {type: string, enum: [created, changed, deleted]}
      kind: {$ref: "common.yaml#/schemas/Kind"}
      name: {$ref: "common.yaml#/schemas/Name"}
      etag: {type: [string, "null"]}
    examples: [{action: deleted, kind: playlist, name: day, etag: null}]
  NodesEvent:
    type: object
    required: [items]
    properties:
      items: {type: array, items: {$ref: "nodes.yaml#/schemas/Node"}}
  NodeChangesEvent:
    type: object
    required: [deleted, items]
    properties:
      deleted:
        description: Remove these before applying `items`.
        type: array
        items: {$ref: "common.yaml#/schemas/Name"}
      items:
        description: A whole node if it is new or its state has changed, and otherwise its measurements.
        type: array
        items:
          anyOf:
            - $ref: nodes.yaml#/schemas/Node
            - $ref: "#/schemas/NodeMeasurements"
  NodeMeasurements:
    type: object
    required: [name, frames_shown, frames_late, frames_dropped, tiles_sent, bytes_sent, round_trip_ms,
      clock_error_ms, clock_drift_ppm, refresh_hz, longest_line_us, ghost_ns]
    properties:
      name: {$ref: "common.yaml#/schemas/Name"}
      frames_shown: {$ref: "common.yaml#/schemas/Count"}
      frames_late: {$ref: "common.yaml#/schemas/Count"}
      frames_dropped: {$ref: "common.yaml#/schemas/Count"}
      tiles_sent: {$ref: "common.yaml#/schemas/Count"}
      bytes_sent: {$ref: "common.yaml#/schemas/Count"}
      round_trip_ms: {type: number}
      clock_error_ms: {type: number}
      clock_drift_ppm: {type: number}
      refresh_hz: {type: number}
      longest_line_us: {type: number}
      ghost_ns: {type: integer}
