# Period, hold and coupling against the paper's Table 1. No other plan uses these seeds.
formulas:
  - { generate: uniform, variables: 1000, clauses: 4250, seed: 5001, count: 8, satisfiable: true }
  - { generate: scale-free, variables: 1000, clauses: 3400, seed: 5001, count: 8, satisfiable: true }
solvers:
  - { solver: tmb, period: 100, hold: 100, coupling: [1, 0.33, 0.17, 0.1] }
  - { solver: tmb, period: 100, hold: [50, 125], coupling: [1, 0.17] }
  - { solver: tmb, period: 50, hold: 50, coupling: [1, 0.33] }
  - { solver: tmb, period: 200, hold: 200, coupling: [0.33, 0.1] }
  - { solver: brw, period: 100, hold: 100, coupling: 0.1 }
time: 1ms
runs: 3
seed: 5001
timeout: 600
