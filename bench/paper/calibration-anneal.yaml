# The schedule of Anneal, which the paper does not give, against its Figure 1.
formulas:
  - { generate: uniform, variables: [100, 500], seed: 5001, count: 20, satisfiable: true }
solvers:
  - { solver: anneal, pStart: [0.003, 0.01, 0.03, 0.1], pEnd: [0, 0.001], coupling: 0.1 }
time: 0.11ms
seed: 5001
timeout: 600
