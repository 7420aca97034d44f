# What every area shares.

parameters:
  limit:
    name: limit
    in: query
    description: The most items on a page. Without it, the list comes whole.
    schema: {type: integer, minimum: 1, maximum: 2147483647}
    example: 10
  after:
    name: after
    in: query
    description: The `next` of the page before.
    schema: {type: string}
  charset:
    name: charset
    in: query
    description: Any encoding that iconv knows, in place of the guess.
    schema: {type: string}
    example: utf-8
  ifMatch:
    name: If-Match
    in: header
    description: The `ETag` of the resource that the path names first. Refuses to change any other version.
    schema: {type: string}
  ifNoneMatch:
    name: If-None-Match
    in: header
    description: "`*` creates, and never replaces."
    schema: {type: string}

headers:
  ETag:
    description: This version of the resource, for `If-Match`.
    required: true
    schema: {type: string}

responses:
  Done: {description: Done.}
  Picture:
    description: The picture.
    content: {image/png: {}}
  Malformed:
    description: The body is not JSON, or the URL is not UTF-8.
    content: &problem
      application/problem+json: {schema: {$ref: "#/schemas/Problem"}}
  Unauthorized: {description: "No token or session, or a wrong one.", content: *problem}
  Forbidden:
    description: The caller's role is not enough, or a session's change lacks `X-Requested-With`.
    content: *problem
  NotFound: {description: Something that the call names does not exist., content: *problem}
  Conflict: {description: A clash with something that exists., content: *problem}
  InUse: {description: "Others name it, and `users` lists them.", content: *problem}
  Stale: {description: "`If-Match` or `If-None-Match` does not hold.", content: *problem}
  TooLarge: {description: "The body, or what it asks for, is too large.", content: *problem}
  Unsupported: {description: The file cannot be used., content: *problem}
  Invalid: {description: "A wrong value, or an unknown field or parameter.", content: *problem}
  Throttled: {description: Too many wrong tries from this address., content: *problem}
  Unavailable: {description: Not now; try again., content: *problem}
  DiskFull: {description: The disk is full or cannot be written., content: *problem}
  Failed: {description: A fault in the server or its machine., content: *problem}

schemas:
  Name: {x-fields: Name}
  NameOrNull: {x-fields: NameOrNull}
  Instant: {x-fields: Instant}
  InstantOrNull: {x-fields: InstantOrNull}
  Color: {x-fields: Color, examples: [orange, "#002040"]}
  Next:
    description: The `after` of the next page, or null on the last.
    type: [string, "null"]
  NextNumber:
    description: The `after` of the next page, or null on the last.
    type: [integer, "null"]
  Count: {type: integer, minimum: 0}
  Percent: {type: integer, minimum: 0, maximum: 100}
  Digest: {type: string, pattern: "^[0-9a-f]{64}$", description: The file's SHA-256.}
  Kind:
    type: string
    description: A kind of resource, such as `wall`, `playlist` or `media`.

  Problem:
    description: RFC 9457. A call that fails changes nothing.
    type: object
    required: [type, title, status, code, pointer, args, detail]
    properties:
      type: {type: string}
      title: {type: string}
      status: {type: integer, minimum: 400, maximum: 599}
      code:
        description: What is wrong, such as `out_of_range`. For one that you do not know, go by `status`.
        type: string
      pointer:
        description: An RFC 6901 pointer into the body as it was sent, or empty if no one field is at fault.
        type: string
      args:
        description: The facts that go with the code, such as `min` and `max`, or a query's `parameter`.
        type: object
        additionalProperties: true
      detail: {type: string, description: "Names the field, the value and the remedy, in English."}
      users:
        description: What stands in the way of a DELETE.
        type: array
        items:
          type: object
          required: [kind, name]
          properties:
            kind: {$ref: "#/schemas/Kind"}
            name: {$ref: "#/schemas/Name"}
    examples:
      - type: about:blank
        title: Unprocessable Content
        status: 422
        code: out_of_range
        pointer: /items/0/speed
        args: {min: 0.1, max: 10000}
        detail: items[0].speed is 0. Use a number from 0.1 to 10000.

  Reading:
    description: How an imported file was read.
    type: object
    required: [charset, charset_guessed, format]
    properties:
      charset: {type: string}
      charset_guessed: {type: boolean}
      format: {type: string, enum: [csv, lines, icalendar]}
      separator: {type: string}
      header_line: {type: integer, minimum: 1}
      ignored_columns: {type: array, items: {type: string}}
