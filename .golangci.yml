version: "2"

linters:
  default: standard
  enable: [depguard, errorlint, misspell, nolintlint, revive, unconvert]
  disable: [govet] # go vet runs by itself
  settings:
    revive:
      rules:
        - name: exported
        - name: package-comments
        - name: context-as-argument
        - name: error-return
        - name: error-strings
        - name: indent-error-flow
        - name: receiver-naming
        - name: unused-parameter
        - name: var-naming
    # Data flows one way: data, features, models, train, plan, report, cmd.
    depguard:
      rules:
        data:
          files: ["${base-path}/data/**", "!$test"]
          deny:
            - &features {pkg: github.com/voltplan/voltplan/features, desc: a later layer}
            - &models {pkg: github.com/voltplan/voltplan/models, desc: a later layer}
            - &train {pkg: github.com/voltplan/voltplan/train, desc: a later layer}
            - &plan {pkg: github.com/voltplan/voltplan/plan, desc: a later layer}
            - &report {pkg: github.com/voltplan/voltplan/internal/report, desc: a later layer}
        features:
          files: ["${base-path}/features/**", "!$test"]
          deny: [*models, *train, *plan, *report]
        models:
          files: ["${base-path}/models/**", "!$test"]
          deny: [*train, *plan, *report]
        train:
          files: ["${base-path}/train/**", "!$test"]
          deny: [*plan, *report]
        plan:
          files: ["${base-path}/plan/**", "!$test"]
          deny: [*report]
        no-networks:
          files: ["${base-path}/plan/**", "${base-path}/models/life/**", "${base-path}/models/battery/**", "!$test"]
          deny:
            - {pkg: gorgonia.org, desc: "planners take costs, not networks"}
            - {pkg: github.com/voltplan/voltplan/models$, desc: it imports Gorgonia}
            - {pkg: github.com/voltplan/voltplan/models/network, desc: it imports Gorgonia}
            - {pkg: github.com/voltplan/voltplan/train, desc: it imports Gorgonia}
  exclusions:
    presets: [std-error-handling]

formatters:
  enable: [gofmt]
