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
      responses:
        "200":
          description: The stream. `x-events` gives each event's data.
          content:
            text/event-stream:
              x-events:
                change: {$ref: "#/schemas/ChangeEvent"}
                nodes: {$ref: "#/schemas/NodesEvent"}
  metrics:
    get:
      operationId: getMetrics
      x-role: viewer
      summary: Get metrics for Prometheus
      description: Also served at `/metrics`, outside `/api/v1`.
      responses:
        "200": {description: Prometheus's text format., content: {text/plain: {}}}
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
