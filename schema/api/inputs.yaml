# Live pixels. See docs/inputs.md.

paths:
  inputs:
    get:
      operationId: listInputs
      x-role: viewer
      summary: List the inputs
      parameters:
        - $ref: common.yaml#/parameters/limit
        - $ref: common.yaml#/parameters/after
      responses:
        "200":
          description: A page.
          content: {application/json: {schema: {$ref: "#/schemas/InputPage"}}}
  input:
    parameters: &name
      - {name: name, in: path, required: true, schema: {$ref: "common.yaml#/schemas/Name"}, example: desk}
    get:
      operationId: getInput
      x-role: viewer
      summary: Get an input and its status
      responses:
        "200": {$ref: "#/responses/Input"}
    put:
      operationId: putInput
      x-role: admin
      summary: Create or replace an input, and open its port
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/schemas/InputInput"}
            examples:
              ddp: {value: {wall: lobby, protocol: ddp, listen: "127.0.0.1:0", senders: [127.0.0.1]}}
              e131: {value: {wall: lobby, protocol: e131, listen: "127.0.0.1:0"}}
              artnet: {value: {wall: lobby, protocol: artnet, listen: "127.0.0.1:0"}}
              opc: {value: {wall: lobby, protocol: opc, listen: "127.0.0.1:0"}}
              http: {value: {wall: lobby, protocol: http, width: 16, height: 8}}
      responses:
        "200": {$ref: "#/responses/Input"}
        "201": {$ref: "#/responses/Input"}
        "409": {$ref: "common.yaml#/responses/Conflict"}
    patch:
      operationId: patchInput
      x-role: admin
      summary: Change some of an input's fields
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/schemas/InputPatch"}
            example: {priority: 10}
      responses:
        "200": {$ref: "#/responses/Input"}
        "409": {$ref: "common.yaml#/responses/Conflict"}
    delete:
      operationId: deleteInput
      x-role: admin
      summary: Delete an input, and close its port
      responses:
        "204": {$ref: "common.yaml#/responses/Done"}
  frames:
    parameters: *name
    post:
      operationId: sendFrames
      x-role: editor
      x-conditional: false
      summary: Stream raw RGB frames to an input whose protocol is `http`
      description: Each frame shows as it arrives, and the body need never end.
      parameters:
        - name: width
          in: query
          description: Of a frame, if it is not the input's. Give both sides or neither.
          schema: &side {type: integer, minimum: 1, maximum: 16384}
          example: 2
        - {name: height, in: query, schema: *side, example: 1}
      requestBody:
        required: true
        content:
          application/octet-stream: {example: "~~~000"}
      responses:
        "200":
          description: The body has ended, with a whole frame.
          content:
            application/json:
              schema:
                type: object
                required: [frames]
                properties: {frames: {$ref: "common.yaml#/schemas/Count"}}
        "409": {$ref: "common.yaml#/responses/Conflict"}

responses:
  Input:
    description: The input.
    headers: {ETag: {$ref: "common.yaml#/headers/ETag"}}
    content: {application/json: {schema: {$ref: "#/schemas/Input"}}}

schemas:
  InputProtocol: {x-fields: InputProtocol}
  Input:
    x-fields: Input
    required: [status]
    properties: &status
      status: {$ref: "#/schemas/InputStatus", description: Ignored in a request.}
  InputInput: {x-fields: InputInput, properties: *status}
  InputPatch:
    x-fields: InputInput
    x-optional: true
    properties: *status
  InputPage:
    type: object
    required: [items, next]
    properties:
      items: {type: array, items: {$ref: "#/schemas/Input"}}
      next: {$ref: "common.yaml#/schemas/Next"}

  InputStatus:
    type: object
    required: [listening, address, problem, active, sender, width, height, universes, packets, frames,
      malformed, refused, ignored, last_dropped]
    properties:
      listening: {type: boolean}
      address: {type: [string, "null"], description: As bound.}
      problem: {type: [string, "null"], description: Why an enabled input is not listening.}
      active: {type: boolean, description: It has a picture for the wall.}
      sender: {type: [string, "null"]}
      width: {type: integer}
      height: {type: integer}
      universes: {type: [integer, "null"]}
      packets: {$ref: "common.yaml#/schemas/Count"}
      frames: {$ref: "common.yaml#/schemas/Count"}
      malformed: {$ref: "common.yaml#/schemas/Count"}
      refused: {$ref: "common.yaml#/schemas/Count", description: From senders that are not listed.}
      ignored: {$ref: "common.yaml#/schemas/Count", description: "Sound, but not shown."}
      last_dropped: {type: [string, "null"], description: Why the last packet of those three was dropped.}
  ShowingInput:
    type: object
    required: [name, protocol, sender, x, "y", width, height]
    properties:
      name: {$ref: "common.yaml#/schemas/Name"}
      protocol: {$ref: "#/schemas/InputProtocol"}
      sender: {type: string}
      x: {type: integer}
      "y": {type: integer}
      width: {type: integer}
      height: {type: integer}
