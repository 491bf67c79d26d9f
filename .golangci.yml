version: "2"

run:
  tests: true
  # Editors and CI may lint at the same time.
  allow-parallel-runners: true

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - gocritic
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - usestdlibvars
  settings:
    depguard:
      # Each rule names the project's packages that a folder may import.
      rules:
        cmd:
          list-mode: lax
          files: ["**/cmd/server/**", "!$test"]
          allow: [spps/api, spps/internal/handlers, spps/internal/jobs, spps/internal/spec, spps/internal/render, spps/internal/solver, spps/internal/web]
          deny: &project
            - pkg: spps/
              desc: imports go one way; see docs/architecture.md
        handlers:
          list-mode: lax
          files: ["**/internal/handlers/**", "!$test"]
          allow: [spps/api, spps/internal/describe$, spps/internal/equation$, spps/internal/quantity$, spps/internal/sensitivity$, spps/internal/fault, spps/internal/handlers/, spps/internal/jobs, spps/internal/spec, spps/internal/render, spps/internal/solver$, spps/internal/web]
          deny: *project
        spec:
          list-mode: lax
          files: ["**/internal/spec/**", "!$test"]
          allow: [spps/internal/spec/, spps/internal/coefficient, spps/internal/describe$, spps/internal/formula/tree$, spps/internal/equation, spps/internal/fault, spps/internal/formula$, spps/internal/quantity$, spps/internal/solver$]
          deny: *project
        equation:
          list-mode: lax
          files: ["**/internal/equation/*.go", "!$test"]
          allow: [spps/internal/equation/singular$, spps/internal/fault$, spps/internal/formula$, spps/internal/num$, spps/internal/solver$, spps/internal/solver/system$, spps/internal/solver/zeros$]
          deny: *project
        equation-reduce:
          list-mode: lax
          files: ["**/internal/equation/reduce/*.go", "!$test"]
          allow: [spps/internal/coefficient$, spps/internal/equation$, spps/internal/equation/ends$, spps/internal/equation/singular$, spps/internal/fault$, spps/internal/formula$, spps/internal/formula/analytic$, spps/internal/formula/expr$, spps/internal/formula/interval$, spps/internal/formula/symbolic$, spps/internal/formula/syntax$, spps/internal/num$, spps/internal/solver$, spps/internal/solver/mesh$, spps/internal/solver/system$, spps/internal/solver/zeros$]
          deny: *project
        quantity:
          list-mode: lax
          files: ["**/internal/quantity/*.go", "!$test"]
          allow: [spps/internal/equation$, spps/internal/fault$, spps/internal/formula$, spps/internal/formula/breaks$, spps/internal/formula/expr$, spps/internal/formula/interval$, spps/internal/formula/symbolic$, spps/internal/formula/syntax$, spps/internal/num$, spps/internal/quantity/, spps/internal/solver$]
          deny: *project
        quantity-integrand:
          list-mode: lax
          files: ["**/internal/quantity/integrand/*.go", "!$test"]
          allow: [spps/internal/formula/breaks$, spps/internal/formula/eval$, spps/internal/formula/expr$, spps/internal/formula/syntax$, spps/internal/num$, spps/internal/quantity/quadrature$]
          deny: *project
        quantity-quadrature:
          list-mode: lax
          files: ["**/internal/quantity/quadrature/*.go", "!$test"]
          allow: [spps/internal/num$]
          deny: *project
        equation-singular:
          list-mode: lax
          files: ["**/internal/equation/singular/*.go", "!$test"]
          allow: [spps/internal/formula/analytic$, spps/internal/formula/breaks$, spps/internal/formula/eval$, spps/internal/formula/expr$, spps/internal/formula/interval$, spps/internal/formula/symbolic$, spps/internal/num$, spps/internal/solver/spectrum$, spps/internal/solver/zeros$]
          deny: *project
        describe:
          list-mode: lax
          files: ["**/internal/describe/*.go", "!$test"]
          allow: [spps/internal/describe/, spps/internal/equation$, spps/internal/formula$, spps/internal/formula/expr$, spps/internal/formula/tree$, spps/internal/num$, spps/internal/solver$]
          deny: *project
        describe-parts:
          list-mode: lax
          files: ["**/internal/describe/*/*.go", "!$test"]
          allow: [spps/internal/formula/tree$]
          deny: *project
        formula-tree:
          list-mode: lax
          files: ["**/internal/formula/tree/*.go", "!$test"]
          deny: *project
        sensitivity:
          list-mode: lax
          files: ["**/internal/sensitivity/**", "!$test"]
          allow: [spps/internal/equation$, spps/internal/num$, spps/internal/solver$]
          deny: *project
        render:
          list-mode: lax
          files: ["**/internal/render/**", "!$test"]
          allow: [spps/internal/render/, spps/internal/num$, spps/internal/quantity$, spps/internal/solver$]
          deny: *project
        coefficient:
          list-mode: lax
          files: ["**/internal/coefficient/*.go", "!$test"]
          allow: [spps/internal/fault$, spps/internal/formula$, spps/internal/formula/algebra$, spps/internal/formula/analytic$, spps/internal/formula/eval$, spps/internal/num$, spps/internal/solver/mesh$, spps/internal/solver/system$]
          deny: *project
        formula:
          list-mode: lax
          files: ["**/internal/formula/*.go", "!$test"]
          allow: [spps/internal/formula/breaks$, spps/internal/formula/eval$, spps/internal/formula/expr$, spps/internal/formula/interval$, spps/internal/formula/spline$, spps/internal/formula/syntax$, spps/internal/formula/tree$, spps/internal/num$]
          deny: *project
        formula-algebra:
          list-mode: lax
          files: ["**/internal/formula/algebra/*.go", "!$test"]
          allow: [spps/internal/formula/eval$, spps/internal/formula/expr$, spps/internal/formula/realmath$, spps/internal/num$]
          deny: *project
        formula-ball:
          list-mode: lax
          files: ["**/internal/formula/ball/*.go", "!$test"]
          allow: [spps/internal/formula/bigmath$, spps/internal/num$]
          deny: *project
        formula-bigmath:
          list-mode: lax
          files: ["**/internal/formula/bigmath/*.go", "!$test"]
          deny: *project
        formula-breaks:
          list-mode: lax
          files: ["**/internal/formula/breaks/*.go", "!$test"]
          allow: [spps/internal/formula/doubledouble$, spps/internal/formula/eval$, spps/internal/formula/expr$, spps/internal/formula/interval$, spps/internal/formula/realmath$, spps/internal/formula/spline$, spps/internal/num$]
          deny: *project
        formula-doubledouble:
          list-mode: lax
          files: ["**/internal/formula/doubledouble/*.go", "!$test"]
          allow: [spps/internal/num$]
          deny: *project
        formula-eval:
          list-mode: lax
          files: ["**/internal/formula/eval/*.go", "!$test"]
          allow: [spps/internal/formula/ball$, spps/internal/formula/doubledouble$, spps/internal/formula/expr$, spps/internal/formula/interval$, spps/internal/formula/majorant$, spps/internal/formula/realmath$, spps/internal/num$, spps/internal/simd$]
          deny: *project
        formula-expr:
          list-mode: lax
          files: ["**/internal/formula/expr/*.go", "!$test"]
          allow: [spps/internal/formula/ball$, spps/internal/formula/doubledouble$, spps/internal/formula/interval$, spps/internal/formula/realmath$, spps/internal/num$, spps/internal/simd$]
          deny: *project
        formula-interval:
          list-mode: lax
          files: ["**/internal/formula/interval/*.go", "!$test"]
          allow: [spps/internal/formula/realmath$, spps/internal/num$]
          deny: *project
        formula-majorant:
          list-mode: lax
          files: ["**/internal/formula/majorant/*.go", "!$test"]
          allow: [spps/internal/formula/expr$, spps/internal/formula/interval$, spps/internal/formula/realmath$, spps/internal/num$]
          deny: *project
        formula-realmath:
          list-mode: lax
          files: ["**/internal/formula/realmath/*.go", "!$test"]
          allow: [spps/internal/formula/doubledouble$, spps/internal/num$]
          deny: *project
        formula-spline:
          list-mode: lax
          files: ["**/internal/formula/spline/*.go", "!$test"]
          allow: [spps/internal/formula/expr$, spps/internal/formula/interval$, spps/internal/num$]
          deny: *project
        equation-ends:
          list-mode: lax
          files: ["**/internal/equation/ends/*.go", "!$test"]
          allow: [spps/internal/coefficient$, spps/internal/equation/ends/chart$, spps/internal/equation/ends/circle$, spps/internal/equation/ends/frobenius$, spps/internal/equation/ends/tail$, spps/internal/equation/singular$, spps/internal/fault$, spps/internal/formula$, spps/internal/formula/algebra$, spps/internal/formula/analytic$, spps/internal/formula/breaks$, spps/internal/formula/eval$, spps/internal/formula/expr$, spps/internal/formula/symbolic$, spps/internal/num$, spps/internal/num/cmat$, spps/internal/solver/limitcircle$, spps/internal/solver/mesh$, spps/internal/solver/normalform$, spps/internal/solver/system$, spps/internal/solver/zeros$]
          deny: *project
        equation-ends-chart:
          list-mode: lax
          files: ["**/internal/equation/ends/chart/*.go", "!$test"]
          allow: [spps/internal/formula/expr$]
          deny: *project
        equation-ends-circle:
          list-mode: lax
          files: ["**/internal/equation/ends/circle/*.go", "!$test"]
          allow: [spps/internal/equation/ends/chart$, spps/internal/fault$, spps/internal/num$, spps/internal/solver/limitcircle$, spps/internal/solver/mesh$, spps/internal/solver/normalform$, spps/internal/solver/system$]
          deny: *project
        equation-ends-frobenius:
          list-mode: lax
          files: ["**/internal/equation/ends/frobenius/*.go", "!$test"]
          allow: [spps/internal/equation/ends/chart$, spps/internal/fault$, spps/internal/formula/analytic$, spps/internal/formula/eval$, spps/internal/formula/puiseux$, spps/internal/num$, spps/internal/num/cmat$, spps/internal/solver/spectrum$, spps/internal/solver/system$, spps/internal/solver/system/balance$, spps/internal/solver/zeros$]
          deny: *project
        equation-ends-tail:
          list-mode: lax
          files: ["**/internal/equation/ends/tail/*.go", "!$test"]
          allow: [spps/internal/equation/ends/chart$, spps/internal/equation/singular$, spps/internal/formula/algebra$, spps/internal/formula/analytic$, spps/internal/formula/eval$, spps/internal/formula/expr$, spps/internal/formula/interval$, spps/internal/formula/symbolic$, spps/internal/num$, spps/internal/num/cmat$, spps/internal/solver/mesh$, spps/internal/solver/spectrum$, spps/internal/solver/system$, spps/internal/solver/system/balance$, spps/internal/solver/zeros$]
          deny: *project
        formula-puiseux:
          list-mode: lax
          files: ["**/internal/formula/puiseux/*.go", "!$test"]
          allow: [spps/internal/formula/analytic$, spps/internal/num$]
          deny: *project
        num-cmat:
          list-mode: lax
          files: ["**/internal/num/cmat/*.go", "!$test"]
          allow: [spps/internal/num$]
          deny: *project
        formula-analytic:
          list-mode: lax
          files: ["**/internal/formula/analytic/*.go", "!$test"]
          allow: [spps/internal/formula/interval$, spps/internal/num$]
          deny: *project
        formula-symbolic:
          list-mode: lax
          files: ["**/internal/formula/symbolic/*.go", "!$test"]
          allow: [spps/internal/fault$, spps/internal/formula/algebra$, spps/internal/formula/analytic$, spps/internal/formula/breaks$, spps/internal/formula/eval$, spps/internal/formula/expr$, spps/internal/formula/interval$, spps/internal/formula/spline$, spps/internal/num$]
          deny: *project
        formula-syntax:
          list-mode: lax
          files: ["**/internal/formula/syntax/*.go", "!$test"]
          allow: [spps/internal/formula/breaks$, spps/internal/formula/expr$, spps/internal/formula/interval$, spps/internal/formula/realmath$, spps/internal/formula/tree$, spps/internal/num$]
          deny: *project
        solver:
          list-mode: lax
          files: ["**/internal/solver/*.go", "!$test"]
          allow: [spps/internal/fault$, spps/internal/num$, spps/internal/simd$, spps/internal/solver/cauchy$, spps/internal/solver/chain$, spps/internal/solver/cutoff$, spps/internal/solver/endpoint$, spps/internal/solver/limitcircle$, spps/internal/solver/mesh$, spps/internal/solver/modes$, spps/internal/solver/paneltree$, spps/internal/solver/prufer$, spps/internal/solver/spectrum$, spps/internal/solver/system$, spps/internal/solver/system/frames$, spps/internal/solver/system/hamilton$, spps/internal/solver/system/panels$, spps/internal/solver/system/shapes$, spps/internal/solver/transfer$, spps/internal/solver/zeros$]
          deny: *project
        solver-chain:
          list-mode: lax
          files: ["**/internal/solver/chain/*.go", "!$test"]
          allow: [spps/internal/num$, spps/internal/simd$, spps/internal/solver/transfer$]
          deny: *project
        solver-cauchy:
          list-mode: lax
          files: ["**/internal/solver/cauchy/*.go", "!$test"]
          allow: [spps/internal/num$, spps/internal/solver/zeros$]
          deny: *project
        solver-cutoff:
          list-mode: lax
          files: ["**/internal/solver/cutoff/*.go", "!$test"]
          allow: [spps/internal/fault$, spps/internal/formula/interval$, spps/internal/num$, spps/internal/solver/mesh$]
          deny: *project
        solver-endpoint:
          list-mode: lax
          files: ["**/internal/solver/endpoint/*.go", "!$test"]
          allow: [spps/internal/fault$, spps/internal/num$, spps/internal/solver/chain$, spps/internal/solver/gauss$, spps/internal/solver/limitcircle$, spps/internal/solver/mesh$, spps/internal/solver/normalform$]
          deny: *project
        solver-gauss:
          list-mode: lax
          files: ["**/internal/solver/gauss/*.go", "!$test"]
          allow: [spps/internal/num$, spps/internal/simd$]
          deny: *project
        solver-limitcircle:
          list-mode: lax
          files: ["**/internal/solver/limitcircle/*.go", "!$test"]
          allow: [spps/internal/fault$, spps/internal/num$, spps/internal/solver/gauss$, spps/internal/solver/mesh$, spps/internal/solver/normalform$]
          deny: *project
        solver-mesh:
          list-mode: lax
          files: ["**/internal/solver/mesh/*.go", "!$test"]
          allow: [spps/internal/fault$, spps/internal/num$, spps/internal/simd$, spps/internal/solver/gauss$]
          deny: *project
        solver-modes:
          list-mode: lax
          files: ["**/internal/solver/modes/*.go", "!$test"]
          allow: [spps/internal/fault$, spps/internal/num$, spps/internal/solver/chain$, spps/internal/solver/endpoint$, spps/internal/solver/gauss$, spps/internal/solver/mesh$, spps/internal/solver/paneltree$]
          deny: *project
        solver-normalform:
          list-mode: lax
          files: ["**/internal/solver/normalform/*.go", "!$test"]
          allow: [spps/internal/fault$, spps/internal/num$, spps/internal/solver/gauss$, spps/internal/solver/mesh$]
          deny: *project
        solver-paneltree:
          list-mode: lax
          files: ["**/internal/solver/paneltree/*.go", "!$test"]
          allow: [spps/internal/fault$, spps/internal/num$, spps/internal/simd$, spps/internal/solver/chain$, spps/internal/solver/endpoint$, spps/internal/solver/gauss$, spps/internal/solver/limitcircle$, spps/internal/solver/mesh$, spps/internal/solver/normalform$, spps/internal/solver/transfer$]
          deny: *project
        solver-prufer:
          list-mode: lax
          files: ["**/internal/solver/prufer/*.go", "!$test"]
          allow: [spps/internal/fault$, spps/internal/num$, spps/internal/simd$, spps/internal/solver/chain$, spps/internal/solver/paneltree$, spps/internal/solver/transfer$]
          deny: *project
        solver-rewriting:
          list-mode: lax
          files: ["**/internal/solver/rewriting/*.go", "!$test"]
          deny: *project
        solver-spectrum:
          list-mode: lax
          files: ["**/internal/solver/spectrum/*.go", "!$test"]
          allow: [spps/internal/fault$, spps/internal/num$, spps/internal/solver/zeros$]
          deny: *project
        solver-system:
          list-mode: lax
          files: ["**/internal/solver/system/*.go", "!$test"]
          allow: [spps/internal/num$, spps/internal/solver/gauss$, spps/internal/solver/mesh$, spps/internal/solver/zeros$]
          deny: *project
        solver-system-balance:
          list-mode: lax
          files: ["**/internal/solver/system/balance/*.go", "!$test"]
          allow: [spps/internal/num$]
          deny: *project
        solver-system-frames:
          list-mode: lax
          files: ["**/internal/solver/system/frames/*.go", "!$test"]
          allow: [spps/internal/fault$, spps/internal/num$, spps/internal/simd$, spps/internal/solver/spectrum$, spps/internal/solver/system$, spps/internal/solver/system/panels$, spps/internal/solver/zeros$]
          deny: *project
        solver-system-hamilton:
          list-mode: lax
          files: ["**/internal/solver/system/hamilton/*.go", "!$test"]
          allow: [spps/internal/num$, spps/internal/num/cmat$, spps/internal/simd$, spps/internal/solver/gauss$, spps/internal/solver/system$, spps/internal/solver/system/frames$, spps/internal/solver/system/panels$]
          deny: *project
        solver-system-panels:
          list-mode: lax
          files: ["**/internal/solver/system/panels/*.go", "!$test"]
          allow: [spps/internal/fault$, spps/internal/num$, spps/internal/num/cmat$, spps/internal/simd$, spps/internal/solver/gauss$, spps/internal/solver/mesh$, spps/internal/solver/system$, spps/internal/solver/system/balance$, spps/internal/solver/zeros$]
          deny: *project
        solver-system-shapes:
          list-mode: lax
          files: ["**/internal/solver/system/shapes/*.go", "!$test"]
          allow: [spps/internal/fault$, spps/internal/num$, spps/internal/num/cmat$, spps/internal/simd$, spps/internal/solver/gauss$, spps/internal/solver/mesh$, spps/internal/solver/system$, spps/internal/solver/system/frames$, spps/internal/solver/system/panels$]
          deny: *project
        solver-transfer:
          list-mode: lax
          files: ["**/internal/solver/transfer/*.go", "!$test"]
          allow: [spps/internal/num$, spps/internal/simd$, spps/internal/solver/gauss$]
          deny: *project
        solver-zeros:
          list-mode: lax
          files: ["**/internal/solver/zeros/*.go", "!$test"]
          allow: [spps/internal/num$]
          deny: *project
        # The reference values are independent only while they share no code with the product.
        leaves:
          list-mode: lax
          files: ["**/api/*.go", "**/internal/fault/**", "**/internal/num/*.go", "**/internal/jobs/**", "**/internal/web/**", "**/internal/simd/*.go", "**/internal/reference/**", "!$test"]
          deny: *project
        reference:
          list-mode: lax
          files: ["!$test", "!**/*test/*.go"]
          deny:
            - {pkg: spps/internal/reference, desc: it is for tests only}
            - {pkg: spps/internal/formula/formulatest, desc: it is for tests only}
            - {pkg: spps/internal/simd/simdtest, desc: it is for tests only}
            - {pkg: spps/internal/solver/mesh/meshtest, desc: it is for tests only}
            - {pkg: spps/internal/solver/system/systemtest, desc: it is for tests only}
            - {pkg: spps/internal/solver/treetest, desc: it is for tests only}
        plots:
          list-mode: lax
          files: ["!**/internal/render/**", "!$test"]
          deny:
            - {pkg: gonum.org/v1/plot, desc: pictures belong to render}
        transport:
          list-mode: lax
          files: ["**/internal/solver/**", "**/internal/formula/**", "**/internal/simd/**", "**/internal/jobs/**", "!$test"]
          deny:
            - {pkg: net/http, desc: HTTP belongs to handlers}
            - {pkg: encoding/json, desc: JSON belongs to spec and render}
            - {pkg: go.uber.org/zap, desc: logging belongs to handlers}

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
