openapi: 3.0.3
info:
  title: Multikey
  version: "2"
  description: |
    Stores values under sets of tags, and finds them by any subset of those tags.

    - A **section** is a namespace, created by its first write.
    - An **item** has a key, ordered tags, and a value of any bytes.
    - A **tag** is trimmed Unicode text in NFC. One of the form `name=value` is a **dimension**.
    - An **address** is a comma-separated list of tags in one path segment.

    Errors are RFC 9457 problems with a stable `code`. In `/v2`, an unknown parameter or JSON field is a 400.
    Every `GET` also answers `HEAD`. `X-Request-ID` is taken from the request or generated, and is returned and logged.
    A request line may have 64 kB, and a value 64 MiB (`mkstorage.limits.value-size`).
    A token is needed only where the service is set up with tokens.
security:
  - {}
  - bearer: []
  - basic: []
tags:
  - {name: Values, description: Read and write bytes by address.}
  - {name: Items, description: Read and write items by key.}
  - {name: Search, description: Find and rank items.}
  - {name: Tags, description: "Count, complete, rename and remove tags."}
  - {name: Tag graph, description: "Aliases, implications, metadata and identifiers."}
  - {name: Sections, description: "Sizes, settings and conflicts."}
  - {name: Pins, description: Addresses that no write may break.}
  - {name: Changes, description: Follow a section.}
  - {name: Import and export, description: Move whole files in and out.}
  - name: v1
    description: >-
      A drop-in for multikey-storage. A match is an item that carries all the tags of the address.
      Trailing commas are ignored, except with `force`.
  - {name: Operations, description: Health and metrics.}
paths:
  /v2/sections/{section}/values/{address}:
    parameters:
      - $ref: "#/components/parameters/section"
      - $ref: "#/components/parameters/address"
    get:
      tags: [Values]
      operationId: getValue
      summary: Get the value at an address
      description: With `If-None-Match` and `wait`, waits until the address gives new content, another item, a 404 or a 409.
      parameters:
        - $ref: "#/components/parameters/match"
        - $ref: "#/components/parameters/wait"
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
        - $ref: "#/components/parameters/range"
        - $ref: "#/components/parameters/ifRange"
      responses:
        "200": {$ref: "#/components/responses/Value"}
        "206": {$ref: "#/components/responses/PartOfValue"}
        "304": {$ref: "#/components/responses/NotModified"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "416": {$ref: "#/components/responses/RangeNotSatisfiable"}
        default: {$ref: "#/components/responses/Problem"}
    head:
      tags: [Values]
      operationId: headValue
      summary: Get the headers of the value at an address
      parameters:
        - $ref: "#/components/parameters/match"
        - $ref: "#/components/parameters/wait"
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
        - $ref: "#/components/parameters/range"
        - $ref: "#/components/parameters/ifRange"
      responses:
        default: {$ref: "#/components/responses/HeadersOnly"}
        "200": {$ref: "#/components/responses/HeadersOnly"}
    put:
      tags: [Values]
      operationId: putValue
      summary: Create or replace the item with exactly these tags
      parameters:
        - $ref: "#/components/parameters/dryRun"
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
      requestBody: {$ref: "#/components/requestBodies/Value"}
      responses:
        "200": {$ref: "#/components/responses/ItemReplaced"}
        "201": {$ref: "#/components/responses/ItemCreated"}
        "409": {$ref: "#/components/responses/Conflict"}
        "412": {$ref: "#/components/responses/PreconditionFailed"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Values]
      operationId: deleteValue
      summary: Delete the item with exactly these tags
      parameters:
        - $ref: "#/components/parameters/dryRun"
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
      responses:
        "200": {$ref: "#/components/responses/DryRun"}
        "204": {$ref: "#/components/responses/Removed"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "412": {$ref: "#/components/responses/PreconditionFailed"}
        default: {$ref: "#/components/responses/Problem"}
  /v2/sections/{section}/items:
    parameters:
      - $ref: "#/components/parameters/section"
    get:
      tags: [Search]
      operationId: searchItems
      summary: Search items
      description: A section that does not exist is empty.
      parameters:
        - $ref: "#/components/parameters/q"
        - $ref: "#/components/parameters/type"
        - $ref: "#/components/parameters/name"
        - $ref: "#/components/parameters/contentType"
        - $ref: "#/components/parameters/updatedAfter"
        - $ref: "#/components/parameters/updatedBefore"
        - {name: sort, in: query, schema: {type: string, enum: [oldest, newest], default: oldest}}
        - $ref: "#/components/parameters/include"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: The matches.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/ItemPage"}
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [Items]
      operationId: postItem
      summary: Create or replace an item, generating a key if it has none
      parameters:
        - $ref: "#/components/parameters/dryRun"
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
      requestBody:
        required: true
        content:
          application/json:
            schema: {allOf: [{type: object, properties: {key: {$ref: "#/components/schemas/Key"}}}, {$ref: "#/components/schemas/ItemInput"}]}
      responses:
        "200": {$ref: "#/components/responses/ItemReplaced"}
        "201": {$ref: "#/components/responses/ItemCreated"}
        "409": {$ref: "#/components/responses/Conflict"}
        "412": {$ref: "#/components/responses/PreconditionFailed"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Search]
      operationId: deleteItems
      summary: Delete every match
      description: Needs `q` or a filter, none of them empty, and `force=true` unless it is a dry run.
      parameters:
        - $ref: "#/components/parameters/q"
        - $ref: "#/components/parameters/type"
        - $ref: "#/components/parameters/name"
        - $ref: "#/components/parameters/contentType"
        - $ref: "#/components/parameters/updatedAfter"
        - $ref: "#/components/parameters/updatedBefore"
        - $ref: "#/components/parameters/force"
        - $ref: "#/components/parameters/dryRun"
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
      responses:
        "200":
          description: How many items were deleted.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json:
              schema: {oneOf: [{$ref: "#/components/schemas/Deleted"}, {$ref: "#/components/schemas/DryRun"}]}
        "409": {$ref: "#/components/responses/Conflict"}
        "412": {$ref: "#/components/responses/PreconditionFailed"}
        default: {$ref: "#/components/responses/Problem"}
  /v2/sections/{section}/items/{key}:
    parameters:
      - $ref: "#/components/parameters/section"
      - $ref: "#/components/parameters/key"
    get:
      tags: [Items]
      operationId: getItem
      summary: Get an item
      parameters:
        - $ref: "#/components/parameters/include"
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
      responses:
        "200":
          description: The item.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Item"}
        "304": {$ref: "#/components/responses/NotModified"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}
    put:
      tags: [Items]
      operationId: putItem
      summary: Create or replace an item
      parameters:
        - $ref: "#/components/parameters/dryRun"
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/ItemInput"}
      responses:
        "200": {$ref: "#/components/responses/ItemReplaced"}
        "201": {$ref: "#/components/responses/ItemCreated"}
        "409": {$ref: "#/components/responses/Conflict"}
        "412": {$ref: "#/components/responses/PreconditionFailed"}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      tags: [Items]
      operationId: patchItem
      summary: Change an item's tags or details, keeping its value
      parameters:
        - $ref: "#/components/parameters/dryRun"
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/ItemPatch"}
            example: {addTags: [vegan], removeTags: [winter]}
      responses:
        "200": {$ref: "#/components/responses/ItemReplaced"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "412": {$ref: "#/components/responses/PreconditionFailed"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Items]
      operationId: deleteItem
      summary: Delete an item
      parameters:
        - $ref: "#/components/parameters/dryRun"
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
      responses:
        "200": {$ref: "#/components/responses/DryRun"}
        "204": {$ref: "#/components/responses/Removed"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "412": {$ref: "#/components/responses/PreconditionFailed"}
        default: {$ref: "#/components/responses/Problem"}
  /v2/sections/{section}/items/{key}/value:
    parameters:
      - $ref: "#/components/parameters/section"
      - $ref: "#/components/parameters/key"
    get:
      tags: [Items]
      operationId: getItemValue
      summary: Get an item's bytes
      parameters:
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
        - $ref: "#/components/parameters/range"
        - $ref: "#/components/parameters/ifRange"
      responses:
        "200": {$ref: "#/components/responses/Value"}
        "206": {$ref: "#/components/responses/PartOfValue"}
        "304": {$ref: "#/components/responses/NotModified"}
        "404": {$ref: "#/components/responses/NotFound"}
        "416": {$ref: "#/components/responses/RangeNotSatisfiable"}
        default: {$ref: "#/components/responses/Problem"}
    put:
      tags: [Items]
      operationId: putItemValue
      summary: Set an item's bytes
      description: The item keeps its tags and details. A new one has none.
      parameters:
        - $ref: "#/components/parameters/dryRun"
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
      requestBody: {$ref: "#/components/requestBodies/Value"}
      responses:
        "200": {$ref: "#/components/responses/ItemReplaced"}
        "201": {$ref: "#/components/responses/ItemCreated"}
        "409": {$ref: "#/components/responses/Conflict"}
        "412": {$ref: "#/components/responses/PreconditionFailed"}
        default: {$ref: "#/components/responses/Problem"}
  /v2/sections/{section}/items/{key}/addresses:
    parameters:
      - $ref: "#/components/parameters/section"
      - $ref: "#/components/parameters/key"
    get:
      tags: [Items]
      operationId: getItemAddresses
      summary: List an item's shortest addresses
      responses:
        "200":
          description: The minimal subsets of its tags that no other item carries, shortest first.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Addresses"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}
  /v2/sections/{section}/items/{key}/related:
    parameters:
      - $ref: "#/components/parameters/section"
      - $ref: "#/components/parameters/key"
    get:
      tags: [Search]
      operationId: getRelatedItems
      summary: List other items by the number of tags they share with this one
      parameters:
        - $ref: "#/components/parameters/q"
        - $ref: "#/components/parameters/type"
        - $ref: "#/components/parameters/name"
        - $ref: "#/components/parameters/contentType"
        - $ref: "#/components/parameters/updatedAfter"
        - $ref: "#/components/parameters/updatedBefore"
        - {name: in, in: query, description: Another section to look in., schema: {$ref: "#/components/schemas/SectionName"}}
        - $ref: "#/components/parameters/include"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: The items, most shared tags first.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/RelatedPage"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}
  /v2/sections/{section}/batch:
    parameters:
      - $ref: "#/components/parameters/section"
    post:
      tags: [Items]
      operationId: runBatch
      summary: Make several writes in one revision, all or nothing
      description: A problem's `operation` is the index of the one that was refused.
      parameters:
        - $ref: "#/components/parameters/dryRun"
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Batch"}
            example:
              operations:
                - {op: put, key: "recipe:43", ifRevision: 0, tags: [soup, leek], value: Sweat the leeks in butter.}
                - {op: patch, key: "recipe:43", addTags: [quick]}
                - {op: pin, address: [soup, leek]}
      responses:
        "200":
          description: One result for each operation, in order.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json:
              schema: {oneOf: [{$ref: "#/components/schemas/BatchResult"}, {$ref: "#/components/schemas/DryRun"}]}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "412": {$ref: "#/components/responses/PreconditionFailed"}
        default: {$ref: "#/components/responses/Problem"}
  /v2/sections/{section}/matches/{address}:
    parameters:
      - $ref: "#/components/parameters/section"
      - $ref: "#/components/parameters/address"
    get:
      tags: [Search]
      operationId: rankMatches
      summary: Rank the items that carry at least one of these tags
      description: >-
        More tags matched comes first, then the smaller distance, then the older item.
        An item that has a dimension of the address only with other values is left out.
      parameters:
        - $ref: "#/components/parameters/include"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: The ranking.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/MatchPage"}
        default: {$ref: "#/components/responses/Problem"}
  /v2/sections/{section}/types:
    parameters:
      - $ref: "#/components/parameters/section"
    get:
      tags: [Search]
      operationId: listTypes
      summary: Count items by type
      parameters:
        - $ref: "#/components/parameters/q"
        - $ref: "#/components/parameters/type"
        - $ref: "#/components/parameters/name"
        - $ref: "#/components/parameters/contentType"
        - $ref: "#/components/parameters/updatedAfter"
        - $ref: "#/components/parameters/updatedBefore"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: The types in use.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/TypePage"}
        default: {$ref: "#/components/responses/Problem"}
  /v2/sections/{section}/tags:
    parameters:
      - $ref: "#/components/parameters/section"
    get:
      tags: [Tags]
      operationId: listTags
      summary: List tags with their counts and cloud weights
      description: Counts within the items that `q` and the filters choose.
      parameters:
        - $ref: "#/components/parameters/q"
        - $ref: "#/components/parameters/type"
        - $ref: "#/components/parameters/name"
        - $ref: "#/components/parameters/contentType"
        - $ref: "#/components/parameters/updatedAfter"
        - $ref: "#/components/parameters/updatedBefore"
        - {name: with, in: query, description: "An address. Lists the other tags of the items that carry all of it.", schema: {type: string}}
        - {name: prefix, in: query, description: Only tags that start with this., schema: {type: string}}
        - {name: identifier, in: query, description: "Only tags with this identifier, as `TYPE:VALUE`.", schema: {type: string}}
        - {name: minCount, in: query, description: Drops rarer tags., schema: {type: integer, minimum: 0, default: 0}}
        - {name: sort, in: query, description: Ties in count go by name., schema: {type: string, enum: [count, name], default: count}}
        - {name: steps, in: query, description: The largest weight., schema: {type: integer, minimum: 1, maximum: 1000, default: 4}}
        - {name: distribution, in: query, description: How counts map to weights., schema: {type: string, enum: [log, linear], default: log}}
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: The tags.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/TagPage"}
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [Tag graph]
      operationId: findOrCreateTag
      summary: Find a tag by its unique identifiers, or create it
      description: Adds the identifiers that the tag lacks.
      parameters:
        - $ref: "#/components/parameters/dryRun"
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/TagInput"}
            example: {name: lentil, identifiers: [{type: uri, value: "https://example.org/food/lentil"}]}
      responses:
        "200":
          description: The tag was found.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json:
              schema: {oneOf: [{$ref: "#/components/schemas/TagProfile"}, {$ref: "#/components/schemas/DryRun"}]}
        "201":
          description: The tag was created.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/TagProfile"}
        "409": {$ref: "#/components/responses/Conflict"}
        "412": {$ref: "#/components/responses/PreconditionFailed"}
        default: {$ref: "#/components/responses/Problem"}
  /v2/sections/{section}/tags/{tag}:
    parameters:
      - $ref: "#/components/parameters/section"
      - $ref: "#/components/parameters/tag"
    get:
      tags: [Tags]
      operationId: getTag
      summary: Get a tag's count, identifiers, aliases and implications
      responses:
        "200":
          description: The tag.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/TagProfile"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Tags]
      operationId: removeTag
      summary: Take a tag off every item, keeping the items
      parameters:
        - $ref: "#/components/parameters/dryRun"
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
      responses:
        "200": {$ref: "#/components/responses/TagChanged"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "412": {$ref: "#/components/responses/PreconditionFailed"}
        default: {$ref: "#/components/responses/Problem"}
  /v2/sections/{section}/tags/{tag}/rename:
    parameters:
      - $ref: "#/components/parameters/section"
      - $ref: "#/components/parameters/tag"
    post:
      tags: [Tags]
      operationId: renameTag
      summary: Rename a tag, or merge it into another
      parameters:
        - $ref: "#/components/parameters/dryRun"
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [to], properties: {to: {$ref: "#/components/schemas/Tag"}}}
            example: {to: broth}
      responses:
        "200": {$ref: "#/components/responses/TagChanged"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "412": {$ref: "#/components/responses/PreconditionFailed"}
        default: {$ref: "#/components/responses/Problem"}
  /v2/tag-input:
    get:
      tags: [Tags]
      operationId: parseTags
      summary: Split free text into tags
      parameters:
        - {name: text, in: query, schema: {$ref: "#/components/schemas/FreeText"}}
        - $ref: "#/components/parameters/split"
      responses:
        "200":
          description: The tags, and a text that parses back to them.
          content:
            application/json:
              schema: {type: object, required: [tags, text], properties: {tags: {$ref: "#/components/schemas/Tags"}, text: {$ref: "#/components/schemas/FreeText"}}}
        default: {$ref: "#/components/responses/Problem"}
  /v2/sections/{section}/links:
    parameters:
      - $ref: "#/components/parameters/section"
    get:
      tags: [Tag graph]
      operationId: listLinks
      summary: List relations and metadata
      description: >-
        Every field of a link filters. Repeat it for "any of", and prefix `not.` to exclude.
        In a field that holds a tag, an empty value stands for its absence.
      parameters:
        - {name: kind, in: query, schema: {type: array, items: {$ref: "#/components/schemas/LinkKind"}}}
        - {name: tag, in: query, schema: {$ref: "#/components/schemas/AnyOfTexts"}}
        - {name: relation, in: query, schema: {$ref: "#/components/schemas/AnyOfTexts"}}
        - {name: related, in: query, schema: {$ref: "#/components/schemas/AnyOfTexts"}}
        - {name: context, in: query, schema: {$ref: "#/components/schemas/AnyOfTexts"}}
        - {name: filter, in: query, schema: {$ref: "#/components/schemas/AnyOfTexts"}}
        - {name: type, in: query, schema: {$ref: "#/components/schemas/AnyOfTexts"}}
        - {name: encoding, in: query, schema: {$ref: "#/components/schemas/AnyOfTexts"}}
        - {name: data, in: query, schema: {$ref: "#/components/schemas/AnyOfTexts"}}
        - {name: dataBase64, in: query, schema: {$ref: "#/components/schemas/AnyOfTexts"}}
        - {name: id, in: query, schema: {$ref: "#/components/schemas/AnyOfTexts"}}
        - {name: not.kind, in: query, schema: {type: array, items: {$ref: "#/components/schemas/LinkKind"}}}
        - {name: not.tag, in: query, schema: {$ref: "#/components/schemas/AnyOfTexts"}}
        - {name: not.relation, in: query, schema: {$ref: "#/components/schemas/AnyOfTexts"}}
        - {name: not.related, in: query, schema: {$ref: "#/components/schemas/AnyOfTexts"}}
        - {name: not.context, in: query, schema: {$ref: "#/components/schemas/AnyOfTexts"}}
        - {name: not.filter, in: query, schema: {$ref: "#/components/schemas/AnyOfTexts"}}
        - {name: not.type, in: query, schema: {$ref: "#/components/schemas/AnyOfTexts"}}
        - {name: not.encoding, in: query, schema: {$ref: "#/components/schemas/AnyOfTexts"}}
        - {name: not.data, in: query, schema: {$ref: "#/components/schemas/AnyOfTexts"}}
        - {name: not.dataBase64, in: query, schema: {$ref: "#/components/schemas/AnyOfTexts"}}
        - {name: not.id, in: query, schema: {$ref: "#/components/schemas/AnyOfTexts"}}
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: The links.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/LinkPage"}
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [Tag graph]
      operationId: stateLink
      summary: State a relation or metadata
      description: >-
        Without a context, `alias-of`, `implies` and `specialises` act on every lookup, search and count.
        They rewrite no item, so removing one undoes it.
      parameters:
        - $ref: "#/components/parameters/dryRun"
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Statement"}
            examples:
              relation: {value: {tag: lentil, relation: implies, related: legume}}
              metadata: {value: {tag: lentil, relation: cooking-minutes, data: "25", type: integer}}
      responses:
        "200":
          description: The link already stood.
          headers: {ETag: {$ref: "#/components/headers/ETag"}, Location: {$ref: "#/components/headers/Location"}}
          content:
            application/json:
              schema: {oneOf: [{$ref: "#/components/schemas/Link"}, {$ref: "#/components/schemas/DryRun"}]}
        "201":
          description: The link was added.
          headers: {ETag: {$ref: "#/components/headers/ETag"}, Location: {$ref: "#/components/headers/Location"}}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Link"}
        "409": {$ref: "#/components/responses/Conflict"}
        "412": {$ref: "#/components/responses/PreconditionFailed"}
        default: {$ref: "#/components/responses/Problem"}
  /v2/sections/{section}/links/{id}:
    parameters:
      - $ref: "#/components/parameters/section"
      - {name: id, in: path, required: true, schema: {$ref: "#/components/schemas/LinkId"}}
    get:
      tags: [Tag graph]
      operationId: getLink
      summary: Get a link
      responses:
        "200":
          description: The link.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Link"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Tag graph]
      operationId: removeLink
      summary: Remove a link
      parameters:
        - $ref: "#/components/parameters/dryRun"
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
      responses:
        "200": {$ref: "#/components/responses/DryRun"}
        "204": {$ref: "#/components/responses/Removed"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "412": {$ref: "#/components/responses/PreconditionFailed"}
        default: {$ref: "#/components/responses/Problem"}
  /v2/well-known:
    get:
      tags: [Tag graph]
      operationId: getWellKnown
      summary: List the built-in relations, types and encodings
      responses:
        "200":
          description: The built-in names.
          content:
            application/json:
              schema: {type: object, properties: {relations: {$ref: "#/components/schemas/Terms"}, types: {$ref: "#/components/schemas/Terms"}, encodings: {$ref: "#/components/schemas/Terms"}}}
        default: {$ref: "#/components/responses/Problem"}
  /v2/sections:
    get:
      tags: [Sections]
      operationId: listSections
      summary: List sections with their sizes
      parameters:
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: The sections.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/SectionPage"}
        default: {$ref: "#/components/responses/Problem"}
  /v2/sections/{section}:
    parameters:
      - $ref: "#/components/parameters/section"
    get:
      tags: [Sections]
      operationId: getSection
      summary: Get a section's size and settings
      parameters:
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
      responses:
        "304": {$ref: "#/components/responses/NotModified"}
        "200":
          description: The section.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Section"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      tags: [Sections]
      operationId: configureSection
      summary: Change a section's settings
      description: A setting that is left out stays. One that stored data breaks is refused, naming the items.
      parameters:
        - $ref: "#/components/parameters/dryRun"
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
      requestBody:
        required: true
        content:
          application/json:
            schema: {anyOf: [{$ref: "#/components/schemas/Settings"}, {type: object, required: [settings], properties: {settings: {$ref: "#/components/schemas/Settings"}}}]}
            example: {case: lower, guard: distinct}
      responses:
        "200":
          description: The section with its new settings.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json:
              schema: {oneOf: [{$ref: "#/components/schemas/Section"}, {$ref: "#/components/schemas/DryRun"}]}
        "409": {$ref: "#/components/responses/Conflict"}
        "412": {$ref: "#/components/responses/PreconditionFailed"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Sections]
      operationId: dropSection
      summary: Drop a section with all that it holds
      description: Needs `force=true` unless it is a dry run.
      parameters:
        - $ref: "#/components/parameters/force"
        - $ref: "#/components/parameters/dryRun"
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
      responses:
        "200": {$ref: "#/components/responses/DryRun"}
        "204": {$ref: "#/components/responses/Removed"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "412": {$ref: "#/components/responses/PreconditionFailed"}
        default: {$ref: "#/components/responses/Problem"}
  /v2/sections/{section}/conflicts:
    parameters:
      - $ref: "#/components/parameters/section"
    get:
      tags: [Sections]
      operationId: listConflicts
      summary: List the items that no /v1 address reaches
      parameters:
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: The items, each with those that shadow it.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/ConflictPage"}
        default: {$ref: "#/components/responses/Problem"}
  /v2/sections/{section}/pins:
    parameters:
      - $ref: "#/components/parameters/section"
    get:
      tags: [Pins]
      operationId: listPins
      summary: List pinned addresses
      parameters:
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: The pins.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/PinPage"}
        default: {$ref: "#/components/responses/Problem"}
  /v2/sections/{section}/pins/{address}:
    parameters:
      - $ref: "#/components/parameters/section"
      - $ref: "#/components/parameters/address"
    put:
      tags: [Pins]
      operationId: pin
      summary: Pin an address to the item that it gives now
      description: Any later write that would make the address ambiguous, empty or lead elsewhere is a 409 `pinned`.
      parameters:
        - $ref: "#/components/parameters/dryRun"
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
      responses:
        "200":
          description: The pin already stood.
          content:
            application/json:
              schema: {oneOf: [{$ref: "#/components/schemas/Pin"}, {$ref: "#/components/schemas/DryRun"}]}
        "201":
          description: The pin was added.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Pin"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "412": {$ref: "#/components/responses/PreconditionFailed"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [Pins]
      operationId: unpin
      summary: Remove a pin
      parameters:
        - $ref: "#/components/parameters/dryRun"
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
      responses:
        "200": {$ref: "#/components/responses/DryRun"}
        "204": {$ref: "#/components/responses/Removed"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "412": {$ref: "#/components/responses/PreconditionFailed"}
        default: {$ref: "#/components/responses/Problem"}
  /v2/sections/{section}/changes:
    parameters:
      - $ref: "#/components/parameters/section"
    get:
      tags: [Changes]
      operationId: listChanges
      summary: List, long-poll or stream changes in commit order
      parameters:
        - name: since
          in: query
          description: Start after this revision (`7`) or change (`7.2`).
          schema: {type: string, pattern: '^[0-9]{1,18}(\.[0-9]{1,9})?$', default: "0"}
        - {name: Last-Event-ID, in: header, description: "As `since`. It outranks `cursor`, which outranks `since`.", schema: {type: string}}
        - $ref: "#/components/parameters/wait"
        - $ref: "#/components/parameters/include"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: A page, or server-sent events if `Accept` names `text/event-stream`.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/ChangePage"}
            text/event-stream:
              schema: {type: string, description: Each event's data is a change. An event named `problem` ends the stream.}
              example: |
                id: 8.0
                data: {"id":"8.0","revision":8,"last":true,"at":"2026-03-14T09:30:00.000Z","op":"delete","key":"recipe:42"}
        "410":
          description: The revision is not in the retained log (`gone`).
          content:
            application/problem+json:
              schema: {$ref: "#/components/schemas/Problem"}
        default: {$ref: "#/components/responses/Problem"}
  /v2/sections/{section}/import:
    parameters:
      - $ref: "#/components/parameters/section"
    post:
      tags: [Import and export]
      operationId: importFile
      summary: Import a file
      description: |
        Takes JSON Lines, a JSON array, CSV, TSV, a browser's bookmark file, or a Pinboard or Pocket export, also gzipped,
        up to `mkstorage.limits.import-size`.

        - Columns, in any case and order: `key`, `id` or `url`; `tags` or `tag`; `value`; `name` or `title`; `description`; `type`; `contentType`.
        - A row for an existing key adds its tags and sets its non-empty fields. A row without a key gets one derived from its content.
        - A bookmark's key and value are its URL, and its folders become tags.
        - An export of a whole section is restored as it was, and only into an absent or empty section.
      parameters:
        - name: format
          in: query
          description: By default it is recognised from the content.
          schema: {type: string, enum: [jsonl, json, csv, tsv, bookmarks, pinboard, pocket]}
        - name: charset
          in: query
          description: The file's encoding, such as `windows-1252`. The charset of a `text/*` content type also counts.
          schema: {type: string}
        - $ref: "#/components/parameters/split"
        - $ref: "#/components/parameters/dryRun"
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
      requestBody:
        required: true
        content:
          application/octet-stream:
            schema: {$ref: "#/components/schemas/Bytes"}
          text/csv:
            schema: {type: string}
            example: |
              key,tags,name,value
              recipe:44,"salad,summer",Tomato salad,Slice and salt the tomatoes.
      responses:
        "200":
          description: >-
            No row failed. If `Accept` names `application/x-ndjson`, the reply is instead a 200 with lines of progress;
            the last has `done: true` and is the report or a problem, with its `status`.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/ImportReport"}
            application/x-ndjson:
              schema: {type: string}
              example: |
                {"imported":10000,"failed":0,"skipped":0,"percent":40,"done":false}
        "207":
          description: Some rows failed. The good ones are kept.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/ImportReport"}
        "409": {$ref: "#/components/responses/Conflict"}
        "412": {$ref: "#/components/responses/PreconditionFailed"}
        default: {$ref: "#/components/responses/Problem"}
  /v2/sections/{section}/export:
    parameters:
      - $ref: "#/components/parameters/section"
    get:
      tags: [Import and export]
      operationId: exportSection
      summary: Export one revision of a section
      description: >-
        JSON Lines hold a header, the settings, links, items and pins, and an end marker with a checksum.
        With `format=csv`, `q` or a filter, only items are exported.
      parameters:
        - {name: format, in: query, schema: {type: string, enum: [jsonl, csv], default: jsonl}}
        - $ref: "#/components/parameters/q"
        - $ref: "#/components/parameters/type"
        - $ref: "#/components/parameters/name"
        - $ref: "#/components/parameters/contentType"
        - $ref: "#/components/parameters/updatedAfter"
        - $ref: "#/components/parameters/updatedBefore"
      responses:
        "200":
          description: A file that the import reads.
          headers:
            Content-Disposition: {schema: {type: string, example: attachment; filename="recipes.jsonl"}}
          content:
            application/x-ndjson:
              schema: {$ref: "#/components/schemas/Bytes"}
            text/csv:
              schema: {$ref: "#/components/schemas/Bytes"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/{section}/{address}:
    parameters:
      - $ref: "#/components/parameters/section"
      - $ref: "#/components/parameters/address"
      - $ref: "#/components/parameters/requestId"
    get:
      tags: [v1]
      operationId: v1Get
      summary: Get the value of the one match
      parameters:
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
      responses:
        "200":
          description: The bytes, with the stored content type.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content: {"*/*": {schema: {$ref: "#/components/schemas/Bytes"}}}
        "304": {$ref: "#/components/responses/NotModified"}
        "404": {$ref: "#/components/responses/V1NotFound"}
        "409": {$ref: "#/components/responses/V1Conflict"}
        default: {$ref: "#/components/responses/Problem"}
    head:
      tags: [v1]
      operationId: v1Head
      summary: Get the headers of the one match
      parameters:
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
      responses:
        "200": {$ref: "#/components/responses/HeadersOnly"}
        default: {$ref: "#/components/responses/HeadersOnly"}
    post:
      tags: [v1]
      operationId: v1Store
      summary: Replace the value of the one match, or create an item
      description: A replaced item keeps all its tags.
      parameters:
        - $ref: "#/components/parameters/dryRun"
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
      requestBody: {$ref: "#/components/requestBodies/Value"}
      responses:
        "200": {$ref: "#/components/responses/V1Ok"}
        "409": {$ref: "#/components/responses/V1Conflict"}
        "412": {$ref: "#/components/responses/PreconditionFailed"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [v1]
      operationId: v1Remove
      summary: Delete the one match, or with force all of them
      parameters:
        - $ref: "#/components/parameters/force"
        - $ref: "#/components/parameters/dryRun"
        - $ref: "#/components/parameters/ifMatch"
        - $ref: "#/components/parameters/ifNoneMatch"
      responses:
        "200": {$ref: "#/components/responses/V1Ok"}
        "404": {$ref: "#/components/responses/V1NotFound"}
        "409": {$ref: "#/components/responses/V1Conflict"}
        "412": {$ref: "#/components/responses/PreconditionFailed"}
        default: {$ref: "#/components/responses/Problem"}
  /actuator/health:
    get:
      tags: [Operations]
      operationId: getHealth
      summary: Check the service and its storage
      security: []
      responses:
        "200":
          description: Up.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Health"}
        "503":
          description: Down.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Health"}
  /actuator/prometheus:
    get:
      tags: [Operations]
      operationId: getMetrics
      summary: Get metrics in Prometheus's text format
      responses:
        "200":
          description: The service's own metrics begin with `storage_`.
          content:
            text/plain:
              schema: {type: string}
              example: |
                storage_total_item_quantity 128.0
                storage_error_not_found_counter_total{operation="get"} 3.0
        default: {$ref: "#/components/responses/Problem"}
components:
  securitySchemes:
    bearer:
      type: http
      scheme: bearer
      description: A token's secret, from `mkstorage.auth.tokens.NAME.secret`.
    basic:
      type: http
      scheme: basic
      description: A token's secret as the password.
  parameters:
    section: {name: section, in: path, required: true, schema: {$ref: "#/components/schemas/SectionName"}}
    key: {name: key, in: path, required: true, description: Percent-encoded., schema: {$ref: "#/components/schemas/Key"}}
    tag: {name: tag, in: path, required: true, description: Percent-encoded., schema: {$ref: "#/components/schemas/Tag"}}
    address:
      name: address
      in: path
      required: true
      description: >-
        Up to 256 tags, separated by commas. It is decoded once, so `%2C` separates too, while `+`, `;` and `%2F` are part of a tag.
        A tag with a comma or a leading quote goes in double quotes, as in CSV. An empty entry is a 400.
      schema: {type: string, example: "soup,lentil"}
    match:
      name: match
      in: query
      description: |
        - `unique`: the one item that carries all these tags; among several, the one with exactly these.
        - `exact`: the one item with exactly these tags.
        - `best`: the first of the ranking.
        - `specific`: of the items whose tags are all in the address, the one whose tags strictly contain those of every other.
      schema: {type: string, enum: [unique, exact, best, specific], default: unique}
    q:
      name: q
      in: query
      description: |
        A query of up to 256 tags and 32 levels. Operators are upper case.

        | Query | Means |
        |---|---|
        | `a b`, `a,b`, `a AND b` | both |
        | `a OR b` | either; binds looser than AND |
        | `NOT a`, `-a`, `NOT (a b)` | not |
        | `"ice cream"` | a literal tag, with `""` for a quote |
        | `pre*`, `os=*` | any tag with this prefix |
        | `year>=2020`, also `>`, `<`, `<=` | a dimension compared, as numbers if the operand is one |
      schema: {type: string}
    type: {name: type, in: query, description: Only items of this type., schema: {type: string}}
    name: {name: name, in: query, description: Only items whose name contains this., schema: {type: string}}
    contentType: {name: contentType, in: query, description: Only items of this media type; its parameters are ignored., schema: {type: string}}
    updatedAfter: {name: updatedAfter, in: query, description: Only items changed after this ISO 8601 date or time., schema: {type: string}}
    updatedBefore: {name: updatedBefore, in: query, description: Only items changed before this ISO 8601 date or time., schema: {type: string}}
    include: {name: include, in: query, description: Adds each item's value., schema: {type: string, enum: [value]}}
    limit: {name: limit, in: query, description: The most entries on a page., schema: {type: integer, minimum: 1, maximum: 1000, default: 100}}
    cursor: {name: cursor, in: query, description: The `next` of the page before., schema: {type: string}}
    wait: {name: wait, in: query, description: Seconds to wait for a change., schema: {type: integer, minimum: 0, maximum: 3600, default: 0}}
    split:
      name: split
      in: query
      description: How free text splits. `any` splits at white space, commas and semicolons alike.
      schema: {type: string, enum: [auto, any], default: auto}
    force:
      name: force
      in: query
      description: Allows deleting many items. Also takes `1`, `yes`, `on` and their opposites.
      schema: {type: boolean, default: false}
    dryRun: {name: dryRun, in: query, description: "Change nothing, and report what would happen.", schema: {type: boolean, default: false}}
    ifMatch:
      name: If-Match
      in: header
      description: A 412 unless the target has one of these ETags. Where no single item is the target, the section is.
      schema: {type: string}
    ifNoneMatch:
      name: If-None-Match
      in: header
      description: If the target has one of these ETags, or with `*` exists at all, a read is a 304 and a write a 412.
      schema: {type: string}
    range: {name: Range, in: header, description: "One range, such as `bytes=0-1023`. Several give the whole value.", schema: {type: string}}
    ifRange: {name: If-Range, in: header, description: Honour `Range` only if the value has this ETag., schema: {type: string}}
    requestId: {name: X-Request-ID, in: header, description: "Returned, and shown in every log line of the request.", schema: {type: string}}
  headers:
    ETag: {description: "Names one representation of one item, or the section. It never repeats, even after a delete.", schema: {type: string}}
    Location: {description: The URL of what was written., schema: {type: string}}
    Content-Location: {description: The item's URL., schema: {type: string}}
    Last-Modified: {description: "When the item last changed. Sent by key only, and once that second is over.", schema: {type: string}}
    Content-Range: {description: The bytes sent and the size of the value., schema: {type: string}}
  requestBodies:
    Value:
      description: Any bytes, never parsed. The content type is stored with them; without one it is `application/octet-stream`.
      content:
        text/plain:
          schema: {type: string}
          example: Simmer the lentils for 25 minutes.
        "*/*":
          schema: {$ref: "#/components/schemas/Bytes"}
  responses:
    Value:
      description: The bytes, with the stored content type.
      headers: {ETag: {$ref: "#/components/headers/ETag"}, Last-Modified: {$ref: "#/components/headers/Last-Modified"}, Content-Location: {$ref: "#/components/headers/Content-Location"}}
      content: {"*/*": {schema: {$ref: "#/components/schemas/Bytes"}}}
    PartOfValue:
      description: The range that was asked for.
      headers: {ETag: {$ref: "#/components/headers/ETag"}, Content-Range: {$ref: "#/components/headers/Content-Range"}}
      content: {"*/*": {schema: {$ref: "#/components/schemas/Bytes"}}}
    HeadersOnly:
      description: The status and headers of the `GET`.
    NotModified:
      description: The client has this version already.
      headers: {ETag: {$ref: "#/components/headers/ETag"}}
    ItemCreated:
      description: The item was created.
      headers: {ETag: {$ref: "#/components/headers/ETag"}, Location: {$ref: "#/components/headers/Location"}}
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Item"}
    ItemReplaced:
      description: The item as it is now, or the report of a dry run.
      headers: {ETag: {$ref: "#/components/headers/ETag"}, Content-Location: {$ref: "#/components/headers/Content-Location"}}
      content:
        application/json:
          schema: {oneOf: [{$ref: "#/components/schemas/Item"}, {$ref: "#/components/schemas/DryRun"}]}
    TagChanged:
      description: How many items and links changed, or the report of a dry run.
      headers: {ETag: {$ref: "#/components/headers/ETag"}}
      content:
        application/json:
          schema: {oneOf: [{$ref: "#/components/schemas/TagChange"}, {$ref: "#/components/schemas/DryRun"}]}
    DryRun:
      description: The report of a dry run.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/DryRun"}
    Removed:
      description: Removed.
    NotFound:
      description: Nothing matches. For an address, the problem says what would.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
          example:
            type: about:blank
            title: Not Found
            status: 404
            code: not-found
            detail: No item carries all of 'soup,lentl'
            unknownTags: [lentl]
            didYouMean: {lentl: [lentil]}
            suggestions: [{address: [soup], url: /v2/sections/recipes/values/soup, total: 2}]
            requestId: 5f0c2a9e-41d7-4863-9b1a-7c3e0d52f6a4
    Conflict:
      description: Several items match, or the write breaks a rule of the section.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
          example:
            type: about:blank
            title: Conflict
            status: 409
            code: ambiguous
            detail: Several items carry all of 'soup'
            total: 2
            splitBy: [leek, lentil]
            candidates:
              - {key: "recipe:42", tags: [soup, lentil], url: "/v2/sections/recipes/values/soup,lentil"}
              - {key: "recipe:43", tags: [soup, leek], url: "/v2/sections/recipes/values/soup,leek"}
            requestId: 5f0c2a9e-41d7-4863-9b1a-7c3e0d52f6a4
    PreconditionFailed:
      description: "`If-Match`, `If-None-Match` or `ifRevision` does not hold."
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    RangeNotSatisfiable:
      description: The range starts beyond the value.
      headers: {Content-Range: {$ref: "#/components/headers/Content-Range"}}
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    Problem:
      description: Any other problem, such as bad input (400), no valid token (401) or a token without the right (403). See `code`.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    V1Ok:
      description: Done, or the report of a dry run.
      content:
        text/plain:
          schema: {type: string, enum: [OK]}
        application/json:
          schema: {$ref: "#/components/schemas/DryRun"}
    V1NotFound:
      description: No match. The body is empty unless `Accept` names `application/problem+json`.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    V1Conflict:
      description: Several matches, or a write against a rule. The body is empty unless `Accept` names `application/problem+json`.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
  schemas:
    SectionName: {type: string, pattern: "^[A-Za-z][A-Za-z0-9._-]{0,255}$", example: recipes}
    Key: {type: string, minLength: 1, maxLength: 4096, description: Unique in its section. Not `.` or `..`., example: "recipe:42"}
    Tag: {type: string, minLength: 1, maxLength: 256, description: "Without control characters, and not `.` or `..`.", example: lentil}
    Tags: {type: array, maxItems: 256, items: {$ref: "#/components/schemas/Tag"}, example: [soup, lentil, winter]}
    TagNames: {type: array, items: {$ref: "#/components/schemas/Tag"}}
    FreeText:
      type: string
      description: >-
        Text in double quotes is one tag, with `""` for a quote. The rest splits at commas if it has any, else at white space.
      example: soup, red lentil
    TagsInput: {oneOf: [{$ref: "#/components/schemas/Tags"}, {$ref: "#/components/schemas/FreeText"}]}
    Bytes: {type: string, format: binary}
    Count: {type: integer, format: int64, minimum: 0, example: 2}
    Revision: {type: integer, format: int64, minimum: 0, description: Grows with each write to the section., example: 7}
    LinkId: {type: integer, format: int64, minimum: 0, example: 3}
    Time: {type: string, format: date-time, example: "2026-03-14T09:30:00.000Z"}
    ValueUrl: {type: string, example: "/v2/sections/recipes/values/soup,lentil"}
    Details:
      type: object
      properties:
        name: {type: string, nullable: true, maxLength: 4096, example: Lentil soup}
        description: {type: string, nullable: true, maxLength: 65536, example: Serves four.}
        type: {type: string, nullable: true, maxLength: 256, example: recipe}
    ItemInput:
      description: All of an item. What is left out is empty.
      allOf:
        - $ref: "#/components/schemas/Details"
        - type: object
          properties:
            tags: {$ref: "#/components/schemas/TagsInput"}
            contentType: {type: string, maxLength: 256, description: "ASCII. By default plain text, JSON or bytes, as the value is."}
            value: {description: "Text, or any other JSON, which is stored as JSON."}
            valueBase64: {type: string, format: byte, description: In place of `value`.}
      example: {tags: [soup, lentil, winter], name: Lentil soup, type: recipe, value: Simmer the lentils for 25 minutes.}
    ItemPatch:
      description: Either `tags`, or `addTags` and `removeTags`. A null clears a detail.
      allOf:
        - $ref: "#/components/schemas/Details"
        - {type: object, properties: {tags: {$ref: "#/components/schemas/TagsInput"}, addTags: {$ref: "#/components/schemas/TagsInput"}, removeTags: {$ref: "#/components/schemas/TagsInput"}}}
    ItemRef:
      type: object
      required: [key, tags]
      properties: {key: {$ref: "#/components/schemas/Key"}, tags: {$ref: "#/components/schemas/Tags"}}
    ItemRefs: {type: array, items: {$ref: "#/components/schemas/ItemRef"}}
    Item:
      allOf:
        - $ref: "#/components/schemas/ItemRef"
        - $ref: "#/components/schemas/Details"
        - type: object
          required: [contentType, createdAt, updatedAt, size, revision, etag, url]
          properties:
            contentType: {type: string, example: text/plain}
            createdAt: {$ref: "#/components/schemas/Time"}
            updatedAt: {$ref: "#/components/schemas/Time"}
            value: {type: string, description: "With `include=value`, if it is UTF-8 text.", example: Simmer the lentils for 25 minutes.}
            valueBase64: {type: string, format: byte, description: "With `include=value`, if it is not."}
            size: {type: integer, description: Of the value in bytes., example: 34}
            revision: {$ref: "#/components/schemas/Revision"}
            etag: {type: string}
            url: {type: string, example: "/v2/sections/recipes/items/recipe:42"}
    Addresses:
      type: object
      required: [addresses, complete]
      properties:
        addresses: {type: array, items: {$ref: "#/components/schemas/Tags"}, example: [[lentil], [soup, winter]]}
        complete: {type: boolean, description: False if the cap on the work cut the list.}
    Deleted:
      type: object
      required: [deleted]
      properties: {deleted: {$ref: "#/components/schemas/Count"}}
    Page:
      type: object
      required: [total, next]
      properties:
        total: {$ref: "#/components/schemas/Count"}
        next: {type: string, nullable: true, description: The cursor of the next page; null on the last., example: null}
    ItemPage:
      allOf:
        - $ref: "#/components/schemas/Page"
        - {type: object, properties: {items: {type: array, items: {$ref: "#/components/schemas/Item"}}}}
    MatchPage:
      allOf:
        - $ref: "#/components/schemas/Page"
        - {type: object, properties: {items: {type: array, items: {$ref: "#/components/schemas/Match"}}}}
    RelatedPage:
      allOf:
        - $ref: "#/components/schemas/Page"
        - {type: object, properties: {items: {type: array, items: {$ref: "#/components/schemas/RelatedItem"}}}}
    ConflictPage:
      allOf:
        - $ref: "#/components/schemas/Page"
        - {type: object, properties: {items: {type: array, items: {$ref: "#/components/schemas/ShadowedItem"}}}}
    TypePage:
      allOf:
        - $ref: "#/components/schemas/Page"
        - {type: object, properties: {types: {type: array, items: {$ref: "#/components/schemas/TypeCount"}}}}
    TagPage:
      allOf:
        - $ref: "#/components/schemas/Page"
        - {type: object, properties: {tags: {type: array, items: {$ref: "#/components/schemas/TagCount"}}}}
    LinkPage:
      allOf:
        - $ref: "#/components/schemas/Page"
        - {type: object, properties: {links: {type: array, items: {$ref: "#/components/schemas/Link"}}}}
    PinPage:
      allOf:
        - $ref: "#/components/schemas/Page"
        - {type: object, properties: {pins: {type: array, items: {$ref: "#/components/schemas/Pin"}}}}
    SectionPage:
      allOf:
        - $ref: "#/components/schemas/Page"
        - {type: object, properties: {sections: {type: array, items: {$ref: "#/components/schemas/SectionSize"}}}}
    ChangePage:
      description: Here `total` counts only this page.
      allOf:
        - $ref: "#/components/schemas/Page"
        - {type: object, properties: {changes: {type: array, items: {$ref: "#/components/schemas/ChangeEvent"}}}}
        - type: object
          properties:
            revision: {$ref: "#/components/schemas/Revision"}
            since: {type: string, description: The `since` of the next request., example: "7"}
    Match:
      allOf:
        - $ref: "#/components/schemas/Item"
        - type: object
          properties:
            matched: {type: integer, description: How many tags of the address it carries., example: 2}
            distance: {type: integer, description: The sum of those tags' differences in position between address and item.}
    RelatedItem:
      allOf:
        - $ref: "#/components/schemas/Item"
        - {type: object, properties: {shared: {$ref: "#/components/schemas/Count"}}}
    ShadowedItem:
      allOf:
        - $ref: "#/components/schemas/ItemRef"
        - {type: object, properties: {shadowedBy: {$ref: "#/components/schemas/ItemRefs"}}}
    TypeCount:
      type: object
      properties:
        name: {type: string, example: recipe}
        count: {$ref: "#/components/schemas/Count"}
    TagCount:
      type: object
      properties:
        name: {$ref: "#/components/schemas/Tag"}
        count: {$ref: "#/components/schemas/Count"}
        weight: {type: integer, description: "The size in a cloud, 1 to `steps`, over all pages.", example: 3}
    TagChange:
      type: object
      required: [items, links, revision]
      properties: {items: {$ref: "#/components/schemas/Count"}, links: {$ref: "#/components/schemas/Count"}, revision: {$ref: "#/components/schemas/Revision"}}
    Identifier:
      type: object
      required: [type, value]
      properties:
        type: {type: string, description: "`uuid`, `uri` and `oid` identify one tag; others may repeat.", example: uri}
        value: {type: string, example: "https://example.org/food/lentil"}
    TagInput:
      type: object
      description: Without `name`, a new tag is called `TYPE:VALUE` after its first unique identifier.
      properties:
        name: {$ref: "#/components/schemas/Tag"}
        namespace: {type: string, format: uuid, description: Derives a version 5 UUID from this namespace and `name`.}
        identifiers: {type: array, maxItems: 256, items: {$ref: "#/components/schemas/Identifier"}}
    TagProfile:
      type: object
      required: [name, canonical, count, identifiers, aliases, implies]
      properties:
        name: {$ref: "#/components/schemas/Tag"}
        canonical: {$ref: "#/components/schemas/Tag"}
        count: {$ref: "#/components/schemas/Count"}
        identifiers: {type: array, items: {$ref: "#/components/schemas/Identifier"}}
        aliases: {$ref: "#/components/schemas/TagNames"}
        implies: {$ref: "#/components/schemas/TagNames"}
    Statement:
      type: object
      description: >-
        A relation has `related` and may have `filter`.
        Metadata has `data` or `dataBase64`, up to 65,536 bytes, and may have `type` and `encoding`.
      required: [tag, relation]
      properties:
        tag: {$ref: "#/components/schemas/Tag"}
        relation: {$ref: "#/components/schemas/Tag"}
        related: {$ref: "#/components/schemas/Tag"}
        filter: {$ref: "#/components/schemas/Tag"}
        data: {description: "Text, or any other JSON, which is stored as its text."}
        dataBase64: {type: string, format: byte}
        type: {$ref: "#/components/schemas/Tag"}
        encoding: {$ref: "#/components/schemas/Tag"}
        context: {$ref: "#/components/schemas/Tag"}
    LinkKind: {type: string, enum: [relation, metadata]}
    Link:
      allOf:
        - $ref: "#/components/schemas/Statement"
        - type: object
          required: [id, kind]
          properties:
            id: {$ref: "#/components/schemas/LinkId"}
            kind: {$ref: "#/components/schemas/LinkKind"}
            decoded: {description: "The data as JSON, if its type and encoding are known."}
      example: {id: 3, kind: relation, tag: lentil, relation: implies, related: legume}
    AnyOfTexts: {type: array, items: {type: string}}
    Terms:
      type: array
      items: {type: object, properties: {name: {type: string}, description: {type: string}}}
    Pin:
      type: object
      required: [address, key, v1]
      properties:
        address: {$ref: "#/components/schemas/Tags"}
        key: {$ref: "#/components/schemas/Key"}
        v1: {type: boolean, description: Whether the pin also holds on `/v1`.}
        url: {$ref: "#/components/schemas/ValueUrl"}
    Settings:
      type: object
      properties:
        case: {type: string, enum: [sensitive, lower]}
        maxTagLength: {type: integer, minimum: 1, maximum: 256, example: 256}
        tagSyntax: {type: string, enum: [unicode, strict], description: "`strict` is `[A-Za-z][A-Za-z0-9._-]{0,63}`."}
        guard:
          type: string
          enum: [none, distinct, reachable]
          description: With `distinct`, no two items have the same tags. With `reachable`, no item's tags lie inside another's.
    SectionSize:
      type: object
      required: [name, items, tags, bytes, revision]
      properties: {name: {$ref: "#/components/schemas/SectionName"}, items: {$ref: "#/components/schemas/Count"}, tags: {$ref: "#/components/schemas/Count"}, bytes: {$ref: "#/components/schemas/Count"}, revision: {$ref: "#/components/schemas/Revision"}}
    Section:
      allOf:
        - $ref: "#/components/schemas/SectionSize"
        - {type: object, properties: {pins: {$ref: "#/components/schemas/Count"}, links: {$ref: "#/components/schemas/Count"}, settings: {$ref: "#/components/schemas/Settings"}}}
    Batch:
      type: object
      required: [operations]
      properties:
        operations:
          type: array
          maxItems: 1000
          items: {oneOf: [{$ref: "#/components/schemas/PutOperation"}, {$ref: "#/components/schemas/PatchOperation"}, {$ref: "#/components/schemas/DeleteOperation"}, {$ref: "#/components/schemas/PinOperation"}, {$ref: "#/components/schemas/LinkOperation"}, {$ref: "#/components/schemas/UnlinkOperation"}]}
    AddressTarget:
      type: object
      properties:
        address: {description: "Tags, or an address as in a path.", oneOf: [{$ref: "#/components/schemas/Tags"}, {type: string}]}
        ifRevision: {type: integer, format: int64, minimum: 0, description: The revision that the item must have; 0 means absent.}
    ItemTarget:
      description: Either `key` or `address`, which matches exactly. A put by address takes no `tags`.
      allOf:
        - $ref: "#/components/schemas/AddressTarget"
        - {type: object, properties: {key: {$ref: "#/components/schemas/Key"}}}
    PutOperation:
      allOf:
        - {type: object, required: [op], properties: {op: {type: string, enum: [put]}}}
        - $ref: "#/components/schemas/ItemTarget"
        - $ref: "#/components/schemas/ItemInput"
    PatchOperation:
      allOf:
        - {type: object, required: [op], properties: {op: {type: string, enum: [patch]}}}
        - $ref: "#/components/schemas/ItemTarget"
        - $ref: "#/components/schemas/ItemPatch"
    DeleteOperation:
      allOf:
        - {type: object, required: [op], properties: {op: {type: string, enum: [delete]}}}
        - $ref: "#/components/schemas/ItemTarget"
    PinOperation:
      allOf:
        - {type: object, required: [op, address], properties: {op: {type: string, enum: [pin, unpin]}}}
        - $ref: "#/components/schemas/AddressTarget"
    LinkOperation:
      allOf:
        - {type: object, required: [op], properties: {op: {type: string, enum: [link]}}}
        - $ref: "#/components/schemas/Statement"
    UnlinkOperation:
      type: object
      required: [op, id]
      properties: {op: {type: string, enum: [unlink]}, id: {$ref: "#/components/schemas/LinkId"}}
    BatchResult:
      type: object
      required: [revision, results]
      properties:
        revision: {$ref: "#/components/schemas/Revision"}
        results:
          type: array
          items:
            description: The status that the operation would have alone, with its item, pin or link, or a deleted item's key.
            allOf:
              - {type: object, required: [status], properties: {status: {type: integer, enum: [200, 201, 204]}}}
              - anyOf: [{$ref: "#/components/schemas/Item"}, {$ref: "#/components/schemas/Pin"}, {$ref: "#/components/schemas/Link"}, {type: object, required: [key], properties: {key: {$ref: "#/components/schemas/Key"}}}]
    Change:
      type: object
      description: Has only the fields that belong to its `op`.
      required: [op]
      properties:
        op: {type: string, enum: [put, delete, pin, unpin, link, unlink, settings, drop]}
        key: {$ref: "#/components/schemas/Key"}
        item: {$ref: "#/components/schemas/Item"}
        pin: {$ref: "#/components/schemas/Pin"}
        link: {$ref: "#/components/schemas/Link"}
        settings: {$ref: "#/components/schemas/Settings"}
    ChangeEvent:
      allOf:
        - type: object
          required: [id, revision, last, at]
          properties:
            id: {type: string, description: The revision and the position in it., example: "7.0"}
            revision: {$ref: "#/components/schemas/Revision"}
            last: {type: boolean, description: Whether it ends its revision.}
            at: {$ref: "#/components/schemas/Time"}
        - $ref: "#/components/schemas/Change"
    Clashes:
      type: array
      description: Items whose tags would lie inside those of the item `by`.
      items: {allOf: [{$ref: "#/components/schemas/ItemRef"}, {type: object, properties: {by: {$ref: "#/components/schemas/ItemRef"}}}]}
    Forecast:
      type: object
      properties:
        dryRun: {type: boolean, enum: [true]}
        allowed: {type: boolean}
        changeCount: {$ref: "#/components/schemas/Count"}
        changes: {type: array, items: {$ref: "#/components/schemas/Change"}}
        shadows: {$ref: "#/components/schemas/Clashes"}
        shadowed: {$ref: "#/components/schemas/Clashes"}
        brokenPins: {type: array, items: {$ref: "#/components/schemas/Pin"}}
        implications:
          type: array
          description: What a tag would newly imply through the write's rules.
          items: {type: object, properties: {tag: {type: string}, implies: {type: string}}}
        refusal: {$ref: "#/components/schemas/Problem"}
    DryRun:
      description: What a write would do. `shadows` lists items that it would hide, and `shadowed` written items that would be hidden.
      allOf:
        - $ref: "#/components/schemas/Forecast"
        - type: object
          required: [dryRun, allowed, status]
          properties:
            status: {type: integer, description: The status that the write would have., example: 201}
    ImportReport:
      description: A dry run also has the fields of a forecast.
      allOf:
        - type: object
          required: [imported, failed, skipped, errors]
          properties:
            imported: {$ref: "#/components/schemas/Count"}
            failed: {$ref: "#/components/schemas/Count"}
            skipped: {$ref: "#/components/schemas/Count"}
            created: {$ref: "#/components/schemas/Count"}
            updated: {$ref: "#/components/schemas/Count"}
            format: {type: string}
            errors:
              type: array
              maxItems: 1000
              items: {type: object, required: [row, detail], properties: {row: {type: integer}, line: {type: integer}, detail: {type: string}}}
            ignoredColumns: {type: array, items: {type: string}}
            notes: {type: array, items: {type: string}}
            revision: {$ref: "#/components/schemas/Revision"}
        - $ref: "#/components/schemas/Forecast"
      example: {imported: 120, failed: 0, skipped: 0, created: 118, updated: 2, format: csv, errors: [], ignoredColumns: [rating], notes: [], revision: 7}
    Health:
      type: object
      required: [status]
      properties:
        status: {type: string, enum: [UP, DOWN]}
        components: {type: object, example: {storage: {status: UP}}}
    Problem:
      type: object
      description: An RFC 9457 problem. The fields after `requestId` come only with the codes that they explain.
      required: [type, title, status, code, detail]
      properties:
        type: {type: string}
        title: {type: string}
        status: {type: integer}
        code: {$ref: "#/components/schemas/ProblemCode"}
        detail: {type: string, description: Names the cause.}
        requestId: {type: string}
        operation: {type: integer, description: The index of the refused operation in a batch.}
        position: {type: integer, description: Where a query's syntax fails.}
        total: {$ref: "#/components/schemas/Count"}
        splitBy: {type: array, description: The tags that best divide the matches., items: {$ref: "#/components/schemas/Tag"}}
        candidates:
          type: array
          maxItems: 10
          description: Matches, each with a URL that returns its value.
          items: {allOf: [{$ref: "#/components/schemas/ItemRef"}, {type: object, properties: {url: {$ref: "#/components/schemas/ValueUrl"}}}]}
        unknownTags: {$ref: "#/components/schemas/TagNames"}
        didYouMean: {type: object, description: Near spellings of each unknown tag., additionalProperties: {$ref: "#/components/schemas/TagNames"}}
        suggestions:
          type: array
          description: Addresses that match after dropping the fewest tags.
          items: {type: object, properties: {address: {$ref: "#/components/schemas/Tags"}, url: {$ref: "#/components/schemas/ValueUrl"}, total: {$ref: "#/components/schemas/Count"}}}
        other: {$ref: "#/components/schemas/ItemRef"}
        items: {$ref: "#/components/schemas/ItemRefs"}
        pins: {type: array, items: {$ref: "#/components/schemas/Pin"}}
        links: {type: array, items: {$ref: "#/components/schemas/Link"}}
        tags: {$ref: "#/components/schemas/TagNames"}
        cycle: {$ref: "#/components/schemas/TagNames"}
        revision: {$ref: "#/components/schemas/Revision"}
        progress: {type: object, description: The counts of an import that stopped partway.}
      example: {type: "about:blank", title: Bad Request, status: 400, code: limit-exceeded, detail: The batch has 1001 operations; the limit is 1000, requestId: 5f0c2a9e-41d7-4863-9b1a-7c3e0d52f6a4}
    ProblemCode:
      type: string
      description: |
        | Status | Code | Cause |
        |---|---|---|
        | 400 | `bad-request` | A parameter, header or field is unknown or wrong |
        | 400 | `invalid-section`, `invalid-tag`, `invalid-key` | The name is not allowed |
        | 400 | `syntax` | The text cannot be parsed |
        | 400 | `limit-exceeded` | Something is too long or too many |
        | 400 | `unreadable-file` | An import cannot be read |
        | 401 | `unauthenticated` | The token is missing or unknown |
        | 403 | `forbidden` | The token may not do this |
        | 404 | `not-found` | Nothing matches |
        | 405 | `method-not-allowed` | The route does not take the method |
        | 409 | `ambiguous` | Several items match |
        | 409 | `guarded` | The write is against the section's guard |
        | 409 | `pinned` | The write would break a pin |
        | 409 | `implied` | A `/v1` write reaches an item only through an implication |
        | 409 | `cycle` | The link would close a cycle |
        | 409 | `identifier-conflict` | Unique identifiers disagree |
        | 409 | `setting-conflict` | Stored data breaks the setting |
        | 409 | `section-conflict` | The section's state forbids it, as in a restore into one that is not empty |
        | 410 | `gone` | The revision is not in the retained log |
        | 412 | `precondition-failed` | A condition does not hold |
        | 413 | `too-large` | The body is over its limit |
        | 414 | `uri-too-long` | The request line is over 64 kB |
        | 416 | `range-not-satisfiable` | The range starts beyond the value |
        | 422 | `too-slow` | The work ran out of time |
        | 500 | `internal` | The log has the cause under the request's id |
        | 503 | `unavailable`, `overloaded` | Not applied; send it again after `Retry-After` |
        | 503 | `outcome-unknown` | The write may or may not have been committed |
      enum: [bad-request, invalid-section, invalid-tag, invalid-key, syntax, limit-exceeded, unreadable-file,
        unauthenticated, forbidden, not-found, method-not-allowed, ambiguous, guarded, pinned, implied, cycle,
        identifier-conflict, setting-conflict, section-conflict, gone, precondition-failed, too-large,
        uri-too-long, range-not-satisfiable, too-slow, internal, unavailable, overloaded, outcome-unknown]
