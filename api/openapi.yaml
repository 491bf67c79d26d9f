openapi: 3.0.3
info:
  title: spps
  version: "1"
  description: |
    Eigenvalues and eigenfunctions of linear differential equations: of any order, alone or as systems, real or complex,
    with the eigenvalue anywhere. Each eigenvalue comes with its error, and a count shows that none was skipped.

    ## A first request

    The modes of a drum, with their pitch. Send a body with primes as here, since single quotes would swallow them.

    ```sh
    curl localhost:8080/eigenvalues -d @- <<'EOF'
    {"equation": "R'' + R'/r + k^2*R = 0", "variable": "r", "eigenvalue": "k",
     "interval": [0, 1], "count": 3, "columns": {"hertz": "100*k/(2*pi)"}}
    EOF
    ```

    The answer's `eigenvalues` has a row for each, from `re` = 2.404825557695773, with `index`, `im`, `error`,
    `multiplicity` and `hertz`. Each route on the left has examples that can be tried from this page.

    ## Stating a problem

    | to give | write |
    | --- | --- |
    | an equation | `"equation": "(k*u')' + lambda*u = 0"`; a list is a system |
    | or `-(p u')' + q u = λ r u` | `"p": 1, "q": "x^2", "r": 1` |
    | the interval | `"interval": [0, "pi"]`; an end may be `"inf"` |
    | conditions | `"left": "u' = 3*u"`, a list of such texts, `"neumann"` or `"outgoing"`. The default is `u = 0`, and a singular end needs none |
    | periodic ends | `"coupling": "periodic"`, or `{"phase": 0.5}` |
    | names | `"parameters": {"a": 2}`, `"functions": {"k": "x < 1 ? 5 : a"}` |
    | measured data | `"functions": {"k": {"x": [0, 1, 2], "y": [3, 5, 4]}}`, or `{"csv": "…"}` with the text of a file |

    ## Choosing the answer

    | to get | add |
    | --- | --- |
    | the first ones | `"count": 5`, and `"start": 100` to skip some |
    | those near a value | `"near": "3 + 1i"` |
    | all in a range or a box | `"range": [0, 100]`, `"region": {"re": [0, 9], "im": [-1, 0]}` |
    | eigenfunctions | `"eigenfunctions": true` |
    | what follows from each mode | `"columns": {"mean": "integral(x*u^2)"}` |
    | a table or a picture | `?format=csv`, `svg` or `png` |
    | a sweep | `POST /eigenvalues/batch` |
    | the problem as it is read | `POST /describe` |

    A refusal has a `code`, and `errors` that point at each faulty field and say what to write instead.

    ## Bodies and headers

    The schemas give the plain spelling of a request. The service also reads keys and keywords in any
    letter case, `null` for an absent field, and the bare `Infinity` that Python writes. A body is JSON
    whatever its `Content-Type` says, in UTF-8 or UTF-16, with or without a byte-order mark.
    It may be packed with gzip, with or without a `Content-Encoding`; its limit then holds once unpacked too.

    Every response has an `X-Request-Id` header: the request's own if that is 1 to 128 of
    `A-Z a-z 0-9 . _ : -`, and else a new one.
paths:
  /eigenvalues:
    post:
      operationId: eigenvalues
      summary: Solve one problem
      parameters:
        - &format
          name: format
          in: query
          description: |
            Goes before the `Accept` header, which may name the same media types. Without either, or if
            the header allows none of them, the answer is JSON. A refusal is always JSON.
            In the header, each type takes its weight from the most specific range that matches it.
          schema: {type: string, enum: [json, ndjson, csv, svg, png], default: json}
        - &plot
          name: plot
          in: query
          description: |
            The name of one of the `columns`, which a picture then shows in place of the eigenvalue. Outside a
            batch it may also name one of the `matrices`. Other formats ignore it.
          schema: {type: string}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Request"}
            examples:
              drum:
                summary: A drum's modes with two nodal diameters, as the equation stands on paper
                value:
                  equation: "R'' + R'/r + (k^2 - 4/r^2)*R = 0"
                  variable: r
                  eigenvalue: k
                  interval: [0, 1]
                  count: 3
                  norm_weight: r
                  eigenfunctions: {points: 5}
              waveguide:
                summary: The TM modes of a slab, with their group index and their share in the core
                value:
                  equation: "(H'/n^2)' + k0^2*(1 - neff^2/n^2)*H = 0"
                  eigenvalue: neff
                  unknowns: [H]
                  interval: [-inf, inf]
                  parameters: {wl: 1.55, k0: 2*pi/wl}
                  functions: {"n": "x < 0 ? 1.45 : x < 2 ? 2.2 : 1"}
                  count: 3
                  columns: {ng: "neff - wl*D(neff, wl)", core: "integral(H^2, 0, 2)"}
              dipole:
                summary: Conditions as text, and the matrix of x between the modes
                value:
                  equation: "-u'' = lambda*u"
                  interval: [0, 1]
                  left: "u' = 3*u"
                  right: ["u = 0"]
                  count: 3
                  matrices: {X: x*u}
              mathieu:
                summary: Mathieu's equation
                value: {interval: [0, pi], q: 2*cos(2*x), count: 5}
              layers:
                summary: A layered wall, insulated on the left and cooled on the right
                value:
                  interval: [0, 2]
                  p: {breaks: [0.8], pieces: [1, 5]}
                  left: neumann
                  right: {u: 3, pdu: 1}
                  range: [0, 100]
              well:
                summary: Two states of a finite well
                value:
                  interval: [-5, 5]
                  parameters: {depth: 20}
                  q: "abs(x) < 1 ? -depth : 0"
                  count: 2
                  eigenfunctions: {points: 11}
              lossy:
                summary: Every eigenvalue of an absorbing layer in a box
                value:
                  interval: [0, 1]
                  q: "x < 0.5 ? 20i : 0"
                  region: {re: [0, 200], im: [-1, 21]}
                  eigenfunctions: {points: 5}
              hydrogen:
                summary: The s states of hydrogen, between two singular ends
                value: {interval: [0, inf], p: 0.5, q: -1/x, count: 3, eigenfunctions: {points: 5}}
              cladding:
                summary: The guided modes of a slab in an open, lossy cladding
                value:
                  interval: [-inf, inf]
                  q: "abs(x) < 1 ? -20 : 0.5i"
                  region: {re: [-20, -1], im: [-1, 1]}
              profile:
                summary: Modes of a measured speed of sound
                value:
                  interval: [0, 100]
                  parameters: {omega: 2*pi*50}
                  functions:
                    c: {x: [0, 20, 50, 100], "y": [1520, 1505, 1490, 1495], interpolation: cubic}
                  q: -(omega/c(x))^2
                  right: neumann
                  count: 3
              bloch:
                summary: A lattice of point masses at one Bloch phase
                value:
                  interval: [0, 1]
                  interfaces: [{x: 0.5, matrix: [[1, 0], [-2*lambda, 1]]}]
                  coupling: {phase: pi/3}
                  count: 3
          multipart/form-data:
            schema: {$ref: "#/components/schemas/Form"}
      responses:
        "200":
          description: |
            The eigenvalues. A picture shows what `plot` names; or else the first 12 eigenfunctions with the jumps marked if they are
            asked for, and else the eigenvalues by index or in the complex plane.
          content:
            application/json: &answer
              schema: {$ref: "#/components/schemas/Answer"}
            application/x-ndjson: *answer
            text/csv:
              schema:
                description: |
                  A row for each eigenvalue; `warnings` holds their codes. Each of the `columns` follows as `NAME`, and then
                  entry `[m][n]` of each of the `matrices` in row `m` as `NAME.n`. With eigenfunctions each row is repeated
                  for every point, and adds `x`, `u` and `pdu`, or for an `equation` `x`, the unknown and its derivative.
                  What is complex has a second column that ends in `_im`. What is null in JSON is empty.
                type: string
                pattern: "^index,re,im,error,multiplicity,complete,warnings(,[^,\n]+)*\n"
            image/svg+xml: &svg
              schema: {type: string}
            image/png: &png
              schema: {type: string, format: binary}
        "400": &malformed
          description: The body is not JSON, has a key twice, broke off, or is damaged gzip.
          content: &problem
            application/problem+json:
              schema: {$ref: "#/components/schemas/Problem"}
        "413": &large
          description: The body is past its limit, as sent or once unpacked.
          content: *problem
        "415": &coded
          description: The body is not JSON, and its `Content-Encoding` names a coding other than gzip.
          headers:
            Accept-Encoding:
              description: The coding that the service can undo.
              required: true
              schema: {type: string, enum: [gzip]}
          content: *problem
        "422": &refused
          description: A field is at fault, a limit is passed, or the problem is ill-posed or unsupported. A retry would not help.
          content: *problem
        "429": &busy
          description: The queue is full, the wait in it was too long, or the budget for bodies or answers is used up.
          headers: &retry
            Retry-After:
              description: Seconds to wait before a retry.
              required: true
              schema: {type: integer, minimum: 1}
          content: *problem
        "500": &bug
          description: A bug in the service. It costs only this request.
          content: *problem
        "503": &closing
          description: The server is shutting down.
          headers: *retry
          content: *problem
  /eigenvalues/batch:
    post:
      operationId: batch
      summary: Solve a list of problems, or sweep the parameters of one
      description: |
        A fault of the list or the sweep refuses the request; a fault of a problem fails that item alone.
        A batch has limits on its items (100 000), its time (30 s) and its answer (64 MiB). Once the time or
        the size is reached, the items that have ended keep their answers, and the others fail with
        `time_limit` or `limit_exceeded`. A batch stops when its client leaves.
      parameters: [*format, *plot]
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/BatchRequest"}
            examples:
              sweep:
                summary: The levels of a well against its width
                value:
                  problem: {interval: [-inf, inf], q: "abs(x) < width/2 ? -20 : 0", count: 3}
                  sweep: {width: {from: 0.5, to: 3, points: 6}}
              tuning:
                summary: The frequencies of a string against its tension
                value:
                  problem:
                    equation: "T*y'' + omega^2*0.001*y = 0"
                    eigenvalue: omega
                    interval: [0, 0.65]
                    count: 2
                    columns: {hertz: omega/(2*pi)}
                  sweep: {T: [60, 70, 80]}
              bands:
                summary: The bands of a lattice, for two depths
                value:
                  problem: {interval: [0, 1], q: depth*cos(2*pi*x), coupling: {phase: k}, count: 2}
                  sweep: {depth: [5, 20], k: {from: 0, to: pi, points: 5}}
              list:
                summary: Two unrelated problems
                value:
                  problems:
                    - {interval: [0, pi], count: 2}
                    - {interval: [0, 1], q: beta*x, parameters: {beta: 3}, count: 2}
          multipart/form-data:
            schema: {$ref: "#/components/schemas/Form"}
      responses:
        "200":
          description: |
            The items. NDJSON has a line for each as it ends, so not in their order. A picture shows the
            eigenvalues, or the column that `plot` names, against the parameter with the most values; if every item fails, it is refused as the first was.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/BatchAnswer"}
            application/x-ndjson:
              schema: {$ref: "#/components/schemas/BatchLine"}
            text/csv:
              schema:
                description: |
                  `item`, a column for each swept parameter, those of a single problem, and `fault`. An item that has
                  failed or has no eigenvalues has one row. A complex parameter adds `NAME.im`; one that is named like
                  another column is `parameters.NAME`. The table has the columns of all items; those that an item lacks are empty.
                type: string
                pattern: "^item,([^,]+,)*index,re,im,error,multiplicity,complete,warnings(,[^,\n]+)*,fault\n"
            image/svg+xml: *svg
            image/png: *png
        "400": *malformed
        "413": *large
        "415": *coded
        "422": *refused
        "429": *busy
        "500": *bug
        "503": *closing
  /characteristic:
    post:
      operationId: characteristic
      summary: The characteristic function, as a series or on a grid
      description: |
        Φ(λ) is `A u + B p u'` of the right condition, for the solution that starts as `(u, p u') = (-B, A)`
        of the left one, both written with `pdu`. `dirichlet` is `A = 1, B = 0`, and `neumann` is
        `A = 0, B = 1`. The zeros of Φ are the eigenvalues.
      parameters: [*format]
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/CharacteristicRequest"}
            examples:
              series:
                summary: The Taylor coefficients of sin(√λ)/√λ
                value: {interval: [0, 1], series: {center: 0, terms: 4}}
              grid:
                summary: An absorbing layer, around its first two eigenvalues
                value:
                  interval: [0, 1]
                  q: "x < 0.5 ? 20i : 0"
                  grid: {re: [0, 50], im: [0, 20], points: [11, 5]}
          multipart/form-data:
            schema: {$ref: "#/components/schemas/Form"}
      responses:
        "200":
          description: |
            The series or the grid. A picture shows the moduli of the coefficients, or `-log abs(Φ)` over
            the grid with its zeros marked.
          content:
            application/json: &characteristic
              schema:
                oneOf:
                  - $ref: "#/components/schemas/SeriesAnswer"
                  - $ref: "#/components/schemas/GridAnswer"
            application/x-ndjson: *characteristic
            text/csv:
              schema:
                description: A row for each coefficient, or for each point with `re` varying fastest.
                type: string
                pattern: "^(power,re,im|re,im,log_abs,arg)\n"
            image/svg+xml: *svg
            image/png: *png
        "400": *malformed
        "413": *large
        "415": *coded
        "422": *refused
        "429": *busy
        "500": *bug
        "503": *closing
  /describe:
    post:
      operationId: describe
      summary: How a problem is read
      description: |
        Takes any request for eigenvalues, and seeks none. A fault in a field is refused as by `/eigenvalues`; a problem
        that only the solver would refuse is described. The answer is always JSON.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/DescribeRequest"}
            examples:
              beam:
                summary: A stepped cantilever under tension
                value:
                  equation: "(EI*w'')'' - T*w'' = lambda*w"
                  interval: [0, 1]
                  parameters: {T: 3}
                  functions: {EI: "x < 0.5 ? 2 : 1"}
                  right: ["w'' = 0", "(EI*w'')' = T*w'"]
                  samples: {points: 5}
      responses:
        "200":
          description: The problem as it is read.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Description"}
        "400": *malformed
        "413": *large
        "415": *coded
        "422": *refused
        "429": *busy
        "500": *bug
        "503": *closing
  /healthz:
    get:
      operationId: health
      summary: Whether the process is alive
      responses:
        "200": {$ref: "#/components/responses/Ok"}
  /readyz:
    get:
      operationId: readiness
      summary: Whether the server wants requests
      responses:
        "200": {$ref: "#/components/responses/Ok"}
        "503":
          description: The server is shutting down.
          headers: *retry
          content: *problem
  /metrics:
    get:
      operationId: metrics
      summary: Metrics for Prometheus
      responses:
        "200":
          description: The text exposition format.
          content:
            text/plain:
              schema: {type: string}
  /openapi.yaml:
    get:
      operationId: contract
      summary: This document
      responses:
        "200":
          description: The OpenAPI description.
          content:
            application/yaml:
              schema: {type: object}
components:
  responses:
    Ok:
      description: All is well.
      content:
        application/json:
          schema:
            type: object
            required: [status]
            properties:
              status: {type: string, enum: [ok]}
  # Defaults are given in words. Generators take a property with the keyword `default` for one that is
  # always present, and would make a client send it.
  schemas:
    Request:
      type: object
      description: |
        `equation` excludes `p`, `q`, `r`, `form` and `interfaces`.
        `start`, `near`, `range` and `region` exclude each other; `count` goes with the first two.
        `coupling` excludes `left` and `right`, and needs regular ends. An excluded `count`, `start`, `left`
        or `right` that holds its default is taken as absent.
      additionalProperties: false
      required: [interval]
      properties: &request
        interval:
          description: "`[a, b]`, real, with `a < b`; `inf` and `-inf` are allowed."
          allOf: [{$ref: "#/components/schemas/Pair"}]
        equation:
          description: |
            Linear and homogeneous, as in `(k*u')' + omega^2*u = 0`; without `=` it equals 0. What is differentiated is
            continuous, and `delta(x - c)` is Dirac's. A list is a system. The order is free, and
            the eigenvalue may stand anywhere; a query that meets a pole or a branch cut is `unsupported`. If the problem
            is linear in one power of the eigenvalue, there is one row for each value of that power.
          allOf: [{$ref: "#/components/schemas/Formulas"}]
        variable:
          description: Its name in every formula; `x` by default. Tables and samples keep the key `x`.
          type: string
        eigenvalue:
          description: Its name in every formula; `lambda` by default. The rows, `near`, `range`, `region` and `continuum` are values of it.
          type: string
        unknowns:
          description: One name for each equation; by default the names that the request does not define, in order of first use.
          type: array
          minItems: 1
          items: {type: string}
        norm_weight:
          description: "`w` in the norm of the eigenfunctions of an `equation`, `∫ w Σ abs(uⱼ)² dx = 1`; 1 by default."
          allOf: [{$ref: "#/components/schemas/Coefficient"}]
        columns:
          description: |
            Formulas whose values are added to each row under their names. One may hold the eigenvalue and the parameters,
            values of the normalised mode such as `u(0.5)`, `integral(f)` or `integral(f, a, b)` of a formula in the
            variable and the mode, and `D(eigenvalue, parameter)`. A name is an identifier that no row or CSV header has
            already, and in a sweep is not swept.
          type: object
          additionalProperties: {$ref: "#/components/schemas/Formula"}
        matrices:
          description: |
            Formulas `f` in the variable and the mode, such as `x*u`, each of which is answered by the matrix of
            `∫ conj(uₘ) fₙ dx`. A system takes a list with one formula for each unknown, and their integrals are added.
            Entries of matrices and columns count against the limit on samples.
          type: object
          additionalProperties: {$ref: "#/components/schemas/Formulas"}
        p:
          description: Real or complex, of any sign; 1 by default.
          allOf: [{$ref: "#/components/schemas/Coefficient"}]
        q:
          description: Real or complex; 0 by default.
          allOf: [{$ref: "#/components/schemas/Coefficient"}]
        r:
          description: Real or complex, of any sign, and may be 0; 1 by default.
          allOf: [{$ref: "#/components/schemas/Coefficient"}]
        w:
          description: Another name for `r`.
          allOf: [{$ref: "#/components/schemas/Coefficient"}]
        form:
          description: "`spps` reads the equation as `(p u')' + q u = λ r u`, so that its `p` is negative; `standard` by default."
          type: string
          enum: [standard, spps]
        parameters:
          description: Named scalars that every formula may use, those of other parameters included. Names are case-sensitive.
          type: object
          additionalProperties: {$ref: "#/components/schemas/Scalar"}
        functions:
          description: |
            Named coefficients, tables among them, used in formulas as `N2`, `N2(x)` or with any real argument.
            A name may not be that of a parameter or a built-in function.
          type: object
          additionalProperties: {$ref: "#/components/schemas/Coefficient"}
        left: {$ref: "#/components/schemas/Condition"}
        right: {$ref: "#/components/schemas/Condition"}
        coupling: {$ref: "#/components/schemas/Coupling"}
        interfaces:
          type: array
          maxItems: 250000
          items: {$ref: "#/components/schemas/Interface"}
        count:
          description: How many eigenvalues; 10 by default.
          oneOf:
            - {type: integer, minimum: 1, maximum: 100000}
            - $ref: "#/components/schemas/Formula"
        start:
          description: The index of the first one; 0 by default.
          oneOf:
            - {type: integer, minimum: 0, maximum: 1000000000}
            - $ref: "#/components/schemas/Formula"
        near:
          description: Asks for the `count` eigenvalues nearest to this.
          allOf: [{$ref: "#/components/schemas/Scalar"}]
        range:
          description: Asks for every real eigenvalue in `[lo, hi]`.
          allOf: [{$ref: "#/components/schemas/Pair"}]
        region: {$ref: "#/components/schemas/Region"}
        order: {$ref: "#/components/schemas/Order"}
        tolerance:
          description: |
            The wanted error relative to `max(abs(λ), scale)`, where `scale` is `(π / ∫ sqrt(abs(r/p)) dx)²`
            or, where that is 0 or infinite, the gap to a neighbouring eigenvalue or the continuum.
            The default, 1e-12, gets all the digits that double precision gives.
          oneOf:
            - {type: number, minimum: 0, exclusiveMinimum: true, maximum: 1, exclusiveMaximum: true}
            - $ref: "#/components/schemas/Formula"
        eigenfunctions:
          description: Asks for eigenfunctions too; `true` means 201 even points.
          oneOf:
            - type: boolean
            - type: object
              additionalProperties: false
              maxProperties: 1
              properties:
                points:
                  description: So many even points, both ends included; an infinite end is moved to where the functions have died out.
                  oneOf:
                    - {type: integer, minimum: 2, maximum: 2000000}
                    - $ref: "#/components/schemas/Formula"
                x:
                  description: Points of the closed interval, in any order.
                  type: array
                  minItems: 1
                  items: {$ref: "#/components/schemas/Scalar"}
    Form:
      type: object
      description: A request with the files that its tables name, each in a part of its own. Any part may be in gzip.
      required: [request]
      properties:
        request: {description: The JSON of the request., type: string}
        table: {description: A file. Further parts may have any other names., type: string, format: binary}
    BatchRequest:
      oneOf:
        - type: object
          additionalProperties: false
          required: [problems]
          properties:
            problems:
              type: array
              minItems: 1
              maxItems: 100000
              items: {$ref: "#/components/schemas/Request"}
        - type: object
          additionalProperties: false
          required: [problem, sweep]
          properties:
            problem: {$ref: "#/components/schemas/Request"}
            sweep:
              description: |
                The values of each named parameter, which the problem must use or define; they take the place of its own.
                Several names give their product, the last varying fastest. Values are finite, and may use those
                parameters of the problem that do not depend on the sweep.
              type: object
              minProperties: 1
              additionalProperties:
                oneOf:
                  - {type: array, minItems: 1, maxItems: 100000, items: {$ref: "#/components/schemas/Scalar"}}
                  - $ref: "#/components/schemas/SweepRange"
    SweepRange:
      type: object
      description: Both ends are included. They may fall, and may be complex if the spacing is linear.
      additionalProperties: false
      required: [from, to]
      properties:
        from: {$ref: "#/components/schemas/Scalar"}
        to: {$ref: "#/components/schemas/Scalar"}
        points:
          description: At least 2, unless the ends are equal; 51 by default.
          oneOf:
            - {type: integer, minimum: 1, maximum: 100000}
            - $ref: "#/components/schemas/Formula"
        spacing:
          description: "`log` gives equal ratios, and needs ends of one sign; `linear` by default."
          type: string
          enum: [linear, log]
    CharacteristicRequest:
      type: object
      description: A problem with regular ends, one of `series` and `grid`, and no `coupling`. The fields that choose eigenvalues are checked, but have no effect.
      additionalProperties: false
      required: [interval]
      oneOf: [{required: [series]}, {required: [grid]}]
      not: {required: [coupling]}
      properties:
        <<: *request
        series: {$ref: "#/components/schemas/Series"}
        grid: {$ref: "#/components/schemas/Grid"}
    DescribeRequest:
      type: object
      description: A request for eigenvalues, with three more fields.
      additionalProperties: false
      required: [interval]
      properties:
        <<: *request
        samples:
          description: Where the coefficients are sampled; by default at 401 points over the interval, or as far as its break points suggest.
          type: object
          additionalProperties: false
          properties:
            x: {$ref: "#/components/schemas/Pair"}
            points: {type: integer, minimum: 2, maximum: 4001}
        plane:
          description: The box of eigenvalues in which the singular set is wanted.
          type: object
          additionalProperties: false
          required: [re, im]
          properties:
            re: {$ref: "#/components/schemas/Pair"}
            im: {$ref: "#/components/schemas/Pair"}
        scalars:
          description: Further formulas to evaluate with the request's parameters and constant functions.
          type: array
          maxItems: 256
          items: {$ref: "#/components/schemas/Formula"}
    Series:
      type: object
      description: Asks for the first Taylor coefficients of Φ.
      additionalProperties: false
      properties:
        center:
          description: 0 by default.
          allOf: [{$ref: "#/components/schemas/Scalar"}]
        terms:
          description: 20 by default.
          oneOf:
            - {type: integer, minimum: 1, maximum: 256}
            - $ref: "#/components/schemas/Formula"
    Grid:
      type: object
      description: Asks for Φ at even points of a box, its edges included.
      additionalProperties: false
      required: [re, im]
      properties:
        re: {$ref: "#/components/schemas/Pair"}
        im: {$ref: "#/components/schemas/Pair"}
        points:
          description: |
            `[nx, ny]`, with a product of at most 2 000 000, or one number for each side whose ends differ.
            Such a side needs at least 2 points; one with equal ends has 1 unless `[nx, ny]` says otherwise.
            101 by default.
          oneOf:
            - $ref: "#/components/schemas/GridPoints"
            - {type: array, minItems: 2, maxItems: 2, items: {$ref: "#/components/schemas/GridPoints"}}
    GridPoints:
      oneOf:
        - {type: integer, minimum: 1, maximum: 2000000}
        - $ref: "#/components/schemas/Formula"
    Region:
      description: Asks for every eigenvalue in a closed box or disc. Unless the problem is self-adjoint, it must stay clear of a continuum.
      oneOf:
        - type: object
          additionalProperties: false
          required: [re, im]
          properties:
            re: {$ref: "#/components/schemas/Pair"}
            im: {$ref: "#/components/schemas/Pair"}
        - type: object
          additionalProperties: false
          required: [center, radius]
          properties:
            center: {$ref: "#/components/schemas/Scalar"}
            radius: {$ref: "#/components/schemas/Scalar"}
    Formula:
      type: string
      description: An expression such as `2*cos(2*x)` or `pi/2`. A scalar may hold neither the variable nor the eigenvalue, and `p`, `q` and `r` only the variable.
    Formulas:
      oneOf:
        - $ref: "#/components/schemas/Formula"
        - {type: array, minItems: 1, items: {$ref: "#/components/schemas/Formula"}}
    Scalar:
      oneOf:
        - type: number
        - $ref: "#/components/schemas/Formula"
        - type: object
          additionalProperties: false
          minProperties: 1
          properties:
            re: &part
              oneOf: [{type: number}, {$ref: "#/components/schemas/Formula"}]
            im: *part
    Pair:
      type: array
      minItems: 2
      maxItems: 2
      items: {$ref: "#/components/schemas/Scalar"}
    Coefficient:
      oneOf:
        - $ref: "#/components/schemas/Scalar"
        - $ref: "#/components/schemas/Table"
        - $ref: "#/components/schemas/TextTable"
        - type: object
          additionalProperties: false
          required: [breaks, pieces]
          properties:
            breaks:
              description: Points strictly inside the interval, in rising order.
              type: array
              items: {$ref: "#/components/schemas/Scalar"}
            pieces:
              description: One more coefficient than there are breaks.
              type: array
              minItems: 1
              items: {$ref: "#/components/schemas/Coefficient"}
    Table:
      type: object
      description: |
        Unless it is extended, it must cover the part of the interval where it is used, be that all of it, a piece, or a
        branch of a formula. A row with `null`, `""` or a bare `NaN` is left out, with the warning `rows_skipped`.
      additionalProperties: false
      required: [x, "y"]
      properties:
        x:
          description: Real, in rising or falling order. A value given twice is a jump.
          <<: &column
            type: array
            minItems: 2
            maxItems: 250000
            items: {$ref: "#/components/schemas/Cell"}
        "y":
          description: Real or complex, one for each `x`.
          <<: *column
        interpolation: &interpolation
          description: "`cubic` is the not-a-knot spline and `pchip` SciPy's monotone cubic, each begun anew at a jump. With `step`, `y[k]` holds from `x[k]` to `x[k+1]`. `linear` by default."
          type: string
          enum: [linear, cubic, pchip, step]
        extend: &extend
          description: "`constant` holds the first and the last value beyond the rows. `none` by default."
          type: string
          enum: [none, constant]
    Cell:
      description: A scalar, or `null` for none.
      anyOf:
        - $ref: "#/components/schemas/Scalar"
        - {type: number, nullable: true}
    TextTable:
      type: object
      description: |
        A table from two columns of a text, given as either `csv` or `file`. Separators, decimal marks, encodings, titles,
        comments and units are recognised; what is ambiguous is refused with its line.
      additionalProperties: false
      oneOf: [{required: [csv]}, {required: [file]}]
      properties:
        csv: {description: The text itself., type: string}
        file: {description: The name or the file name of a part of a `multipart/form-data` body., type: string}
        x: &choice
          description: A header, or a number from 0. By default `x` is the first column and `y` the second.
          oneOf: [{type: string}, {type: integer, minimum: 0}]
        "y": *choice
        decimal:
          description: The decimal mark, for a file that does not show it.
          type: string
          enum: [".", ","]
        missing:
          description: Numbers that stand for no value, such as -999.
          type: array
          maxItems: 16
          items: {type: number}
        interpolation: *interpolation
        extend: *extend
    Matrix:
      description: An invertible 2×2 matrix, rows first.
      type: array
      minItems: 2
      maxItems: 2
      items: {$ref: "#/components/schemas/Pair"}
    Interface:
      type: object
      description: |
        `(u, p u')(x+) = matrix (u, p u')(x-)`, at a point strictly inside the interval. The entries are
        scalars, or polynomials in `lambda` of degree up to 16.
      additionalProperties: false
      required: [x, matrix]
      properties:
        x: {$ref: "#/components/schemas/Scalar"}
        matrix: {$ref: "#/components/schemas/Matrix"}
    Coupling:
      oneOf:
        - {type: string, enum: [periodic, antiperiodic]}
        - type: object
          description: "`(u, p u')(b) = exp(i phase) matrix (u, p u')(a)`; by default the matrix is the identity and the phase 0."
          additionalProperties: false
          properties:
            matrix: {$ref: "#/components/schemas/Matrix"}
            phase: {$ref: "#/components/schemas/Scalar"}
    Condition:
      description: |
        At a singular end (infinite, or with `1/p`, `q` or `r` not integrable) `dirichlet` and `bounded` both select
        the principal solution, `neumann` is accepted if that solution satisfies it, and a Robin condition is refused.
        `outgoing` selects the wave that leaves the interval, for one equation of second order, and needs `region` or `near`.
        `like` selects another solution at a limit circle.
        At a regular end `bounded` is refused. `dirichlet` by default.
      anyOf:
        - {type: string, enum: [dirichlet, neumann, bounded, outgoing]}
        - type: string
          description: A linear, homogeneous relation such as `u' = 3*u`, read just inside that end.
        - type: array
          description: Such relations, or none. Those of both ends together are as many as the order of the equation.
          items: {type: string}
        - type: object
          description: |
            `A u + B u' = 0` as `{"u": A, "du": B}`, or `A u + B p u' = 0` as `{"u": A, "pdu": B}`. A missing
            term is 0. `A` and `B` are scalars, or polynomials in `lambda` of degree up to 16.
          additionalProperties: false
          minProperties: 1
          not: {required: [du, pdu]}
          properties:
            u: {$ref: "#/components/schemas/Scalar"}
            du: {$ref: "#/components/schemas/Scalar"}
            pdu: {$ref: "#/components/schemas/Scalar"}
        - type: object
          description: |
            `p (u f' - u' f)` tends to 0 for the formula `f` given as `like`, at an end where every solution is square
            integrable with the weight `r`. An `f` for which that limit does not exist, or is always 0, is refused.
            If the end oscillates, a real spectrum has no edge: ask by `range`, `region` or `near`, and `index` is null.
          additionalProperties: false
          required: [like]
          properties:
            like: {$ref: "#/components/schemas/Coefficient"}
    Order:
      description: |
        The order that the rows and their indices follow. `ascending` goes by `re`, then `im`; it is the default
        where the spectrum is known to have a left edge, and is refused elsewhere. `modulus` breaks ties likewise.
        `mode` goes from the spectrum's edge, fundamental first: it ascends from a left edge, descends from a right one,
        as for a waveguide in the form `spps`, and goes by modulus where there is no edge.
        An `equation` in a power `s` of its eigenvalue is ordered by `s`, by default as for `mode`.
      type: string
      enum: [ascending, modulus, mode]
    Answer:
      type: object
      additionalProperties: false
      required: [eigenvalues, order, complete, warnings, timing]
      properties: &spectrum
        eigenvalues:
          type: array
          items: {$ref: "#/components/schemas/Eigenvalue"}
        order: {$ref: "#/components/schemas/Order"}
        complete:
          description: True only when a count shows that no eigenvalue was skipped.
          type: boolean
        continuum:
          description: Where the continuous spectrum starts; present only if there is one.
          type: number
        continuum_im:
          description: The imaginary part of that point, in a lossy medium; present only if it is not 0.
          type: number
        warnings: &warnings
          type: array
          items:
            type: object
            additionalProperties: false
            required: [code, detail]
            properties:
              code:
                description: |
                  `tolerance_missed` when an `error` exceeds the tolerance, `fewer_eigenvalues` when there are fewer
                  rows than `count`, `edge_not_shown` when no count shows that the rows are the first from the
                  spectrum's edge (the detail names the cause), `state_at_edge` when a state may lie too near to the
                  continuum's edge and so has no row, `order_not_by_mode` when the default order by modulus numbers
                  these rows differently from `"order": "mode"`, `infinite_eigenvalue` when a negative power of the
                  eigenvalue is 0 and so has no row, `not_normalised` when the norm of a mode diverges,
                  `fewer_digits` when a derivative by a parameter may have fewer than 8, `rows_skipped` when rows of a
                  table lack a value.
                type: string
              detail: {type: string}
        eigenfunctions:
          oneOf:
            - $ref: "#/components/schemas/Eigenfunctions"
            - $ref: "#/components/schemas/NamedEigenfunctions"
        matrices:
          description: Each of the request's `matrices` under its name.
          type: object
          additionalProperties: {$ref: "#/components/schemas/ModeMatrix"}
        timing: {$ref: "#/components/schemas/Timing"}
    BatchAnswer:
      type: object
      additionalProperties: false
      required: [results]
      properties:
        results:
          description: One for each item, in order. An item's `queue_ms` counts from the arrival of the batch.
          type: array
          items:
            oneOf:
              - type: object
                title: Solved item
                additionalProperties: false
                required: [parameters, eigenvalues, order, complete, warnings, timing]
                properties: &solved
                  <<: *spectrum
                  parameters: {$ref: "#/components/schemas/ItemParameters"}
              - type: object
                title: Failed item
                description: Its pointers lead into the whole batch. It has `parameters` in a sweep.
                additionalProperties: false
                required: [error]
                properties: &failed
                  parameters: {$ref: "#/components/schemas/ItemParameters"}
                  error: {$ref: "#/components/schemas/Problem"}
    BatchLine:
      description: One line of a stream. A stream is whole once it has `total` lines.
      oneOf:
        - type: object
          title: Solved item
          additionalProperties: false
          required: [item, total, parameters, eigenvalues, order, complete, warnings, timing]
          properties:
            <<: *solved
            item: &item {type: integer, minimum: 0, description: The place in the batch.}
            total: &total {type: integer, minimum: 1}
        - type: object
          title: Failed item
          additionalProperties: false
          required: [item, total, error]
          properties:
            <<: *failed
            item: *item
            total: *total
    ItemParameters:
      description: The swept values or, in a list, the problem's own parameters, as numbers unless they are infinite.
      type: object
      additionalProperties: {$ref: "#/components/schemas/Scalar"}
    SeriesAnswer:
      type: object
      additionalProperties: false
      required: [center, coefficients, timing]
      properties:
        center: {$ref: "#/components/schemas/Complex"}
        coefficients:
          description: Entry `k` multiplies `(λ - center)^k`. One below the range of double precision is 0.
          type: array
          items: {$ref: "#/components/schemas/Complex"}
        warnings: *warnings
        timing: {$ref: "#/components/schemas/Timing"}
    GridAnswer:
      type: object
      description: Entry `[k][j]` of `log_abs` and `arg` belongs to `λ = re[j] + i im[k]`.
      additionalProperties: false
      required: [re, im, log_abs, arg, timing]
      properties:
        re: &numbers {type: array, items: {type: number}}
        im: *numbers
        log_abs:
          description: The natural logarithm of `abs(Φ)`, or of its rounding error where Φ comes out as 0.
          type: array
          items: *numbers
        arg:
          description: The argument of Φ, from -π to π.
          type: array
          items: *numbers
        warnings: *warnings
        timing: {$ref: "#/components/schemas/Timing"}
    Complex:
      type: object
      additionalProperties: false
      required: [re, im]
      properties:
        re: {type: number}
        im: {type: number}
    Timing:
      type: object
      additionalProperties: false
      required: [queue_ms, solve_ms]
      properties:
        queue_ms: {type: number, minimum: 0}
        solve_ms: {type: number, minimum: 0}
    Eigenvalue:
      type: object
      description: Each of the request's `columns` adds `NAME`, and `NAME_im` if it is complex. They are null where there is no value.
      additionalProperties: {type: number, nullable: true}
      required: [index, re, im, error, multiplicity]
      properties:
        index:
          description: The place in the order, from 0. It may be null only under `near`, `range` or `region` in a problem that is not self-adjoint.
          type: integer
          minimum: 0
          nullable: true
        re: {type: number}
        im:
          description: Exactly 0 in a self-adjoint problem, unless the row is the root of a negative value.
          type: number
        error:
          description: An estimate of the absolute error that errs on the safe side.
          type: number
          minimum: 0
        multiplicity: {type: integer, minimum: 1}
    Eigenfunctions:
      type: object
      description: |
        Those of `p`, `q` and `r`, normalised to `∫ abs(u)² abs(r) dx = 1`, with the first non-zero of `u` and `p u'` at the left end
        real and positive. `u_im` and `pdu_im` are present only when the functions are complex. At an interface
        the value is the one from the right. At a singular end it is the limit, and the sign goes by `u` just inside.
      additionalProperties: false
      required: [x, u, pdu]
      properties:
        x: {type: array, items: {type: number}}
        u: {$ref: "#/components/schemas/Samples"}
        pdu: {$ref: "#/components/schemas/Samples"}
        u_im: {$ref: "#/components/schemas/Samples"}
        pdu_im: {$ref: "#/components/schemas/Samples"}
    NamedEigenfunctions:
      type: object
      description: |
        Those of an `equation`: each unknown and its derivatives below its order, under their names, as `w` and `w'`. They
        are normalised with `norm_weight`; where that norm diverges, the largest sample is 1. `im` is present only when they are complex.
      additionalProperties: false
      required: [x, re]
      properties:
        x: {type: array, items: {type: number}}
        re: &named
          type: object
          additionalProperties: {$ref: "#/components/schemas/Samples"}
        im: *named
    ModeMatrix:
      type: object
      description: Entry `[m][n]` belongs to rows `m` and `n` of `eigenvalues`, and is null where it has no value. `im` is present only when the matrix is complex.
      additionalProperties: false
      required: [re]
      properties:
        re: &entries
          type: array
          items:
            type: array
            items: {type: number, nullable: true}
        im: *entries
    Samples:
      description: One list for each row of `eigenvalues`, with one value for each `x`; null where it is infinite.
      type: array
      items:
        type: array
        items: {type: number, nullable: true}
    MathML:
      type: string
      description: A `math` element of MathML Core. What comes from the request is only ever text in it.
      pattern: "^<math "
    MathMLs:
      type: array
      items: {$ref: "#/components/schemas/MathML"}
    Extended:
      oneOf: [{type: number}, {type: string, enum: [inf, -inf]}]
    ExtendedComplex:
      type: object
      additionalProperties: false
      required: [re, im]
      properties: &parts
        re: {$ref: "#/components/schemas/Extended"}
        im: {$ref: "#/components/schemas/Extended"}
    End:
      type: object
      additionalProperties: false
      required: [x, at, kind, takes, conditions]
      properties:
        x: {$ref: "#/components/schemas/Extended"}
        at: {$ref: "#/components/schemas/MathML"}
        kind:
          description: That of a finite end is `unknown` if the solver refuses the coefficients.
          type: string
          enum: [regular, singular, infinite, unknown]
        takes:
          description: What selects the solutions there. For `like`, `conditions` holds its formula.
          type: string
          enum: [conditions, principal, outgoing, like, coupling, none]
        conditions: {$ref: "#/components/schemas/MathMLs"}
    Description:
      type: object
      additionalProperties: false
      required: [variable, eigenvalue, symbols, equations, domain, definitions, unknowns, form, power, continuous,
        left, right, coupling, interfaces, breaks, all_breaks, parameters, search, samples, scalars]
      properties:
        variable: {type: string}
        eigenvalue: {type: string}
        symbols:
          description: The letter of each name that spells one, as `ω` for `omega`.
          type: object
          additionalProperties: {type: string}
        equations: {$ref: "#/components/schemas/MathMLs"}
        domain: {$ref: "#/components/schemas/MathML"}
        definitions:
          description: "`p`, `q` and `r` if there is no `equation`, and the first 100 `functions`."
          type: array
          items:
            type: object
            additionalProperties: false
            required: [name, mathml, constant]
            properties:
              name: {type: string}
              mathml: {$ref: "#/components/schemas/MathML"}
              constant: {type: boolean, description: Whether it is written as a plain number.}
              file:
                description: What was read of a table from a text or a file.
                type: object
                additionalProperties: false
                required: [rows, x, headers]
                properties:
                  rows: {type: integer}
                  x: {type: array, items: {type: number}, description: Its least and its greatest.}
                  headers: {type: array, items: {type: string}}
        unknowns:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [name, order]
            properties:
              name: {type: string}
              order: {type: integer, minimum: 0}
        form: {type: string, enum: [sturm_liouville, system], description: What the problem is reduced to.}
        power: {type: integer, description: The power of the eigenvalue that is solved for.}
        continuous: {$ref: "#/components/schemas/MathMLs"}
        left: {$ref: "#/components/schemas/End"}
        right: {$ref: "#/components/schemas/End"}
        coupling: {$ref: "#/components/schemas/MathMLs"}
        interfaces: {$ref: "#/components/schemas/MathMLs"}
        breaks:
          description: Inner points where a coefficient is not analytic, in rising order. A delta is an `interface`.
          type: array
          maxItems: 1000
          items:
            type: object
            additionalProperties: false
            required: [x, kind]
            properties:
              x: {type: number}
              kind: {type: string, enum: [kink, jump, interface]}
        all_breaks: {type: boolean, description: False if some are not listed.}
        parameters:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [name, re, im, used, derived]
            properties:
              name: {type: string}
              re: {$ref: "#/components/schemas/Extended"}
              im: {$ref: "#/components/schemas/Extended"}
              used: {type: boolean, description: "Whether any other field holds it, if only through a definition."}
              derived: {type: boolean, description: Whether it follows from other parameters.}
        search:
          description: The value of `near`, of `range` (as `re`) or of `region`.
          type: object
          additionalProperties: false
          properties:
            near: {$ref: "#/components/schemas/Complex"}
            re: {type: array, items: {$ref: "#/components/schemas/Extended"}}
            im: {type: array, items: {type: number}}
            center: {$ref: "#/components/schemas/Complex"}
            radius: {type: number}
        samples:
          description: The first 16 definitions that depend on `x` alone. A break point is there twice, for either limit.
          type: object
          additionalProperties: false
          required: [x, re, im]
          properties:
            x: {type: array, items: {type: number}}
            re: &sampled
              type: object
              additionalProperties: {type: array, items: {type: number, nullable: true}}
            im: *sampled
            potential:
              description: In Sturm–Liouville form, the real part of the eigenvalue whose power is `q/r`.
              type: array
              items: {type: number, nullable: true}
        scalars:
          description: The value of each of the request's, or null if it has none.
          type: array
          items: {type: object, nullable: true, properties: *parts}
        warnings: *warnings
        singular_set:
          description: Present if the problem has poles, branch cuts or a continuum.
          type: object
          additionalProperties: false
          required: [cells]
          properties:
            cells:
              description: Boxes `[re lo, re hi, im lo, im hi]` that cover its part in the request's `plane`.
              type: array
              items: {type: array, minItems: 4, maxItems: 4, items: {type: number}}
    Problem:
      description: The problem details of RFC 9457.
      type: object
      additionalProperties: false
      required: [type, title, status, code, detail]
      properties:
        type: {type: string, enum: ["about:blank"]}
        title: {type: string}
        status: {type: integer}
        code:
          description: Stable; for programs. `client_left` reaches only a client that has closed its side of the connection.
          type: string
          enum:
            - invalid_json
            - duplicate_key
            - unreadable_body
            - not_found
            - method_not_allowed
            - body_too_large
            - unsupported_encoding
            - invalid_request
            - ill_posed
            - unsupported
            - limit_exceeded
            - unresolved
            - time_limit
            - queue_full
            - queue_timeout
            - buffers_full
            - client_left
            - internal_error
            - shutting_down
        detail:
          description: What to change; for people.
          type: string
        errors:
          description: The fields at fault, up to 100 at once.
          type: array
          items:
            type: object
            additionalProperties: false
            required: [pointer, detail]
            properties:
              pointer:
                description: An RFC 6901 pointer, with the keys spelt as in the request.
                type: string
              detail: {type: string}
