# Proof of play. See docs/reports.md.

paths:
  plays:
    parameters: &filters
      - {name: wall, in: query, schema: {type: string}, examples: {lobby: {value: lobby}}}
      - {name: playlist, in: query, schema: {type: string}}
      - {name: schedule, in: query, schema: {type: string}}
      - {name: alert, in: query, schema: {type: string}}
      - {name: from, in: query, schema: {$ref: "common.yaml#/schemas/Instant"}, example: "2020-01-01T00:00:00Z"}
      - {name: to, in: query, schema: {$ref: "common.yaml#/schemas/Instant"}, example: "2100-01-01T00:00:00Z"}
    get:
      operationId: listPlays
      x-role: viewer
      summary: List what was shown, in the order recorded
      parameters: &paged
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 10000, default: 1000}}
        - {name: after, in: query, schema: {type: integer, minimum: 0}}
      responses:
        "200":
          description: A page.
          content: {application/json: {schema: {$ref: "#/schemas/PlayPage"}}}
  totals:
    parameters: *filters
    get:
      operationId: listItemTotals
      x-role: viewer
      summary: Total the plays of each wall, playlist and item, the longest first
      parameters: *paged
      responses:
        "200":
          description: A page.
          content: {application/json: {schema: {$ref: "#/schemas/ItemTotalsPage"}}}
  export:
    parameters: *filters
    get:
      operationId: exportPlays
      x-role: viewer
      summary: Get up to 200,000 plays as CSV
      responses:
        "200": {description: UTF-8 with a byte order mark., content: {text/csv: {}}}
        "503": {$ref: "common.yaml#/responses/Unavailable"}

schemas:
  Play:
    description: An unbroken stretch of one thing on one wall.
    type: object
    required: [id, wall, start, end, duration_ms, reason, playlist, schedule, alert, index, type, item,
      runs, panels, panels_online]
    properties:
      id: {type: integer, minimum: 1}
      wall: {$ref: "common.yaml#/schemas/Name"}
      start: {$ref: "common.yaml#/schemas/Instant"}
      end: {$ref: "common.yaml#/schemas/Instant"}
      duration_ms: {$ref: "common.yaml#/schemas/Count"}
      reason: {type: string, enum: [default, schedule, alert, frozen]}
      playlist: {$ref: "common.yaml#/schemas/NameOrNull"}
      schedule: {$ref: "common.yaml#/schemas/NameOrNull"}
      alert: {$ref: "common.yaml#/schemas/NameOrNull"}
      index: {type: [integer, "null"], minimum: 0}
      type: {type: [string, "null"]}
      item: {type: [string, "null"], description: "Its text, media name or colour."}
      runs: {$ref: "common.yaml#/schemas/Count"}
      panels: {$ref: "common.yaml#/schemas/Count"}
      panels_online: {$ref: "common.yaml#/schemas/Count"}
  Totals:
    type: object
    required: [plays, runs, duration_ms, all_online_ms]
    properties: &totals
      plays: {$ref: "common.yaml#/schemas/Count"}
      runs: {$ref: "common.yaml#/schemas/Count"}
      duration_ms: {$ref: "common.yaml#/schemas/Count"}
      all_online_ms: {type: integer, minimum: 0, description: The time for which every panel was online.}
    examples: [{plays: 12, runs: 40, duration_ms: 200000, all_online_ms: 195000}]
  ItemTotals:
    type: object
    required: [wall, playlist, type, item, plays, runs, duration_ms, all_online_ms]
    properties:
      wall: {$ref: "common.yaml#/schemas/Name"}
      playlist: {$ref: "common.yaml#/schemas/NameOrNull"}
      type: {type: [string, "null"]}
      item: {type: [string, "null"]}
      <<: *totals

  PlayPage:
    type: object
    required: [items, totals, next]
    properties:
      items: {type: array, items: {$ref: "#/schemas/Play"}}
      totals: &overall
        description: Over all that matches. Null after the first page.
        oneOf: [{$ref: "#/schemas/Totals"}, {type: "null"}]
      next: {$ref: "common.yaml#/schemas/NextNumber"}
  ItemTotalsPage:
    type: object
    required: [items, totals, next]
    properties:
      items: {type: array, items: {$ref: "#/schemas/ItemTotals"}}
      totals: *overall
      next: {$ref: "common.yaml#/schemas/NextNumber"}
