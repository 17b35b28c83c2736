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
    # Data flows one way. Each layer is denied all that come after it.
    depguard:
      rules:
        leaves:
          files:
            - "${base-path}/notice/**"
            - "${base-path}/internal/**"
            - "!$test"
          deny:
            - {pkg: github.com/voltplan/voltplan, desc: a leaf imports none of ours}
        data:
          files: ["${base-path}/data/**", "!$test"]
          deny:
            - &features {pkg: github.com/voltplan/voltplan/features, desc: a later layer}
            - &models {pkg: github.com/voltplan/voltplan/models, desc: a later layer}
            - &synth {pkg: github.com/voltplan/voltplan/synth, desc: a later layer}
            - &train {pkg: github.com/voltplan/voltplan/train, desc: a later layer}
            - &plan {pkg: github.com/voltplan/voltplan/plan, desc: a later layer}
            - &jobs {pkg: github.com/voltplan/voltplan$, desc: a later layer}
            - &report {pkg: github.com/voltplan/voltplan/report, desc: a later layer}
        features:
          files: ["${base-path}/features/**", "!$test"]
          deny: [*models, *synth, *train, *plan, *jobs, *report]
        models:
          files: ["${base-path}/models/**", "!$test"]
          deny: [*synth, *train, *plan, *jobs, *report]
        synth:
          files: ["${base-path}/synth/**", "!$test"]
          deny: [*train, *plan, *jobs, *report]
        train:
          files: ["${base-path}/train/**", "!$test"]
          deny: [*plan, *jobs, *report]
        plan:
          files: ["${base-path}/plan/**", "!$test"]
          deny: [*jobs, *report]
        jobs:
          files: ["${base-path}/*.go", "!$test"]
          deny: [*report]
        no-networks:
          files: ["${base-path}/plan/**", "${base-path}/models/life/**", "${base-path}/models/battery/**", "!$test"]
          deny:
            - {pkg: gorgonia.org, desc: "planners take costs, not networks"}
            - {pkg: github.com/voltplan/voltplan/models$, desc: it imports Gorgonia}
            - {pkg: github.com/voltplan/voltplan/models/network, desc: it imports Gorgonia}
            - {pkg: github.com/voltplan/voltplan/models/neural, desc: it imports Gorgonia}
            - {pkg: github.com/voltplan/voltplan/train, desc: it imports Gorgonia}
  exclusions:
    presets: [std-error-handling]

formatters:
  enable: [gofmt]
