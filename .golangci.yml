version: "2"
linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - errorlint
    - gocritic
    - intrange
    - misspell
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
  settings:
    # Imports point down this order. A rule covers a whole wing, so a new package needs none.
    #
    #   cmd, internal/cli
    #   internal/lab
    #   the root package | internal/server
    #   internal/web, internal/remote
    #   internal/files
    #   internal/graph, internal/questions
    #   actors
    #   coordinator | clusteractor
    #   hullshard | lca
    #   internal/engine
    #   messages
    #   internal/model
    #
    # A bar parts two that may not import each other. Tests are exempt, so any of them can use the lab.
    depguard:
      rules:
        # The lab may import anything but the command line.
        lab:
          files:
            - "${config-path}/internal/lab/**"
            - "!$test"
          deny:
            - &cli { pkg: github.com/kinetic-mst/kmst/internal/cli, desc: cli is above this wing }
        # The server and the Go API stand side by side, and neither imports the other.
        server:
          files:
            - "${config-path}/internal/server/**"
            - "!$test"
          deny:
            - *cli
            - &lab { pkg: github.com/kinetic-mst/kmst/internal/lab, desc: lab is above this wing }
            - &root { pkg: github.com/kinetic-mst/kmst$, desc: the Go API is above this wing }
        # The Go API is the root package.
        api:
          files:
            - "${config-path}/*.go"
            - "!$test"
          deny:
            - *cli
            - *lab
            - &server { pkg: github.com/kinetic-mst/kmst/internal/server, desc: server is above this wing }
        # Pages, and the client of a deployment.
        web-and-remote:
          files:
            - "${config-path}/internal/web/**"
            - "${config-path}/internal/remote/**"
            - "!$test"
          deny:
            - *cli
            - *lab
            - *server
            - *root
        # Reading and writing files.
        files:
          files:
            - "${config-path}/internal/files/**"
            - "!$test"
          deny:
            - *cli
            - *lab
            - *server
            - *root
            - &web { pkg: github.com/kinetic-mst/kmst/internal/web, desc: web is above this wing }
            - &remote { pkg: github.com/kinetic-mst/kmst/internal/remote, desc: remote is above this wing }
        # Names, ages and records, and the questions asked of a graph.
        graph-and-questions:
          files:
            - "${config-path}/internal/graph/**"
            - "${config-path}/internal/questions/**"
            - "!$test"
          deny:
            - *cli
            - *lab
            - *server
            - *root
            - *web
            - *remote
            - &files { pkg: github.com/kinetic-mst/kmst/internal/files, desc: files is above this wing }
        # The runtime of the two actors. From here down, a rule lists what is allowed.
        actors:
          files:
            - "${config-path}/actors/**"
            - "!$test"
          list-mode: lax
          deny: &ours
            - { pkg: github.com/kinetic-mst/kmst, desc: imports point down the order in .golangci.yml }
          allow:
            - github.com/kinetic-mst/kmst/actors
            - github.com/kinetic-mst/kmst/coordinator
            - github.com/kinetic-mst/kmst/clusteractor
            - github.com/kinetic-mst/kmst/hullshard
            - github.com/kinetic-mst/kmst/lca
            - github.com/kinetic-mst/kmst/messages
            - github.com/kinetic-mst/kmst/internal/model
            - github.com/kinetic-mst/kmst/internal/engine
        # The two actors know each other only by their messages.
        coordinator:
          files:
            - "${config-path}/coordinator/**"
            - "!$test"
          list-mode: lax
          deny: *ours
          allow:
            - github.com/kinetic-mst/kmst/coordinator
            - github.com/kinetic-mst/kmst/hullshard
            - github.com/kinetic-mst/kmst/lca
            - github.com/kinetic-mst/kmst/messages
            - github.com/kinetic-mst/kmst/internal/model
            - github.com/kinetic-mst/kmst/internal/engine
        clusteractor:
          files:
            - "${config-path}/clusteractor/**"
            - "!$test"
          list-mode: lax
          deny: *ours
          allow:
            - github.com/kinetic-mst/kmst/clusteractor
            - github.com/kinetic-mst/kmst/hullshard
            - github.com/kinetic-mst/kmst/lca
            - github.com/kinetic-mst/kmst/messages
            - github.com/kinetic-mst/kmst/internal/model
            - github.com/kinetic-mst/kmst/internal/engine
        # The data structures that the actors use.
        structures:
          files:
            - "${config-path}/hullshard/**"
            - "${config-path}/lca/**"
            - "!$test"
          list-mode: lax
          deny: *ours
          allow:
            - github.com/kinetic-mst/kmst/messages
            - github.com/kinetic-mst/kmst/internal/model
            - github.com/kinetic-mst/kmst/internal/engine
        # Exact predicates, flat storage and the parts of the algorithm.
        engine:
          files:
            - "${config-path}/internal/engine/**"
            - "!$test"
          list-mode: lax
          deny: *ours
          allow:
            - github.com/kinetic-mst/kmst/messages
            - github.com/kinetic-mst/kmst/internal/model
            - github.com/kinetic-mst/kmst/internal/engine
        # What is left imports only the model. A new wing lands here until it has a rule of its own.
        foundations:
          files:
            - "$all"
            - "!${config-path}/*.go"
            - "!${config-path}/cmd/**"
            - "!${config-path}/actors/**"
            - "!${config-path}/coordinator/**"
            - "!${config-path}/clusteractor/**"
            - "!${config-path}/hullshard/**"
            - "!${config-path}/lca/**"
            - "!${config-path}/internal/cli/**"
            - "!${config-path}/internal/lab/**"
            - "!${config-path}/internal/server/**"
            - "!${config-path}/internal/web/**"
            - "!${config-path}/internal/remote/**"
            - "!${config-path}/internal/files/**"
            - "!${config-path}/internal/graph/**"
            - "!${config-path}/internal/questions/**"
            - "!${config-path}/internal/engine/**"
            - "!$test"
          list-mode: lax
          deny: *ours
          allow:
            - github.com/kinetic-mst/kmst/internal/model
  exclusions:
    generated: strict
    presets:
      - std-error-handling
formatters:
  enable:
    - gofmt
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
