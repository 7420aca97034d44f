# What a playlist can hold. See docs/content.md and docs/text.md.

fields:
  item: &item
    duration_ms:
      description: Null is its natural length.
      type: [integer, "null"]
      minimum: 1
      maximum: 604800000
    transition: {$ref: "#/schemas/Transition"}
  item_input: &item_input
    <<: *item
    transition: {$ref: "#/schemas/TransitionOrNull"}
  style: &style
    color: &white {$ref: "#/schemas/Color", default: white}
    background: {$ref: "#/schemas/ColorOrNull"}
    outline: {$ref: "#/schemas/ColorOrNull"}
    font: {$ref: "common.yaml#/schemas/NameOrNull"}
    size:
      description: A line's height in pixels. Null fits the canvas.
      type: [integer, "null"]
      minimum: 4
      maximum: 2160
    align: {type: string, enum: [center, left, right], default: center}
    valign: {type: string, enum: [middle, top, bottom], default: middle}
  digits: &digits
    type: string
    enum: [auto, latin, thai, persian, arabic, devanagari, bengali]
    default: auto

  text: &text
    type: {type: string, const: text}
    text: {type: string, maxLength: 20000, description: "`{{name}}` shows a variable."}
    <<: *style
    effect: {type: string, enum: [auto, still, left, right, up, down, blink], default: auto}
    speed: {type: number, minimum: 0.1, maximum: 10000, default: 30, description: Pixels a second.}
    markup: {type: boolean, default: false, description: Reads colour tags.}
    wrap: {type: boolean, default: false}
  media: &media
    type: {type: string, const: media}
    media: {$ref: "common.yaml#/schemas/Name"}
    fit: {type: string, enum: [contain, cover, stretch], default: contain}
  color: &color
    type: {type: string, const: color}
    color: {$ref: "#/schemas/Color"}
  clock: &clock
    type: {type: string, const: clock}
    format: {type: string, minLength: 1, maxLength: 200, default: "HH:mm", description: A Unicode date pattern.}
    timezone: {type: [string, "null"], minLength: 1, maxLength: 64, description: Null is the wall's.}
    locale: {type: string, minLength: 2, maxLength: 20, default: en}
    calendar: {type: string, enum: [auto, gregorian, buddhist, persian], default: auto}
    digits: *digits
    <<: *style
  countdown: &countdown
    type: {type: string, const: countdown}
    to: {$ref: "common.yaml#/schemas/InstantOrNull", description: Null counts down `duration_ms`.}
    format: {type: [string, "null"], minLength: 1, maxLength: 200}
    done: {type: [string, "null"], maxLength: 200, description: Shown once the time is up.}
    digits: *digits
    <<: *style
  bitmap: &bitmap
    type: {type: string, const: bitmap}
    rows: {type: array, minItems: 1, maxItems: 1024, items: {type: string, minLength: 1, maxLength: 1024}}
    palette:
      description: The colour of each character of the rows.
      type: object
      additionalProperties: {$ref: "#/schemas/Color"}
      default: {"#": white}
    zoom: {type: [integer, "null"], minimum: 1, maximum: 1024, description: Null is the largest that fits.}
  pattern: &pattern
    type: {type: string, const: pattern}
    pattern: {type: string, enum: [bars, grid, panels, walk]}
    color: *white
    spacing: {type: integer, minimum: 2, maximum: 16384, default: 8}
    speed: {type: integer, minimum: 1, maximum: 10000, default: 30}
  playlist: &playlist
    type: {type: string, const: playlist}
    playlist: {$ref: "common.yaml#/schemas/Name"}

schemas:
  Color: {type: string, description: "`#rrggbb`, `#rgb` or a CSS name.", examples: [orange, "#002040"]}
  ColorOrNull: {type: [string, "null"]}

  Transition:
    type: object
    required: [type, duration_ms, direction]
    properties: &transition
      type: {type: string, enum: [cut, fade, wipe, slide]}
      duration_ms: {type: integer, minimum: 1, maximum: 60000, default: 500}
      direction: {type: string, enum: [left, right, up, down], default: left}
  TransitionInput: {type: object, required: [type], properties: *transition}
  TransitionOrNull: {oneOf: [{$ref: "#/schemas/TransitionInput"}, {type: "null"}]}

  Item:
    oneOf:
      - $ref: "#/schemas/TextItem"
      - $ref: "#/schemas/MediaItem"
      - $ref: "#/schemas/ColorItem"
      - $ref: "#/schemas/ClockItem"
      - $ref: "#/schemas/CountdownItem"
      - $ref: "#/schemas/BitmapItem"
      - $ref: "#/schemas/PatternItem"
      - $ref: "#/schemas/ZonesItem"
      - $ref: "#/schemas/PlaylistItem"
  ItemInput:
    oneOf:
      - $ref: "#/schemas/TextItemInput"
      - $ref: "#/schemas/MediaItemInput"
      - $ref: "#/schemas/ColorItemInput"
      - $ref: "#/schemas/ClockItemInput"
      - $ref: "#/schemas/CountdownItemInput"
      - $ref: "#/schemas/BitmapItemInput"
      - $ref: "#/schemas/PatternItemInput"
      - $ref: "#/schemas/ZonesItemInput"
      - $ref: "#/schemas/PlaylistItemInput"

  TextItem:
    type: object
    required: [type, duration_ms, text, color, background, outline, font, size, align, valign, effect,
      speed, markup, wrap]
    properties: {<<: [*text, *item]}
  TextItemInput: {type: object, required: [type, text], properties: {<<: [*text, *item_input]}}

  MediaItem: {type: object, required: [type, duration_ms, media, fit], properties: {<<: [*media, *item]}}
  MediaItemInput: {type: object, required: [type, media], properties: {<<: [*media, *item_input]}}

  ColorItem: {type: object, required: [type, duration_ms, color], properties: {<<: [*color, *item]}}
  ColorItemInput: {type: object, required: [type, color], properties: {<<: [*color, *item_input]}}

  ClockItem:
    type: object
    required: [type, duration_ms, format, timezone, locale, calendar, digits, color, background,
      outline, font, size, align, valign]
    properties: {<<: [*clock, *item]}
  ClockItemInput: {type: object, required: [type], properties: {<<: [*clock, *item_input]}}

  CountdownItem:
    type: object
    required: [type, duration_ms, to, format, done, digits, color, background, outline, font, size,
      align, valign]
    properties: {<<: [*countdown, *item]}
  CountdownItemInput: {type: object, required: [type], properties: {<<: [*countdown, *item_input]}}

  BitmapItem:
    type: object
    required: [type, duration_ms, rows, palette, zoom]
    properties: {<<: [*bitmap, *item]}
  BitmapItemInput: {type: object, required: [type, rows], properties: {<<: [*bitmap, *item_input]}}

  PatternItem:
    type: object
    required: [type, duration_ms, pattern, color, spacing, speed]
    properties: {<<: [*pattern, *item]}
  PatternItemInput: {type: object, required: [type, pattern], properties: {<<: [*pattern, *item_input]}}

  PlaylistItem: {type: object, required: [type, duration_ms, playlist], properties: {<<: [*playlist, *item]}}
  PlaylistItemInput: {type: object, required: [type, playlist], properties: {<<: [*playlist, *item_input]}}

  ZonesItem:
    type: object
    required: [type, duration_ms, zones]
    properties:
      type: {type: string, const: zones}
      zones: {type: array, minItems: 1, maxItems: 16, items: {$ref: "#/schemas/Zone"}}
      <<: *item
  ZonesItemInput:
    type: object
    required: [type, zones]
    properties:
      type: {type: string, const: zones}
      zones: {type: array, minItems: 1, maxItems: 16, items: {$ref: "#/schemas/ZoneInput"}}
      <<: *item_input
  Zone:
    type: object
    required: [x, y, width, height, opacity, items, shuffle]
    properties: &zone
      x: &offset {type: integer, minimum: 0, maximum: 16384, default: 0}
      y: *offset
      width: &side {type: [integer, "null"], minimum: 1, maximum: 16384, description: Null reaches the edge.}
      height: *side
      opacity: {type: integer, minimum: 0, maximum: 100, default: 100}
      items: {type: array, maxItems: 5000, items: {$ref: "#/schemas/Item"}}
      shuffle: {type: boolean, default: false}
      transition: {$ref: "#/schemas/Transition"}
  ZoneInput:
    type: object
    required: [items]
    properties:
      <<: *zone
      items: {type: array, maxItems: 5000, items: {$ref: "#/schemas/ItemInput"}}
      transition: {$ref: "#/schemas/TransitionOrNull"}
