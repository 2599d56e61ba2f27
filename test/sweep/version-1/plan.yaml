# runs.jsonl holds this plan's results in version 1 of the format. Neither may change.
formulas: small.cnf
solvers:
  - { solver: tmb, start: 0, time: 22ps, retryTime: 1us }
  - { solver: probsat, cb: 2.5 }
  - cdcl
  - { name: quitter, command: "true {file}" }
memory: 1GB
