# Figure 1, right: Anneal on the largest of those, for longer.
formulas:
  - { generate: uniform, variables: 500, count: 30, satisfiable: true }
solvers: [anneal]
time: [0.5ms, 2ms]
timeout: 600
