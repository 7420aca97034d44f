# Sessions, users, tokens and the record of changes. See docs/access.md.

paths:
  session:
    post:
      operationId: signIn
      x-role: public
      summary: Sign in
      parameters:
        - {name: X-Requested-With, in: header, required: true, schema: {type: string}, example: lampwall}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/schemas/SessionInput"}
            example: {name: counter, password: seven blue lamps}
      responses:
        "201":
          description: Signed in.
          headers: {Set-Cookie: {required: true, schema: {type: string}}}
          content: {application/json: {schema: {$ref: "#/schemas/Session"}}}
        "401": {$ref: "common.yaml#/responses/Unauthorized"}
        "403": {$ref: "common.yaml#/responses/Forbidden"}
        "429": {$ref: "common.yaml#/responses/Throttled"}
    get:
      operationId: getSession
      x-role: viewer
      summary: Say who is calling
      responses:
        "200":
          description: The caller.
          content: {application/json: {schema: {$ref: "#/schemas/Session"}}}
    delete:
      operationId: signOut
      x-role: viewer
      summary: Sign out
      responses:
        "204": {$ref: "common.yaml#/responses/Done"}
  password:
    post:
      operationId: changePassword
      x-role: viewer
      summary: Change one's own password
      description: Ends the user's other sessions. A token has no password.
      security: [{session: [viewer]}]
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/schemas/PasswordInput"}
            example: {old_password: seven blue lamps, password: eight green lamps}
      responses:
        "200":
          description: Changed, with a new cookie.
          content: {application/json: {schema: {$ref: "#/schemas/Session"}}}
        "409": {$ref: "common.yaml#/responses/Conflict"}
        "429": {$ref: "common.yaml#/responses/Throttled"}

  users:
    get:
      operationId: listUsers
      x-role: admin
      summary: List the users
      parameters:
        - $ref: common.yaml#/parameters/limit
        - $ref: common.yaml#/parameters/after
      responses:
        "200":
          description: A page.
          content: {application/json: {schema: {$ref: "#/schemas/UserPage"}}}
  user:
    parameters:
      - {name: name, in: path, required: true, schema: {$ref: "common.yaml#/schemas/Name"}, example: counter}
    get:
      operationId: getUser
      x-role: admin
      summary: Get a user
      responses:
        "200": {$ref: "#/responses/User"}
    put:
      operationId: putUser
      x-role: admin
      summary: Create or change a user
      description: A new user needs a role and a password.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/schemas/UserInput"}
            example: {role: editor, password: seven blue lamps}
      responses:
        "200": {$ref: "#/responses/User"}
        "201": {$ref: "#/responses/User"}
    patch:
      operationId: patchUser
      x-role: admin
      summary: Change a user's role or password
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/schemas/UserInput"}
            example: {role: viewer}
      responses:
        "200": {$ref: "#/responses/User"}
    delete:
      operationId: deleteUser
      x-role: admin
      summary: Delete a user, and end their sessions
      responses:
        "204": {$ref: "common.yaml#/responses/Done"}

  tokens:
    get:
      operationId: listTokens
      x-role: admin
      summary: List the tokens
      parameters:
        - $ref: common.yaml#/parameters/limit
        - $ref: common.yaml#/parameters/after
      responses:
        "200":
          description: A page.
          content: {application/json: {schema: {$ref: "#/schemas/TokenPage"}}}
  token:
    parameters:
      - {name: name, in: path, required: true, schema: {$ref: "common.yaml#/schemas/Name"}, example: till}
    get:
      operationId: getToken
      x-role: admin
      summary: Get a token's role
      responses:
        "200": {$ref: "#/responses/Token"}
    put:
      operationId: putToken
      x-role: admin
      summary: Create a token, or change its role
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/schemas/TokenInput"}
            example: {role: editor}
      responses:
        "200": {$ref: "#/responses/Token"}
        "201": {$ref: "#/responses/Token"}
    delete:
      operationId: deleteToken
      x-role: admin
      summary: Revoke a token
      responses:
        "204": {$ref: "common.yaml#/responses/Done"}

  changes:
    get:
      operationId: listChanges
      x-role: admin
      summary: List who changed what, the newest first
      parameters:
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 10000, default: 100}}
        - {name: after, in: query, schema: {type: integer, minimum: 1}}
      responses:
        "200":
          description: A page.
          content: {application/json: {schema: {$ref: "#/schemas/ChangePage"}}}

responses:
  User:
    description: The user.
    headers: {ETag: {$ref: "common.yaml#/headers/ETag"}}
    content: {application/json: {schema: {$ref: "#/schemas/User"}}}
  Token:
    description: The token.
    headers: {ETag: {$ref: "common.yaml#/headers/ETag"}}
    content: {application/json: {schema: {$ref: "#/schemas/Token"}}}

schemas:
  Role: {x-fields: Role}
  Password: {type: string, format: password, minLength: 8, maxLength: 1000}

  Session:
    type: object
    required: [kind, name, role]
    properties:
      kind: {type: string, enum: [user, token]}
      name: {type: string}
      role: {$ref: "#/schemas/Role"}
    examples: [{kind: user, name: counter, role: editor}]
  SessionInput:
    oneOf:
      - type: object
        required: [name, password]
        properties: {name: {type: string}, password: {type: string, format: password}}
      - type: object
        required: [token]
        properties: {token: {type: string, format: password}}
  PasswordInput:
    type: object
    required: [old_password, password]
    properties:
      old_password: {type: string, format: password}
      password: {$ref: "#/schemas/Password"}

  User:
    x-fields: User
    examples: [{name: counter, role: editor, created: "2027-03-01T09:00:00Z"}]
  UserInput:
    x-fields: UserInput
    x-optional: true
    properties:
      password: {$ref: "#/schemas/Password"}
  UserPage:
    type: object
    required: [items, next]
    properties:
      items: {type: array, items: {$ref: "#/schemas/User"}}
      next: {$ref: "common.yaml#/schemas/Next"}

  Token:
    x-fields: User
    properties:
      token: {type: string, description: The secret. Only the answer that creates it has it.}
    examples: [{name: till, role: editor, created: "2027-03-01T09:00:00Z"}]
  TokenInput: {x-fields: UserInput}
  TokenPage:
    type: object
    required: [items, next]
    properties:
      items: {type: array, items: {$ref: "#/schemas/Token"}}
      next: {$ref: "common.yaml#/schemas/Next"}

  Change:
    type: object
    required: [id, at, author, action, kind, name]
    properties:
      id: {type: integer, minimum: 1}
      at: {$ref: "common.yaml#/schemas/Instant"}
      author: {type: string, description: "`user:NAME`, `token:NAME`, `mqtt`, `keyboard`, `serial`, `shell` or `server`."}
      action: {type: string, enum: [created, changed, deleted, restored]}
      kind: {$ref: "common.yaml#/schemas/Kind"}
      name: {$ref: "common.yaml#/schemas/Name"}
    examples:
      - {id: 7, at: "2027-03-01T09:00:00Z", author: "user:counter", action: changed, kind: wall, name: lobby}
  ChangePage:
    type: object
    required: [items, next]
    properties:
      items: {type: array, items: {$ref: "#/schemas/Change"}}
      next: {$ref: "common.yaml#/schemas/NextNumber"}
