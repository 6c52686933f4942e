version: "2"
linters:
  default: standard
  enable: [bodyclose, copyloopvar, errorlint, gocritic, intrange, misspell, nilerr, nolintlint, revive, testifylint, unconvert, unparam, usetesting]
  settings:
    errcheck:
      exclude-functions: ["(*os.File).Close"] # where a write depends on it, the code checks it
    nolintlint: {require-explanation: true, require-specific: true}
    revive:
      rules: [{name: exported}, {name: package-comments}, {name: context-as-argument}, {name: error-return}, {name: error-naming}, {name: indent-error-flow}, {name: var-naming}]
issues: {max-issues-per-linter: 0, max-same-issues: 0}
formatters:
  enable: [gofmt, goimports]
  settings:
    goimports: {local-prefixes: [github.com/quanta-sim/quanta]}
