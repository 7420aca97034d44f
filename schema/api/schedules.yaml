# Schedules, and what they decide. See docs/scheduling.md.

paths:
  schedules:
    get:
      operationId: listSchedules
      x-role: viewer
      summary: List the schedules
      parameters:
        - $ref: common.yaml#/parameters/limit
        - $ref: common.yaml#/parameters/after
      responses:
        "200":
          description: A page.
          content: {application/json: {schema: {$ref: "#/schemas/SchedulePage"}}}
  import:
    post:
      operationId: importSchedules
      x-role: editor
      summary: Import an iCalendar or CSV file, all or nothing
      parameters:
        - {name: wall, in: query, required: true, schema: {$ref: "common.yaml#/schemas/Name"}, example: lobby}
        - $ref: "common.yaml#/parameters/charset"
        - name: date_order
          in: query
          description: For dates that could be read either way.
          schema: {type: string, enum: [dmy, mdy, ymd]}
          example: dmy
      requestBody:
        required: true
        content:
          text/csv:
            example: |
              name,playlist,start,end,repeat
              night,day,2027-03-27 22:00,2027-03-28 06:00,FREQ=DAILY
          text/calendar:
            example: |
              BEGIN:VCALENDAR
              VERSION:2.0
              BEGIN:VEVENT
              UID:night
              SUMMARY:day
              DTSTART:20270327T220000
              DTEND:20270328T060000
              RRULE:FREQ=DAILY
              END:VEVENT
              END:VCALENDAR
      responses:
        "200":
          description: What changed, and how the file was read.
          content: {application/json: {schema: {$ref: "#/schemas/ScheduleImport"}}}
        "415": {$ref: "common.yaml#/responses/Unsupported"}
  schedule:
    parameters:
      - $ref: "#/parameters/schedule"
    get:
      operationId: getSchedule
      x-role: viewer
      summary: Get a schedule
      responses:
        "200": {$ref: "#/responses/Schedule"}
    put:
      operationId: putSchedule
      x-role: editor
      summary: Create or replace a schedule
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/schemas/ScheduleInput"}
            examples:
              dimming:
                value: {wall: lobby, brightness: 20, start: "2027-03-27Tsunset-00:30", end: 2027-03-28Tsunrise}
              daily:
                value: {wall: lobby, playlist: day, start: "2027-03-27T20:00", end: "2027-03-28T09:00",
                  repeat: FREQ=DAILY}
      responses:
        "200": {$ref: "#/responses/Schedule"}
        "201": {$ref: "#/responses/Schedule"}
    patch:
      operationId: patchSchedule
      x-role: editor
      summary: Change some of a schedule's fields
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/schemas/SchedulePatch"}
            example: {priority: 10}
      responses:
        "200": {$ref: "#/responses/Schedule"}
    delete:
      operationId: deleteSchedule
      x-role: editor
      summary: Delete a schedule
      responses:
        "204": {$ref: "common.yaml#/responses/Done"}
  occurrence:
    parameters:
      - $ref: "#/parameters/schedule"
    patch:
      operationId: changeOccurrence
      x-role: editor
      summary: Make one occurrence a schedule of its own, with changes
      parameters:
        - &start
          name: start
          in: path
          required: true
          description: A listed occurrence's `occurrence`.
          schema: {type: string}
          example: "2027-03-29T20:00"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/schemas/SchedulePatch"}
            example: {end: "2027-03-30T05:00"}
      responses:
        "201": {$ref: "#/responses/Schedule"}
        "409": {$ref: "common.yaml#/responses/Conflict"}
    delete:
      operationId: cancelOccurrence
      x-role: editor
      summary: Cancel one occurrence
      parameters:
        - {<<: *start, example: "2027-03-30T20:00"}
      responses:
        "204": {$ref: "common.yaml#/responses/Done"}

  now:
    parameters:
      - $ref: "walls.yaml#/parameters/wall"
    get:
      operationId: getNow
      x-role: viewer
      summary: Say what plays, and why
      parameters:
        - $ref: "#/parameters/at"
      responses:
        "200":
          description: The answer.
          content: {application/json: {schema: {$ref: "#/schemas/Now"}}}
  agenda:
    parameters:
      - $ref: "walls.yaml#/parameters/wall"
    get:
      operationId: getAgenda
      x-role: viewer
      summary: List the spans that cover a range
      parameters:
        - $ref: "#/parameters/from"
        - $ref: "#/parameters/to"
        - $ref: common.yaml#/parameters/limit
        - $ref: common.yaml#/parameters/after
      responses:
        "200":
          description: A page.
          content: {application/json: {schema: {$ref: "#/schemas/SpanPage"}}}
  occurrences:
    parameters:
      - $ref: "walls.yaml#/parameters/wall"
    get:
      operationId: listOccurrences
      x-role: viewer
      summary: List each schedule's occurrences in a range, whether they win or not
      parameters:
        - $ref: "#/parameters/from"
        - $ref: "#/parameters/to"
        - {name: schedule, in: query, schema: {$ref: "common.yaml#/schemas/Name"}, example: evening}
        - $ref: common.yaml#/parameters/limit
        - $ref: common.yaml#/parameters/after
      responses:
        "200":
          description: A page.
          content: {application/json: {schema: {$ref: "#/schemas/OccurrencePage"}}}
  calendar:
    parameters:
      - $ref: "walls.yaml#/parameters/wall"
    get:
      operationId: exportSchedules
      x-role: viewer
      summary: Get a wall's schedules as iCalendar
      responses:
        "200": {description: The calendar., content: {text/calendar: {}}}

parameters:
  schedule: {name: name, in: path, required: true, schema: {$ref: "common.yaml#/schemas/Name"}, example: evening}
  at:
    name: at
    in: query
    description: An instant, or the wall's time if it has no offset. Now by default.
    schema: {type: string}
    example: "2027-03-27T23:00"
  from:
    name: from
    in: query
    description: An instant, or the wall's time. Now by default, so give it to page.
    schema: {type: string}
    example: "2027-03-27T00:00"
  to:
    name: to
    in: query
    description: A week after `from` by default, and 400 days at most.
    schema: {type: string}
    example: "2027-04-01T00:00"

responses:
  Schedule:
    description: The schedule.
    headers: {ETag: {$ref: "common.yaml#/headers/ETag"}}
    content: {application/json: {schema: {$ref: "#/schemas/Schedule"}}}

schemas:
  Moment:
    x-fields: Moment
    examples: ["2027-03-27", "2027-03-27T22:00", "2027-03-27Tsunset-00:30"]
  LocalTime: {type: string, description: On the wall's clock., examples: ["2027-03-27T22:00"]}

  Schedule:
    x-fields: Schedule
    examples:
      - {name: night, wall: lobby, playlist: day, brightness: null, "off": false, priority: 0,
        start: "2027-03-27T22:00", end: "2027-03-28T06:00", repeat: FREQ=DAILY, except: [],
        timezone: null, uid: null}
  ScheduleInput: {x-fields: ScheduleInput}
  SchedulePatch: {x-fields: ScheduleInput, x-optional: true}
  SchedulePage:
    type: object
    required: [items, next]
    properties:
      items: {type: array, items: {$ref: "#/schemas/Schedule"}}
      next: {$ref: "common.yaml#/schemas/Next"}

  ScheduleImport:
    allOf:
      - $ref: common.yaml#/schemas/Reading
      - type: object
        required: [created, updated, unchanged, removed, schedules]
        properties:
          created: {$ref: "common.yaml#/schemas/Count"}
          updated: {$ref: "common.yaml#/schemas/Count"}
          unchanged: {$ref: "common.yaml#/schemas/Count"}
          removed: {$ref: "common.yaml#/schemas/Count"}
          schedules: {type: array, items: {$ref: "common.yaml#/schemas/Name"}}

  Slot:
    description: What the schedules decide.
    type: object
    required: [playlist, schedule, reason, brightness, brightness_schedule]
    properties: &slot
      playlist: {$ref: "common.yaml#/schemas/NameOrNull"}
      schedule: {$ref: "common.yaml#/schemas/NameOrNull"}
      reason: {type: string, enum: [schedule, "off", default, dark]}
      brightness: {$ref: "common.yaml#/schemas/Percent"}
      brightness_schedule: {$ref: "common.yaml#/schemas/NameOrNull"}
  Span:
    type: object
    required: [playlist, schedule, reason, brightness, brightness_schedule, start, end, local_start,
      local_end]
    properties:
      <<: *slot
      start: {$ref: "common.yaml#/schemas/Instant"}
      end: {$ref: "common.yaml#/schemas/Instant"}
      local_start: {$ref: "#/schemas/LocalTime"}
      local_end: {$ref: "#/schemas/LocalTime"}
  SpanPage:
    type: object
    required: [items, next]
    properties:
      items: {type: array, items: {$ref: "#/schemas/Span"}}
      next: {$ref: "common.yaml#/schemas/Next"}
  Occurrence:
    type: object
    required: [schedule, occurrence, playlist, brightness, "off", priority, start, end, local_start,
      local_end]
    properties:
      schedule: {$ref: "common.yaml#/schemas/Name"}
      occurrence: {type: string, description: Names it in its series.}
      playlist: {$ref: "common.yaml#/schemas/NameOrNull"}
      brightness: {type: [integer, "null"], minimum: 0, maximum: 100}
      "off": {type: boolean}
      priority: {type: integer}
      start: {$ref: "common.yaml#/schemas/Instant"}
      end: {$ref: "common.yaml#/schemas/Instant"}
      local_start: {$ref: "#/schemas/LocalTime"}
      local_end: {$ref: "#/schemas/LocalTime"}
  OccurrencePage:
    type: object
    required: [items, next]
    properties:
      items: {type: array, items: {$ref: "#/schemas/Occurrence"}}
      next: {$ref: "common.yaml#/schemas/Next"}

  Beaten:
    description: A schedule that is in force, but lost.
    type: object
    required: [schedule, playlist, priority, by, lost_on]
    properties:
      schedule: {$ref: "common.yaml#/schemas/Name"}
      playlist: {$ref: "common.yaml#/schemas/NameOrNull"}
      priority: {type: integer}
      by: {$ref: "common.yaml#/schemas/Name"}
      lost_on: {type: string, enum: [priority, start, name, "off"]}
  Now:
    type: object
    required: [playlist, schedule, reason, brightness, brightness_schedule, index, item, offset_ms,
      duration_ms, at, local_time, beat, until, next, alert, inputs]
    properties:
      <<: *slot
      reason: {type: string, enum: [schedule, "off", default, dark, alert, input]}
      index: {type: [integer, "null"], minimum: 0}
      item: {oneOf: [{$ref: "../fields.json#/$defs/Item"}, {type: "null"}]}
      offset_ms: {type: [integer, "null"]}
      duration_ms: {type: [integer, "null"]}
      at: {$ref: "common.yaml#/schemas/Instant"}
      local_time: {$ref: "#/schemas/LocalTime"}
      beat: {type: array, items: {$ref: "#/schemas/Beaten"}}
      until: {$ref: "common.yaml#/schemas/InstantOrNull", description: Null if over 32 days away.}
      next: {oneOf: [{$ref: "#/schemas/Slot"}, {type: "null"}]}
      alert: {oneOf: [{$ref: "alerts.yaml#/schemas/ShowingAlert"}, {type: "null"}]}
      inputs: {type: array, items: {$ref: "inputs.yaml#/schemas/ShowingInput"}, description: The topmost first.}
