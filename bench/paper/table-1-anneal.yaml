# Figure 5 and Table 1: Anneal, which nearly always uses all its time, and so has fewer runs.
formulas:
  - { generate: uniform, variables: 1000, clauses: 4250, count: 30, satisfiable: true }
  - { generate: scale-free, variables: 1000, clauses: 3400, count: 30, satisfiable: true }
solvers: [anneal]
time: 1ms
runs: 2
timeout: 600
