# The API's description. Each area is a file in api/, and the build joins them into the document
# that /api/v1/openapi.json serves. See "Describing a route" in CONTRIBUTING.md.
#
# A resource's fields come from fields.json, which the server's tables print. Refer to a schema there
# as "../fields.json#/$defs/Item", or build on one with `x-fields: Wall`. Beside that, `properties`
# and `required` add to its own, and `x-optional` lists what is not required here, or is true for all.
openapi: 3.1.0
info:
  title: Lampwall
  version: "1"
  description: >-
    Controls LED walls. Resources are addressed by their names, percent-encoded as UTF-8. PUT
    creates (201) or replaces (200), and takes what GET gave. PATCH merges, and replaces a list
    whole. In a request, null stands for any optional field's default, and an unknown field or
    parameter is an error. Answers may gain fields. Each operation's `x-role` is the least role that
    may call it.
servers:
  - url: /api/v1
  - {url: ., description: "Beside this document, for a server under a proxy's path."}

components:
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: The one in `admin.token`, or one from `PUT /tokens/{name}`.
    session:
      type: apiKey
      in: cookie
      name: lampwall-ID
      description: >-
        Set by `POST /session`; each server has an ID of its own. A change that is made with it also
        needs the header `X-Requested-With`.

paths:
  /health: {$ref: "api/server.yaml#/paths/health"}
  /openapi.json: {$ref: "api/server.yaml#/paths/description"}
  /events: {$ref: "api/server.yaml#/paths/events"}
  /metrics: {$ref: "api/server.yaml#/paths/metrics"}
  /warnings: {$ref: "api/server.yaml#/paths/warnings"}
  /timezones: {$ref: "api/server.yaml#/paths/timezones"}
  /join: {$ref: "api/server.yaml#/paths/join"}
  /join/rotate: {$ref: "api/server.yaml#/paths/rotate"}
  /backup: {$ref: "api/backup.yaml#/paths/backup"}
  /restore: {$ref: "api/backup.yaml#/paths/restore"}

  /session: {$ref: "api/access.yaml#/paths/session"}
  /session/password: {$ref: "api/access.yaml#/paths/password"}
  /users: {$ref: "api/access.yaml#/paths/users"}
  /users/{name}: {$ref: "api/access.yaml#/paths/user"}
  /tokens: {$ref: "api/access.yaml#/paths/tokens"}
  /tokens/{name}: {$ref: "api/access.yaml#/paths/token"}
  /changes: {$ref: "api/access.yaml#/paths/changes"}

  /walls: {$ref: "api/walls.yaml#/paths/walls"}
  /walls/{name}: {$ref: "api/walls.yaml#/paths/wall"}
  /walls/{name}/jump: {$ref: "api/walls.yaml#/paths/jump"}
  /walls/{name}/power: {$ref: "api/walls.yaml#/paths/power"}
  /walls/{name}/canvas.png: {$ref: "api/walls.yaml#/paths/canvas"}
  /walls/{name}/snapshot.png: {$ref: "api/walls.yaml#/paths/snapshot"}
  /walls/{name}/panels: {$ref: "api/walls.yaml#/paths/panels"}
  /walls/{name}/panels/{number}: {$ref: "api/walls.yaml#/paths/panel"}

  /nodes: {$ref: "api/nodes.yaml#/paths/nodes"}
  /nodes/{name}: {$ref: "api/nodes.yaml#/paths/node"}
  /nodes/{name}/revoke: {$ref: "api/nodes.yaml#/paths/revoke"}
  /nodes/{name}/snapshot.png: {$ref: "api/nodes.yaml#/paths/snapshot"}

  /playlists: {$ref: "api/playlists.yaml#/paths/playlists"}
  /playlists/{name}: {$ref: "api/playlists.yaml#/paths/playlist"}
  /playlists/{name}/import: {$ref: "api/playlists.yaml#/paths/import"}
  /playlists/{name}/frame.png: {$ref: "api/playlists.yaml#/paths/frame"}
  /walls/{name}/preview.png: {$ref: "api/playlists.yaml#/paths/preview"}
  /preview.png: {$ref: "api/playlists.yaml#/paths/blankPreview"}
  /failures: {$ref: "api/playlists.yaml#/paths/failures"}
  /variables: {$ref: "api/playlists.yaml#/paths/variables"}
  /variables/{name}: {$ref: "api/playlists.yaml#/paths/variable"}

  /walls/{name}/alerts: {$ref: "api/alerts.yaml#/paths/wallAlerts"}
  /alerts: {$ref: "api/alerts.yaml#/paths/alerts"}
  /alerts/{name}: {$ref: "api/alerts.yaml#/paths/alert"}

  /inputs: {$ref: "api/inputs.yaml#/paths/inputs"}
  /inputs/{name}: {$ref: "api/inputs.yaml#/paths/input"}
  /inputs/{name}/frames: {$ref: "api/inputs.yaml#/paths/frames"}

  /schedules: {$ref: "api/schedules.yaml#/paths/schedules"}
  /schedules/import: {$ref: "api/schedules.yaml#/paths/import"}
  /schedules/{name}: {$ref: "api/schedules.yaml#/paths/schedule"}
  /schedules/{name}/occurrences/{start}: {$ref: "api/schedules.yaml#/paths/occurrence"}
  /walls/{name}/now: {$ref: "api/schedules.yaml#/paths/now"}
  /walls/{name}/agenda: {$ref: "api/schedules.yaml#/paths/agenda"}
  /walls/{name}/occurrences: {$ref: "api/schedules.yaml#/paths/occurrences"}
  /walls/{name}/schedules.ics: {$ref: "api/schedules.yaml#/paths/calendar"}

  /media: {$ref: "api/media.yaml#/paths/library"}
  /media/{name}: {$ref: "api/media.yaml#/paths/media"}
  /media/{name}/file: {$ref: "api/media.yaml#/paths/file"}
  /media/{name}/thumbnail.png: {$ref: "api/media.yaml#/paths/thumbnail"}

  /fonts: {$ref: "api/fonts.yaml#/paths/fonts"}
  /fonts/{name}: {$ref: "api/fonts.yaml#/paths/font"}
  /fonts/{name}/file: {$ref: "api/fonts.yaml#/paths/file"}
  /fonts/{name}/table: {$ref: "api/fonts.yaml#/paths/table"}
  /fonts/{name}/glyphs: {$ref: "api/fonts.yaml#/paths/glyphs"}
  /fonts/{name}/glyphs/{code}: {$ref: "api/fonts.yaml#/paths/glyph"}
  /bitmap/table: {$ref: "api/fonts.yaml#/paths/bitmapTable"}

  /plays: {$ref: "api/plays.yaml#/paths/plays"}
  /plays/totals: {$ref: "api/plays.yaml#/paths/totals"}
  /plays.csv: {$ref: "api/plays.yaml#/paths/export"}
