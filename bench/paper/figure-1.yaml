# Figure 1, left: Anneal on growing uniform formulas.
formulas:
  - { generate: uniform, variables: [100, 200, 300, 400, 500], count: 30, satisfiable: true }
solvers: [anneal]
time: 0.11ms
timeout: 600
